import numpy as np
import pandas as pd
import pytest
from scipy import stats

from core import InputError
from core.regimes import stability_index, weather_features, window_statistics
from core.stability.hourly import HourlyClock
from tests.regimes.weathers import hourly, hours


def feature(quantity, values):
    return weather_features(hourly(values).to_frame(quantity))[quantity]


def test_a_daily_cycle_and_a_level_are_not_instability():
    day = 20 + 8 * np.sin(np.arange(24 * 20) * np.pi / 12)
    assert feature("temperature", day).iloc[3:].max() < 1e-8


def test_a_change_counts_against_the_usual_one_of_its_month_and_hour():
    values = hourly(np.random.default_rng(0).normal(size=24 * 59))
    found = feature("pressure", values.to_numpy())
    change = values - values.shift(3, freq="h").reindex(values.index)
    for month, hour in ((1, 7), (2, 7), (2, 0)):
        cell = change[(change.index.month == month) & (change.index.hour == hour)]
        np.testing.assert_allclose(found[cell.index], abs(cell - cell.mean()), atol=1e-8)


def test_a_month_with_one_day_does_not_cancel_its_own_changes():
    values = np.zeros(24 * 32)
    values[-12:] = 8
    assert feature("pressure", values).iloc[-12] == pytest.approx(8 - 8 / 32)


def test_direction_turns_the_short_way_and_rain_is_summed():
    assert feature("wind_direction", [350, 90, 0, 10, 270, 300]).tolist()[3:] == [20, 180, 60]
    assert feature("rain", [1, 0, 2, 4, 0, 0]).tolist()[2:] == [3, 6, 6, 4]


def test_no_feature_reaches_across_a_missing_hour():
    frame = pd.DataFrame({"wind_direction": np.arange(12.0), "rain": 1.0}, hours(12))
    features = weather_features(frame.drop(frame.index[5])).reset_index(drop=True)
    assert features.index[features["wind_direction"].isna()].tolist() == [0, 1, 2, 5, 8]
    assert features.index[features["rain"].isna()].tolist() == [0, 1, 5, 6, 7]


def test_the_index_is_the_mean_of_robust_scores():
    features = pd.DataFrame(np.random.default_rng(0).gamma(2, size=(300, 3)), hours(300))
    expected = ((features - np.median(features, axis=0)) / stats.iqr(features, axis=0)).mean(axis=1)
    np.testing.assert_allclose(stability_index(features), expected)


def test_without_an_iqr_the_deviation_scales_and_a_constant_is_left_out():
    features = pd.DataFrame({"a": [1, 2, 3, 4, 5], "rain": [0, 0, 0, 0, 5], "flat": 7}, hours(5))
    assert stability_index(features).tolist() == pytest.approx(
        [-0.5, -0.25, 0, 0.25, (1 + 5**0.5) / 2]
    )
    with pytest.raises(InputError, match="'flat': constant"):
        stability_index(features[["a", "flat"]])


def test_an_extreme_value_is_capped():
    features = pd.DataFrame({"a": [1, 2, 3, 4, 1e6], "b": [1, 2, 3, 4, 5]}, hours(5))
    assert stability_index(features).iloc[-1] == (20 + 1) / 2


def test_the_centred_window_runs_from_two_hours_back_to_three_ahead():
    values = np.random.default_rng(0).normal(size=30)
    row = window_statistics(hourly(values)).iloc[10]
    assert row.wsi_mean == pytest.approx(values[8:14].mean())
    assert row.wsi_std == pytest.approx(values[8:14].std(ddof=1))
    assert row.wsi_trend_per_h == pytest.approx((values[13] - values[8]) / 5)
    assert row.wsi == pytest.approx(np.median([values[t : t + 6].mean() for t in (7, 8, 9)]))


def test_a_trailing_window_reads_nothing_later():
    index = hourly(np.random.default_rng(0).normal(size=60))
    pd.testing.assert_frame_equal(
        window_statistics(index, trailing=True).iloc[:30],
        window_statistics(index.iloc[:30], trailing=True),
    )


def test_unknown_names_and_other_steps_are_refused():
    with pytest.raises(InputError, match="'snow' must be named"):
        feature("snow", [1, 2])
    with pytest.raises(InputError, match="whole hours apart"):
        window_statistics(pd.Series(1.0, pd.date_range("2021", periods=9, freq="10min", tz="UTC")))


@pytest.mark.parametrize(("label", "first", "stamp"), [("start", "00:00", 0), ("end", "00:15", 1)])
def test_faster_values_are_averaged_into_the_hour_their_label_says(label, first, stamp):
    times = pd.date_range(f"2021-01-01 {first}", periods=8, freq="15min", tz="UTC")
    values = pd.Series(np.arange(8.0), times)
    clock = HourlyClock.of(values, label)
    assert clock.mean(values).to_dict() == dict(zip(hours(4)[stamp:], [1.5, 5.5], strict=False))
    assert clock.mean_direction(pd.Series([350.0, 30] * 4, times)).tolist() == pytest.approx(
        [10, 10]
    )
