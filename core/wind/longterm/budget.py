"""From gross energy to the net energy that is exceeded with a given chance."""

from __future__ import annotations

import numpy as np
import pandas as pd

from ..heights import ROUGHNESS_M
from ..nodes import Height
from .settings import Settings

HORIZONS_YEARS = (1, 10, 20)
_Z = {"p50_mwh": 0.0, "p75_mwh": 0.6745, "p90_mwh": 1.2816, "p99_mwh": 2.3263}
_KNOWN_EXPONENT_ERROR, _ASSUMED_EXPONENT_ERROR = 0.03, 0.07
_LOSSES = {
    "wake_loss_pct": "Wakes",
    "availability_loss_pct": "Availability",
    "electrical_loss_pct": "Electrical",
    "other_loss_pct": "Other",
}


def _basis(settings: Settings, name: str) -> str:
    return "given" if name in settings.changed() else "default"


def waterfall(gross_mwh: float, settings: Settings) -> pd.DataFrame:
    """Each loss takes its share of what the ones before have left."""
    rows, left = [("Gross", np.nan, gross_mwh, gross_mwh, "computed")], gross_mwh
    for name, title in _LOSSES.items():
        lost = left * getattr(settings, name) / 100
        left -= lost
        rows.append((title, getattr(settings, name), -lost, left, _basis(settings, name)))
    rows.append(("Net", 100 * (1 - left / gross_mwh), left, left, "computed"))
    return pd.DataFrame(rows, columns=["step", "loss_pct", "energy_mwh", "left_mwh", "basis"])


def uncertainty(
    settings: Settings,
    height: Height,
    sensitivity: float,
    correction: float,
    drift: float,
    variability: float,
    reference_years: int,
) -> pd.DataFrame:
    """Standard deviations in per cent. `variability` is that of one year's energy."""
    shear = settings.shear_uncertainty_pct
    if shear is None:
        is_known = height.method == "measured_shear" or height.roughness_m <= ROUGHNESS_M["sea"]
        error = _KNOWN_EXPONENT_ERROR if is_known else _ASSUMED_EXPONENT_ERROR
        shear = 100 * error * np.nan_to_num(abs(np.log(height.hub_m / height.measured_m)))
    of_speed = [
        (
            "Measurement",
            settings.measurement_uncertainty_pct,
            _basis(settings, "measurement_uncertainty_pct"),
        ),
        ("Long-term correction", 100 * correction, "computed"),
        *([("Drift of the reference", 100 * drift, "computed")] if drift else []),
        ("Shear", shear, _basis(settings, "shear_uncertainty_pct")),
    ]
    of_energy = [
        ("Length of the reference", 100 * variability / np.sqrt(reference_years), "computed"),
        ("Power curve", settings.curve_uncertainty_pct, _basis(settings, "curve_uncertainty_pct")),
        ("Losses", settings.loss_uncertainty_pct, _basis(settings, "loss_uncertainty_pct")),
        ("Weather of one year", 100 * variability, "computed"),
    ]
    rows = [(name, pct, abs(sensitivity) * pct, basis) for name, pct, basis in of_speed]
    rows += [(name, np.nan, pct, basis) for name, pct, basis in of_energy]
    return pd.DataFrame(rows, columns=["source", "speed_pct", "energy_pct", "basis"])


def exceedance(net_mwh: float, budget: pd.DataFrame) -> pd.DataFrame:
    """Mean annual energy over 1, 10 and 20 years. Only the weather averages out."""
    *lasting, weather = budget["energy_pct"] / 100
    years = np.array(HORIZONS_YEARS)
    sigma = np.sqrt(np.sum(np.square(lasting)) + weather**2 / years)
    levels = {name: (net_mwh * (1 - z * sigma)).clip(0) for name, z in _Z.items()}
    return pd.DataFrame({"years": years, **levels, "uncertainty_pct": 100 * sigma})
