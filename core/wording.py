"""Counts and lists as they read in a sentence."""

from __future__ import annotations

from collections.abc import Iterable

__all__: list[str] = []


def counted(count: int, noun: str) -> str:
    """Such as "1 day" or "1,200 days"."""
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def joined(items: Iterable[object], most: int | None = None) -> str:
    """Such as "a, b and c". Beyond `most` items, "a, b and 5 more"."""
    texts = [str(item) for item in items]
    if most is not None and len(texts) > most:
        texts[most:] = [f"{len(texts) - most:,} more"]
    return f"{', '.join(texts[:-1])} and {texts[-1]}" if len(texts) > 1 else "".join(texts)
