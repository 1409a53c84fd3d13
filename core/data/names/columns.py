"""A column's meaning, as far as its name and unit tell."""

from __future__ import annotations

import re
from functools import lru_cache

from ..meaning import Meaning
from ..unit_names import canonical_unit, suffix_unit, unit_in_header, unit_in_words
from ..units import fits, is_total
from . import lexicon
from .words import any_of, words

# A unit that only one quantity has speaks for a column whose name says nothing.
_BY_UNIT = ("power", "wind_speed", "ghi", "pressure", "price")
_SURELY_LIGHT = {key: any_of(names) for key, names in lexicon.NEED_LIGHT.items()}
_FOOT_M = 0.3048
# "Spd80mN", "85.00m" and "164 ft", but not "10min", "5MW" or "2 m/s".
_LENGTH = re.compile(
    r"(?<![\d.])(\d{1,3}(?:[.,]\d{1,2})?)[ _-]?"
    r"(?:(ft|feet|Ft|FT)|[mM](?:et(?:er|re)s?)?|м|米)(?![a-zа-я/²^]|(?<=M)[A-Z]|[ _]?s\b)"
)
_BOOM = re.compile(
    r"(?:\d[ _]?m[ _]*|[ _])([NS][NSEW]{0,2}|[EW](?:[NS][EW])?|[ABC])(?![a-z]{2}|[A-Z]{3})"
)
_BARE_HEIGHT = re.compile(
    r"\b(?:ws|wd|wspd|wdir|spd|speed|windspeed|dir|direction|vel|v|anem\w*|vane|at)"
    r"(?: (?:avg|mean|std|sd|max|min))? ([1-9]\d{1,2})\b(?! (?:min\w*|s|sec|h|hr|d|day)\b)"
)
_QUANTILE = re.compile(
    r"(?<![a-z])(?:p|q|quantile|percentile|confidence|pct)[ _]?(0?\.\d+|\d{1,2})"
    r"(?![\d.]|[ _]?m(?![a-z]))",
    re.IGNORECASE,
)
_LEAD = re.compile(r"\b(?:(\d{1,3}) (h|hr|hours?|d|days?|min)|(?:h|lead|t) (\d{1,3})(?! m\b))\b")
_SPAN = re.compile(r"(?<!\bch )\b(1|2|3|5|10|15|20|30|60) (min|mn)\b")


@lru_cache(maxsize=4096)
def meaning_in_name(name: str, unit: str | None = None) -> Meaning:
    """`unit` is one that the file states apart from the name."""
    unit = unit or guess_unit(name)
    plain, named = _without_unit(name), _named_quantities(name, unit)
    is_flag = bool(lexicon.FLAG.search(plain))
    placed = re.sub(r"\b(at (the |a )?|hub )height", "", plain)
    is_nothing = is_flag or bool(lexicon.NO_QUANTITY.search(placed))
    quantity = None if is_nothing else _quantity(plain, named, unit)
    is_barred = any(named.search(plain) for named, _ in _specific_words())
    level = quantile_in_name(name)
    role = "forecast" if is_forecast(name) else "observed"
    if level is not None and (
        role == "forecast" or _QUANTILE.fullmatch(name) or "confidence" in plain
    ):
        role = "quantile"
    elif role == "observed" and lexicon.REFERENCE.search(plain):
        role = "reference"
    height = height_in_name(name, bare=quantity in ("wind_speed", "wind_direction"))
    boom = _BOOM.search(name) if height else None
    sources = {"load": lexicon.LOAD, "solar": lexicon.SOLAR, "wind": lexicon.WIND}
    certain = {"ghi": lexicon.HORIZONTAL, "temperature": lexicon.AIR, "wind_speed": lexicon.MEAN}
    return Meaning(
        quantity,
        unit,
        _statistic(plain, unit),
        height,
        boom[1] if boom else None,
        "flag" if is_flag else role,  # type: ignore[arg-type]
        "inferred" if quantity else "assumed",
        "stated" if unit else "assumed",
        quantile=level if role == "quantile" else None,
        lead_h=lead_in_name(name) if role != "observed" else None,
        source=next((key for key, said in sources.items() if said.search(plain)), None),
        is_named=quantity in named,
        is_certain=quantity in certain and bool(certain[quantity].search(plain)),
        is_other=quantity is None and (is_nothing or is_barred),
        is_part=bool(lexicon.PART.search(plain)),
        is_whole=bool(lexicon.WHOLE.search(plain)),
        doubt="" if unit else _strange_unit(name),
    )


def guess_quantity(name: str, unit: str | None = None) -> str | None:
    """The key in `QUANTITIES` that a column's values seem to be of."""
    meaning = meaning_in_name(name, canonical_unit(unit or ""))
    return None if meaning.statistic == "std" else meaning.quantity


@lru_cache(maxsize=4096)
def guess_unit(name: str) -> str | None:
    """The unit that a column's name states."""
    if stated := unit_in_header(name) or unit_in_words(name):
        return stated
    suffix = suffix_unit(name)
    if suffix is None:
        # As in "Wind Speed, mph (serial 123)".
        bare = re.sub(r" \([^()]*\)$", "", name)
        return guess_unit(bare) if bare != name and name.count("(") < 4 else None
    named, plain = _named_quantities(name, None), words(name)
    if re.search(r"\d m$", plain) and suffix == "m":
        return None  # A height.
    if any(fits(suffix, quantity) for quantity in named):
        return suffix
    # A last letter may be a phase or a compass point, and "ms" may be milliseconds.
    last = plain.rpartition(" ")[2]
    if len(last) == 1 or last in ("ms", "pa", "mb", "kt", "kn", "rad"):
        windy = suffix in ("m/s", "knots") and "wind" in plain
        # Loggers put the unit after the statistic.
        placed = bool(re.search(r"(?i)_(avg|min|max|sd)_[^_]+$", name)) and not named
        return (
            suffix if windy or placed or suffix == "W/m²" or (suffix == "W" and not named) else None
        )
    return suffix


def is_forecast(name: str) -> bool:
    """Whether a column's name says that it holds a forecast."""
    # The radar layout's pred_wind_speed is the radar's estimate of the present.
    return bool(lexicon.FORECAST.search(words(name).replace("pred wind speed", "")))


def height_in_name(name: str, bare: bool = False) -> float | None:
    """In metres. With `bare`, a number straight after a word for wind counts too, as in WS80."""
    if found := _LENGTH.search(name):
        height = float(found[1].replace(",", ".")) * (_FOOT_M if found[2] else 1)
        return round(height, 2) if 0 < height <= 500 else None
    found = _BARE_HEIGHT.search(words(name)) if bare else None
    return float(found[1]) if found and int(found[1]) <= 300 else None


def has_length(name: str) -> bool:
    """Whether a name gives a height with its unit, rather than as a bare number."""
    return bool(_LENGTH.search(name))


def quantile_in_name(name: str) -> float | None:
    """The level, 0 to 1, in a name such as p10, q0.9 or confidence90."""
    found = _QUANTILE.search(re.sub(r"(?i)(?<=\w)(?=confidence)", " ", name))
    level = float(found[1]) / (1 if "." in found[1] else 100) if found else 0
    return level if 0 < level < 1 else None


def lead_in_name(name: str) -> float | None:
    """The hours in a name such as forecast_6h or lead_12."""
    found = _LEAD.search(_without_unit(name))
    if not found:
        return None
    return float(found[1] or found[3]) * {"d": 24, "m": 1 / 60}.get((found[2] or "h")[0], 1)


def family(name: str) -> str:
    """What is left of a name without its numbers, which siblings share."""
    return re.sub(r"\d+", "#", words(name))


def _strange_unit(name: str) -> str:
    found = re.search(
        r"[(\[]([^\W\d][^()\[\]\s]{0,5}/[^()\[\]\s]{1,8}|(?i:bft|beaufort))[)\]]", name
    )
    return f"its name has {found[1]!r}, which is no known unit" if found else ""


def _statistic(plain: str, unit: str | None) -> str:
    plain = _SPAN.sub("", plain)
    for statistic, said in (("std", lexicon.DEVIATION), ("max", lexicon.MAXIMUM)):
        if said.search(plain):
            return statistic
    return "min" if lexicon.MINIMUM.search(plain) else "sum" if is_total(unit) else "mean"


def _quantity(plain: str, named: list[str], unit: str | None) -> str | None:
    if unit is None:
        return next(iter(named), None)
    if fitting := [quantity for quantity in named if fits(unit, quantity)]:
        return fitting[0]
    for quantity in _BY_UNIT:
        if fits(unit, quantity) and not lexicon.QUANTITY_WORDS[quantity][1].search(plain):
            return quantity
    if unit == "okta":
        return "cloud"
    if unit == "%" and "power" in named:
        return "power"
    is_air = re.fullmatch(r"t( \d+| avg| mean)?|ch \d+ analog .*", plain)
    return "temperature" if is_air and fits(unit, "temperature") else None


def _specific_words() -> list[tuple[re.Pattern[str], re.Pattern[str]]]:
    return [pair for key, pair in lexicon.QUANTITY_WORDS.items() if key not in _SURELY_LIGHT]


def _without_unit(name: str) -> str:
    def unless_unit(match: re.Match[str]) -> str:
        return " " if match[1] != "h" and canonical_unit(match[1]) else match[0]

    name = re.sub(r" \(\d\d?\)$", "", name[:200])  # The number of a repeated name.
    return words(re.sub(r"[(\[（]([^()\[\]]*)[)\]）]", unless_unit, name))


def _named_quantities(name: str, unit: str | None) -> list[str]:
    plain = _without_unit(name)
    is_light = bool(lexicon.LIGHT.search(plain) or (unit and fits(unit, "ghi")))
    return [
        quantity
        for quantity, (named, barred) in lexicon.QUANTITY_WORDS.items()
        if named.search(plain)
        and not barred.search(plain)
        and (is_light or quantity not in _SURELY_LIGHT or _SURELY_LIGHT[quantity].search(plain))
    ]
