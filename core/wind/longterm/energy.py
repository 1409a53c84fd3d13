"""Long-term energy: the reference's hours, with the scatter that the site showed around them."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import pandas as pd

_LONGEST_LAG_H = 14
_CLASSES, _FEWEST_IN_A_CLASS, _RESIDUALS = 20, 40, 200
_GRID_MS = 0.1

Power = Callable[[np.ndarray], np.ndarray]
"""From speeds at the height of measurement to the turbine's kW."""


def best_lag(site: pd.Series, reference: pd.Series, step: pd.Timedelta) -> pd.Timedelta:
    """How much later the site's stamps show the same wind. Both are means over `step`."""
    reach = pd.Timedelta(hours=_LONGEST_LAG_H) // step
    near = reference[site.index[0] - reach * step : site.index[-1] + reach * step].asfreq(step)
    own = site.reindex(near.index)
    related = {lag: own.corr(near.shift(lag)) for lag in range(-reach, reach + 1)}
    return max(related, key=related.__getitem__) * step


@dataclass(frozen=True, eq=False)
class Scatter:
    """For each speed of the reference on a fine grid, equally likely speeds at the site.

    A plain regression line narrows the distribution, and loses about 6% of the energy.
    """

    speeds: np.ndarray

    @classmethod
    def fit(cls, site: pd.Series, reference: pd.Series) -> Scatter:
        pairs = pd.DataFrame({"x": reference.reindex(site.index), "y": site}).dropna()
        x, y = pairs.sort_values("x", kind="stable").to_numpy().T
        slope, offset = np.polyfit(x, y, 1)
        count = int(np.clip(len(x) // _FEWEST_IN_A_CLASS, 1, _CLASSES))
        shares = (np.arange(_RESIDUALS) + 0.5) / _RESIDUALS
        classes = np.array_split(y - offset - slope * x, count)
        residuals = np.array([np.quantile(each, shares) for each in classes])
        edges = [each[0] for each in np.array_split(x, count)[1:]]
        grid = np.arange(0, reference.max() + 2 * _GRID_MS, _GRID_MS)
        return cls((offset + slope * grid[:, None] + residuals[np.digitize(grid, edges)]).clip(0))

    def expected(self, reference: pd.Series, of: Power = np.asarray) -> pd.Series:
        """At each of the reference's stamps, the mean of a function of the site's speed."""
        means = of(self.speeds).mean(axis=1)
        grid = np.arange(len(means)) * _GRID_MS
        return pd.Series(np.interp(reference, grid, means), reference.index)
