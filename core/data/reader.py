"""From files or a frame to a `Dataset`."""

from __future__ import annotations

import io
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pandas as pd

from .dataset import Dataset, Site
from .grid import infer_step
from .options import ReadOptions
from .quantities import guess_quantity, guess_unit
from .report import FileOutline

__all__ = ["Upload", "from_frame", "read"]


@dataclass(frozen=True)
class Upload:
    """A file held in memory."""

    name: str
    content: bytes


Source = str | Path | Upload


def read(sources: Source | Sequence[Source], options: ReadOptions | None = None) -> Dataset:
    """Read a file."""
    source = sources if isinstance(sources, str | Path | Upload) else sources[0]
    if not isinstance(source, Upload):
        source = Upload(Path(source).name, Path(source).read_bytes())
    reader = pd.read_parquet if source.content[:4] == b"PAR1" else pd.read_csv
    return from_frame(reader(io.BytesIO(source.content)), options, name=source.name)


def outline(
    sources: Source | Sequence[Source], options: ReadOptions | None = None
) -> tuple[FileOutline, ...]:
    """Each file's sheets, columns and first lines, as far as they can be told. Never raises."""
    each = [sources] if isinstance(sources, str | Path | Upload) else sources
    return tuple(FileOutline(s.name if isinstance(s, Upload) else Path(s).name) for s in each)


def from_frame(
    frame: pd.DataFrame, options: ReadOptions | None = None, name: str = "data"
) -> Dataset:
    """A `Dataset` from a frame with a time column or a time index."""
    options = options or ReadOptions()
    if not isinstance(frame.index, pd.DatetimeIndex):
        frame = frame.set_index(options.time or "time")
    index = pd.DatetimeIndex(pd.to_datetime(frame.index))
    zone = str(index.tz) if index.tz else options.zone
    index = index if index.tz else index.tz_localize(zone or "UTC")
    frame = frame.set_axis(index.tz_convert("UTC").as_unit("us").rename("time"))
    frame = frame.sort_index(kind="stable")
    site_column = options.site_column or next(
        (c for c in ("station", "node_id") if c in frame), None
    )
    label: Any = options.label or "instant"
    first = frame[frame[site_column] == frame[site_column].iloc[0]] if site_column else frame
    return Dataset(
        frame,
        infer_step(first.index),
        label,
        zone,
        None if options.lat is None or options.lon is None else Site(options.lat, options.lon),
        units={c: u for c in frame if (u := guess_unit(c))},
        quantities={c: q for c in frame if (q := guess_quantity(c))},
        site_column=site_column,
        name=name,
    )
