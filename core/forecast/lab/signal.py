"""A half sine wave times smoothed noise, and the measures of how much it varies."""

from __future__ import annotations

import numpy as np
import pandas as pd

from ..series import PeriodicSeries

PEAK = 1000.0
MEASURES = {
    "cv": "Coefficient of variation",
    "mean_absolute_return": "Mean absolute change per step",
    "rmse_about_periodic": "RMSE about the periodic part",
    "rho_1": "Correlation with the step before",
}
_NOISE_LIMITS = (0.2, 1.1)
_DAYLIGHT = PEAK * np.cos(np.radians(85))


def simulate(
    length: int = 5000,
    period: int = 40,
    amplitude: float = 0.5,
    window: int = 10,
    seed: int | np.random.Generator = 0,
) -> pd.DataFrame:
    """The columns step, periodic and value, after Algorithm 1 of Voyant et al.

    periodic = 1000 · max(0, sin(2π step / period)), and value = periodic · amplitude · the mean
    of the last `window` draws from N(1, 1), each clipped to [0.2, 1.1].
    """
    noise = np.random.default_rng(seed).normal(1, 1, length + window - 1).clip(*_NOISE_LIMITS)
    smoothed = np.convolve(noise, np.full(window, 1 / window), mode="valid")
    steps = np.arange(1, length + 1)
    phase = steps % period
    periodic = np.where(2 * phase < period, PEAK * np.sin(2 * np.pi * phase / period), 0.0)
    return pd.DataFrame(
        {"step": steps, "periodic": periodic, "value": periodic * amplitude * smoothed}
    )


def variability(signal: pd.DataFrame) -> dict[str, float]:
    """The four `MEASURES` of what `simulate` returns."""
    values = signal["value"].to_numpy()
    centred = values - values.mean()
    return {
        "cv": float(values.std() / values.mean()),
        "mean_absolute_return": float(np.abs(np.diff(values)).mean()),
        "rmse_about_periodic": float(
            np.sqrt(((values - signal["periodic"].to_numpy()) ** 2).mean())
        ),
        "rho_1": float(centred[1:] @ centred[:-1] / (centred @ centred)),
    }


def as_series(signal: pd.DataFrame, period: int, known_cycle: bool) -> PeriodicSeries:
    """The signal as the models take it, with the first two thirds for fitting."""
    periodic = signal["periodic"].to_numpy()
    # Hours since a Monday midnight, so that the phase is the step's.
    times = pd.date_range("1970-01-05 01:00", periods=len(signal), freq="h", tz="UTC")
    return PeriodicSeries(
        times,
        signal["value"].to_numpy(),
        period,
        train_end=2 * len(signal) // 3,
        clear_sky=periodic if known_cycle else None,
        daylight=periodic > _DAYLIGHT,
    )
