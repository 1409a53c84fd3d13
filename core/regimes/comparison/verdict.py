"""Are errors larger in unstable weather? The size, its interval and the test behind the verdict."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from ...errors import InputError
from ...stability.hourly import every_hour
from ..settings import CORRECTIONS
from .days import Days, increase_pct, interval, ratio, shift_p_values, shifted_increases

SIGNIFICANCE = 0.05
PRACTICAL_PCT = 15
FEWEST_REGIME_HOURS = 24


def adjust(p_values: np.ndarray, correction: str) -> np.ndarray:
    """P-values corrected for their number. An undefined one counts as 1."""
    from scipy.stats import false_discovery_control

    if correction not in CORRECTIONS:
        raise InputError(f"The correction must be {' or '.join(CORRECTIONS)}, not {correction!r}.")
    p_values = np.nan_to_num(np.asarray(p_values, dtype=float), nan=1.0)
    if correction == "bonferroni":
        return np.minimum(p_values * len(p_values), 1)
    return np.atleast_1d(false_discovery_control(p_values))


@dataclass(frozen=True, eq=False)
class Comparison:
    """Absolute errors with no NaN, a column per model, and the labels of at least those hours."""

    errors: pd.DataFrame
    labels: pd.Series
    resamples: int = 1000
    seed: int = 0
    correction: str = "benjamini_hochberg"

    def __post_init__(self) -> None:
        unstable = int(self.unstable.sum())
        stable = len(self.errors) - unstable
        if min(stable, unstable) < FEWEST_REGIME_HOURS:
            raise InputError(
                f"Comparing errors needs at least {FEWEST_REGIME_HOURS} scored hours in each "
                f"regime, but {stable:,} are stable and {unstable:,} unstable. Give a longer "
                "record, other weather columns or another labelling method."
            )

    @cached_property
    def unstable(self) -> np.ndarray:
        return self.labels[self.errors.index].to_numpy(bool)

    @cached_property
    def days(self) -> Days:
        return Days(self.errors.index)

    def means(self, groups: np.ndarray, count: int) -> tuple[np.ndarray, np.ndarray]:
        """Each model's MAE in each group of hours, and the same in every resample."""
        columns = [np.ones(len(groups)), *self.errors.to_numpy().T]
        totals = np.stack([self.days.totals(each, groups, count) for each in columns], axis=1)
        whole, drawn = totals.sum(axis=0), self.resample(totals)
        return ratio(whole[1:], whole[:1]), ratio(drawn[:, 1:], drawn[:, :1])

    def resample(self, totals: np.ndarray) -> np.ndarray:
        return self.days.resample(totals, self.resamples, self.seed)

    @cached_property
    def _by_regime(self) -> tuple[np.ndarray, np.ndarray]:
        return self.means(self.unstable.astype(int), 2)

    @property
    def mae_draws(self) -> np.ndarray:
        """MAE by resample, model and regime (stable, unstable)."""
        return self._by_regime[1]

    @property
    def rpd_draws(self) -> np.ndarray:
        return increase_pct(self.mae_draws[..., 0], self.mae_draws[..., 1])

    @cached_property
    def contrasts(self) -> np.ndarray:
        return shifted_increases(self.errors, self.labels)

    def point_table(self) -> pd.DataFrame:
        """The increase and its test: all that needs no resampling."""
        stable = self.errors[~self.unstable].mean().to_numpy()
        unstable = self.errors[self.unstable].mean().to_numpy()
        p_values = shift_p_values(self.contrasts)
        adjusted = adjust(p_values, self.correction)
        return pd.DataFrame(
            {
                "model": self.errors.columns,
                "mae_stable": stable,
                "mae_unstable": unstable,
                "rpd_pct": increase_pct(stable, unstable),
                "p_value": p_values,
                "p_adjusted": adjusted,
                "significant": adjusted < SIGNIFICANCE,
                "mae": self.errors.mean().to_numpy(),
                "apd": unstable - stable,
            }
        )

    def table(self) -> pd.DataFrame:
        """`point_table` with 95% intervals and the hours behind it."""
        rpd_low, rpd_high = interval(self.rpd_draws)
        apd_low, apd_high = interval(self.mae_draws[..., 1] - self.mae_draws[..., 0])
        return self.point_table().assign(
            rpd_low_pct=rpd_low,
            rpd_high_pct=rpd_high,
            apd_low=apd_low,
            apd_high=apd_high,
            hours_stable=int((~self.unstable).sum()),
            hours_unstable=int(self.unstable.sum()),
        )

    def shift_table(self) -> pd.DataFrame:
        """The increase that each shift of the labels gives. Shift 0 is the real one."""
        increases = 100 * ratio(2 * self.contrasts, 1 - self.contrasts)
        table = pd.DataFrame(increases, columns=self.errors.columns.rename("model"))
        return table.rename_axis("shift_days").unstack().rename("rpd_pct").reset_index()


def untested_table(errors: pd.DataFrame, labels: pd.Series) -> pd.DataFrame:
    """What is left of `Comparison.table` where a regime has too few hours to compare."""
    unstable = labels[errors.index]
    return pd.DataFrame(
        {
            "model": errors.columns,
            "mae_stable": errors[~unstable].mean().to_numpy(),
            "mae_unstable": errors[unstable].mean().to_numpy(),
            "rpd_pct": np.nan,
            "p_value": np.nan,
            "significant": False,
            "hours_stable": int((~unstable).sum()),
            "hours_unstable": int(unstable.sum()),
        }
    )


def common_hours(
    errors: pd.DataFrame | pd.Series, unstable: pd.Series
) -> tuple[pd.DataFrame, pd.Series]:
    """Absolute errors at the labelled hours that every model covers, and the labels."""
    if not all(isinstance(each.index, pd.DatetimeIndex) for each in (errors, unstable)):
        raise InputError("Errors and labels must be indexed by time.")
    labels = every_hour(unstable.astype(float)).dropna().astype(bool)
    frame = every_hour(pd.DataFrame(errors)).abs().reindex(labels.index)
    return frame[np.isfinite(frame).all(axis=1)], labels


def compare_errors(
    errors: pd.DataFrame | pd.Series,
    unstable: pd.Series,
    resamples: int = 1000,
    seed: int = 0,
    correction: str = "benjamini_hochberg",
) -> pd.DataFrame:
    """One row per column of hourly `errors`: MAE by regime, the increase, and the verdict.

    `p_value` is one-sided, from every circular shift of the labels by whole days. Intervals come
    from resampling blocks of days. Only hours with a label and every error count.

    MAE is in the unit of the errors. The increase is 100 · (unstable - stable) / stable, in per
    cent.
    """
    return Comparison(*common_hours(errors, unstable), resamples, seed, correction).table()
