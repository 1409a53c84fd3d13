"""Settings in seconds or hours, typed as "90 s", "10 min" or "6 h"."""

from __future__ import annotations

import re

import pandas as pd

from core import InputError
from core.data import describe_duration
from core.settings import Option

_UNIT_IN_LABEL = re.compile(r" \((s|h)\)$")
_SECONDS = {"s": 1, "m": 60, "h": 3600, "d": 86_400}
_DURATION = re.compile(
    r"(\d+\.?\d*|\.\d+) *(s|secs?|seconds?|m|mins?|minutes?|h|hrs?|hours?|d|days?)?"
)


def is_duration(option: Option) -> bool:
    return option.scalar in (int, float) and bool(_UNIT_IN_LABEL.search(option.label))


def label_of(option: Option) -> str:
    return _UNIT_IN_LABEL.sub("", option.label)


def written(option: Option, value: float | tuple[float, ...] | None) -> str:
    values = () if value is None else value if isinstance(value, tuple) else (value,)
    return ", ".join(
        describe_duration(pd.Timedelta(seconds=each * _unit(option))) for each in values
    )


def parsed(option: Option, text: str) -> object:
    """A bare number is in the setting's own unit."""
    if not text.strip():
        return option.default
    values = []
    for part in text.lower().split(",") if option.many else [text.lower().replace(",", ".")]:
        if not (found := _DURATION.fullmatch(part.strip())):
            raise InputError(f"{label_of(option)} must be a duration such as 90 s, 10 min or 6 h.")
        values.append(float(found[1]) * (_SECONDS[found[2][0]] / _unit(option) if found[2] else 1))
    return tuple(round(each, 9) for each in values) if option.many else round(values[0], 9)


def _unit(option: Option) -> int:
    return _SECONDS[option.label[-2]]
