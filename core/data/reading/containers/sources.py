"""Files as bytes in memory, taken out of their archives."""

from __future__ import annotations

import bz2
import gzip
import io
import lzma
import os
import re
import zipfile
import zlib
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path, PurePosixPath
from typing import Any

from ....errors import InputError
from ...dataset import Site
from ...limits import check_limit
from ..table import quoted, site_at


@dataclass(frozen=True)
class Upload:
    """A file held in memory."""

    name: str
    content: bytes = field(repr=False)
    archive: str = field(default="", kw_only=True)
    """The name of the file that it was packed in, if any."""


@dataclass(frozen=True)
class Member(Upload):
    """One of several files in an archive, where not every file need be data."""


@dataclass(frozen=True)
class Placed(Upload):
    """A file whose archive says where it was measured."""

    site: Site | None = None


Source = str | os.PathLike[str] | Upload

_COMPRESSED: dict[bytes, Callable[..., Any]] = {
    b"\x1f\x8b": gzip.open,
    **{b"BZh%d" % level: bz2.open for level in range(1, 10)},
    b"\xfd7zXZ": lzma.open,
}
DAMAGED_ARCHIVE = (OSError, EOFError, ValueError, RuntimeError, OverflowError)
DAMAGED_ARCHIVE += (zipfile.BadZipFile, zlib.error, lzma.LZMAError)  # type: ignore[assignment]
_NOT_DATA = re.compile(r"(^|/)(\.[^/.]|__MACOSX)|\.(pdf|html?|png|jpe?g|md|xml|docx?)$", re.I)
_ONE_LINE = re.compile(rb"[\t -\xfe]*+")
_DEEPEST = 3
_CHUNK = 1 << 23


def load(sources: Source | Sequence[Source]) -> list[Upload]:
    """Every file that the sources hold, unpacked."""
    listed = [sources] if isinstance(sources, str | os.PathLike | Upload) else list(sources)
    if not listed:
        raise InputError("No file was given. Give at least one.")
    check_limit("files", len(listed))
    try:
        sizes = (
            len(s.content) if isinstance(s, Upload) else Path(s).stat().st_size for s in listed
        )
        check_limit("bytes", sum(sizes))
        uploads = [
            s if isinstance(s, Upload) else Upload(Path(s).name, Path(s).read_bytes())
            for s in listed
        ]
    except OSError as error:
        raise InputError(
            f"Cannot open {str(error.filename)!r}: {error.strerror}. Give the path of a file."
        ) from None
    unpacker = _Unpacker()
    return [file for upload in uploads for file in unpacker.files(upload, 0)]


def is_workbook(content: bytes) -> bool:
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        return True
    if not content.startswith(b"PK"):
        return False
    try:
        names = set(zipfile.ZipFile(io.BytesIO(content)).namelist())
    except DAMAGED_ARCHIVE:
        return False
    return bool(names & {"xl/workbook.xml", "xl/workbook.bin", "content.xml"})


def _last_position(history: bytes) -> Site | None:
    """The newest row of a DWD station's history: number, height, latitude, longitude, dates."""
    rows = re.findall(rb"(?m)^ *\d+;" + rb" *(-?\d+\.?\d*);" * 3, history[:100_000])
    if not rows:
        return None
    height, north, east = map(float, rows[-1])
    return site_at(north, east, height)


def _starts_as_json(unpacked: io.BytesIO) -> bool:
    with unpacked.getbuffer() as content:
        return bytes(content[:100]).lstrip(b"\xef\xbb\xbf \t\r\n").startswith((b"{", b"["))


class _Unpacker:
    """Counts bytes as they come out, since an archive may understate its size."""

    def __init__(self) -> None:
        self.bytes = 0
        self.count = 0

    def files(self, upload: Upload, depth: int) -> Iterator[Upload]:
        try:
            inner = self._open(upload)
        except InputError:
            raise
        except DAMAGED_ARCHIVE:
            raise InputError(
                f"{quoted(upload.name)} is a damaged, incomplete or password-protected archive. "
                "Download or pack it again."
            ) from None
        if inner is None:
            yield upload
            return
        if depth == _DEEPEST:
            raise InputError(f"{quoted(upload.name)} is packed too many times over. Unpack it.")
        for each in inner:
            yield from self.files(replace(each, archive=upload.archive or upload.name), depth + 1)

    def _open(self, upload: Upload) -> list[Upload] | None:
        content = upload.content
        for magic, opener in _COMPRESSED.items():
            if content.startswith(magic):
                name = re.sub(r"\.(gz|bz2|xz)$", "", upload.name, flags=re.I)
                return [type(upload)(name, self._drain(opener(io.BytesIO(content))))]
        if not content.startswith((b"PK\x03\x04", b"PK\x05\x06")):
            return None
        archive = zipfile.ZipFile(io.BytesIO(content))
        entries = [e for e in archive.infolist() if not e.filename.endswith("/")]
        check_limit("unpacked_bytes", self.bytes + sum(e.file_size for e in entries))
        if is_workbook(content):
            self.bytes += sum(e.file_size for e in entries)
            return None
        entries = [e for e in entries if not _NOT_DATA.search(e.filename)]
        # Beside a table, JSON only describes it.
        entries = [e for e in entries if not e.filename.lower().endswith(".json")] or entries
        # The DWD packs station histories beside the one file with the measurements.
        products = [e for e in entries if e.filename.startswith("produkt_")]
        history = [e for e in entries if e.filename.startswith("Metadaten_Geographie")]
        if len(products) == len(history) == 1:
            self.count += 1
            check_limit("files", self.count)
            site = _last_position(self._drain(archive.open(history[0])))
            return [Placed(products[0].filename, self._drain(archive.open(products[0])), site)]
        entries = products or entries
        if not entries:
            raise InputError(f"{quoted(upload.name)} holds no data file. Pack a table into it.")
        self.count += len(entries)
        check_limit("files", self.count)
        kind = Member if len(entries) > 1 else type(upload)
        return [
            kind(PurePosixPath(e.filename).name, self._drain(archive.open(e)))
            for e in sorted(entries, key=lambda entry: entry.filename)
        ]

    def _drain(self, stream: Any) -> bytes:
        unpacked = io.BytesIO()
        with stream:
            while chunk := stream.read(_CHUNK):
                self.bytes += unpacked.write(chunk)
                check_limit("unpacked_bytes", self.bytes)
                if (
                    len(chunk) == _CHUNK
                    and _ONE_LINE.fullmatch(chunk)
                    and not _starts_as_json(unpacked)
                ):
                    raise InputError(
                        f"The packed file has a line of more than {_CHUNK:,} characters, which "
                        "no table's row has. Give one row for each time."
                    )
        return unpacked.getvalue()
