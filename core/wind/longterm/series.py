"""The site's wind over the long term: its own record, or a reference's corrected to it."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import pandas as pd

from ...data import Dataset, infer_step
from ...errors import InputError
from ..mast.sensors import MAX_SPEED_MS
from .correction import Correction, correct_to_long_term, mean_of_months
from .energy import Power, Scatter, best_lag
from .inputs import reference_vane
from .settings import Settings

_HOUR, _DAY = pd.Timedelta(hours=1), pd.Timedelta(days=1)
_WHOLE_DAY, _WHOLE_YEAR_DAYS = 0.9, 300
_FEWEST_YEARS = 3


@dataclass(frozen=True, eq=False)
class LongTermWind:
    """`expected` gives the mean of a function of the site's speed at each stamp of `reference`."""

    reference: pd.Series
    daily: pd.Series
    years: np.ndarray
    expected: Callable[[Power], pd.Series]
    correction: Correction | None
    lag: pd.Timedelta


def own_wind(site: pd.Series) -> LongTermWind:
    def expected(of: Power) -> pd.Series:
        return pd.Series(of(site.to_numpy()), site.index)

    daily = _daily(site)
    return LongTermWind(site, daily, _whole_years(daily), expected, None, pd.Timedelta(0))


def corrected_wind(site: pd.Series, data: Dataset, settings: Settings) -> LongTermWind:
    reference, degrees = _reference(data, settings)
    years = _whole_years(daily := _daily(reference))
    correction = correct_to_long_term(_daily(site), daily, degrees, settings.method, settings.seed)
    step = max(_HOUR, _step_of(site), _step_of(reference))
    site, reference = (
        each.resample(step, origin="epoch").mean().dropna() for each in (site, reference)
    )
    lag = best_lag(site, reference, step)
    scatter = Scatter.fit(site, reference.set_axis(reference.index + lag))
    # Hours give the shape of the distribution, and days, which no clock error touches, its mean.
    scale = mean_of_months(correction.daily) / mean_of_months(scatter.expected(reference))

    def expected(of: Power) -> pd.Series:
        return scatter.expected(reference, lambda speeds: of(speeds * scale))

    return LongTermWind(reference, correction.daily, years, expected, correction, lag)


def _reference(data: Dataset, settings: Settings) -> tuple[pd.Series, pd.Series | None]:
    """Its speeds, and its daily direction if it has one."""
    assert settings.reference
    times = data.midpoints.tz_localize(None)
    speeds = pd.Series(data.series(settings.reference, "wind_speed").to_numpy(), times)
    if not (vane := reference_vane(data, settings.reference)):
        return speeds[speeds.between(0, MAX_SPEED_MS)], None
    angle = np.radians(data.series(vane, "wind_direction").to_numpy())
    east, north = ((speeds * part(angle)).resample(_DAY).mean() for part in (np.sin, np.cos))
    return speeds[speeds.between(0, MAX_SPEED_MS)], np.degrees(np.arctan2(east, north)) % 360


def _step_of(speeds: pd.Series) -> pd.Timedelta:
    return min(infer_step(speeds.index), _DAY) if len(speeds) > 1 else _DAY


def _daily(speeds: pd.Series) -> pd.Series:
    """Means of the days that are nine tenths covered."""
    own_step = _step_of(speeds)
    step = max(_HOUR, own_step)
    shares = speeds.resample(step, origin="epoch").count() / (step / own_step)
    covered = shares.clip(upper=1).resample(_DAY).sum() * (step / _DAY)
    means = speeds.resample(_DAY).mean()
    return means[covered.reindex(means.index) >= _WHOLE_DAY].dropna()


def _whole_years(daily: pd.Series) -> np.ndarray:
    days = daily.groupby(daily.index.year).size()
    months = pd.Series(daily.index.month).groupby(daily.index.year).nunique()
    years = days.index[(days >= _WHOLE_YEAR_DAYS) & (months == 12)].to_numpy()
    if len(years) < _FEWEST_YEARS:
        raise InputError(
            f"The reference has {len(years)} whole years. A long term needs {_FEWEST_YEARS} at the "
            "very least, and better ten."
        )
    return years
