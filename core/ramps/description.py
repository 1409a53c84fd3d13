"""Descriptions of the whole series: each unit's statistics, and how output fluctuates."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
import pandas as pd

from ..data import Dataset
from ..plant.columns import quantity_of, unit_of
from ..plant.power import Power
from .events import Ramp, departure, fluctuation, reference_level
from .scores import find_onsets

_PERCENTILES = {"aggressive": 50, "moderate": 75, "conservative": 90}
_BINS = 80
_UNIT_BINS = 25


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


def unit_distribution_table(dataset: Dataset, power: Power) -> pd.DataFrame:
    """A histogram of each column, from 0 to its own maximum, nights included."""
    tables = []
    for name in power.columns:
        values = dataset.series(name, quantity_of(dataset, name)).to_numpy()
        values = values[np.isfinite(values)].clip(min=0)
        counts, edges = np.histogram(values, _UNIT_BINS, (0, values.max() or 1))
        bins = {"output_from": edges[:-1], "output_to": edges[1:], "share": counts / len(values)}
        tables.append(pd.DataFrame({"column": name, "unit": unit_of(dataset, name), **bins}))
    return pd.concat(tables, ignore_index=True)


def event_table(power: Power, ramps: Sequence[Ramp]) -> pd.DataFrame:
    """Each new ramp of the whole series, with its greatest distance from the reference."""
    distance = np.abs(power.total - reference_level(power, ramps[0].window)) / power.capacity
    tables = []
    for ramp in ramps:
        now = departure(power, ramp)
        holds = now > ramp.threshold
        onsets = find_onsets(holds, ~np.isnan(now), ramp.lead)
        # A ramp lasts until a lead time has passed without it.
        rows = np.flatnonzero(holds)
        firsts = np.flatnonzero(np.diff(rows, prepend=-ramp.lead - 1) > ramp.lead)
        sizes = np.maximum.reduceat(distance[rows], firsts) if len(rows) else np.empty(0)
        columns = {"time": power.times[onsets], "direction": ramp.direction}
        tables.append(pd.DataFrame(columns | {"size": sizes[np.isin(rows[firsts], onsets)]}))
    return pd.concat(tables).sort_values("time", kind="stable", ignore_index=True)


def frequency_table(events: pd.DataFrame, days: float) -> pd.DataFrame:
    """How often ramps begin, and their sizes as shares of capacity."""
    sizes = {each: events.loc[events["direction"] == each, "size"] for each in ("down", "up")}
    return pd.DataFrame(
        {
            "direction": direction,
            "ramps": len(own),
            "days": days,
            "per_day": len(own) / days,
            "median_size": own.median() if len(own) else np.nan,
            "largest_size": own.max(),
        }
        for direction, own in sizes.items()
    )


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
    k = pd.Series(
        fluctuation(power.total, window, power.floor, power.sun_course(window)), power.times
    )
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


def hourly_table(power: Power, k: pd.Series, down: float, up: float) -> pd.DataFrame:
    """By `hour` on the data's own clock; `hour_utc` is what that mostly is in UTC."""
    columns = {"size": k.abs(), "down": k < -down, "up": k > up, "utc": k.index.hour}
    hours = pd.DataFrame(columns).groupby(power.local(k.index).hour)
    table = pd.DataFrame(
        {
            "hour_utc": hours["utc"].agg(lambda each: np.bincount(each).argmax()),
            "n": hours.size(),
            "mean_abs_fluctuation": hours["size"].mean(),
            "p90_abs_fluctuation": hours["size"].quantile(0.9),
            "down_share": hours["down"].mean(),
            "up_share": hours["up"].mean(),
        }
    )
    return table.rename_axis("hour").reset_index()
