"""How the same method did on the recent past, fitted only to what came before."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from ...errors import InputError
from ...result import Progress
from ..models import MODELS, OPERATORS
from ..quantiles import PERCENTILES, crps, ladder, pinball, regression_fan
from ..series import PeriodicSeries
from ..significance import diebold_mariano
from .settings import Settings

FEWEST_TARGETS = 20
SHOWN = {"p10": 9, "p50": 49, "p90": 89}
_MOST_TARGETS = 1200
_FIFTHS = 5
_NEARLY_ALL = 0.95
# Weather, and so an error, is forgotten within this many cycles, however long the horizon.
_MEMORY_CYCLES = 7


@dataclass(frozen=True, eq=False)
class Check:
    """`overall` weighs each horizon by the steps it serves. `past` is at the longest horizon."""

    scores: pd.DataFrame
    overall: dict[str, Any]
    reliability: pd.DataFrame
    by_level: pd.DataFrame
    past: pd.DataFrame
    given: tuple[str, float] | None = None
    """The known-ahead column that best forecasts the output as it stands, and its nRMSE."""


def check(series: PeriodicSeries, steps: int, settings: Settings, progress: Progress) -> Check:
    """Forecast an even spread of the test period's targets at every horizon that it can hold."""
    reach = min(steps, (series.last_row + 1 - series.train_end) // 3, series.train_end // 2)
    horizons = ladder(max(reach, 1), series.period)
    wanted = ~np.isnan(series.values) & (True if series.daylight is None else series.daylight)
    wanted[: series.train_end - 1 + horizons[-1]] = False
    targets = np.flatnonzero(wanted)
    fan = regression_fan(series, horizons, PERCENTILES, settings.seed, settings.capacity, progress)
    if len(targets) > _MOST_TARGETS:
        lots = np.random.default_rng(0).random(_MOST_TARGETS)
        # One from each stretch, at a random place in it, so that no time of day is favoured.
        edges = np.linspace(0, len(targets), _MOST_TARGETS + 1).astype(int)
        targets = targets[edges[:-1] + (lots * np.diff(edges)).astype(int)]
    references = _references(series, horizons, targets)
    rows, parts = [], []
    for place, (horizon, share) in enumerate(zip(horizons, fan.shares, strict=True)):
        progress(0.85 + 0.15 * place / len(horizons), "Checking on the recent past")
        quantiles = fan.quantiles(horizon, targets)
        rivals = {name: each[place] for name, each in references.items()}
        known = np.isfinite([quantiles[:, 0], *rivals.values()]).all(axis=0)
        if known.sum() < FEWEST_TARGETS:
            continue
        part = _outcomes(
            series, targets[known], quantiles[known], {n: r[known] for n, r in rivals.items()}
        )
        parts.append(part.assign(horizon_steps=horizon, weight=share / known.sum()))
        hours = horizon * (series.step / pd.Timedelta(hours=1))
        rows.append({"horizon_steps": horizon, "horizon_hours": hours} | _scores(parts[-1]))
        rows[-1]["reference"] = part.attrs["reference"]
    if not parts:
        raise InputError(f"Its test period has fewer than {FEWEST_TARGETS} targets.")
    whole = pd.concat(parts, ignore_index=True)
    overall = {"from": series.times[whole["row"].min()], "to": series.times[whole["row"].max()]}
    overall |= {"horizon_steps": rows[-1]["horizon_steps"]} | _scores(whole)
    overall["p_value"] = _p_value(whole, series.period)
    longest = int(rows[-1]["horizon_steps"])
    recent = np.arange(series.train_end - 1 + longest, series.last_row + 1)[-_MOST_TARGETS:]
    shown = fan.quantiles(longest, recent)[:, list(SHOWN.values())]
    past = pd.DataFrame(shown, columns=list(SHOWN))
    past.insert(0, "time", series.times[recent])
    past.insert(1, "horizon_steps", longest)
    past.insert(2, "observed", series.values[recent])
    given = _best_given(series, whole)
    return Check(pd.DataFrame(rows), overall, _reliability(whole), _by_level(whole), past, given)


def _best_given(series: PeriodicSeries, rows: pd.DataFrame) -> tuple[str, float] | None:
    """On the same targets and weights. A column that errs more than the mean is no forecast."""
    observed, weights = rows["observed"].to_numpy(), rows["weight"].to_numpy()
    targets, by_horizon = rows["row"].to_numpy(), rows.groupby("horizon_steps").indices
    squares = {}
    for each in series.ahead:
        values = np.empty(len(rows))
        for horizon, at in by_horizon.items():
            values[at] = each.at(int(horizon))[targets[at]]
        if (known := np.isfinite(values)).mean() > _NEARLY_ALL:
            squares[each.name] = np.average((values - observed)[known] ** 2, weights=weights[known])
    if not squares or squares[best := min(squares, key=squares.__getitem__)] >= observed.var():
        return None
    return best, float(np.sqrt(squares[best]) / np.average(np.abs(observed), weights=weights))


def _references(
    series: PeriodicSeries, horizons: list[int], targets: np.ndarray
) -> dict[str, np.ndarray]:
    """Each operator's forecasts, by horizon and target. One that lacks many is no rival."""
    found = {}
    for name in OPERATORS:
        try:
            each = np.array([f[targets] for f in MODELS[name].forecast(series, horizons, 0)])
        except InputError:
            continue
        if name == "persistence" or 2 * np.isfinite(each).sum() >= each.size:
            found[name] = each
    return found


def _outcomes(
    series: PeriodicSeries, rows: np.ndarray, quantiles: np.ndarray, rivals: dict[str, np.ndarray]
) -> pd.DataFrame:
    observed = series.values[rows]
    best = min(rivals, key=lambda name: np.mean((rivals[name] - observed) ** 2))
    table = pd.DataFrame({name: quantiles[:, at] for name, at in SHOWN.items()}).assign(
        row=rows,
        observed=observed,
        reference=rivals[best],
        pinball=pinball(observed, quantiles, PERCENTILES).mean(axis=1),
        crps=crps(observed, quantiles, PERCENTILES),
        # An outcome that equals several quantiles, as zero output does, lies anywhere among them.
        above=(quantiles < observed[:, None]).sum(axis=1),
        not_below=(quantiles <= observed[:, None]).sum(axis=1),
    )
    table.attrs["reference"] = best
    return table


def _scores(rows: pd.DataFrame) -> dict[str, float]:
    def mean(values: pd.Series) -> float:
        return float(np.average(values, weights=rows["weight"]))

    observed = rows["observed"]
    errors, size = rows["p50"] - observed, mean(observed.abs()) or np.nan
    rmse, rival = (np.sqrt(mean(each**2)) for each in (errors, rows["reference"] - observed))
    return {
        "n": rows["row"].nunique(),
        "nrmse": rmse / size,
        "nmae": mean(errors.abs()) / size,
        "rmse": rmse,
        "mae": mean(errors.abs()),
        "mbe": mean(errors),
        "pinball": mean(rows["pinball"]),
        "crps": mean(rows["crps"]),
        "coverage": mean(observed.between(rows["p10"], rows["p90"])),
        "width": mean(rows["p90"] - rows["p10"]),
        "reference_rmse": rival,
        "skill": 1 - rmse / rival if rival > 0 else np.nan,
    }


def _p_value(rows: pd.DataFrame, period: int) -> float:
    """Two-sided, of equal squared errors of the median and the best simple reference."""
    squares = rows[["p50", "reference"]].sub(rows["observed"], axis=0) ** 2
    losses = squares.mul(rows["weight"], axis=0).groupby(rows["row"]).sum()
    horizon = min(int(rows["horizon_steps"].max()), _MEMORY_CYCLES * period)
    return float(diebold_mariano(losses.to_numpy().T, horizon, period, losses.index)[1][0, 1])


def _reliability(rows: pd.DataFrame) -> pd.DataFrame:
    places = np.arange(4, 99, 5)
    above, tied = rows["above"].to_numpy()[:, None], (rows["not_below"] - rows["above"]).to_numpy()
    below = ((places + 1 - above) / (tied[:, None] + 1)).clip(0, 1)
    shares = np.average(below, axis=0, weights=rows["weight"])
    return pd.DataFrame({"quantile": PERCENTILES[places], "share_below": shares})


def _by_level(rows: pd.DataFrame) -> pd.DataFrame:
    rows = rows.sort_values("p50", kind="stable")
    middle = (rows["weight"].cumsum() - rows["weight"] / 2) / rows["weight"].sum()
    table = [
        {"fifth": fifth + 1, "from": part["p50"].min(), "to": part["p50"].max()} | _scores(part)
        for fifth, part in rows.groupby((middle * _FIFTHS).astype(int))
    ]
    return pd.DataFrame(table)[["fifth", "from", "to", "n", "coverage", "width"]]
