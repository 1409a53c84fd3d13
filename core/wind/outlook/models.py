"""The three candidates: SARIMA, additive Holt-Winters and the monthly climatology."""

from __future__ import annotations

import itertools
import warnings
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, partial
from typing import Any

import numpy as np
import pandas as pd

from ...reuse import reusable

SARIMA, HOLT_WINTERS, CLIMATOLOGY = "sarima", "holt_winters", "climatology"
MODEL_NAMES = {SARIMA: "SARIMA", HOLT_WINTERS: "Holt-Winters", CLIMATOLOGY: "climatology"}

_YEAR = 12
# Twelve monthly levels and a slope.
_INITIAL_STATES = 13

Orders = tuple[int, ...]
"""p, q, P and Q."""
Predictor = Callable[[np.ndarray, int, float], tuple[np.ndarray, np.ndarray]]
"""From a history, a horizon and a level to the forecasts and their intervals' half-widths."""


@dataclass(frozen=True, eq=False)
class Model:
    """A fitted model. `predict` keeps its coefficients, and may be given a longer history."""

    predict: Predictor
    residuals: np.ndarray
    log_likelihood: float
    parameters: int
    order: str = ""
    arma_terms: int = 0

    @property
    def aic(self) -> float:
        return 2 * self.parameters - 2 * self.log_likelihood

    @property
    def aicc(self) -> float:
        k = self.parameters
        return self.aic + 2 * k * (k + 1) / (len(self.residuals) - k - 1)

    @property
    def bic(self) -> float:
        return self.parameters * np.log(len(self.residuals)) - 2 * self.log_likelihood


@reusable
def fit_model(name: str, values: np.ndarray, stepwise: bool = False) -> Model | None:
    """Fit two years or more of monthly values. None if the model does not converge."""
    if name == CLIMATOLOGY:
        return _climatology(values)
    # Importing statsmodels turns its warnings on, so that must come before they are silenced.
    import statsmodels.tsa.statespace.sarimax  # noqa: F401

    # Convergence is read from each fit's own record, and a failure is reported by name.
    with warnings.catch_warnings(action="ignore"):
        return _sarima(values, stepwise) if name == SARIMA else _holt_winters(values)


def differencing(values: np.ndarray) -> tuple[int, int]:
    """d and D: each difference, the seasonal first, is taken if it lowers the variance."""
    yearly = values[_YEAR:] - values[:-_YEAR]
    seasonal = int(yearly.var() < values.var())
    rest = yearly if seasonal else values
    return int(np.diff(rest).var() < rest.var()), seasonal


def _sarima(values: np.ndarray, stepwise: bool) -> Model | None:
    fit = cache(partial(_sarima_of_order, values, *differencing(values)))

    def aicc(orders: Orders) -> float:
        return np.inf if (model := fit(orders)) is None else model.aicc

    if not stepwise:
        return fit(min(itertools.product((0, 1), repeat=4), key=aicc))
    best: Orders = (0, 0, 0, 1)
    while True:
        nearby = [(*best[:at], 1 - best[at], *best[at + 1 :]) for at in range(4)]
        if (better := min([best, *nearby], key=aicc)) == best:
            return fit(best)
        best = better


def _sarima_of_order(values: np.ndarray, d: int, seasonal_d: int, orders: Orders) -> Model | None:
    from statsmodels.tsa.statespace.sarimax import SARIMAX

    p, q, seasonal_p, seasonal_q = orders
    # Differencing removes the mean; without it the mean is one more parameter.
    has_mean = not (d or seasonal_d)
    build = partial(
        SARIMAX,
        order=(p, d, q),
        seasonal_order=(seasonal_p, seasonal_d, seasonal_q, _YEAR),
        concentrate_scale=True,
    )
    model = build(values - has_mean * values.mean(), simple_differencing=True)
    try:
        if sum(orders):
            fitted = model.fit(disp=False, cov_type="none", maxiter=100, factr=1e9)
        else:
            fitted = model.filter([], cov_type="none")
    except (np.linalg.LinAlgError, ValueError):
        return None
    if not _converged(fitted):
        return None
    coefficients = fitted.params

    def predict(history: np.ndarray, horizon: int, level: float) -> tuple[np.ndarray, np.ndarray]:
        mean = has_mean * history.mean()
        ahead = build(history - mean).filter(coefficients, cov_type="none").get_forecast(horizon)
        return ahead.predicted_mean + mean, _quantile(level, model.nobs) * ahead.se_mean

    order = f"({p},{d},{q})({seasonal_p},{seasonal_d},{seasonal_q})[{_YEAR}]"
    parameters = sum(orders) + has_mean + 1
    return Model(predict, fitted.resid, fitted.llf, parameters, order, sum(orders))


def _holt_winters(values: np.ndarray) -> Model | None:
    fitted = _smoother(values).fit(disp=False)
    if not _converged(fitted):
        return None
    smoothing = fitted.params

    def predict(history: np.ndarray, horizon: int, level: float) -> tuple[np.ndarray, np.ndarray]:
        count = len(history)
        ahead = _smoother(history).smooth(smoothing).get_prediction(count, count + horizon - 1)
        # statsmodels takes the initial states as known, but they were estimated.
        widening = (count + _INITIAL_STATES) / (count - _INITIAL_STATES)
        spread = np.sqrt(np.asarray(ahead.forecast_variance) * widening)
        return np.asarray(ahead.predicted_mean), _quantile(level, count - _INITIAL_STATES) * spread

    return Model(predict, np.asarray(fitted.resid), fitted.llf, _INITIAL_STATES + 4)


def _smoother(values: np.ndarray) -> Any:
    """Holt-Winters started from a least-squares line with monthly offsets.

    That leaves three parameters to search in place of sixteen.
    """
    from statsmodels.tsa.exponential_smoothing.ets import ETSModel

    steps = np.arange(len(values))
    design = np.column_stack([steps + 1, np.eye(_YEAR)[steps % _YEAR]])
    slope, *monthly = np.linalg.lstsq(design, values, rcond=None)[0]
    return ETSModel(
        pd.Series(values),
        trend="add",
        seasonal="add",
        seasonal_periods=_YEAR,
        initialization_method="known",
        initial_level=np.mean(monthly),
        initial_trend=slope,
        initial_seasonal=monthly - np.mean(monthly),
    )


def _converged(fitted: Any) -> bool:
    record = getattr(fitted, "mle_retvals", None) or {"converged": True}
    # With no variance left to explain, the likelihood has no maximum.
    varies = np.std(fitted.resid) > 1e-9 * (1 + np.abs(fitted.fittedvalues).max())
    return bool(record["converged"] and np.isfinite(fitted.llf) and varies)


def _climatology(values: np.ndarray) -> Model:
    residuals = _monthly_means(values)[2]
    variance = np.mean(residuals**2)
    likelihood = -len(values) / 2 * (np.log(2 * np.pi * variance) + 1) if variance else np.nan
    return Model(_predict_climatology, residuals, likelihood, _YEAR + 1)


def _predict_climatology(
    history: np.ndarray, horizon: int, level: float
) -> tuple[np.ndarray, np.ndarray]:
    """Each calendar month's mean. Its spread is pooled with that of the months on either side."""
    means, years, residuals = _monthly_means(history)
    squares = np.bincount(np.arange(len(history)) % _YEAR, residuals**2)
    squares, freedom = (x + np.roll(x, 1) + np.roll(x, -1) for x in (squares, years - 1))
    margins = _quantile(level, freedom) * np.sqrt(squares / freedom * (1 + 1 / years))
    ahead = (len(history) + np.arange(horizon)) % _YEAR
    return means[ahead], margins[ahead]


def _monthly_means(values: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    month = np.arange(len(values)) % _YEAR
    years = np.bincount(month)
    means = np.bincount(month, values) / years
    return means, years, values - means[month]


def _quantile(level: float, freedom: float | np.ndarray) -> np.ndarray:
    from scipy.special import stdtrit

    return stdtrit(freedom, (1 + level) / 2)
