"""Calendar dates, with the order of day and month decided from the whole column."""

from __future__ import annotations

import re

import numpy as np

from ....errors import InputError
from ...options import ReadQuestion, control
from ..table import Notes, quoted
from ..vocabulary import MONTH_NUMBERS

NOT_A_TIME = np.datetime64("NaT", "us")
_ORDERS = {"dmy": "day first", "mdy": "month first", "ymd": "year first"}
_HINTS = {"dmy": r"(dd|tt)\W?mm\W?[yj]", "mdy": r"mm\W?dd\W?y", "ymd": r"yy\W?mm\W?dd"}
_CENTURY_PIVOT = 69
_DAY = np.timedelta64(1, "D")


def are_midnights(wall: np.ndarray) -> bool:
    """Whether stamps are mere dates. The first few usually settle it."""
    return all(((w == w.astype("M8[D]")) | np.isnat(w)).all() for w in (wall[:50], wall))


def calendar_dates(year: np.ndarray, month: np.ndarray, day: np.ndarray) -> np.ndarray:
    """Midnight of each date; NaT where there is no such day."""
    year = np.where(year < 100, year + np.where(year < _CENTURY_PIVOT, 2000, 1900), year)
    valid = (
        (year >= 1700) & (year <= 2250) & (month >= 1) & (month <= 12) & (day >= 1) & (day <= 31)
    )
    months = np.where(valid, (year - 1970) * 12 + month - 1, 0).astype("int64").astype("M8[M]")
    days = months.astype("M8[D]") + np.where(valid, day - 1, 0).astype("int64")
    return np.where(valid & (days.astype("M8[M]") == months), days.astype("M8[us]"), NOT_A_TIME)


def read_dates(
    texts: list[str], header: str, order: str | None, within_days: bool, notes: Notes
) -> np.ndarray:
    """Midnight of each distinct date. `within_days` says that the rows have times of day."""
    fields = [_fields(text) for text in texts]
    readings = {each: _dates(fields, each) for each in _ORDERS}
    valid = {each: ~np.isnat(dates) for each, dates in readings.items()}
    if order:
        return readings[order]
    most = max(mask.sum() for mask in valid.values())
    orders = [each for each in _ORDERS if valid[each].sum() == most]
    _refuse_mixture(texts, valid, orders[0])
    hinted = [each for each in orders if re.search(_HINTS[each], header.lower())]
    first = readings[(hinted or orders)[0]]
    differing = [each for each in orders if (readings[each].view("i8") != first.view("i8")).any()]
    if hinted or not differing:
        return first
    example = texts[int(np.argmax(readings[differing[0]].view("i8") != first.view("i8")))]
    chosen, reason = _likeliest({each: readings[each] for each in orders}, example, within_days)
    if chosen is None:
        raise ReadQuestion(
            f"The date {quoted(example)} in {quoted(header)} can be read "
            f"{' or '.join(_ORDERS[each] for each in orders)}, and no other row settles it. "
            f"Set {control('date_order')} to {' or '.join(orders)}.",
            "date_order",
        )
    notes.log.append(
        f"Dates such as {quoted(example)} were read {_ORDERS[chosen]}, {reason}. "
        f"If that is wrong, set {control('date_order')}."
    )
    return readings[chosen]


def _likeliest(
    readings: dict[str, np.ndarray], example: str, within_days: bool
) -> tuple[str | None, str]:
    distinct = {each: np.unique(dates[~np.isnat(dates)]) for each, dates in readings.items()}
    unbroken = [e for e, d in distinct.items() if len(d) > 1 and (np.diff(d) == _DAY).all()]
    # Twelve daily values look just like twelve monthly ones; hours across midnight do not.
    if len(unbroken) == 1 and (within_days or len(distinct[unbroken[0]]) > 12):
        return unbroken[0], "since only then do the days follow each other"
    if "dmy" in readings and re.match(r"\d+\. ?\d+\.", example):
        return "dmy", "as is the custom with dots"
    spans = {each: dates[-1] - dates[0] for each, dates in distinct.items()}
    shortest, runner_up = sorted(spans, key=spans.__getitem__)[:2]
    if "ymd" in (shortest, runner_up) and spans[runner_up] > 5 * spans[shortest] + 365 * _DAY:
        return shortest, "since they would otherwise be scattered over many years"
    if len(readings) == 2 and "ymd" in readings and re.search(r"[^\W\d]", example):
        return "dmy", "as is the custom with month names"
    return None, ""


def _refuse_mixture(texts: list[str], valid: dict[str, np.ndarray], chosen: str) -> None:
    """A spreadsheet in the wrong locale leaves some dates day first and some month first."""
    other = {"dmy": "mdy", "mdy": "dmy"}.get(chosen)
    if other and (only_other := valid[other] & ~valid[chosen]).any():
        raise InputError(
            f"The dates mix two orders: {quoted(texts[np.argmax(valid[chosen] & ~valid[other])])} "
            f"is {_ORDERS[chosen]}, {quoted(texts[np.argmax(only_other)])} {_ORDERS[other]}. "
            f"Write them all one way, or set {control('date_order')} to leave the others out."
        )


def _fields(text: str) -> dict[str, tuple[int, int, int]]:
    """Year, month and day under each order in which the text can be meant."""
    if re.fullmatch(r"\d{8}", text):
        text = f"{text[:4]}-{text[4:6]}-{text[6:]}"
    digits = re.findall(r"\d+", text)
    numbers = [int(each) for each in digits]
    names = [MONTH_NUMBERS[w] for w in re.findall(r"[^\W\d]+", text.lower()) if w in MONTH_NUMBERS]
    if len(digits) < 2:
        return {}
    if len(digits[0]) == 4:
        year, month, day = [numbers[0], *names, *numbers[1:], 1][:3]
        return dict.fromkeys(_ORDERS, (year, month, day))
    if names:
        fields = dict.fromkeys(_ORDERS, (numbers[1], names[0], numbers[0]))
        if len(digits[1]) == 2 and text[0].isdigit():
            del fields["mdy"]
            fields["ymd"] = (numbers[0], names[0], numbers[1])
        return fields
    first, second, third = numbers
    fields = {"dmy": (third, second, first), "mdy": (third, first, second)}
    if len(digits[2]) <= 2 and len(digits[0]) == 2:
        fields["ymd"] = (first, second, third)
    return fields


def _dates(fields: list[dict[str, tuple[int, int, int]]], order: str) -> np.ndarray:
    numbers = np.array([each.get(order, (0, 0, 0)) for each in fields]).reshape(-1, 3)
    return calendar_dates(*numbers.T)
