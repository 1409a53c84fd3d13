"""Measure, correlate, predict: the site's long-term mean speed from daily means."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import pandas as pd

from ...errors import InputError
from ..sectors import sector_of

METHODS = {
    "least_squares": "least squares",
    "variance_ratio": "variance ratio",
    "by_sector": "least squares by sector",
}
Z_90 = 1.6449
LEAST_R2 = 0.5
_LEAST_SPAN_DAYS, _FEWEST_DAYS = 178, 140
_SECTORS, _FEWEST_IN_A_SECTOR = 8, 20
# Another method must beat least squares by this much, or the choice only follows noise.
_CLEARLY_BETTER = 0.9
_BLOCK_DAYS, _RESAMPLES = 14, 200
_FLOOR_AT_A_YEAR = 0.02


@dataclass(frozen=True, eq=False)
class Correction:
    """`daily` is the site's predicted speed on each day of the reference, in m/s.

    `uncertainty` is the standard error of `mean_speed` as a share of it: the bootstrap's and the
    held-out seasons' together, and no less than `floor`. `methods` compares the fits.
    """

    method: str
    mean_speed: float
    daily: pd.Series
    pairs: pd.DataFrame
    methods: pd.DataFrame
    r_squared: float
    bootstrap: float
    seasonal: float
    floor: float

    @property
    def uncertainty(self) -> float:
        return max(float(np.hypot(self.bootstrap, self.seasonal)), self.floor)

    @property
    def interval(self) -> tuple[float, float]:
        """Holds the long-term mean in nine cases of ten, if the reference is steady."""
        margin = Z_90 * self.uncertainty * self.mean_speed
        return self.mean_speed - margin, self.mean_speed + margin


def correct_to_long_term(
    site: pd.Series,
    reference: pd.Series,
    direction: pd.Series | None = None,
    method: str = "auto",
    seed: int = 0,
) -> Correction:
    """Fit daily mean speeds in m/s on a reference's, and predict the reference's whole period.

    `direction` is the reference's daily direction in degrees. The variance ratio is that of Rogers,
    Rogers and Manwell (2005). Under six months of overlap, or r² under 0.5, is an `InputError`.
    """
    days = pd.DataFrame({"reference": reference.dropna()})
    degrees = np.nan if direction is None else direction.reindex(days.index)
    days["sector"] = sector_of(degrees, _SECTORS)
    pairs = days.assign(site=site).dropna(subset="site")
    r_squared = _require_evidence(pairs)
    offered = [name for name in METHODS if direction is not None or name != "by_sector"]
    if method not in ("auto", *offered):
        raise InputError("A fit by sector needs the reference's wind direction (--method).")
    errors = {name: _held_out_errors(name, pairs) for name in offered}
    daily = {name: pd.Series(_predict(name, pairs, days), days.index) for name in offered}
    table = pd.DataFrame(
        {
            "method": name,
            **dict(zip(("slope", "offset_ms"), _line(name, pairs), strict=True)),
            "r_squared": r_squared,
            "days": len(pairs),
            "held_out_error_pct": 100 * np.sqrt(np.mean(errors[name] ** 2)),
            "long_term_mean_ms": mean_of_months(daily[name]),
        }
        for name in offered
    )
    if method == "auto":
        scores = table.set_index("method")["held_out_error_pct"]
        is_clear = scores.min() < _CLEARLY_BETTER * scores["least_squares"]
        method = str(scores.idxmin()) if is_clear else "least_squares"
    table.loc[table["method"] == "by_sector", ["slope", "offset_ms"]] = np.nan
    mean, years = mean_of_months(daily[method]), len(pairs) / 365
    return Correction(
        method,
        mean,
        daily[method],
        pairs,
        table.assign(chosen=table["method"] == method),
        r_squared,
        _bootstrap(pairs, mean_of_months(days["reference"]), seed) / mean,
        float(np.sqrt(np.mean(errors[method] ** 2) / max(4 * years, 1))),
        _FLOOR_AT_A_YEAR / (years if years < 1 else np.sqrt(years)),
    )


def mean_of_months(daily: pd.Series) -> float:
    return float(daily.groupby(daily.index.month).mean().mean())


def _require_evidence(pairs: pd.DataFrame) -> float:
    span = (pairs.index[-1] - pairs.index[0]).days + 1 if len(pairs) else 0
    if span < _LEAST_SPAN_DAYS or len(pairs) < _FEWEST_DAYS:
        raise InputError(
            f"Site and reference overlap on {len(pairs)} whole days, and a correction needs six "
            "months: one season says too little about the others."
        )
    spreads = pairs[["site", "reference"]].std()
    related = pairs["site"].corr(pairs["reference"]) if spreads.all() else 0.0
    if related < np.sqrt(LEAST_R2):
        raise InputError(
            f"The correlation with the reference is too poor: r² of daily means is "
            f"{max(related, 0) ** 2:.2f}, and a correction needs {LEAST_R2}. Try a nearer "
            f"reference, "
            "and check the dates of both."
        )
    return float(related**2)


def _line(method: str, pairs: pd.DataFrame) -> tuple[float, float]:
    x, y = pairs["reference"].to_numpy(), pairs["site"].to_numpy()
    variance = x.var() or np.inf
    slope = (
        np.sqrt(y.var() / variance)
        if method == "variance_ratio"
        else np.cov(x, y, ddof=0)[0, 1] / variance
    )
    return float(slope), float(y.mean() - slope * x.mean())


def _predict(method: str, pairs: pd.DataFrame, days: pd.DataFrame) -> np.ndarray:
    speeds = days["reference"].to_numpy()
    slope, offset = _line(method, pairs)
    predicted = offset + slope * speeds
    for sector, own in pairs.groupby("sector") if method == "by_sector" else ():
        if len(own) >= _FEWEST_IN_A_SECTOR:
            slope, offset = _line(method, own)
            predicted = np.where(days["sector"] == sector, offset + slope * speeds, predicted)
    return np.asarray(predicted.clip(0))


def _held_out_errors(method: str, pairs: pd.DataFrame) -> np.ndarray:
    """The relative error of each stretch of about three months, fitted on the others."""
    count = int(np.clip(round(len(pairs) / 91), 3, 12))
    folds = np.arange(len(pairs)) * count // len(pairs)
    held = [(pairs[folds != fold], pairs[folds == fold]) for fold in range(count)]
    scale = pairs["site"].mean()
    return np.array([(_predict(method, a, b).mean() - b["site"].mean()) / scale for a, b in held])


def _bootstrap(pairs: pd.DataFrame, reference_mean: float, seed: int) -> float:
    """The spread in m/s of the least-squares answer, over resampled fortnights."""
    shape = (_RESAMPLES, -(-len(pairs) // _BLOCK_DAYS), 1)
    starts = np.random.default_rng(seed).integers(len(pairs), size=shape)
    rows = (starts + np.arange(_BLOCK_DAYS)).reshape(_RESAMPLES, -1) % len(pairs)
    x, y = pairs["reference"].to_numpy()[rows] - reference_mean, pairs["site"].to_numpy()[rows]
    slopes = ((x * y).mean(axis=1) - x.mean(axis=1) * y.mean(axis=1)) / x.var(axis=1)
    return float(np.std(y.mean(axis=1) - slopes * x.mean(axis=1)))
