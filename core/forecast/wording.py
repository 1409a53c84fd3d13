"""Names, shares and lead times as they read in a sentence."""

from __future__ import annotations

from ..wording import counted
from .models import MODELS


def describe_horizon(hours: float) -> str:
    """A lead time such as "15 min", "1.5 h" or "3 d"."""
    seconds = round(hours * 3600, 3)
    if hours and (months := hours / 730.5) % 1 == 0:
        return counted(int(months), "month")
    if seconds < 60:
        return f"{seconds:g} s"
    if seconds < 3600 or (hours < 3 and seconds % 1800):
        return f"{seconds / 60:.4g} min"
    in_days = hours > 240 or (hours > 48 and seconds % 86_400 == 0)
    return f"{hours / 24:.4g} d" if in_days else f"{hours:.4g} h"


def named(name: str) -> str:
    if name not in MODELS:
        return f"your forecast {name!r}"
    title = MODELS[name].title
    proper = name in ("holt_winters", "theta") or title.isupper()
    return title if proper else title[0].lower() + title[1:]


def percent(share: float) -> str:
    return f"{share:.1%}" if abs(share) < 0.1 else f"{share:.0%}"
