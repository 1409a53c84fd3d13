"""Which provider a table comes from. Each recogniser also adds what it knows to the table."""

from __future__ import annotations

from collections.abc import Callable

from ..table import Table
from . import dwd, knmi, nasa, noaa, nrel, open_meteo, pvgis
from .conventions import apply_convention
from .metadata import text_lines


def apply_provider(table: Table) -> None:
    """Recognise the provider, if any, and add what is known of its files."""
    text = "\n".join(text_lines(table))
    for title, recognise in _PROVIDERS.items():
        container = table.format
        if recognise(table, text):
            table.format = title if table.format == container else table.format
            return
    apply_convention(table, text)


_PROVIDERS: dict[str, Callable[[Table, str], bool]] = {
    "NREL TMY3": nrel.is_tmy3,
    "NREL NSRDB": nrel.is_nsrdb,
    "NREL WIND Toolkit": nrel.is_wind_toolkit,
    "PVGIS": pvgis.is_pvgis,
    "NASA POWER": nasa.is_nasa_power,
    "Open-Meteo": open_meteo.is_open_meteo,
    "KNMI": knmi.is_knmi,
    "DWD": dwd.is_dwd,
    "DWD Climate Data Center": dwd.is_dwd_portal,
    "NOAA NDBC": noaa.is_ndbc,
    "NOAA Local Climatological Data": noaa.is_lcd,
    "NOAA ISD": noaa.is_isd,
    "Renewables.ninja": nasa.is_ninja,
}
