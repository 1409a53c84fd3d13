"""The Netherlands' weather service."""

from __future__ import annotations

import re

import pyarrow as pa

from ..numbers import plain_numbers
from ..table import Table, site_at
from .known import describe

_KNMI = {
    "DD": ("wind_direction", "°"),
    "DDVEC": ("wind_direction", "°"),
    **dict.fromkeys(("FH", "FF", "FG"), ("wind_speed", "0.1 m/s")),
    **dict.fromkeys(("FX", "FXX", "FHX", "FHN", "FHVEC"), (None, "0.1 m/s")),
    **dict.fromkeys(("T", "TG"), ("temperature", "0.1 °C")),
    **dict.fromkeys(("T10N", "TD", "TN", "TX"), (None, "0.1 °C")),
    **dict.fromkeys(("P", "PG"), ("pressure", "0.1 hPa")),
    **dict.fromkeys(("N", "NG"), ("cloud", "okta")),
    **dict.fromkeys(("U", "UG"), ("humidity", "%")),
    "Q": ("ghi", "J/cm²"),
    "RH": ("rain", "0.1 mm"),
}


def is_knmi(table: Table, text: str) -> bool:
    if not {"STN", "YYYYMMDD"} <= set(table.columns):
        return False
    describe(table, _KNMI, only=True)
    facts = table.facts
    facts.zone, facts.label = "UTC", "end" if {"HH", "H"} & set(table.columns) else "start"
    stations = re.findall(r"^\d{3}:? +(-?\d+\.\d+) +(\d+\.\d+) +(-?\d+\.\d+)", text, re.M)
    if len(stations) == 1:
        east, north, height = map(float, stations[0])
        facts.site = site_at(north, east, height)
    if "RH" in table.columns:
        table.notes.log.append("In 'RH', -1 stands for under 0.05 mm of rain and was read as 0.")
        if (rain := plain_numbers(table.columns["RH"])) is not None:
            table.columns["RH"] = pa.chunked_array(
                [pa.array(rain + (rain == -1), from_pandas=True)]
            )
    return True
