"""Are there regimes at all? The index against that of made-up weather which has none.

A surrogate has the weather's own distributions, spectra and correlations between quantities, but
random phases (Prichard and Theiler 1994), so its large changes do not gather in spells.
"""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
import pandas as pd

from ...reuse import reusable
from ...stability.index import CAP, feature_scales, signed_feature
from ...stability.settings import IndexSettings

SURROGATES = 39
_MOST_HOURS = 2 * 8760
_DAY_H, _MONTH_H = 24, 720


def surrogate_table(levels: pd.DataFrame, settings: IndexSettings) -> pd.DataFrame:
    """Two marks of regimes, each with a one-sided p. Together they err in one run in twenty."""
    levels = levels.dropna(how="all").asfreq("h").iloc[-_MOST_HOURS:]
    sized = {n: signed_feature(q, levels[n]) for q, n in settings.weather_columns.items()}
    signed = pd.DataFrame(sized | {n: sign * levels[n] for n, sign in settings.signs.items()})
    signed = signed.loc[:, signed.std() > 1e-9]
    is_size = signed.columns.isin(set(sized) - {settings.rain})
    found, fakes = _marks(signed, is_size, settings.rain, settings.window_h)
    p_values = np.where(
        np.isfinite(found), (1 + (fakes >= found).sum(axis=0)) / (SURROGATES + 1), 1
    )
    return pd.DataFrame(
        {
            "measure": ["spread of daily means", "share explained by a split"],
            "value": found,
            "surrogate_median": np.median(fakes, axis=0),
            "surrogate_highest": fakes.max(axis=0),
            "p_value": p_values,
            "beyond_surrogates": p_values <= 1 / (SURROGATES + 1),
        }
    )


@reusable
def _marks(
    signed: pd.DataFrame, is_size: np.ndarray, rain: str | None, window_h: int
) -> tuple[np.ndarray, np.ndarray]:
    """The two marks of the real weather, and of each surrogate."""
    marks = [(spread, _split(index, window_h)) for index, spread in _indices(signed, is_size, rain)]
    return np.array(marks[0]), np.array(marks[1:])


@reusable
def _indices(
    signed: pd.DataFrame, is_size: np.ndarray, rain: str | None
) -> list[tuple[pd.Series, float]]:
    """The real index, then each surrogate's, with how much whole days differ in their season."""
    scales = feature_scales(signed.mask(np.broadcast_to(is_size, signed.shape), signed.abs()))
    middle, scale = (scales[name].to_numpy()[:, None] for name in ("median", "scale"))
    indices = []
    for values in _real_and_made_up(signed, rain):
        features = np.where(is_size[:, None], np.abs(values), values)
        index = pd.DataFrame(((features - middle) / scale).clip(-CAP, CAP).T).mean(axis=1)
        daily = index.rolling(_DAY_H, min_periods=_DAY_H // 2).mean()
        seasonal = index.rolling(_MONTH_H, center=True, min_periods=1).mean()
        indices.append((index, float((daily - seasonal).std())))
    return indices


def _real_and_made_up(signed: pd.DataFrame, rain: str | None) -> Iterator[np.ndarray]:
    from scipy import fft
    from scipy.special import ndtri

    real = signed.to_numpy().T
    yield real
    known = np.isfinite(real)
    normal = np.nan_to_num(ndtri((signed.rank() / (signed.count() + 1)).to_numpy().T))
    length = fft.next_fast_len(real.shape[1], real=True)
    spectrum, ordered = fft.rfft(normal, length), np.sort(real)
    rng = np.random.default_rng(0)
    for _ in range(SURROGATES):
        turned = fft.irfft(spectrum * np.exp(2j * np.pi * rng.random(spectrum.shape[1])), length)
        fake = np.full(real.shape, np.nan)
        for row, name in enumerate(signed):
            places = np.flatnonzero(known[row])
            fake[row, places[np.argsort(turned[row, places])]] = ordered[row, : len(places)]
            if name == rain:
                # Mostly zeros, rain has no ranks to speak of. It keeps its showers, on other days.
                fake[row] = np.roll(real[row], _DAY_H * rng.integers(1, len(signed) // _DAY_H + 1))
        yield fake


def _split(index: pd.Series, window_h: int) -> float:
    """How cleanly the index splits in two."""
    values = np.sort(index.rolling(window_h, min_periods=1).mean()[index.notna()].to_numpy())
    values, lower = values - values.mean(), np.arange(1, len(values))
    between = np.cumsum(values)[:-1] ** 2 / (lower * (len(values) - lower))
    return float(between.max(initial=0) / (values.var() or 1))
