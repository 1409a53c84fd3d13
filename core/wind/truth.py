"""Each method's error, where the speeds behind the censored readings are known."""

from __future__ import annotations

import numpy as np
import pandas as pd

from ..errors import InputError
from .estimates import PLAIN, TAILS, WEIBULL, Estimates, ratio
from .nodes import MAX_SPEED_MS, Node, Record, stack
from .periods import by_season

REPORTED = "reported"
MIN_HOURS = 1500


def censoring_check(record: Record, true_speed: str | None) -> pd.DataFrame:
    """Each season by each method beside the value from its uncensored speeds."""
    if record.labelled and not true_speed:
        raise InputError(
            "Checking the estimates needs the true speed behind the labelled readings "
            "(--true-speed)."
        )
    truth = record.values(true_speed, "wind_speed") if true_speed else None
    return stack(
        [
            _compare(record, node, node.speeds if truth is None else truth[node.rows])
            for node in record.nodes()
        ]
    )


def _compare(record: Record, node: Node, true_speeds: np.ndarray) -> pd.DataFrame:
    periods, rated = by_season(node.months), record.turbine.rated_kw
    estimates = Estimates(record, node, periods)
    known = (true_speeds >= 0) & (true_speeds <= MAX_SPEED_MS)
    hours = node.hours * known
    amounts = estimates.of_speeds(np.where(known, true_speeds, 0)) * hours
    _, density, power = (ratio(periods.total(each), periods.total(hours)) for each in amounts)
    by_method = {REPORTED: estimates.chosen} | {m: estimates.by(m) for m in (TAILS, WEIBULL, PLAIN)}
    parts = [
        {
            "node_id": node.name,
            **periods.keys,
            "hours": periods.total(hours),
            "method": method,
            "capacity_factor": estimate[2] / rated,
            "true_capacity_factor": power / rated,
            "capacity_factor_error_pct": 100 * (ratio(estimate[2], power) - 1),
            "power_density_w_m2": estimate[1],
            "true_power_density_w_m2": density,
            "power_density_error_pct": 100 * (ratio(estimate[1], density) - 1),
        }
        for method, estimate in by_method.items()
    ]
    return stack([pd.DataFrame(part) for part in parts])


def censoring_errors(check: pd.DataFrame) -> pd.DataFrame:
    """Each method's mean absolute error and bias over the well-covered seasons."""
    scored = check[check["hours"] >= MIN_HOURS].dropna()
    if scored.empty:
        raise InputError(
            f"Scoring the methods needs a season with {MIN_HOURS:,} hours of wind, some in range."
        )
    by_method = scored.groupby("method", sort=False)
    table = by_method.size().to_frame("seasons")
    for name in ("capacity_factor", "power_density"):
        errors = by_method[f"{name}_error_pct"]
        table[f"{name}_mae_pct"] = errors.agg(lambda each: each.abs().mean())
        table[f"{name}_bias_pct"] = errors.mean()
    return table.reset_index()
