"""Uploaded files: in memory only, and in as little of it as possible."""

from __future__ import annotations

import sys
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import pyarrow as pa
import streamlit as st
from starlette.formparsers import MultiPartParser
from streamlit import config
from streamlit.runtime.scriptrunner import get_script_run_ctx

from core.budget import work_bytes
from core.data import LIMITS, Dataset, ReadOptions, Upload, read
from core.data.quality import QualitySettings, screen
from core.data.reading.containers.sources import load

from .room import room_for
from .visitors import stop_work_when_gone

# Streamlit's web server would pass any upload over 1 MB through a temporary file.
MultiPartParser.spool_max_size = sys.maxsize
# It holds a file three times over while it arrives.
config.set_option(
    "server.maxUploadSize",
    min(config.get_option("server.maxUploadSize"), max(LIMITS.bytes * 2 // 3 >> 20, 1)),
    "the memory budget",
)

_GROWTH_OF_TEXT, _GROWTH_OF_BINARY, _GROWTH_ON_UNPACKING = 6, 60, 1000
_BY_FILE = ("file_timezone", "file_label", "file_place")


@dataclass(frozen=True)
class PackedFile:
    """A file kept in case it must be read again. CSV packs to about a sixth."""

    name: str
    size: int
    packed: bytes = field(repr=False)

    @classmethod
    def of(cls, file: Upload) -> PackedFile:
        return cls(file.name, len(file.content), pa.compress(file.content, "zstd", asbytes=True))

    def unpack(self) -> Upload:
        return Upload(self.name, pa.decompress(self.packed, self.size, "zstd", asbytes=True))


def read_screened(
    files: Sequence[Upload], reading: ReadOptions, quality: QualitySettings
) -> tuple[Dataset, Dataset]:
    """The data as read, and after the quality rules, once there is memory for each step."""
    stop_work_when_gone()
    packed = sum(len(file.content) for file in files if _is_binary(file))
    with room_for(min(_GROWTH_ON_UNPACKING * packed, 1.5 * LIMITS.unpacked_bytes)):
        files = load(files)
    peak = sum(
        len(file.content) * (_GROWTH_OF_BINARY if _is_binary(file) else _GROWTH_OF_TEXT)
        for file in files
    )
    with room_for(min(10e6 + peak, 0.8 * work_bytes())):
        raw = read(files, reading)
        return raw, screen(raw, quality)


def _is_binary(file: Upload) -> bool:
    return b"\0" in file.content[:1000] or file.content.startswith(b"BZh")


def take_files(key: str) -> list[Upload]:
    """The files in a drop zone, which Streamlit would otherwise hold until the session ends."""
    dropped, context = st.session_state[key], get_script_run_ctx()
    files = [Upload(file.name, file.getvalue()) for file in dropped]
    if context and (remove := getattr(context.uploaded_file_mgr, "remove_file", None)):
        for file in dropped:
            remove(session_id=context.session_id, file_id=file.file_id)
    return files


def combined(
    first: tuple[PackedFile, ...],
    ours: ReadOptions,
    second: tuple[PackedFile, ...],
    theirs: ReadOptions,
) -> tuple[tuple[PackedFile, ...], ReadOptions]:
    """The files of two uploads, with options under which each keeps its zone, label and place."""
    taken = {file.name for file in first}
    second = tuple(replace(f, name=f"second {f.name}") if f.name in taken else f for f in second)
    values = theirs.changed() | ours.changed()
    for name in ("unit", "column_quantity", "column_statistic", "column_height", *_BY_FILE):
        values[name] = getattr(ours, name) + getattr(theirs, name)
    for files, own in ((first, ours), (second, theirs)):
        place = None if own.lat is None or own.lon is None else f"{own.lat},{own.lon}"
        for name, value in zip(_BY_FILE, (own.timezone, own.label, place), strict=True):
            values[name] += tuple(f"{file.name}={value}" for file in files if value)
    shared = dict.fromkeys(("timezone", "label", "lat", "lon"))
    return first + second, ReadOptions.from_mapping(values | shared | {"override_timezone": False})
