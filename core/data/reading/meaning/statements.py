"""Each column's meaning by what is said of it: the user's word, else the file's, else its name."""

from __future__ import annotations

import re
from collections import defaultdict
from dataclasses import replace

import pandas as pd

from ...meaning import Meaning
from ...names import lexicon
from ...names.columns import family, has_length, height_in_name, meaning_in_name
from ...names.words import any_of, words
from ...options import ReadOptions
from ...quantities import QUANTITIES
from ...unit_names import canonical_unit, unit_in_header, unit_in_words
from ...units import fits, is_total
from ..table import Facts, Notes, Part, find_column, quoted

_UNIT_WORD = any_of(r"units?|uom|einheit\w*|eenheid|unites?|unidad\w*|unita|enhet", "单位 単位")
_SENSOR_HEIGHT = re.compile(
    r"(anemom|sensor|measur|wind|mast|tower|mess|geber).{0,20}(height|h(oe|ö)he)|"
    r"(height|altura|hauteur).{0,15}(anem|sensor|measur|ground|agl)",
    re.IGNORECASE,
)
_WINDS = ("wind_speed", "wind_direction")
_LOWEST_BARE_HEIGHT = 10


def describe_columns(part: Part, options: ReadOptions, notes: Notes) -> None:
    """Fill in `part.meanings` for every column of numbers."""
    facts, numeric = part.facts, list(part.frame.select_dtypes("number").columns)
    stated = _unit_columns(part.frame, numeric) | facts.units
    given = _by_column(options.given_units, numeric)
    part.meanings = {
        name: _stated(name, given.get(name) or stated.get(name), facts) for name in numeric
    }
    for name in given:
        part.revise(name, unit_basis="given")
    _drop_serial_numbers(part)
    for name, quantity in _by_column(options.given_quantities, numeric).items():
        held = None if quantity == "none" else quantity
        part.revise(name, quantity=held, quantity_basis="given", is_other=not held)
        part.revise(name, is_named=True, is_certain=True)
        if held and not part.meanings[name].is_forecast:
            part.revise(name, role="observed")
    _find_what_is_forecast(part)
    _units_from_remarks(part, notes)
    _units_from_siblings(part)
    _height_from_remarks(part, notes)
    for name, statistic in _by_column(options.given_statistics, numeric).items():
        part.revise(name, statistic=statistic)
    for name in options.given_heights:
        if column := find_column(name, numeric):
            part.revise(column, height_m=options.given_heights[name])


def _by_column(given: dict[str, str], columns: list[str]) -> dict[str, str]:
    return {
        column: value for name, value in given.items() if (column := find_column(name, columns))
    }


def _stated(name: str, unit: str | None, facts: Facts) -> Meaning:
    legend = facts.legends.get(name, "")
    meaning = meaning_in_name(name, unit)
    if legend:
        meaning = _with_legend(name, meaning, legend)
    if name in facts.doubts and not meaning.unit:
        meaning = replace(meaning, doubt=facts.doubts[name])
    if name in facts.quantities:
        quantity = facts.quantities[name]
        meaning = replace(
            meaning, quantity=quantity, quantity_basis="stated", is_other=not quantity
        )
        meaning = replace(meaning, is_named=True, is_certain=True)
    return meaning


def _with_legend(name: str, meaning: Meaning, legend: str) -> Meaning:
    """A legend fills in what the name leaves open."""
    unit = meaning.unit or unit_in_header(legend) or canonical_unit(legend) or unit_in_words(legend)
    meaning, told = meaning_in_name(name, unit), meaning_in_name(legend[:200], unit)
    is_silent = not (meaning.is_named or meaning.is_other)
    if is_silent and (told.is_named or told.is_other):
        meaning = replace(told, role=meaning.role, statistic=meaning.statistic, boom=meaning.boom)
        meaning = replace(meaning, quantity_basis="stated", height_m=height_in_name(name))
    if (
        meaning.is_level
        and not told.is_level
        and not lexicon.MEAN.search(words(f"{name} {legend}"))
    ):
        meaning = replace(meaning, statistic=told.statistic)
    return replace(meaning, height_m=meaning.height_m or height_in_name(legend))


def _unit_columns(frame: pd.DataFrame, numeric: list[str]) -> dict[str, str]:
    """A column of one unit speaks for the column it is named after, else for its neighbour."""
    found, order = {}, list(frame)
    for place, name in enumerate(order):
        if name in numeric or not _UNIT_WORD.search(words(name)):
            continue
        units = {canonical_unit(str(each)) for each in frame[name].dropna().unique()[:9]}
        if len(units) == 1 and (unit := units.pop()):
            stem = _UNIT_WORD.sub("", words(name)).strip()
            near = [n for n in order[max(place - 1, 0) : place + 2] if n in numeric]
            for column in [n for n in numeric if words(n) == stem] or near[:1]:
                found[column] = unit
    return found


def _drop_serial_numbers(part: Part) -> None:
    """WS80 is at 80 m, but beside WS1 and WS2, WS12 is the twelfth."""
    families = defaultdict(list)
    for name, meaning in part.meanings.items():
        if meaning.quantity in _WINDS and not has_length(name + part.facts.legends.get(name, "")):
            families[family(name)].append(name)
    for names in families.values():
        heights = sorted(part.meanings[name].height_m or 0 for name in names)
        are_counted = len(heights) > 1 and heights[-1] - heights[0] == len(heights) - 1
        for name in names:
            numbered = re.search(rf"(?:{lexicon.NUMBERED.pattern}) \d+$", words(name))
            if are_counted or numbered or heights[0] < _LOWEST_BARE_HEIGHT:
                part.revise(name, height_m=None, boom=None)


def _find_what_is_forecast(part: Part) -> None:
    """Beside forecasts, a column that is only called "measured" holds what they forecast."""
    kinds = {each.quantity for each in part.meanings.values() if each.is_forecast}
    if not kinds or len(kinds := kinds - {None}) > 1:
        return
    for name, meaning in list(part.meanings.items()):
        if meaning.is_unknown and lexicon.ACTUAL.search(words(name)):
            part.revise(name, quantity=next(iter(kinds), "power"), is_whole=True)


def _units_from_remarks(part: Part, notes: Notes) -> None:
    """A line about units speaks for what its unit fits; for wind, so does any line with one."""
    lacking = [n for n, each in part.meanings.items() if not each.unit and not each.is_other]
    said = [(line, unit) for line in part.facts.remarks if lacking and (unit := _unit_in(line))]
    for name in lacking:
        quantity = part.meanings[name].quantity
        if quantity is None and len(part.meanings) > 1:
            continue
        fitting = [(line, unit) for line, unit in said if not quantity or fits(unit, quantity)]
        sure = [pair for pair in fitting if _UNIT_WORD.search(words(pair[0]))]
        lines = sure or fitting * (quantity == "wind_speed")
        units = sorted({unit for _, unit in lines})
        if len(units) == 1:
            found = meaning_in_name(name, units[0])
            part.revise(name, unit=units[0], unit_basis="stated" if sure else "inferred", doubt="")
            if not quantity:
                part.revise(name, quantity=found.quantity, quantity_basis="inferred")
            notes.log.append(f"{quoted(name)} is in {units[0]}, by the line {quoted(lines[0][0])}.")
        elif units:
            part.revise(name, doubt=f"the text above the table mentions {' and '.join(units)}")


def _unit_in(line: str) -> str | None:
    if found := unit_in_words(line):
        return found
    ending = re.split(r"[\s:=]+", line.strip(" ."))[-1]
    unit = canonical_unit(ending) if _UNIT_WORD.search(words(line)) else None
    return unit if unit and any(fits(unit, quantity) for quantity in QUANTITIES) else None


def _units_from_siblings(part: Part) -> None:
    """One logger writes its speeds in one unit, though it may name it only once."""
    speeds = {n: each for n, each in part.meanings.items() if each.quantity == "wind_speed"}
    units = {each.unit for each in speeds.values()} - {None}
    if len(units) == 1 and not is_total(unit := units.pop()):
        for name in (name for name, each in speeds.items() if not each.unit):
            part.revise(name, unit=unit, unit_basis="inferred", doubt="")


def _height_from_remarks(part: Part, notes: Notes) -> None:
    winds = [name for name, each in part.meanings.items() if each.quantity in _WINDS]
    if not winds or any(part.meanings[name].height_m for name in winds):
        return
    lines = [line for line in part.facts.remarks if _SENSOR_HEIGHT.search(line[:200])]
    lines = [line for line in lines if not re.search(r"temp|baro|hub|sea", line, re.IGNORECASE)]
    # As in "Anemometer height (m): 50".
    turned = (re.sub(r"[(\[](m|ft)[)\]][\s:=]*([\d.]+)", r"\2 \1", line) for line in lines)
    if len(heights := set(filter(None, map(height_in_name, turned)))) == 1:
        height = heights.pop()
        for name in winds:
            part.revise(name, height_m=height)
        notes.log.append(f"The wind is at {height:g} m, by the line {quoted(lines[0])}.")
