from dataclasses import replace

import pandas as pd
import pytest

from core.data import ReadOptions, Site, Upload, read
from core.data.quality import check_clock
from tests.data.quality.series import DENVER, VIENNA, as_csv, dataset_of, sunshine, wind

DELHI, SYDNEY = Site(28.6, 77.2), Site(-33.9, 151.2)


def year(site, **more):
    return sunshine(site, 365, "30min", "2021-01-01", **more)


def corrected(content, site, **options):
    """The check on a file as first read, and the dataset after its first fix."""
    upload = Upload("light.csv", content)
    reading = ReadOptions(**{"lat": site.latitude, "lon": site.longitude, **options})
    (check,) = check_clock(read(upload, reading))
    return check, read(upload, replace(reading, **check.fixes[0].changes))


@pytest.mark.parametrize(
    ("site", "true_zone", "given"),
    [
        (VIENNA, "Etc/GMT-1", "UTC"),
        (VIENNA, "UTC", "UTC+1"),
        (VIENNA, "UTC", "Europe/Vienna"),
        (VIENNA, "Europe/Vienna", "UTC+1"),
        (VIENNA, "Europe/Vienna", "UTC"),
        (VIENNA, "Europe/Vienna", None),
        (DENVER, "Etc/GMT+7", "UTC"),
        (DENVER, "UTC", None),
        (DELHI, "Asia/Kolkata", "UTC+5"),
        (SYDNEY, "Australia/Sydney", "UTC+10"),
    ],
)
def test_the_first_fix_restores_the_true_stamps(site, true_zone, given):
    light = year(site)
    check, fixed = corrected(as_csv(light, true_zone), site, timezone=given)
    assert check.verdict == ("wrong" if given else "unstated")
    assert fixed.frame.index.equals(light.index)
    assert check_clock(fixed)[0].verdict == "agrees"


def test_summer_time_applied_to_a_logger_that_ignores_it():
    # Without night rows, nothing in the stamps shows whether the clock changes.
    light = year(VIENNA).loc[lambda each: each > 0]
    check, fixed = corrected(as_csv(light, "Etc/GMT-1"), VIENNA, timezone="Europe/Vienna")
    assert "standard time" in check.fixes[0].title
    assert fixed.frame.index.equals(light.index)


def test_a_zone_that_the_file_misstates_is_overruled():
    light = sunshine()
    content = light.shift(freq="1h").rename("ghi").to_csv().encode()
    check, fixed = corrected(content, VIENNA)
    assert check.fixes[0].flags == "--timezone UTC+01:00 --override-timezone"
    assert fixed.frame.index.equals(light.index)


@pytest.mark.parametrize(
    ("true_label", "given"), [("end", None), ("start", None), ("end", "start"), ("start", "end")]
)
def test_a_wrong_interval_label(true_label, given):
    fine = sunshine(DENVER, 120)
    hourly = fine.rolling(7, center=True, min_periods=1).mean()[3::6]
    stamped = hourly.shift(freq="30min" if true_label == "end" else "-30min")
    _, fixed = corrected(as_csv(stamped, "UTC"), DENVER, timezone="UTC", label=given)
    assert fixed.label == true_label
    assert fixed.midpoints.equals(hourly.index)


@pytest.mark.parametrize("site", [DENVER, VIENNA, SYDNEY])
def test_a_longitude_with_the_wrong_sign(site):
    content = as_csv(sunshine(site), "UTC")
    _, fixed = corrected(content, site, timezone="UTC", lon=-site.longitude)
    assert (fixed.site.latitude, fixed.site.longitude) == (site.latitude, site.longitude)


def test_the_offset_is_measured_to_a_few_minutes():
    (check,) = check_clock(dataset_of(sunshine().shift(freq="47min"), "ghi", VIENNA))
    assert check.offsets.median() == pytest.approx(47, abs=4)


def test_a_clock_wrong_for_six_weeks_is_reported_without_a_fix():
    light = year(VIENNA)
    light["2021-06-01":"2021-07-15"] = light.shift(4)["2021-06-01":"2021-07-15"]
    (check,) = check_clock(dataset_of(light, "ghi", VIENNA))
    assert (check.verdict, check.fixes) == ("wrong", ())
    assert "between 2021-06-0" in check.text


@pytest.mark.parametrize("azimuth", [90, 135, 180, 225, 270])
def test_an_array_facing_east_or_west_is_no_wrong_clock(azimuth):
    (check,) = check_clock(dataset_of(year(VIENNA, azimuth=azimuth), "power", VIENNA))
    assert check.verdict == "agrees"


@pytest.mark.parametrize("azimuth", [135, 180, 225])
def test_missed_summer_time_shows_in_pv_power(azimuth):
    output = year(DENVER, azimuth=azimuth)
    content = as_csv(output, "America/Denver", "pv_power_kw")
    _, fixed = corrected(content, DENVER, timezone="UTC-7")
    assert fixed.frame.index.equals(output.index)


@pytest.mark.parametrize(
    ("dataset", "reason"),
    [
        (dataset_of(sunshine(), "ghi"), "latitude and longitude"),
        (dataset_of(wind(), "power", VIENNA), "irradiance or PV power"),
        (dataset_of(sunshine().shift(freq="3h"), "power", VIENNA, name="load"), "or PV power"),
        (dataset_of(sunshine().resample("D").mean(), "ghi", VIENNA), "3 hours or less"),
        (dataset_of(sunshine()[50:70], "ghi", VIENNA), "dawn and dusk"),
    ],
)
def test_it_says_why_it_cannot_check(dataset, reason):
    (check,) = check_clock(dataset)
    assert check.verdict == "unchecked"
    assert reason in check.text


def test_each_site_is_held_to_its_own_sun():
    good, late = sunshine(VIENNA), sunshine(DENVER).shift(freq="2h")
    parts = [good.to_frame("value").assign(at="a"), late.to_frame("value").assign(at="b")]
    both = replace(
        dataset_of(good, "ghi"),
        frame=pd.concat(parts).sort_index(),
        site_column="at",
        sites={"a": VIENNA, "b": DENVER},
    )
    assert [(c.site_name, c.verdict) for c in check_clock(both)] == [
        ("a", "agrees"),
        ("b", "wrong"),
    ]
