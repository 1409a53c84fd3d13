import numpy as np
import pandas as pd
import pytest

from core import InputError
from core.data import from_frame
from core.inspection import describe_level, describe_variability
from core.inspection.overview import balanced_mean, monthly_means


def hourly(values):
    times = pd.date_range("2021-01-01", periods=len(values), freq="h", tz="UTC")
    return from_frame(pd.Series(values, times, name="power_kw", dtype=float))


def test_the_level_names_the_highest_and_the_lowest_month():
    data = hourly(np.repeat([200, 400, 100], np.array([31, 28, 31]) * 24))
    # (200 · 31 + 400 · 28 + 100 · 31) / 90 = 227.8
    assert describe_level(data, "power_kw") == (
        "The mean is 228 kW, and the peak (99.9th percentile) is 400 kW. "
        "February is highest (400 kW) and March lowest (100 kW)."
    )


def test_changes_are_not_taken_across_a_gap():
    values = np.tile(np.r_[np.full(24, 90.0), np.full(24, 110.0)], 10)
    values[23::24] = np.nan
    assert describe_variability(hourly(values), "power_kw") == (
        "A day's mean typically differs from the day before's by 20 kW, or 20% of the mean. "
        "One change in ten, over 1 h, exceeds 0 kW."
    )


def test_values_that_never_touch_get_a_message():
    with pytest.raises(InputError, match="no two values"):
        describe_variability(hourly([1, np.nan, 2, np.nan]), "power_kw")


def test_a_change_of_temperature_is_not_given_as_a_share():
    times = pd.date_range("2021-01-01", periods=480, freq="h", tz="UTC")
    values = pd.Series(np.tile(np.repeat([1.0, 3.0], 24), 10), times, name="temperature_c")
    assert "before's by 2 °C. " in describe_variability(from_frame(values), "temperature_c")


def test_irradiation_is_described_as_irradiance():
    times = pd.date_range("2024-06-01", periods=48, freq="h", tz="UTC")
    data = from_frame(pd.Series(36.0, times, name="ghi (J/cm²)"))
    assert describe_level(data, "ghi (J/cm²)").startswith("The mean is 100 W/m²")


def test_a_month_with_only_night_values_has_no_mean():
    times = pd.date_range("2017-06-01", "2017-08-01 01:00", freq="h")
    values = pd.Series(np.where((times.hour >= 6) & (times.hour < 18), 100.0, 0), times)
    assert monthly_means(values).to_dict() == {6: 50, 7: 50}
    assert balanced_mean(values) == 50
