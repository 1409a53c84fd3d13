"""The power tables: by season, by month, and over the year."""

from __future__ import annotations

import numpy as np
import pandas as pd

from .censoring import ABOVE, BELOW, IN
from .estimates import NO_METHOD, SCANT_WEIGHT, WEIBULL, Estimates
from .nodes import Node, Record
from .periods import (
    FEWEST_SEASON_HOURS,
    SEASON_DAYS,
    SEASON_HOURS,
    by_month,
    evidence_weights,
    mean_of_monthly_means,
)

HOURS_PER_YEAR = 8760
NO_READINGS = "no readings"


def power_table(estimates: Estimates) -> pd.DataFrame:
    """A row for each period of a node, or one marked row if the node has no readings."""
    node, periods, record = estimates.node, estimates.periods, estimates.record
    weights, shares = estimates.weights, estimates.shares
    coverage = periods.coverage(node.hours)
    unclassified = (node.hours / node.step_hours - node.weights.sum(axis=0)).clip(0)
    table = pd.DataFrame(
        {
            "node_id": node.name,
            **periods.keys,
            "method": estimates.methods,
            "weibull_shape": estimates.fit.shape,
            "weibull_scale": estimates.fit.scale,
            **power_columns(estimates.chosen, record),
            "empirical_capacity_factor": estimates.empirical[2] / record.turbine.rated_kw,
            "method_reason": pd.array(estimates.reasons, dtype="str"),
            "fit_reliable": estimates.reliable,
            "thin": (coverage < record.settings.min_coverage) | (weights[IN] <= SCANT_WEIGHT),
            "coverage": coverage,
            "hours": periods.total(node.hours),
            "observations": periods.total(),
            "in_range_weight": weights[IN],
            "below_weight": weights[BELOW],
            "above_weight": weights[ABOVE],
            "uncertain_weight": periods.total(unclassified).round(6),
            "in_range_share": shares[IN],
            "below_share": shares[BELOW],
            "above_share": shares[ABOVE],
            "censored_share": shares[BELOW] + shares[ABOVE],
            **_height_columns(node),
        }
    )
    return table if len(table) else _marked_empty(table, node)


def monthly_power(record: Record, node: Node) -> pd.DataFrame:
    return power_table(Estimates(record, node, by_month(node.months)))


def power_columns(estimate: np.ndarray, record: Record) -> dict[str, np.ndarray]:
    speed, density, power = estimate
    return {
        "power_density_w_m2": density,
        "capacity_factor": power / record.turbine.rated_kw,
        "turbine_mean_power_kw": power,
        "annual_energy_mwh": power * HOURS_PER_YEAR / 1000,
        "hub_mean_speed_ms": speed,
    }


def year_weights(pooled: Estimates) -> np.ndarray:
    """Each pooled season's share of the year, so that a well-recorded one does not count more."""
    days = np.array([SEASON_DAYS[season] for season in np.asarray(pooled.periods.keys["season"])])
    days = days * evidence_weights(_known_hours(pooled), SEASON_HOURS)
    return days / days.sum() if days.any() else days


def _known_hours(pooled: Estimates) -> np.ndarray:
    return np.asarray(pooled.periods.total(pooled.node.hours) * (pooled.methods != NO_METHOD))


def _over_the_year(estimate: np.ndarray, weights: np.ndarray) -> np.ndarray:
    return np.nan_to_num(estimate) @ weights if weights.any() else np.full(3, np.nan)


def node_summary(pooled: Estimates) -> dict[str, object]:
    """A node's long-term figures, from its pooled seasons."""
    node, weights = pooled.node, year_weights(pooled)
    year = _over_the_year(pooled.long_term, weights)
    fitted = np.where(pooled.fit.plausible, pooled.by(WEIBULL), pooled.long_term)
    fitted = _over_the_year(fitted, weights) if pooled.fit.plausible.any() else np.full(3, np.nan)
    mean_speed = _mean_speed(pooled, year[0])
    year[0] = mean_speed * node.height.factor
    total = pooled.weights.sum()
    below, _, above = pooled.weights.sum(axis=1) / total if total else np.full(3, np.nan)
    seasons = int(np.count_nonzero(_known_hours(pooled) >= FEWEST_SEASON_HOURS))
    stamps = pd.Series(node.times).dt.tz_localize("UTC")
    if not len(node.times):
        note = NO_READINGS
    elif not weights.any():
        note = "no speed in range"
    else:
        note = "" if seasons == 4 else f"only {seasons} of 4 seasons"
    return {
        "node_id": node.name,
        **power_columns(year, pooled.record),
        "seasons_covered": seasons,
        "note": note,
        "first_time": stamps.min(),
        "last_time": stamps.max(),
        "hours": node.hours.sum(),
        "below_share": below,
        "above_share": above,
        **_height_columns(node),
        "latitude": node.place[0],
        "longitude": node.place[1],
        "mean_speed_ms": mean_speed,
        "weibull_power_density_w_m2": fitted[1],
        "weibull_capacity_factor": fitted[2] / pooled.record.turbine.rated_kw,
    }


def _mean_speed(pooled: Estimates, hub_mean: float) -> float:
    """As measured, calms included. Censored readings have no speed, so the fit's stands in."""
    node = pooled.node
    if pooled.record.is_censored:
        return hub_mean / node.height.factor
    return mean_of_monthly_means(node.months, node.speeds, node.hours)


def _height_columns(node: Node) -> dict[str, object]:
    height = node.height
    return {
        "height_m": height.measured_m,
        "hub_height_m": height.hub_m,
        "height_factor": height.factor,
        "height_method": height.method,
        "roughness_m": height.roughness_m,
        "shear_exponent": height.exponent,
        "air_density_kg_m3": node.air.density,
    }


def _marked_empty(table: pd.DataFrame, node: Node) -> pd.DataFrame:
    calendar = [name for name in ("season_year", "years", "year", "month") if name in table]
    blank = table.astype(dict.fromkeys(calendar, "Int64")).reindex([0])
    return blank.assign(
        node_id=node.name,
        method=NO_METHOD,
        method_reason=NO_READINGS,
        fit_reliable=False,
        thin=True,
        coverage=0.0,
        hours=0.0,
        observations=0,
    )
