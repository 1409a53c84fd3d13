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
    steps = settings.horizon_months
    centre, margin = model.predict(history["value"].to_numpy(), steps, settings.level)
    last = history["period_start"].iloc[-1]
    months = pd.date_range(last, periods=steps + 1, freq="MS", unit="us")[1:]
    measured = history.loc[~history["gap_filled"], "period_start"].dt.month.value_counts()
    # Filled months are smooth, so a model would be surest of what it has never seen.
    is_known = measured.reindex(months.month, fill_value=0).to_numpy() >= FEWEST_YEARS
    centre = np.where(is_known, centre, np.nan)
    return pd.DataFrame(
        {
            "period_start": months,
            "horizon_months": np.arange(1, steps + 1),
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
    made = pd.concat([forecast(model, segment[:length], settings, rated) for length in lengths])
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
