"""Small files in and results out, with failures as `InputError`."""

from __future__ import annotations

import os
import uuid
from collections.abc import Iterable
from pathlib import Path

from .errors import InputError

__all__: list[str] = []

_MAX_TEXT_BYTES = 20_000_000


def read_bytes(path: Path) -> bytes:
    try:
        return path.read_bytes()
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror}.") from None


def read_text(path: Path) -> str:
    return decode_text(read_bytes(path), str(path))


def decode_text(content: bytes, name: str) -> str:
    """The text of a small file given as a setting."""
    if len(content) > _MAX_TEXT_BYTES:
        raise InputError(
            f"{name} has {len(content) / 1e6:.0f} MB, and a file given as a setting may have "
            f"{_MAX_TEXT_BYTES / 1e6:.0f} MB."
        )
    encoding = "utf-16" if content[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig"
    try:
        return content.decode(encoding)
    except UnicodeDecodeError:
        if not name.lower().endswith((".pow", ".wtg")):
            raise InputError(f"{name} is not Unicode text. Save it as CSV in UTF-8.") from None
        return content.decode("cp1252", "replace")  # Only the turbine's name is not ASCII.


def write_atomically(path: Path, pieces: Iterable[bytes]) -> None:
    """Write under a temporary name and then move, so that the file is whole or as it was."""
    partial = path.with_name(f".{uuid.uuid4().hex}.partial")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        try:
            with partial.open("wb") as stream:
                stream.writelines(pieces)
                stream.flush()
                os.fsync(stream.fileno())
            partial.replace(path)
        finally:
            partial.unlink(missing_ok=True)
    except OSError as error:
        raise cannot_write(path, error) from None


def cannot_write(path: Path, error: OSError) -> InputError:
    return InputError(f"Cannot write {path}: {error.strerror}. Choose another folder (--out).")
