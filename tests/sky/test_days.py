import numpy as np
import pandas as pd
import pytest

from core import InputError
from core.data import Site
from core.sky import classify_days, day_curve
from tests.sky.skies import GRAZ, HOUR, MINUTE, eti

ABOVE = eti("2021-06-01", 3)
SVALBARD = Site(78.2, 15.6)


def alternating(first, second):
    return ABOVE * np.resize([first, second], len(ABOVE))


@pytest.mark.parametrize("site", [GRAZ, Site(-35.3, 149.1), Site(21.3, -157.9), Site(-17, 179.9)])
def test_a_fixed_share_gives_whole_steady_days_anywhere(site):
    above = eti("2021-06-01", 3, site)
    days = classify_days(0.7 * above, site, MINUTE)
    days = days[days["left_out"] == ""]
    assert days["date"].dt.day.tolist() == [1, 2, 3]
    assert days["k_d"].tolist() == pytest.approx([0.7] * 3, abs=0.002)
    assert (days["pop_k_d"] > 0.99).all() and (days["sky_class"] == 1).all()
    assert days["ghi_kwh_m2"].sum() == pytest.approx(0.7 * above.sum() / 60_000, rel=1e-3)


@pytest.mark.parametrize(("first", "second", "steadiness"), [(0.44, 0.46, 0), (0.46, 0.54, 1)])
def test_values_are_rounded_before_they_are_compared(first, second, steadiness):
    days = classify_days(alternating(first, second), GRAZ, MINUTE)
    assert days["pop_k_d"].tolist() == pytest.approx([steadiness] * 3, abs=0.02)


def test_pairs_across_a_gap_do_not_count():
    # The clearness switches only while a minute is missing.
    minute = np.arange(len(ABOVE))
    ghi = (ABOVE * np.where(minute // 20 % 2, 0.2, 0.8))[minute % 20 != 0]
    days = classify_days(ghi, GRAZ, MINUTE)
    assert (days["pop_k_d"] > 0.99).all()
    assert days["coverage"].tolist() == pytest.approx([0.95] * 3, abs=0.002)


def test_clearness_uses_only_the_samples_present():
    ghi = (0.5 * ABOVE).mask(ABOVE.index.hour == 11)
    assert classify_days(ghi, GRAZ, MINUTE)["k_d"].tolist() == pytest.approx([0.5] * 3, abs=0.002)


def test_negative_irradiance_counts_as_zero():
    days = classify_days(alternating(0.8, -0.8), GRAZ, MINUTE)
    assert days["k_d"].tolist() == pytest.approx([0.4] * 3, abs=0.002)


def test_days_left_out_have_a_reason():
    ghi = 0.5 * eti("2021-06-01", 4)
    ghi = ghi.drop(ghi["2021-06-01 10:00":"2021-06-01 11:59"].index).drop(
        ghi.loc["2021-06-03"].index
    )
    days = classify_days(ghi, GRAZ, MINUTE)
    assert days["left_out"].tolist() == [
        "too many daylight values are missing",
        "",
        "no daylight data",
        "",
    ]
    assert days["sky_class"].tolist() == [0, 2, 0, 2]


def test_a_file_without_its_nights_loses_nothing():
    assert (classify_days(0.5 * ABOVE[ABOVE > 0], GRAZ, MINUTE)["coverage"] > 0.99).all()


def test_faster_data_are_averaged_to_a_minute():
    step = pd.Timedelta(seconds=10)
    above = eti("2021-06-01", 1, step=step)
    day = classify_days(above * np.resize([0.2, 0.8], len(above)), GRAZ, step).iloc[0]
    assert day["k_d"] == pytest.approx(0.5, abs=0.002)
    assert day["pop_k_d"] > 0.99


def test_stamps_that_wander_by_seconds_keep_their_minutes():
    jitter = pd.to_timedelta(np.random.default_rng(0).integers(-3, 4, len(ABOVE)), "s")
    days = classify_days((0.7 * ABOVE).set_axis(ABOVE.index + jitter), GRAZ, MINUTE)
    assert days["coverage"].tolist() == [1, 1, 1]


@pytest.mark.parametrize(("label", "shift"), [("start", 0), ("middle", 0.5), ("end", 1)])
def test_hourly_means_are_compared_with_the_mean_above_the_atmosphere(label, shift):
    hourly = (0.7 * ABOVE).resample("h").mean()
    days = classify_days(hourly.set_axis(hourly.index + shift * HOUR), GRAZ, HOUR, label)
    assert days["k_d"].tolist() == pytest.approx([0.7] * 3, abs=0.002)
    assert (days["pop_k_d"] > 0.85).all()


def test_polar_day_lasts_24_hours():
    days = classify_days(0.5 * eti("2021-06-20", 3, SVALBARD), SVALBARD, MINUTE)
    assert days.loc[days["left_out"] == "", "pop_k_d"].tolist() == [1, 1, 1]
    curve = day_curve(
        0.5 * eti("2021-06-20", 3, SVALBARD), SVALBARD, MINUTE, "instant", "2021-06-21"
    )
    assert len(curve) == pytest.approx(1440, abs=1)


def test_polar_night_is_named():
    days = classify_days(eti("2021-12-20", 2, SVALBARD), SVALBARD, MINUTE)
    assert set(days["left_out"]) == {"the sun does not rise"}


def test_a_record_longer_than_a_block_has_every_day_once():
    days = classify_days(0.4 * eti("2020-01-01", 800, step=HOUR), GRAZ, HOUR)
    assert days["k_d"].tolist() == pytest.approx([0.4] * 800, abs=0.003)


@pytest.mark.parametrize(
    ("ghi", "reason"),
    [
        (1.2 * ABOVE, "brighter than above the atmosphere"),
        (0 * ABOVE, "almost no light"),
        (0.7 * ABOVE.shift(240, fill_value=0), "light while the sun is down"),
    ],
)
def test_faults_are_marked_but_kept(ghi, reason):
    day = classify_days(ghi, GRAZ, MINUTE).iloc[1]
    assert (day["suspect"], day["left_out"]) == (reason, "")


def test_the_curve_of_a_day_runs_from_sunrise_to_sunset():
    curve = day_curve(0.7 * ABOVE, GRAZ, MINUTE, "instant", "2021-06-02")
    assert curve["eti_w_m2"].to_numpy() == pytest.approx(ABOVE[curve["time"]].to_numpy(), abs=3)
    assert len(curve) == pytest.approx((ABOVE.loc["2021-06-02"] > 0).sum(), abs=1)
    assert curve["solar_time_h"].mean() == pytest.approx(12, abs=0.02)
    with pytest.raises(InputError, match="2021-07-01"):
        day_curve(ABOVE, GRAZ, MINUTE, "instant", "2021-07-01")


@pytest.mark.parametrize(
    ("ghi", "step", "message"),
    [
        (ABOVE, 24 * HOUR, "at least every 3 h"),
        (ABOVE.tz_localize(None), MINUTE, "time zone"),
        (ABOVE * np.nan, MINUTE, "no irradiance values"),
    ],
)
def test_unusable_series_are_explained(ghi, step, message):
    with pytest.raises(InputError, match=message):
        classify_days(ghi, GRAZ, step)
