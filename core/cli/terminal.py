"""Printing to a terminal."""

from __future__ import annotations

import shutil
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TextIO

from ..result import Progress, no_progress


def say(text: str, stream: TextIO | None = None) -> None:
    """Print a line without control characters, and in whatever the stream can encode."""
    stream = stream or sys.stdout
    encoding = stream.encoding or "utf-8"
    print(_printable(text).encode(encoding, "replace").decode(encoding), file=stream, flush=True)


@contextmanager
def progress_line() -> Iterator[Progress]:
    """A line that rewrites itself on a terminal, and nothing in a pipe or a log."""
    if not sys.stderr.isatty():
        yield no_progress
        return
    width = shutil.get_terminal_size().columns - 1

    def show(text: str) -> None:
        print(f"\r{_printable(text)[:width]:<{width}}\r", end="", file=sys.stderr, flush=True)

    try:
        yield lambda done, doing: show(f"{done:4.0%} {doing}")
    finally:
        show("")


def _printable(text: str) -> str:
    return "".join(character if character.isprintable() else " " for character in text)
