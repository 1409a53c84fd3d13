"""The list of time zones: found by city, offset or common name, the likeliest first."""

from __future__ import annotations

import math
import re
from datetime import datetime
from functools import cache
from importlib.resources import files
from zoneinfo import ZoneInfo

from core.data import Site
from core.data.zones import offset_name, standard_offset, zone_name

_COMMON_NAMES = {
    "America/Los_Angeles": "Pacific Time",
    "America/Vancouver": "Pacific Time",
    "America/Denver": "Mountain Time",
    "America/Chicago": "Central Time",
    "America/New_York": "Eastern Time",
    "America/Toronto": "Eastern Time",
    "Europe/London": "UK time",
    "Europe/Berlin": "Central European Time, MEZ",
    "Asia/Kolkata": "India",
    "Asia/Shanghai": "China, Beijing",
    "Australia/Sydney": "Australian Eastern Time",
}
_FIXED = ("PST", "MST", "CST", "EST", "AKST", "HST", "MEZ", "JST", "AEST")
_ODD_MINUTES = (-210, 210, 270, 330, 345, 390, 570, 630)
_CITIES_PROPOSED = 3


def zone_choices(site: Site | None, in_browser: str | None) -> dict[str, str]:
    """Proposals lead the list. None is chosen for the user: a logger's clock may be on any."""
    every = _every_zone()
    proposed = dict.fromkeys(nearest_zones(site) if site else (), "near the site")
    if browser := zone_name(in_browser or ""):
        proposed.setdefault(browser, "your browser's")
    first = {name: f"{every.get(name, name)} · {why}" for name, why in proposed.items()}
    return first | {name: words for name, words in every.items() if name not in first}


def nearest_zones(site: Site) -> list[str]:
    """The zones whose main cities are nearest. Near a border, the first may be the neighbour's."""

    def apart(name: str) -> float:
        north, east = _cities()[name]
        across = (east - site.longitude + 180) % 360 - 180
        return math.hypot(north - site.latitude, across * math.cos(math.radians(site.latitude)))

    return sorted(_cities(), key=apart)[:_CITIES_PROPOSED]


@cache
def _cities() -> dict[str, tuple[float, float]]:
    table = (files("tzdata") / "zoneinfo" / "zone.tab").read_text(encoding="utf-8")
    rows = re.findall(r"\t([+-])(\d\d)(\d\d)\d*([+-])(\d{3})(\d\d)\d*\t(\S+)", table)
    return {
        name: (
            float(f"{up}1") * (int(lat) + int(lat_min) / 60),
            float(f"{on}1") * (int(lon) + int(lon_min) / 60),
        )
        for up, lat, lat_min, on, lon, lon_min, name in rows
    }


@cache
def _every_zone() -> dict[str, str]:
    year = datetime.now(ZoneInfo("UTC")).year
    minutes = sorted({*range(-720, 841, 60), *_ODD_MINUTES} - {0})
    fixed = {offset_name(60 * each): f"{offset_name(60 * each)}, all year" for each in minutes}
    for letters in _FIXED:
        fixed[zone_name(letters) or ""] += f" ({letters})"

    def words(name: str) -> str:
        seasons = (
            datetime(year, month, 1, tzinfo=ZoneInfo(name)).tzname() or "" for month in (1, 7)
        )
        letters = "/".join(dict.fromkeys(filter(str.isalpha, seasons)))
        known_as = filter(None, (_COMMON_NAMES.get(name), letters, standard_offset(name, year)))
        return f"{name} ({', '.join(known_as)})"

    named = {name: words(name) for name in (*_COMMON_NAMES, *sorted(_cities()))}
    return {"UTC": "UTC (GMT)"} | {name: named[name] for name in _COMMON_NAMES} | fixed | named
