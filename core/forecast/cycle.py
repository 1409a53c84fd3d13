"""The cycle itself: how long it is, and its statistics phase by phase."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from .series import PeriodicSeries
from .weights import moments

_LONGEST_SAMPLE = 2**16
_CLEAR_PEAK = 0.15
_AS_GOOD = 0.05
_SMOOTHING_SHARE = 1 / 16
_WEIGHTS = ("cyclic_cliper", "cyclic_blend", "simplified_blend")


def suggest_period(values: ArrayLike, longest: int | None = None) -> int | None:
    """The period of a regular series in steps, or None if it has no clear one.

    That is the first peak of the autocorrelation that is about as high as any other.
    """
    recent = np.asarray(values, dtype=float)[-_LONGEST_SAMPLE:]
    known = ~np.isnan(recent)
    lags = min(len(recent) // 4, longest or len(recent)) + 2
    if known.sum() < 8 or np.ptp(recent[known]) == 0:
        return None
    centred = np.where(known, recent - recent[known].mean(), 0)
    covariance = _lagged_products(centred)[:lags] / _lagged_products(known)[:lags].clip(1)
    rho = covariance / covariance[0]
    inner = rho[1:-1]
    rise = inner - np.minimum.accumulate(rho)[1:-1]
    peaks = np.flatnonzero((inner > rho[:-2]) & (inner >= rho[2:]) & (rise > _CLEAR_PEAK))
    peaks = peaks[inner[peaks] > 2 * _CLEAR_PEAK]
    if not len(peaks):
        return None
    noise = 3 / np.sqrt(known.sum())
    first = peaks[inner[peaks] >= inner[peaks].max() - _AS_GOOD - noise][0]
    # Noise splits a broad peak into several; take the top of them.
    nearby = peaks[(peaks >= first) & (peaks <= 1.1 * first)]
    return int(nearby[inner[nearby].argmax()]) + 1


def phase_statistics(series: PeriodicSeries, horizons: Sequence[int]) -> pd.DataFrame:
    """The training period's μ, σ, ρ and λ by the phase of the target, raw and smoothed."""
    frames = []
    for horizon in horizons:
        each = moments(series, horizon)
        raw = {"mean": each.mean_target, "sd": each.sd_target, "rho": each.rho_target_latest}
        raw |= {f"lambda_{name}": getattr(each, name) for name in _WEIGHTS}
        columns = {"horizon_steps": horizon, "phase": np.arange(series.period)}
        columns["hours_into_cycle"] = columns["phase"] * (series.step / pd.Timedelta(hours=1))
        smooth = {f"{name}_smoothed": _smoothed(values) for name, values in raw.items()}
        frames.append(pd.DataFrame(columns | raw | smooth))
    return pd.concat(frames, ignore_index=True)


def _smoothed(values: np.ndarray) -> np.ndarray:
    """A moving mean around the cycle, over about an eighth of it."""
    reach = max(int(len(values) * _SMOOTHING_SHARE), 1)
    totals = np.cumsum(np.pad(values, (reach + 1, reach), mode="wrap"))
    return (totals[2 * reach + 1 :] - totals[: len(values)]) / (2 * reach + 1)


def _lagged_products(values: np.ndarray) -> np.ndarray:
    size = 2 ** (2 * len(values) - 1).bit_length()
    return np.fft.irfft(np.abs(np.fft.rfft(values, size)) ** 2)
