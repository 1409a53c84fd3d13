"""The pages and their menu."""

from __future__ import annotations

from pathlib import Path
from typing import Any

import streamlit as st

from core.analyses import ANALYSES

_PAGES = Path(__file__).resolve().parents[2] / "pages"
_READY = "navigation_ready"

SECTIONS = {
    "Sun": ("sky", "sky-synth", "day-ahead"),
    "Wind": ("wind", "wind-yield", "wind-outlook"),
    "Forecasts": ("forecast", "predict", "regimes", "robustness", "forecast-lab"),
    "Operations": ("ramps", "intervals", "storage", "schedule"),
}
_OTHER_TITLES = {"home": "Home", "data": "Data", "report": "Report", "fleet": "Compare sites"}
_ICONS = {
    "home": "home",
    "data": "table",
    "sky": "partly_cloudy_day",
    "sky-synth": "casino",
    "day-ahead": "wb_twilight",
    "wind": "air",
    "wind-yield": "wind_power",
    "wind-outlook": "calendar_month",
    "predict": "online_prediction",
    "forecast": "trending_up",
    "regimes": "cyclone",
    "robustness": "shield",
    "forecast-lab": "science",
    "ramps": "warning",
    "storage": "battery_charging_full",
    "intervals": "expand",
    "schedule": "tune",
    "report": "description",
    "fleet": "hub",
}


def page_for(name: str) -> Any:
    """The page of a command, or one of home, data, report and fleet."""
    analysis = ANALYSES.get(name)
    return st.Page(
        _PAGES / f"{analysis.slug if analysis else name}.py",
        title=analysis.title if analysis else _OTHER_TITLES[name],
        icon=f":material/{_ICONS[name]}:",
        default=name == "home",
    )


def navigate() -> Any:
    """Draw the menu and return the page that the address asks for."""
    # A Material icon here would be fetched from the network.
    st.set_page_config(page_icon="🌤️", layout="wide")
    st.session_state[_READY] = True
    menu = {"": ("home", "data"), **SECTIONS, "Results": ("report", "fleet")}
    pages = {title: [page_for(name) for name in names] for title, names in menu.items()}
    return st.navigation(pages, position="top")


def ensure_navigation() -> None:
    """A deep link to a fresh server runs its page without app.py; set up what that would have."""
    if not st.session_state.get(_READY):
        navigate()
