"""Every command on its sample, and on that sample ten times as long."""

from __future__ import annotations

import contextlib
import io
import math
import tempfile
import time
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import pandas as pd

from benchmarks.measure import Row, in_fresh_process, peak_mb, print_rows
from core.analyses import ANALYSES, Analysis
from core.cli import main
from core.data import Dataset, ReadOptions
from core.output import Recipe
from core.samples import load_sample, sample_preset

_TIMES, _LIMIT = 10, 12


def rows() -> Iterator[Row]:
    for analysis in ANALYSES.values():
        if analysis.sample:
            (seconds, memory), (long_seconds, long_memory) = (
                _measure(analysis, analysis.sample, copies) for copies in (1, _TIMES)
            )
            ratios = long_seconds / seconds, long_memory / memory
            yield Row(
                f"`{analysis.command}` on ten times its sample",
                f"{long_seconds:.1f} s ({ratios[0]:.1f}×), {long_memory:.0f} MB ({ratios[1]:.1f}×)",
                f"once: {seconds:.1f} s, {memory:.0f} MB",
                f"{_LIMIT}× each",
                max(ratios) <= _LIMIT,
            )


def _measure(analysis: Analysis, sample: str, copies: int) -> tuple[float, float]:
    dataset = load_sample(sample)
    reading = ReadOptions(label=dataset.label)
    if site := dataset.site:
        reading = replace(reading, lat=site.latitude, lon=site.longitude)
    preset = sample_preset(sample, analysis.command)
    preset.pop("site", None)
    settings = analysis.settings_type.from_mapping(preset)
    with tempfile.TemporaryDirectory() as folder:
        data, saved = Path(folder) / "data.parquet", Path(folder) / "saved.toml"
        _repeated(dataset, copies).to_parquet(data)
        saved.write_text(Recipe({analysis.command: settings}, reading).to_toml(), encoding="utf-8")
        words = [analysis.command, str(data), "--settings", str(saved), "--out", folder]
        return in_fresh_process(_run, words)


def _repeated(dataset: Dataset, copies: int) -> pd.DataFrame:
    """More sites if there are several; else copies end to end, in step with the seasons."""
    frame = dataset.frame
    if dataset.site_column:
        names = frame[dataset.site_column].astype(str)
        return pd.concat(
            frame.assign(**{dataset.site_column: names + f" {n}"}) for n in range(copies)
        )
    days = (frame.index[-1] - frame.index[0] + dataset.step) / pd.Timedelta(days=1)
    period = round(days / 365.25) * 365.25 if days > 360 else math.ceil(days)
    shifted = [frame.shift(freq=pd.Timedelta(days=int(period * n))) for n in range(copies)]
    return pd.concat(shifted)


def _run(words: list[str]) -> tuple[float, float]:
    start = time.perf_counter()
    with contextlib.redirect_stdout(io.StringIO()):
        if main(words):
            raise RuntimeError(f"heliovane {words[0]} failed")
    return time.perf_counter() - start, peak_mb()


if __name__ == "__main__":
    print_rows(rows())
