"""The site, zone and units that the text around a table states."""

from __future__ import annotations

import re

from ...dataset import Site
from ...grid import Label
from ...names.words import words
from ...unit_names import canonical_unit
from ...zones import zone_in_text, zone_name
from ..table import Table, site_at
from ..vocabulary import cell_kind

_NUMBER = r"([-+]?\d+(?:[.,]\d+)?)"
_AFTER_KEY = r"\b\.?\s*(?:[(\[][^)\]]*[)\]])?[\s:=]*"
_LATITUDE = "latitude?|lat|breite|breitengrad"
_LONGITUDE = "longitude?|long?|länge|längengrad"
_ELEVATION = "elevation|altitude|elev|stationshöhe"
_ZONE = re.compile(r"\b(?:time ?_?zone|zeitzone|tijdzone|tz)" + _AFTER_KEY + r"(\S.*)", re.I)
_TIMES_ARE = re.compile(
    r"\b(?:times|time ?stamps|zeiten|time reference:?)(?: are| sind)?(?: in)? (.*)", re.I
)
_LABEL = re.compile(
    r"\btime ?stamps?\b[^.]{0,30}\b(beginning|start|middle|cent(?:er|re)|end) of (?:the |each )?"
    r"(?:\w+ )?(?:step|interval|period|hour)",
    re.I,
)
_LABELS: dict[str, Label] = {"b": "start", "s": "start", "m": "middle", "c": "middle", "e": "end"}
_NO_DATA = re.compile(
    r"\b(?:no ?data(?: value)?|missing(?: data| values?)?(?: code)?|fehlwerte?|fehlkennung)"
    r"[\s:=]+(-\d+(?:\.\d+)?)(?![\d%])",
    re.I,
)
_LONGEST_LINE = 1000


def read_metadata(table: Table) -> None:
    """Fill in `table.facts` from the rows above and below the table."""
    facts, lines = table.facts, text_lines(table)
    stated = [f"{key}: {value}" for key, value in header_pairs(table).items()] + lines
    facts.site = facts.site or stated_site(stated)
    facts.zone = facts.zone or next(filter(None, map(_stated_zone, stated)), None)
    facts.remarks = stated
    _read_channels(table, lines)
    for line in lines:
        if named := re.match(r"(?:turbine|station|site)(?: name| id)?\s*:\s*(\S.*)", line, re.I):
            facts.site_name = facts.site_name or named[1][:80]
        if marked := _LABEL.search(line):
            facts.label = facts.label or _LABELS.get(marked[1][0].lower())
        explained = _read_legend(table, line)
        if code := _NO_DATA.search(line):
            facts.missing |= dict.fromkeys(explained or table.columns, (float(code[1]),))


def text_lines(table: Table) -> list[str]:
    """The rows around the table as plain lines."""
    rows = (" ".join(filter(None, row)).lstrip("# ") for row in table.above + table.below)
    return [line[:_LONGEST_LINE] for line in rows if line]


def header_pairs(table: Table) -> dict[str, str]:
    """Metadata written as a row of names with a row of values below it."""
    pairs: dict[str, str] = {}
    for names, values in zip(table.above, table.above[1:], strict=False):
        if sum(map(bool, names)) > 2 and all(cell_kind(name) != "number" for name in names):
            pairs |= {n.lower(): v for n, v in zip(names, values, strict=False) if n and v}
    return pairs


def stated_site(lines: list[str]) -> Site | None:
    north, east = _degrees(lines, _LATITUDE, "S"), _degrees(lines, _LONGITUDE, "W")
    height = next((found for found in map(_elevation_m, lines) if found is not None), None)
    return None if north is None or east is None else site_at(north, east, height)


def _elevation_m(line: str) -> float | None:
    pattern = rf"\b(?:{_ELEVATION})(?:_ft)?{_AFTER_KEY}(\d,\d{{3}}|{_NUMBER}) ?(ft|feet|')?"
    if not (found := re.search(pattern, line, re.I)):
        return None
    in_feet = re.search(r"(?<![a-z])(ft|feet)\b|'$", found[0], re.I)
    number = float(found[1].replace(",", "." if found[2] else ""))
    return round(number * 0.3048, 2) if in_feet else number


def _degrees(lines: list[str], keys: str, negative: str) -> float | None:
    pattern = (
        rf"\b(?:{keys})({_AFTER_KEY})([NSEW] ?)?{_NUMBER}"
        r"(?:\s*°\s*(?:(\d+(?:\.\d+)?)\s*['′]\s*(?:(\d+(?:\.\d+)?)\s*[\"″]?)?)?)?"
        r"\s*(?:deg\w*\s*)?([NSEW](?:orth|outh|ast|est)?\b)?"
    )
    for line in lines:
        if found := re.search(pattern, line, re.I):
            hint, before, number, minutes, seconds, after = found.groups("")
            size = abs(float(number.replace(",", "."))) + float(minutes or 0) / 60
            size += float(seconds or 0) / 3600
            side = (before or after or "".join(re.findall(r"[° (]([SW])\b", hint)))[:1].upper()
            return -size if side == negative or number.startswith("-") else size
    return None


def _stated_zone(line: str) -> str | None:
    if found := _ZONE.search(line):
        value = found[1].strip()
        if hours := re.match(r"([-+]?)(\d{1,2}(?:\.\d+)?)(?:$|\s+[A-Z][\w-]+[(=])", value):
            value = f"{hours[1] or '+'}{hours[2]}"
        # In "(UTC+01:00) Amsterdam, Berlin" the offset is only that of winter.
        if re.match(r"\((UTC|GMT)[^)]*\) *\w", value):
            return None
        named = re.search(r"[A-Z][a-z]+/[A-Za-z_/]+", value)
        return (named and zone_name(named[0])) or zone_name(value) or zone_in_text(value)
    found = _TIMES_ARE.search(line)
    return zone_in_text(found[1].replace("Universal time", "UTC")) if found else None


def _read_legend(table: Table, line: str) -> list[str]:
    """The column, if any, that a line such as "FH = Wind speed (in 0.1 m/s)" explains."""
    found = re.match(r"([^\s:=]+)(?:\s*[:=]\s*| - |\s{2,})(\S.*)", line)
    if not found or (name := found[1]) not in table.columns:
        return []
    table.facts.explain(name, found[2])
    return [name]


def _read_channels(table: Table, lines: list[str]) -> None:
    """Loggers describe each channel in a block of lines, and name columns such as CH1Avg."""
    columns: list[str] = []
    for line in lines:
        if opens := re.fullmatch(r"channel[ #:]*0*(\d+)", line, re.I):
            named = (
                name for name in table.columns if re.match(rf"ch ?0*{opens[1]}(?!\d)", name, re.I)
            )
            # A name that has the sensor in it needs no more.
            columns = [name for name in named if len(words(name).split()) <= 3]
        elif said := re.fullmatch(r"(description|height|units):? +(\S.*)", line, re.I):
            key, text = said[1].lower(), said[2]
            for name in columns:
                if key != "units":
                    table.facts.explain(name, text + " m" * (cell_kind(text) == "number"))
                elif unit := canonical_unit(text):
                    table.facts.units.setdefault(name, unit)
