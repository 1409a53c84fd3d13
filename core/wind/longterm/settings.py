"""The settings of the long-term yield."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from ...settings import option
from ..settings import PowerSettings
from .correction import METHODS


def _percent(default: float | None, label: str, help: str) -> Any:
    return option(default, f"{label} (%)", help, minimum=0, maximum=50)


@dataclass(frozen=True)
class Settings(PowerSettings):
    reference: str | None = option(
        None,
        "Long-term reference",
        "Wind speed that runs for many years, such as a reanalysis, from any of the files. If "
        "empty, the long column that follows the site best.",
        kind="column",
        quantity="wind_speed",
        advanced=False,
    )
    site: str | None = option(
        None, "Site", "The one site to assess, if there are several.", kind="site", advanced=False
    )
    direction: str | None = option(
        None,
        "Wind direction",
        "The site's vane, which shows where a cup is in the mast's shadow.",
        kind="column",
        quantity="wind_direction",
    )
    method: str = option(
        "auto",
        "Correction method",
        "How the site is fitted on the reference.",
        choices={"auto": "the best on held-out months"} | METHODS,
    )
    turbines: int = option(
        1,
        "Turbines",
        "How many stand in this wind. Give their wake loss too.",
        minimum=1,
        maximum=1000,
    )
    wake_loss_pct: float = _percent(0.0, "Wake loss", "Not modelled here. A farm loses 5 to 15%.")
    availability_loss_pct: float = _percent(3.0, "Availability loss", "Stops and maintenance.")
    electrical_loss_pct: float = _percent(2.0, "Electrical loss", "Cables and transformers.")
    other_loss_pct: float = _percent(2.0, "Other losses", "Icing, wear and curtailment.")
    measurement_uncertainty_pct: float = _percent(
        2.0, "Uncertainty of the measurement", "Of speed. 2% suits a calibrated, well mounted cup."
    )
    shear_uncertainty_pct: float | None = _percent(
        None,
        "Uncertainty of the shear",
        "Of speed at the hub. If empty, from the way up and an exponent that is off by 0.03 if "
        "measured or at sea, else by 0.07.",
    )
    curve_uncertainty_pct: float = _percent(5.0, "Uncertainty of the power curve", "Of energy.")
    loss_uncertainty_pct: float = _percent(2.0, "Uncertainty of the losses", "Of energy.")
    seed: int = option(0, "Seed", "Fixes the bootstrap's draws.", minimum=0, maximum=2**32 - 1)
