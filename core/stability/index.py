"""The weather stability index: features, their robust mean, and its window."""

from __future__ import annotations

import numpy as np
import pandas as pd

from ..errors import InputError
from .hourly import every_hour
from .settings import WEATHER

CAP = 20
"""The most scales by which a value counts. Uncapped, one faulty value would become the regime."""

_CHANGE_H = 3
_FEWEST_FOR_MONTHLY_MEAN = 5
# Averaging leaves rounding noise in a constant column, which scaling would blow up.
_DECIMALS = 9
_NEGLIGIBLE = 1e-9


def weather_features(weather: pd.DataFrame) -> pd.DataFrame:
    """How unsettled each quantity is, from hourly columns named after their quantities.

    Pressure, temperature, humidity and wind_speed give the size of the 3-hour change less its
    mean for the month and hour of day; wind_direction the 3-hour turn; rain the 3-hour sum.
    """
    if unknown := [name for name in weather if name not in WEATHER]:
        raise InputError(f"Column {unknown[0]!r} must be named one of: {', '.join(WEATHER)}.")
    weather = every_hour(weather)
    signed = {name: signed_feature(name, weather[name]) for name in weather}
    features = {name: each if name == "rain" else each.abs() for name, each in signed.items()}
    return pd.DataFrame(features, index=weather.index).round(_DECIMALS)


def signed_feature(quantity: str, values: pd.Series) -> pd.Series:
    """A feature of regular hourly values, before its size is taken."""
    if quantity == "rain":
        return sum(values.shift(lag) for lag in range(_CHANGE_H))
    change = values.diff(_CHANGE_H)
    if quantity == "wind_direction":
        return (change + 180) % 360 - 180
    low, middle, high = change.quantile([0.25, 0.5, 0.75])
    reach = CAP * (high - low) or np.inf
    capped = change.clip(middle - reach, middle + reach)
    hour = change.index.hour
    in_month = capped.groupby(change.index.month * 24 + hour)
    # The mean of a day or two would cancel their own changes and call them calm.
    usual = in_month.transform("mean").where(
        in_month.transform("count") >= _FEWEST_FOR_MONTHLY_MEAN,
        capped.groupby(hour).transform("mean"),
    )
    return change - usual


def feature_scales(features: pd.DataFrame) -> pd.DataFrame:
    """Each feature's median and scale: its IQR, else its standard deviation, else NaN."""
    spread = features.std()
    iqr = features.quantile(0.75) - features.quantile(0.25)
    by_iqr = iqr > _NEGLIGIBLE * spread
    varies = spread > _NEGLIGIBLE * features.abs().max()
    return pd.DataFrame(
        {
            "median": features.median(),
            "scale": iqr.where(by_iqr, spread).where(varies),
            "scaled_by": np.select([~varies, by_iqr], ["left out", "IQR"], "standard deviation"),
        }
    )


def standardise(features: pd.DataFrame) -> pd.DataFrame:
    """(x - median) / scale of each feature that varies, in name order and within ±`CAP`."""
    scales = feature_scales(features).dropna().sort_index()
    return ((features[scales.index] - scales["median"]) / scales["scale"]).clip(-CAP, CAP)


def stability_index(features: pd.DataFrame) -> pd.Series:
    """The mean of the standardised features; higher is less stable.

    An hour needs two features, and half of those that vary.

    The index is in interquartile ranges of its features, so it has no unit. Source: the paper
    "Statistical Methodology Framework for Weather Stability Analysis".
    """
    scaled = standardise(features)
    if scaled.shape[1] < 2:
        still = ", ".join(repr(name) for name in features if name not in scaled)
        raise InputError(
            f"The index needs two features that vary, but has {scaled.shape[1]}"
            + (f" ({still}: constant or empty)" if still else "")
            + ". Choose other weather columns."
        )
    enough = scaled.count(axis=1) >= max(2, scaled.shape[1] / 2)
    return scaled.mean(axis=1).where(enough).rename("wsi_hourly")


def window_statistics(index: pd.Series, hours: int = 6, trailing: bool = False) -> pd.DataFrame:
    """Mean, standard deviation and trend of an hourly index over a window, and `wsi`.

    `wsi` is the 3-point median of the mean. A centred window of 6 runs from t-2 to t+3. An hour
    needs its own value and half of its window.
    """
    index = every_hour(index)
    ahead = 0 if trailing else hours // 2
    padded = pd.Series(np.append(index.to_numpy(float), np.full(ahead, np.nan)))
    window = padded.rolling(hours, min_periods=(hours + 1) // 2)
    statistics = pd.DataFrame(
        {
            "wsi_mean": window.mean(),
            "wsi_std": window.std(),
            "wsi_trend_per_h": padded.diff(hours - 1) / (hours - 1),
        }
    )
    statistics = statistics.iloc[ahead:].set_axis(index.index).where(index.notna(), axis=0)
    mean = statistics["wsi_mean"]
    median = mean.rolling(3, center=not trailing, min_periods=1).median()
    return statistics.assign(wsi=median.where(mean.notna()))
