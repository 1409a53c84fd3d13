"""Forecasts from earlier months, scored against what followed."""

from __future__ import annotations

import numpy as np
import pandas as pd

from ...stats import mae, mbe, rmse
from .models import Model
from .settings import Settings

MIN_TRAINING_MONTHS = 24
FEWEST_YEARS = 2
_ORIGINS = 12


def forecast(model: Model, history: pd.DataFrame, settings: Settings, rated: float) -> pd.DataFrame:
    """The months after `history`, with intervals, held between zero and the turbine's rating.

    A calendar month that was not measured in two years has no forecast.
    """
    return _from_origins(model, history, np.array([len(history)]), settings, rated)


def _from_origins(
    model: Model, segment: pd.DataFrame, lengths: np.ndarray, settings: Settings, rated: float
) -> pd.DataFrame:
    """`forecast` after each of the segment's first `lengths` months, in one table."""
    steps, values = np.arange(1, settings.horizon_months + 1), segment["value"].to_numpy()
    months = segment["period_start"].dt.tz_localize(None).to_numpy().astype("datetime64[M]")
    is_measured, parts = ~segment["gap_filled"].to_numpy(), []
    for length in lengths:
        centre, margin = model.predict(values[:length], len(steps), settings.level)
        ahead = months[length - 1] + steps
        years = np.bincount(months[:length].astype(int) % 12, is_measured[:length], 12)
        # Filled months are smooth, so a model would be surest of what it has never seen.
        is_known = years[ahead.astype(int) % 12] >= FEWEST_YEARS
        parts.append((ahead, np.where(is_known, centre, np.nan), margin))
    ahead, centre, margin = map(np.concatenate, zip(*parts, strict=True))
    starts = pd.DatetimeIndex(ahead.astype("datetime64[us]"), tz=segment["period_start"].dt.tz)
    return pd.DataFrame(
        {
            "period_start": starts,
            "horizon_months": np.tile(steps, len(lengths)),
            "forecast_kw": centre.clip(0, rated),
            "lower_kw": (centre - margin).clip(0, rated),
            "upper_kw": (centre + margin).clip(0, rated),
        }
    )


def origins(gap_filled: np.ndarray, backtest_months: int) -> np.ndarray:
    """The lengths of the histories to forecast from: about twelve, evenly spread.

    A history never ends on a filled month, because that month's value comes from a later one.
    """
    count = len(gap_filled)
    lengths = np.arange(max(MIN_TRAINING_MONTHS, count - backtest_months), count)
    lengths = lengths[~gap_filled[lengths - 1]]
    return lengths[:: max(1, round(len(lengths) / _ORIGINS))]


def replay(
    model: Model, segment: pd.DataFrame, lengths: np.ndarray, settings: Settings, rated: float
) -> pd.DataFrame:
    """Forecasts from each origin beside the months that were really observed."""
    made = _from_origins(model, segment, lengths, settings, rated)
    observed = segment[~segment["gap_filled"]].set_index("period_start")["value"]
    made["observed_kw"] = observed.reindex(made["period_start"]).to_numpy()
    return made.dropna(subset=["observed_kw", "forecast_kw"])


def score(forecasts: pd.DataFrame) -> dict[str, float]:
    predicted, observed = forecasts["forecast_kw"], forecasts["observed_kw"]
    lower, upper = forecasts["lower_kw"], forecasts["upper_kw"]
    return {
        "forecasts": len(forecasts),
        "rmse_kw": rmse(predicted, observed),
        "mae_kw": mae(predicted, observed),
        "bias_kw": mbe(predicted, observed),
        "interval_coverage": observed.between(lower, upper).mean(),
        "interval_width_kw": (upper - lower).mean(),
    }


def p_value_of_lead(replayed: pd.DataFrame, model: str, rival: str) -> float:
    """A one-sided paired t-test that `model` has the smaller squared errors.

    Each month counts once, since its forecasts from several origins and nodes share its weather.
    """
    from scipy.special import stdtr

    keys = ["period_start", "node_id", "horizon_months"]
    squares = replayed.assign(square=(replayed["forecast_kw"] - replayed["observed_kw"]) ** 2)
    squares = squares.pivot(index=keys, columns="model", values="square")
    gains = (squares[rival] - squares[model]).dropna().groupby("period_start").mean()
    if not gains.sem() > 0:
        return 1.0
    return float(stdtr(len(gains) - 1, -gains.mean() / gains.sem()))
