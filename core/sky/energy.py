"""A plant's energy by day and month, as it was metered."""

from __future__ import annotations

import numpy as np
import pandas as pd

from ..data.grid import interval_seconds
from ..solar import solar_date
from .light import Light
from .samples import LOW_SUN_ETI, daylight_blocks

_KILOWATTS = {"W": 1e-3, "kW": 1.0, "MW": 1e3, "GW": 1e6}


def daily_energy(light: Light, min_coverage: float) -> pd.DataFrame | None:
    """kWh on each solar day with daylight values; None if the power's unit is not known.

    Negative power counts as 0 and gaps are not filled. A day is `whole` with `min_coverage` of its
    values while the sun is over 5° high, since inverters stop logging in twilight.
    """
    data = light.dataset
    if (factor := _KILOWATTS.get(data.unit(light.column, "power"))) is None:
        return None
    power = data.series(light.column, "power")
    hours = interval_seconds(power.index, data.step, data.label) / 3600
    kwh = power.where(np.isfinite(power)).clip(lower=0) * hours * factor
    totals = kwh.groupby(solar_date(data.midpoints, light.site)).sum()
    parts = []
    for block in daylight_blocks(power, light.site, data.step, data.label):
        present = ~np.isnan(block.ghi)
        high = block.eti >= LOW_SUN_ETI
        high |= (block.total(high) == 0)[block.day]
        coverage = block.total(present & high) / np.maximum(block.total(high), 1)
        parts.append(pd.Series(coverage, block.dates)[block.total(present) > 0])
    shares = pd.concat(parts)
    return pd.DataFrame(
        {
            "date": shares.index.as_unit("us"),
            "energy_kwh": totals.reindex(shares.index, fill_value=0).to_numpy(),
            "coverage": shares.to_numpy(),
            "whole": shares.to_numpy() >= min_coverage,
        }
    )


def monthly_energy(days: pd.DataFrame) -> pd.DataFrame:
    """Each month's metered total. It is `complete` if every day of it is whole."""
    months = days.groupby(days["date"].dt.to_period("M").dt.start_time.rename("month"))
    table = months.agg(energy_kwh=("energy_kwh", "sum"), whole_days=("whole", "sum")).reset_index()
    return table.assign(complete=table["whole_days"] == table["month"].dt.days_in_month)
