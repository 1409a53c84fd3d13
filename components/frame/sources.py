"""Data on offer: an upload, or a sample. Samples are shared, and held only while in use."""

from __future__ import annotations

from collections import deque
from collections.abc import Mapping
from dataclasses import dataclass, field
from threading import Lock
from typing import Any
from weakref import WeakValueDictionary

from core.data import Dataset, ReadOptions
from core.data.quality import QualitySettings, screen
from core.output import Recipe
from core.samples import SAMPLE_PREFIX, load_sample, sample_preset
from core.settings import BaseSettings

from .room import stay_lean
from .uploads import PackedFile

_BYTES_TO_LOAD = 80e6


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
