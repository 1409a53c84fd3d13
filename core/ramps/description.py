"""Descriptions of the whole series: each unit's statistics, and how output fluctuates."""

from __future__ import annotations

import numpy as np
import pandas as pd

from ..data import Dataset
from ..plant.columns import quantity_of, unit_of
from ..plant.power import Power
from .events import fluctuation

_PERCENTILES = {"aggressive": 50, "moderate": 75, "conservative": 90}
_BINS = 80


def fill_short_gaps(values: pd.Series, step: pd.Timedelta, longest: pd.Timedelta) -> np.ndarray:
    """Cubic-spline values for every step in gaps up to `longest`. This looks ahead."""
    from scipy.interpolate import CubicSpline

    values = values.dropna()
    if len(values) < 2 or longest < step:
        return np.empty(0)
    places = ((values.index - values.index[0]) / step).to_numpy()
    missing = (np.diff(places).round() - 1).astype(int)
    gaps = np.flatnonzero((missing > 0) & (missing <= longest / step))
    if not len(gaps):
        return np.empty(0)
    sizes = missing[gaps]
    within = np.arange(sizes.sum()) - np.repeat(sizes.cumsum() - sizes, sizes) + 1
    return CubicSpline(places, values.to_numpy())(np.repeat(places[gaps], sizes) + within)


def unit_table(dataset: Dataset, power: Power, fill_s: float, trim: bool) -> pd.DataFrame:
    """Statistics of each column at the data's own step, nights included, and of their total."""

    def describe(name: str, unit: str, series: pd.Series, step: pd.Timedelta) -> dict[str, object]:
        series = series[np.isfinite(series)].clip(lower=0)
        added = fill_short_gaps(series, step, pd.Timedelta(seconds=fill_s))
        values = pd.Series(np.r_[series, np.clip(added, 0, None)])
        kept = _without_outliers(values) if trim else values
        changes = {"filled": len(added), "removed": len(values) - len(kept)}
        return {"column": name, "unit": unit, **_statistics(kept), **changes}

    rows = [
        describe(
            name,
            unit_of(dataset, name),
            dataset.series(name, quantity_of(dataset, name)),
            dataset.step,
        )
        for name in power.columns
    ]
    if len(rows) > 1:
        total = pd.Series(power.total, power.times)
        rows.append(describe("all together", power.unit, total, power.step))
    return pd.DataFrame(rows)


def _without_outliers(values: pd.Series) -> pd.Series:
    low, high = values.quantile([0.25, 0.75])
    return values[values.between(low - 1.5 * (high - low), high + 1.5 * (high - low))]


def _statistics(values: pd.Series) -> dict[str, float]:
    mean, spread, least, most = values.mean(), values.std(), values.min(), values.max()
    return {
        "n": len(values),
        "mean": mean,
        "std": spread,
        "cv": spread / mean if mean > 0 else np.nan,
        "skewness": values.skew(),
        "excess_kurtosis": values.kurt(),
        "minimum": least,
        "maximum": most,
        "range": most - least,
    }


def scored_fluctuation(power: Power, window: int) -> pd.Series:
    """k by time, without gaps and nights."""
    k = pd.Series(fluctuation(power.total, window, power.floor), power.times)
    return k[~power.night].dropna()


def threshold_table(k: pd.Series) -> pd.DataFrame:
    percentiles = list(_PERCENTILES.values())
    return pd.DataFrame(
        {
            "level": list(_PERCENTILES),
            "percentile": percentiles,
            "threshold": np.percentile(k.abs(), percentiles),
        }
    )


def distribution_table(k: pd.Series) -> pd.DataFrame:
    """A histogram whose outer bins also hold the rare values beyond them."""
    reach = max(float(k.abs().quantile(0.995)), 0.01)
    counts, edges = np.histogram(k.clip(-reach, reach), _BINS, (-reach, reach))
    return pd.DataFrame(
        {"fluctuation_from": edges[:-1], "fluctuation_to": edges[1:], "share": counts / len(k)}
    )


def hourly_table(k: pd.Series, down: float, up: float) -> pd.DataFrame:
    hours = pd.DataFrame({"size": k.abs(), "down": k < -down, "up": k > up}).groupby(k.index.hour)
    table = pd.DataFrame(
        {
            "n": hours.size(),
            "mean_abs_fluctuation": hours["size"].mean(),
            "p90_abs_fluctuation": hours["size"].quantile(0.9),
            "down_share": hours["down"].mean(),
            "up_share": hours["up"].mean(),
        }
    )
    return table.rename_axis("hour_utc").reset_index()
