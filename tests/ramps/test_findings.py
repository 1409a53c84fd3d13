import numpy as np
import pandas as pd
import pvlib
import pytest

from core.ramps import Settings, analyse
from core.ramps.findings import findings
from core.ramps.scores import onsets_by_chance
from tests.ramps.plants import cloudless, cloudy, dataset_of, frame_of, gusty, plant


@pytest.fixture(scope="module")
def result():
    return analyse(plant(gusty(12_000), "1min"), Settings(trees=10, capacity=1000))


def said(result, **changes):
    tables, details = result.tables, result.details
    scores = tables["scores"].assign(**changes)
    return list(
        findings(details.power, details.ramps, tables["frequency"], scores, tables["thresholds"])
    )


def test_ramps_are_counted_and_sized_by_hand():
    values = np.full(4 * 1440, 800.0)
    for day in range(4):
        for start, depth in ((100, 300), (500, 400), (900, 600)):
            values[1440 * day + start] -= depth
    result = analyse(plant(values, "1min"), Settings(capacity=1000, trees=5))
    # The dip lowers its own mean by a thirtieth.
    assert result.tables["frequency"].at[0, "median_size"] == pytest.approx(0.4 * 29 / 30)
    assert result.findings[0] == (
        "Output falls over 20% below its 30 min mean 3.0 times a day (typically by 39% of "
        "capacity), and rises over 15% above it at no time."
    )


def test_false_alarms_a_day_by_hand():
    result = analyse(plant(np.full(4 * 1440, 800.0), "1min"))
    always = result.tables["scores"].query("method == 'always'")["false_alarms_per_day"]
    # One day is scored, less its last lead time, with a new alarm every 5 or 2 minutes.
    assert list(always) == [1435 / 5, 1438 / 2]


def test_the_sentences_quote_the_forests_own_rows(result):
    scores = result.tables["scores"].set_index(["direction", "method"])
    sure = said(result, onsets_p_value=0.01, f1_over_always_low=0.1)
    for direction, noun, accuracy in (("down", "falls", sure[2]), ("up", "rises", sure[3])):
        row = scores.loc[direction, "random_forest"]
        assert (
            f"warned of {row['onsets_warned']:.0%} of {row['onsets']:.0f} new {noun} (chance "
            f"would give {row['onsets_by_chance']:.0%}), with "
            f"{row['false_alarms_per_day']:.0f} false"
        ) in sure[1]
        assert (
            f"catches {row['recall']:.0%} of such moments, and {row['precision']:.0%}" in accuracy
        )
        assert (
            f"{row['f1']:.2f} against {scores.at[(direction, 'persistence'), 'f1']:.2f}" in accuracy
        )
    usual, _, rare = result.tables["thresholds"]["threshold"]
    assert f"within {usual:.0%} of" in sure[4]
    assert f"more than {rare:.0%} away" in sure[4]
    for (direction, method), median in scores["median_lead_s"].dropna().items():
        leads = result.tables["onsets"].query(f"direction == '{direction}'")[f"{method}_lead_s"]
        assert median == leads[leads > 0].median()
    falls = scores.loc["down", "random_forest"]
    assert {each.name: each.value for each in result.figures} == {
        "falls_per_day": pytest.approx(
            (result.tables["events"]["direction"] == "down").sum() / (12_000 / 1440)
        ),
        "fall_size": result.tables["events"].query("direction == 'down'")["size"].median(),
        "down_warned": falls["onsets_warned"],
        "false_alarms_per_day": falls["false_alarms_per_day"],
    }


@pytest.mark.parametrize(
    ("low", "gain", "high", "verdict"),
    [
        (0.01, 0.05, 0.1, "is better than"),
        (-0.01, 0.05, 0.1, "not clearly different"),
        (-0.1, -0.05, 0.01, "not clearly different"),
        (-0.1, -0.05, -0.01, "is worse than"),
    ],
)
def test_the_verdict_follows_the_range_of_the_gain(result, low, gain, high, verdict):
    changes = {"f1_gain_low": low, "f1_gain": gain, "f1_gain_high": high}
    assert verdict in said(result, f1_over_always_low=0.1, **changes)[2]


def test_what_is_not_shown_is_not_claimed(result):
    assert "not clearly better than chance" in said(result, onsets_p_value=0.04)[1]
    assert "catches" not in " ".join(said(result, f1_over_always_low=-0.01))
    assert "too few to judge" in said(result, onsets=9)[1]


def test_chance_by_hand():
    event, warned, known = np.zeros(100, bool), np.zeros(100, bool), np.ones(100, bool)
    event[[20, 50]], warned[[19, 49, 70]] = True, True
    # A ramp could begin at 97 rows; 3 follow a warning, and only one shift covers both onsets.
    assert onsets_by_chance(warned, event, known, 1) == pytest.approx((3 / 97, 1 / 97))


def test_the_best_threshold_and_the_distributions(result):
    sweep = result.tables["threshold_sweep"].query(
        "onsets >= 10 and direction == 'up' and method == 'rule'"
    )
    best = result.tables["best_threshold"].query("direction == 'up' and method == 'rule'")
    assert best["penalised_f1"].item() == sweep["penalised_f1"].max()
    first = result.tables["unit_distribution"].iloc[12]
    inside = pd.Series(gusty(12_000)).between(first["output_from"], first["output_to"])
    assert first["share"] == pytest.approx(inside.mean())


@pytest.mark.parametrize("reading", [{}, {"lat": 35, "lon": -110}])
def test_a_tracker_under_a_clear_sky_has_no_ramps(reading):
    times = pd.date_range("2023-03-01", periods=6 * 720, freq="2min", tz="UTC")
    sky = pvlib.location.Location(35, -110, altitude=0).get_clearsky(times, linke_turbidity=3)
    frame = pd.DataFrame({"time": times, "power_kw": sky["dni"].clip(upper=800).to_numpy()})
    assert analyse(dataset_of(frame, **reading)).tables["events"].empty


def test_a_cloud_on_a_clear_morning_is_still_a_fall():
    values = cloudless(6)
    values[4 * 1440 + 480 : 4 * 1440 + 484] *= 0.6
    events = analyse(plant(values, "1min")).tables["events"]
    assert list(events["time"].dt.strftime("%d %H:%M")) == ["05 08:00"]


def test_the_suns_course_is_learnt_from_earlier_days_only():
    values, cut = cloudy(days=6), 5 * 1440 - 5
    courses = [
        Settings(capacity=1000).prepare(plant(each[600:], "1min")).sun_course(30)
        for each in (values, np.r_[values[: cut + 600], 3 * cloudy(6, seed=1)[cut + 600 :]])
    ]
    np.testing.assert_array_equal(courses[0][:cut], courses[1][:cut])


def test_hours_are_on_the_datas_own_clock():
    frame = frame_of("1min", power_kw=cloudy(days=4))
    frame["time"] = frame["time"].dt.tz_convert("Asia/Tokyo")
    hours = analyse(dataset_of(frame), Settings(trees=5)).tables["by_hour"]
    assert ((hours["hour"] - hours["hour_utc"]) % 24 == 9).all()
