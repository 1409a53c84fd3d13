"""Who wins at each horizon, and by how much."""

from __future__ import annotations

import numpy as np
import pandas as pd

from .models import OPERATORS
from .significance import LEVEL, holm

_SMALLEST_LEAD = 0.01


def mean_over_sites(scores: pd.DataFrame) -> pd.DataFrame:
    """The mean scores of the sites, for the models and horizons that every site has."""
    if "site" not in scores:
        return scores
    groups = scores.groupby(["model", "horizon_steps", "horizon_hours"], sort=False)
    means = groups[["nrmse", "nmae", "nmbe", "rmse", "mae", "mbe"]].mean()
    means.insert(0, "n", groups["n"].sum())
    return means[groups.size() == groups.size().max()].reset_index()


def winners(scores: pd.DataFrame, tests: pd.DataFrame | None = None) -> pd.DataFrame:
    """The lowest nRMSE at each horizon, the runner-up, and the best of the eight operators.

    With `tests`, also the two-sided p-value of the lead over the runner-up, and those of the leads
    over the runner-up and over that operator after Holm's correction for the horizons.
    """
    rows = []
    for (horizon, hours), part in scores.groupby(["horizon_steps", "horizon_hours"]):
        ranked = part.set_index("model")["nrmse"].sort_values(kind="stable")
        operators = ranked[ranked.index.isin(OPERATORS)]
        rows.append((horizon, hours, *_first(ranked), *_first(ranked[1:]), *_first(operators)))
    names = ["model", "nrmse", "runner_up", "runner_up_nrmse", "best_operator", "operator_nrmse"]
    table = pd.DataFrame(rows, columns=["horizon_steps", "horizon_hours", *names])
    if tests is None:
        return table
    p_value = {
        (row.horizon_steps, frozenset((row.model, row.rival))): row.p_value
        for row in tests.itertuples()
    }
    runner_up, operator = (
        [
            p_value.get((horizon, frozenset(two)), np.nan)
            for horizon, *two in table[["horizon_steps", "model", rival]].to_numpy()
        ]
        for rival in ("runner_up", "best_operator")
    )
    table = table.assign(
        p_value=runner_up, p_value_holm=holm(runner_up), operator_p_value_holm=holm(operator)
    )
    # Two models that nearly agree differ steadily by the luck of one fit, which no test sees.
    enough = table["nrmse"] / (1 - _SMALLEST_LEAD)
    return table.assign(
        leads_runner_up=(table["p_value_holm"] < LEVEL) & (enough < table["runner_up_nrmse"]),
        leads_operator=(table["operator_p_value_holm"] < LEVEL)
        & (enough < table["operator_nrmse"]),
    )


def skill(scores: pd.DataFrame) -> pd.DataFrame:
    """1 - RMSE / RMSE of the reference, for every forecast against every other."""
    own = scores[["model", "horizon_steps", "horizon_hours", "rmse"]]
    others = own.drop(columns="horizon_hours").rename(columns={"model": "reference"})
    pairs = own.merge(others, on="horizon_steps", suffixes=("", "_reference"))
    pairs["skill"] = 1 - pairs["rmse"] / pairs["rmse_reference"].replace(0, np.nan)
    columns = ["model", "reference", "horizon_steps", "horizon_hours", "skill"]
    return pairs.loc[pairs["model"] != pairs["reference"], columns].reset_index(drop=True)


def _first(ranked: pd.Series) -> tuple[str | None, float]:
    return (ranked.index[0], ranked.iloc[0]) if len(ranked) else (None, np.nan)
