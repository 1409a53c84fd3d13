"""Uploaded files: in memory only, and in as little of it as possible."""

from __future__ import annotations

import sys
from dataclasses import dataclass, field, replace

import pyarrow as pa
import streamlit as st
from starlette.formparsers import MultiPartParser
from streamlit.runtime.scriptrunner import get_script_run_ctx

from core.data import ReadOptions, Upload

# Streamlit's web server would pass any upload over 1 MB through a temporary file.
MultiPartParser.spool_max_size = sys.maxsize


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
