"""The JSON answers of providers, brought into the shape of their CSV exports."""

from __future__ import annotations

from typing import Any

import pandas as pd

from ....errors import InputError
from ..containers.json_tables import as_table, find_table, parse_json, remarks
from ..table import Notes, Table

_OPEN_METEO_STEPS = ("minutely_15", "hourly", "daily")
_OPEN_METEO_PLACE = ["latitude", "longitude", "elevation", "utc_offset_seconds"]


def read_json(content: bytes, notes: Notes) -> Table:
    document = parse_json(content)
    try:
        table = _open_meteo(document, notes) or _pvgis(document) or _nasa_power(document)
    except (KeyError, TypeError, ValueError, AttributeError, IndexError) as error:
        if isinstance(error, InputError):
            raise
        table = None  # It only resembled that provider's answer.
    table = table or find_table(document)
    notes.log += table.notes.log
    table.notes = notes
    return table


def _open_meteo(document: Any, notes: Notes) -> Table | None:
    places = document if isinstance(document, list) else [document]
    steps = [step for step in _OPEN_METEO_STEPS if step in places[0]]
    if "utc_offset_seconds" not in places[0] or not steps:
        return None
    units = places[0].get(f"{steps[0]}_units", {})
    frames = [pd.DataFrame(place[steps[0]]) for place in places]
    if len(places) > 1:
        frames = [frame.assign(location_id=str(n)) for n, frame in enumerate(frames)]
    names = {name: f"{name} ({unit})" for name, unit in units.items() if name != "time"}
    table = as_table(pd.concat(frames, ignore_index=True).rename(columns=names))
    listed = [[str(n), *(str(p[key]) for key in _OPEN_METEO_PLACE)] for n, p in enumerate(places)]
    table.above = [["location_id", *_OPEN_METEO_PLACE], *listed]
    if steps[1:]:
        notes.log.append(f"The {steps[0]} values were read, and the {steps[1]} ones left out.")
    return table


def _pvgis(document: Any) -> Table | None:
    if not isinstance(document, dict) or not {"inputs", "outputs", "meta"} <= set(document):
        return None
    outputs, place = document["outputs"], document["inputs"]["location"]
    table = as_table(pd.DataFrame(outputs.get("hourly") or outputs["tmy_hourly"]))
    table.above = [["PVGIS"], *remarks(place)]
    if "tmy_hourly" in outputs:
        table.above.append(["month", "year"])
    if (offset := place.get("irradiance_time_offset")) is not None:
        table.above.append([f"Irradiance Time Offset (h): {offset}"])
    return table


def _nasa_power(document: Any) -> Table | None:
    if not isinstance(document, dict) or not {"header", "properties"} <= set(document):
        return None
    frame = pd.DataFrame(document["properties"]["parameter"])
    if len(frame.index[0]) == len("202413"):
        # A thirteenth month is the year's mean.
        frame = frame[~frame.index.str.endswith("13")].rename(lambda key: f"{key[:4]}-{key[4:]}")
    table = as_table(frame.rename_axis("time").reset_index())
    place = zip(
        ("Longitude", "Latitude", "Elevation"), document["geometry"]["coordinates"], strict=False
    )
    table.above = [
        [f"NASA/POWER in {document['header'].get('time_standard', '')}"],
        *([f"{key}: {value}"] for key, value in place),
    ]
    for name, about in document.get("parameters", {}).items():
        table.above.append([f"{name} = {about['longname']} ({about['units']})"])
    return table
