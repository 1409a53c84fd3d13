"""Data on offer: an upload, or a sample. Samples are shared, and held only while in use."""

from __future__ import annotations

import tempfile
from collections import deque
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from threading import Lock
from typing import TYPE_CHECKING, Any
from weakref import WeakValueDictionary

from core.data import Dataset, ReadOptions, Upload
from core.data.quality import QualitySettings, screen
from core.output import Recipe
from core.samples import SAMPLE_PREFIX, load_sample, sample_preset
from core.settings import BaseSettings

from .room import room_for, stay_lean
from .uploads import PackedFile

if TYPE_CHECKING:
    from core.batch import BatchOutput

BATCH_SAMPLE = "reanalysis_wind"
_BYTES_TO_LOAD, _BYTES_FOR_THE_BATCH = 80e6, 130e6


@dataclass(frozen=True, eq=False)
class Source:
    """A sample or an upload: `raw` as it was read, and `dataset` after the quality rules."""

    key: str
    title: str
    raw: Dataset
    dataset: Dataset
    sample: str | None = None
    files: tuple[PackedFile, ...] = ()
    reading: ReadOptions = field(default_factory=ReadOptions)
    quality: QualitySettings = field(default_factory=QualitySettings)

    def preset(self, command: str) -> dict[str, Any]:
        return sample_preset(self.sample, command) if self.sample else {}

    def recipe(self, analyses: Mapping[str, BaseSettings]) -> Recipe:
        names = (self.key,) if self.sample else tuple(file.name for file in self.files)
        return Recipe(analyses, self.reading, self.quality, names)


_in_use: WeakValueDictionary[tuple[str, QualitySettings], Source] = WeakValueDictionary()
_latest: deque[Source] = deque(maxlen=2)
_lock = Lock()


def sample_source(key: str, quality: QualitySettings) -> Source:
    with _lock:
        if (source := _in_use.get((key, quality))) is None:
            stay_lean(_BYTES_TO_LOAD)
            raw = load_sample(key)
            screened = screen(raw, quality)
            source = Source(SAMPLE_PREFIX + key, raw.name, raw, screened, key, quality=quality)
            _in_use[key, quality] = source
        if source not in _latest:
            _latest.append(source)
        return source


@cache
def example_batch() -> BatchOutput:
    """A real batch of the wind analysis, over the four sites of a sample."""
    from core.batch import open_batch, run_batch

    with room_for(_BYTES_FOR_THE_BATCH), tempfile.TemporaryDirectory() as folder:
        run_batch("wind", [SAMPLE_PREFIX + BATCH_SAMPLE], folder, workers=1)
        files = [path for path in Path(folder).iterdir() if path.is_file()]
        return open_batch([Upload(path.name, path.read_bytes()) for path in files])
