"""Counts, lists and numbers as they read in a sentence."""

from __future__ import annotations

from collections.abc import Iterable

__all__: list[str] = []


def counted(count: int, noun: str) -> str:
    """Such as "1 day" or "1,200 days"."""
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def joined(items: Iterable[object], most: int | None = None, last: str = "and") -> str:
    """Such as "a, b and c". Beyond `most` items, "a, b and 5 more"."""
    texts = [str(item) for item in items]
    if most is not None and len(texts) > most:
        texts[most:] = [f"{len(texts) - most:,} more"]
    return f"{', '.join(texts[:-1])} {last} {texts[-1]}" if len(texts) > 1 else "".join(texts)


def amount(value: float, unit: str) -> str:
    """A value with its unit, to three digits or the nearest whole number."""
    return f"{value:{',.0f' if abs(value) >= 100 else '.3g'}} {unit}".strip()


def percent(share: float) -> str:
    """Whole per cent, with a decimal near 0 and 100, and never rounded to either."""
    for digits in (0, 1, 2):
        shown = round(100 * share, digits)
        is_coarse = digits == 0 and (0 < abs(share) < 0.095 or 0.945 <= share < 1)
        if not is_coarse and (shown not in (0, 100) or share in (0, 1)):
            break
    return f"{shown:,.{digits}f}%"


def capitalised(text: str) -> str:
    """Unlike `str.capitalize`, this leaves the later letters alone."""
    return text[:1].upper() + text[1:]


def p_value_text(p: float) -> str:
    """Such as "p = 0.023" or "p < 0.001"."""
    return "p < 0.001" if p < 0.001 else f"p = {p:.{3 if p < 0.1 else 2}f}"
