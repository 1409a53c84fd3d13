"""Reading speed beside pandas.read_csv, and the cost of the largest usual files. Simulated data."""

from __future__ import annotations

import io
import tempfile
import time
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd

from core.data import ReadOptions, Upload, read

from .measure import Row, best_seconds, in_fresh_process, peak_mb, print_rows

_MINUTES_A_YEAR = 525_600
_RADAR_NODES, _RADAR_HOURS = 50, 24_000


def _weather(columns: int = 3, count: int = _MINUTES_A_YEAR, step: str = "min") -> pd.DataFrame:
    random = np.random.default_rng(0)
    names = ["ghi", "temperature", "wind_speed", *(f"sensor_{n}" for n in range(3, columns))]
    values = (random.uniform(0, 20, (count, columns)) * ([50] + [1] * (columns - 1))).round(2)
    times = pd.date_range("2023-01-01", periods=count, freq=step, name="time")
    return pd.DataFrame(values, times, names)


def _radar() -> pd.DataFrame:
    random = np.random.default_rng(0)
    count = _RADAR_NODES * _RADAR_HOURS
    times = pd.date_range("2020-01-01", periods=_RADAR_HOURS, freq="h", tz="UTC")
    shares = random.dirichlet([1, 3, 1], count).round(3)
    return pd.DataFrame(
        {
            "timestamp": times[np.tile(np.arange(_RADAR_HOURS), _RADAR_NODES)],
            "node_id": np.repeat([f"node_{n}" for n in range(_RADAR_NODES)], _RADAR_HOURS),
            "pred_wind_speed": (9 * random.weibull(2, count)).round(2),
            "pred_range_label": np.array(["below", "in", "above"])[shares.argmax(axis=1)],
            **{f"prob_range_{n}": shares[:, i] for i, n in enumerate(("below", "in", "above"))},
        }
    )


def _write_csv(frame: pd.DataFrame, path: Path) -> None:
    import pyarrow as pa
    import pyarrow.csv

    options = pyarrow.csv.WriteOptions(quoting_style="none")
    pyarrow.csv.write_csv(pa.Table.from_pandas(frame, preserve_index=False), path, options)


def _cost(path: Path) -> tuple[float, float]:
    before, start = peak_mb(), time.process_time()
    read(path)
    return time.process_time() - start, peak_mb() - before


def _against_pandas() -> Iterator[Row]:
    frame = _weather()
    clean = frame.to_csv().encode()
    german = frame.to_csv(sep=";", decimal=",", date_format="%d.%m.%Y %H:%M").encode()
    peer = best_seconds(lambda: pd.read_csv(io.BytesIO(clean), parse_dates=["time"]), repeats=5)
    for title, content, most in (
        ("clean CSV", clean, 2),
        ("semicolons, day first, decimal commas", german, 5),
    ):
        upload, options = Upload("year.csv", content), ReadOptions(timezone="UTC+1")
        ours = best_seconds(partial(read, upload, options), repeats=5)
        yield Row(
            f"Read a year of 1-minute data, {title} (simulated)",
            f"{ours:.2f} s ({ours / peer:.1f}×)",
            f"pandas.read_csv of the clean file: {peer:.2f} s",
            f"at most {most}×",
            ours <= most * peer,
        )


def _large_files() -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as folder:
        files = {
            "1.2 million rows of the radar layout, Parquet": Path(folder, "radar.parquet"),
            "1.2 million rows of the radar layout, CSV": Path(folder, "radar.csv"),
            "a year of 1-minute data with 50 columns, CSV": Path(folder, "wide.csv"),
            "a month of 1-second data with 12 columns, CSV": Path(folder, "long.csv"),
        }
        parquet, csv, wide, long = files.values()
        radar = _radar()
        radar.to_parquet(parquet)
        _write_csv(radar, csv)
        _write_csv(_weather(50).reset_index(), wide)
        _write_csv(_weather(12, 31 * 86_400, "s").reset_index(), long)
        for title, path in files.items():
            seconds, megabytes = in_fresh_process(_cost, path)
            yield Row(
                f"Read {title}, {path.stat().st_size / 1e6:.0f} MB (simulated)",
                f"{seconds:.2f} s of CPU, {megabytes:.0f} MB more at the peak",
            )


def rows() -> Iterator[Row]:
    yield from _against_pandas()
    yield from _large_files()


if __name__ == "__main__":
    print_rows(rows())
