"""Formats without a header row, whose columns pvlib knows."""

from __future__ import annotations

import io
import re

import pandas as pd
import pyarrow as pa

from ....errors import InputError
from ...unit_names import canonical_unit
from ...zones import offset_name
from ..containers.text import read_text
from ..containers.typed import read_frame
from ..table import Notes, Table, site_at
from .known import describe, number
from .pvgis import follow_pvgis_offset

_SURFRAD_SITE = re.compile(rb".*\n *(-?\d+\.\d+) +(-?\d+\.\d+) +(-?\d+) m version.*\n")
_SRW = re.compile(rb"(?i).*\n.*\n(?:\"?(?:temp|pres|dir|speed)\w*\"?,*)+\n.*\n[\d.,]+\n")
_SHARED = {
    "ghi": ("ghi", "W/m²"),
    "dni": ("dni", "W/m²"),
    "dhi": ("dhi", "W/m²"),
    "temp_air": ("temperature", "°C"),
    "relative_humidity": ("humidity", "%"),
    "wind_speed": ("wind_speed", "m/s"),
    "wind_direction": ("wind_direction", "°"),
}
_SURFRAD = _SHARED | {"solar_zenith": ("zenith", "°"), "pressure": ("pressure", "hPa")}
_EPW = _SHARED | {
    "atmospheric_pressure": ("pressure", "Pa"),
    "total_sky_cover": ("cloud", "tenths"),
    "liquid_precipitation_depth": ("rain", "mm"),
}
_EPW_CODES = {
    99.9: "temp_dew",
    9: "present_weather_observation",
    99: "total_sky_cover opaque_sky_cover days_since_last_snowfall liquid_precipitation_quantity",
    0.999: "aerosol_optical_depth",
    999: "precipitable_water snow_depth albedo liquid_precipitation_depth",
    9999: "etr etrn ghi_infrared dni dhi zenith_luminance visibility",
    99_999: "ceiling_height",
    999_999: "global_hor_illum direct_normal_illum diffuse_horizontal_illum",
}


def read_headerless(content: bytes, notes: Notes) -> Table | None:
    """The table of an EPW, SURFRAD or SAM wind file; None for any other text."""
    if content.startswith(b"LOCATION,") and b"\nDATA PERIODS" in content[:20_000]:
        return _epw(content, notes)
    if site := _SURFRAD_SITE.match(content[:300]):
        return _surfrad(content, site, notes)
    if _SRW.match(content[:5000]):
        return _srw(content, notes)
    return None


def _epw(content: bytes, notes: Notes) -> Table:
    from pvlib.iotools import read_epw

    try:
        frame, about = read_epw(io.StringIO(content.decode()))
    except (ValueError, KeyError, TypeError, OverflowError):
        raise InputError("The EPW file is damaged or incomplete. Download it again.") from None
    # pvlib stamps the start of each hour; the file's own hours, 1 to 24, mark the end.
    frame = frame.reset_index(drop=True)
    if frame["minute"].nunique() > 1:
        frame["hour"] -= 1
    else:
        del frame["minute"]
    table = read_frame(frame.drop(columns=["data_source_unct", "present_weather_codes"]))
    table.format, table.notes, facts = "EPW", notes, table.facts
    describe(table, _EPW, only=True)
    facts.zone = offset_name(about["TZ"] * 3600)
    facts.site = site_at(about["latitude"], about["longitude"], about["altitude"])
    facts.label, facts.origin, facts.typical_year = "end", "modelled", True
    facts.missing = {name: (code,) for code, names in _EPW_CODES.items() for name in names.split()}
    follow_pvgis_offset(table, content[:20_000].decode(errors="ignore"))
    return table


def _surfrad(content: bytes, site: re.Match[bytes], notes: Notes) -> Table:
    # pvlib's own reader takes only a path, and an upload is never written to disk.
    from pvlib.iotools.surfrad import SURFRAD_COLUMNS, VARIABLE_MAP

    header = " ".join(VARIABLE_MAP.get(name, name) for name in SURFRAD_COLUMNS)
    table = read_text(header.encode() + b"\n" + content[site.end() :], notes)
    table.columns.pop("dt", None)
    table.format, facts = "NOAA SURFRAD", table.facts
    describe(table, _SURFRAD, only=True)
    north, west, height = map(float, site.groups())
    # Every station is in America; some years write its longitude as positive.
    facts.zone, facts.label, facts.site = "UTC", "end", site_at(north, -abs(west), height)
    facts.missing = dict.fromkeys(table.columns, (-9999.9,))
    return table


def _srw(content: bytes, notes: Notes) -> Table:
    """SAM's wind file: a line on the site, a title, names, units, heights, then a year of rows."""
    *head, body = content.split(b"\n", 5)
    about, _, names, units, heights = (line.decode().rstrip(",").split(",") for line in head)
    names = [f"{n.strip()} {h}m" for n, h in zip(names, heights, strict=False)]
    table = read_text(",".join(names).encode() + b"\n" + body, notes)
    rows = len(next(iter(table.columns.values())))
    if rows % 8760:
        raise InputError(f"A SAM wind file has a year of 8,760 hours, but this has {rows:,} rows.")
    year, north, east, elevation = map(number, (about + [""] * 8)[4:8])
    # The year has no 29 February, so a leap year's rows would drift by a day.
    is_usable = 1900 < year < 2200 and year % 4
    step = pd.Timedelta(hours=8760 / rows)
    stamps = pd.date_range(
        pd.Timestamp(int(year) if is_usable else 2001, 1, 1) + step, periods=rows, freq=step
    )
    table.columns = {"time": pa.chunked_array([pa.array(stamps.as_unit("us"))]), **table.columns}
    if not is_usable:
        notes.log.append("The file has no stamps, so its year of rows was placed in 2001.")
    table.format, facts = "SAM wind resource", table.facts
    facts.units = {
        n: u for n, text in zip(names, units, strict=False) if (u := canonical_unit(text))
    }
    facts.site, facts.label, facts.origin = site_at(north, east, elevation), "end", "simulated"
    return table
