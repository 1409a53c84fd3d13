"""How long regimes last: spells, transitions and autocorrelation. Gaps are never bridged."""

from __future__ import annotations

import numpy as np
import pandas as pd

from ...stability.hourly import HOUR, every_hour
from ...stability.labels import Labels, unbroken_runs
from ...stats import transition_counts
from .separation import require_regimes

TYPICAL_SPELL_H = {"stable": (12, 72), "unstable": (6, 24)}
_LAGS_H = 72
_LONGEST_MEMORY_H = 720


def spell_table(labels: Labels) -> pd.DataFrame:
    """Each run of one regime. One that touches a gap or an end of the record is not `complete`."""
    state, times = labels.state.to_numpy(), labels.state.index
    after_gap = np.diff(unbroken_runs(times), prepend=-1) > 0
    first = np.flatnonzero(after_gap | (np.diff(state, prepend=-1) != 0))
    following = np.append(first[1:], len(state))
    return pd.DataFrame(
        {
            "regime": np.array(labels.names)[state[first]],
            "first_hour": times[first],
            "last_hour": times[following - 1],
            "length_h": following - first,
            "complete": ~after_gap[first] & ~np.append(after_gap, True)[following],
        }
    )


def regime_summary(labels: Labels, wsi: pd.Series, spells: pd.DataFrame) -> pd.DataFrame:
    """Hours, mean index and spell lengths of each regime, beside the lengths typical of weather."""
    rows = []
    for state, name in enumerate(labels.names):
        inside = labels.state == state
        lengths = spells["length_h"][spells["regime"] == name]
        low, high = TYPICAL_SPELL_H.get(name, (np.nan, np.nan))
        typical = lengths.between(low, high).mean() if name in TYPICAL_SPELL_H else np.nan
        rows.append(
            {
                "regime": name,
                "hours": int(inside.sum()),
                "share": inside.mean(),
                "mean_wsi": wsi[inside].mean(),
                "spells": len(lengths),
                "mean_spell_h": lengths.mean(),
                "median_spell_h": lengths.median(),
                "longest_spell_h": lengths.max(),
                "typical_from_h": low,
                "typical_to_h": high,
                "typical_share": typical,
            }
        )
    return pd.DataFrame(rows)


def monthly_shares(labels: Labels) -> pd.DataFrame:
    """The unstable share of each calendar month, over all years."""
    months = labels.unstable.groupby(labels.state.index.month.rename("month"))
    return months.agg(hours="size", unstable_share="mean").reset_index()


def transition_table(labels: Labels) -> pd.DataFrame:
    """The chance of each regime in the next hour, given the regime in this one."""
    counts = transition_counts(labels.state, HOUR, range(len(labels.names)))
    pairs = pd.MultiIndex.from_product([labels.names] * 2, names=["from_regime", "to_regime"])
    table = pd.DataFrame({"hours": counts.to_numpy().ravel()}, index=pairs)
    total = table.groupby("from_regime")["hours"].transform("sum")
    return table.assign(probability=table["hours"] / total).reset_index()


def autocorrelation(values: pd.Series, lags: int) -> np.ndarray:
    """The autocorrelation at 1 to `lags` hours. A pair with a missing hour adds nothing."""
    centred = every_hour(values.astype(float) - values.mean()).fillna(0).to_numpy()
    size = len(centred) + lags
    covariance = np.fft.irfft(np.abs(np.fft.rfft(centred, size)) ** 2, size)
    return covariance[1 : lags + 1] / covariance[0]


def autocorrelation_table(labels: Labels) -> pd.DataFrame:
    """Autocorrelation of the unstable flag, with the Ljung-Box test up to each lag."""
    from scipy.stats import chi2

    require_regimes(labels)
    n, lags = len(labels.state), np.arange(1, _LAGS_H + 1)
    correlation = autocorrelation(labels.unstable, _LAGS_H)
    statistic = n * (n + 2) * np.cumsum(correlation**2 / (n - lags))
    return pd.DataFrame(
        {
            "lag_h": lags,
            "autocorrelation": correlation,
            "ljung_box": statistic,
            "ljung_box_p": chi2.sf(statistic, lags),
        }
    )


def effective_hours(values: pd.Series) -> float:
    """n / (1 + 2 Σρ), summed until the autocorrelation first falls to zero."""
    correlation = autocorrelation(values, min(_LONGEST_MEMORY_H, len(values) // 4))
    leading = np.logical_and.accumulate(correlation > 0)
    return float(values.count() / (1 + 2 * correlation[leading].sum()))
