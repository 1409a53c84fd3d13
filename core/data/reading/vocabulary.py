"""The words by which cells and columns are recognised."""

from __future__ import annotations

import re

from ..names.words import words

_MISSING = (
    "|-|--|---|----|–|—|.|..|...|?|*|**|***|/|//|///|x|m|mm|na|n/a|n.a.|n.a|n/e|n/d|nd|nan|-nan|"
    "null|none|nil|missing|void|nodata|no data|not available|keine daten|nv|n.v.|k.a.|mq|\\n|<na>|"
    "nat|inf|-inf|+inf|#n/a|#nv|#na|#value!|#div/0!|#ref!|#num!|#wert!|#name?|#null!|err|error|bad|"
    "unavailable|unknown"
)
MISSING_TEXTS = frozenset(_MISSING.split("|"))

_MONTHS = (
    "january januar januari janvier enero jänner gennaio",
    "february februar februari février fevrier febrero",
    "march märz maerz mrz maart mrt mars marzo",
    "april avril abril aprile",
    "may mai mei mayo maggio",
    "june juni juin junio giugno",
    "july juli juillet julio luglio",
    "august augustus août aout agosto",
    "september septembre septiembre settembre",
    "october oktober octobre octubre ottobre",
    "november novembre noviembre",
    "december dezember décembre decembre diciembre dicembre",
)
MONTH_NUMBERS = {
    name[:length]: number
    for number, names in enumerate(_MONTHS, 1)
    for name in names.split()
    for length in (3, 4, None)
    if name[:length] != "jui"
}

# Written so that both Python and Arrow's RE2 accept it.
_WORD = r"[A-Za-zÀ-ÿ]"
_MONTH = "(?i:" + "|".join(sorted(MONTH_NUMBERS, key=len, reverse=True)) + ")"
DATE = (
    r"\d{1,4}[-/.] ?\d{1,2}[-/.] ?\d{1,4}\.?"
    rf"|\d{{1,4}}(?:st|nd|rd|th)?[-/. ]*{_MONTH}[-/., ]*(?:\d{{4}}|\d\d?)"
    rf"|{_MONTH}[-/. ]+\d{{1,2}}(?:st|nd|rd|th)?[-/, ]+(?:\d{{4}}|\d\d)"
    r"|[0-3]\d [0-3]\d [12]\d{3}|[12]\d{3} [01]\d [0-3]\d"
    r"|\d{4}年\d{1,2}月\d{1,2}日"
    r"|[12]\d{3}[01]\d[0-3]\d"
    r"|[12]\d{3}-[01]\d"
)
WEEKDAY = rf"(?:{_WORD}{{2,10}}\.?,? +)??"

_NUMBER = re.compile(
    r"['(]?[-+−]?(?:\d(?:[\d.,]|['’ \xa0\u202f](?=\d{3}(?!\d)))*|[.,]\d+)(?:[eE][-+]?\d+)?[-)%]?"
)
_NUMBER_WITH_UNIT = re.compile(
    r"[-+−]?\d[\d.,]* ?(?:°\w?|[kMG]?Wh?(?:/m.{1,2})?|k?m/[sh]|hPa|mm|"
    r"ms|mph|kph|kts?|knots|mbar|in|inHg)"
)
_DOTTED_DATE = re.compile(r"\d{1,4}\.\d{1,2}\.\d{1,4}")
_STAMP = re.compile(
    rf"(?:'|=\")?(?:{WEEKDAY}(?:{DATE})(?:[^;|\t]*)"
    r"|\d{1,3}[AB]?:\d\d(?:[^;|\t,]*)|\d{1,2} ?[AaPp][Mm]|\d{4} UTC"
    rf"|{_WORD}{{3}} {_MONTH} +\d+ \d\d:.*)"
)

_TIME_NAME = re.compile(
    r"\b(time\w*|\w*time|date\w*|\w*date|\w*stamp|ts|dt|datum\w*|\w*zeit|zeit\w*|\w*tijd|tijd\w*|"
    r"horodat\w*|heure|fecha|hora|mtu|epoch|unix|utc|elapsed|valid|period\w*|"
    r"(yyyy|aaaa|jjjj)mm\w*|tid|tidpunkt|aika|czas|tarih|zaman|дата|время)\b"
    r"|年月日|日時|时间|日期|일시|날짜"
    r"|^(t|t s|day|tag|jour|sec|secs|seconds|von|from|start)$"
)
_PARTS = {
    "year": "year yr yy yyyy jahr jaar annee an ano",
    "month": "month mo mon mm monat maand mois mes",
    "day": "day dy dd dom tag dag jour dia",
    "day_of_year": "doy jday yday dayofyear julianday",
    "hour": "hour hr hh h he hourending hourbeginning hourofday stunde uur heure hora hhmm hh24",
    "minute": "minute min mn mi minutes minuut",
    "second": "second sec ss seconds sekunde",
    "period": "period settlementperiod tradingperiod interval viertelstunde",
}
_PART_OF = {name: part for part, names in _PARTS.items() for name in names.split()}
_SITE_NAME = re.compile(
    r"(wind )?(stations?|stn|site|node|turbine|wtg|plant|farm|park|location|buoy|standort|anlage|"
    r"asset|device|sensor|meter|inverter|area|region|country|zone|city|turb|stationsid|siteid|"
    r"stationid|nodeid|zoneid|turbid|duid|sdo|entity)( (id|name|code|no|nr|number|key|abbr))?|"
    r"source key|num poste|id"
)


def cell_kind(cell: str) -> str:
    """One of "stamp", "number", "missing" and "text"."""
    if len(cell) > 100:
        return "text"
    if _NUMBER.fullmatch(cell) and not _DOTTED_DATE.fullmatch(cell):
        return "number"
    if cell.lower() in MISSING_TEXTS:
        return "missing"
    if _STAMP.fullmatch(cell):
        return "stamp"
    return "number" if _NUMBER_WITH_UNIT.fullmatch(cell) else "text"


def is_time_name(name: str) -> bool:
    return bool(_TIME_NAME.search(words(name)))


def time_part(name: str) -> str | None:
    """The part of a date or time that a column's name stands for, such as "month"."""
    bare = re.sub(r"[(\[].*|\b(utc|lst|local)\b", "", words(re.sub(r"[(\[].*", "", name)))
    # Australia's Bureau of Meteorology spreads one sentence over the five headers.
    bare = re.sub(r"^year month day .* in (?=yyyy$)|(?<=^mi) format in .*", "", bare)
    return _PART_OF.get(bare.replace(" ", ""))


def is_site_name(name: str) -> bool:
    return bool(_SITE_NAME.fullmatch(words(name)))
