"""The bundled samples, with their credits."""

from __future__ import annotations

import tomllib
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, Any

from .errors import InputError

if TYPE_CHECKING:
    import pandas as pd

    from .data import Dataset, ReadOptions

__all__ = ["SAMPLE_PREFIX", "Sample", "catalogue", "load_sample", "sample_path", "sample_preset"]

SAMPLE_PREFIX = "sample:"
_FOLDER = Path(__file__).resolve().parent.parent / "sample_data"


@dataclass(frozen=True)
class Sample:
    """A catalogue entry. One without a `series` table is reference data, not a time series."""

    key: str
    title: str
    description: str
    source: str
    licence: str
    changes: str
    suits: list[str] = field(default_factory=list)
    series: dict[str, Any] | None = None

    @property
    def credit(self) -> str:
        return f"Source: {self.source} Licence: {self.licence} Changes: {self.changes}"


@cache
def catalogue() -> dict[str, Sample]:
    """Every bundled file by its key."""
    entries = tomllib.loads((_FOLDER / "catalogue.toml").read_text(encoding="utf-8"))
    return {key: Sample(key, **entry) for key, entry in entries.items()}


def sample_path(key: str) -> Path:
    if key not in catalogue():
        raise InputError(f"There is no sample {key!r}. Choose one of: {', '.join(catalogue())}.")
    return _FOLDER / f"{key}.parquet"


def sample_preset(key: str, command: str) -> dict[str, Any]:
    """The settings with which a command opens a sample, where they differ from the defaults."""
    path = _FOLDER / "presets" / f"{command}.toml"
    return tomllib.loads(path.read_text(encoding="utf-8")).get(key, {}) if path.exists() else {}


def load_sample(key: str, reading: ReadOptions | None = None) -> Dataset:
    """A sample as a `Dataset`, with its site, clock, units and credit.

    `reading` must hold only defaults: an option is refused rather than passed over.
    """
    from .data import Caveat, Dataset, Site, infer_step

    path, sample = sample_path(key), catalogue()[key]
    if reading and (given := reading.changed()):
        raise InputError(
            f"A sample knows its own clock, site and units. Leave out: {', '.join(given)}."
        )
    if (series := sample.series) is None:
        raise InputError(f"The sample {key!r} is reference data, not a time series.")
    site_column = series.get("site_column")
    frame = _read_frame(path, site_column)
    numbers = frame.select_dtypes("number").columns.sort_values()
    sites = {}
    if site_column and {"latitude", "longitude"} <= set(frame.columns):
        places = frame.groupby(site_column, observed=True)[["latitude", "longitude"]].first()
        sites = {
            str(name): Site(float(north), float(east)) for name, north, east in places.itertuples()
        }
    columns = series["columns"]
    described = {
        name: next((columns[pattern] for pattern in columns if Path(name).match(pattern)), None)
        for name in numbers
    }
    return Dataset(
        frame,
        infer_step(frame.index),
        label=series["label"],
        timezone=series.get("timezone"),
        site=Site(*series["site"]) if "site" in series else None,
        units={name: pair[1] for name, pair in described.items() if pair and pair[1]},
        quantities={name: pair[0] for name, pair in described.items() if pair},
        site_column=site_column,
        sites=sites,
        name=sample.title,
        origin=series.get("origin", "measured"),
        credit=sample.credit,
        caveats=tuple(Caveat(text, column) for column, text in series.get("caveats", {}).items()),
    )


def _read_frame(path: Path, site_column: str | None) -> pd.DataFrame:
    """Floats and categories in the order of time, read a column at a time to save memory."""
    import pandas as pd
    from pyarrow import parquet

    with parquet.ParquetFile(path) as file:

        def column(name: str) -> pd.Series:
            return file.read([name], use_threads=False).column(0).to_pandas()

        time, *names = file.schema_arrow.names
        times = pd.DatetimeIndex(column(time), name="time").tz_convert("UTC").as_unit("us")
        order, columns = times.argsort(kind="stable"), {}
        for name in names:
            values = column(name)
            is_number = values.dtype.kind in "fiu" and name != site_column
            columns[name] = values.astype("float64" if is_number else "category").values[order]
    return pd.DataFrame(columns, times[order], copy=False)
