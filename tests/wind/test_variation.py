import numpy as np
import pandas as pd
import pytest
from scipy import stats

from core import InputError, wind
from tests.wind.winds import RADAR, analyse, hourly, long_frame, seasonal_frame, weibull_frame


def test_slices_match_pandas():
    frame = seasonal_frame()
    tables = analyse(frame, **RADAR).tables
    inside = frame[frame.wind_speed.between(5.7, 17.8)]
    season = np.array(wind.SEASONS)[inside.time.dt.month % 12 // 3]
    for name, key, by in (("seasonal", "season", season), ("annual", "year", inside.time.dt.year)):
        groups = inside.wind_speed.groupby(by)
        table = tables[f"{name}_slices"].set_index(key).sort_index()
        expected = [groups.count(), groups.mean(), groups.std(ddof=0)]
        expected += [groups.quantile(q) for q in (0.5, 0.9, 0.99)]
        found = table[["count", "mean_ms", "std_ms", "p50_ms", "p90_ms", "p99_ms"]]
        np.testing.assert_allclose(found.T, expected)

    means, summary = inside.wind_speed.groupby(season).mean(), tables["variation_summary"].iloc[0]
    assert summary.seasonal_amplitude_ms == pytest.approx(means.max() - means.min())
    assert summary.seasonal_std_ms == pytest.approx(means.std(ddof=0))
    assert (summary.strongest_season, summary.weakest_season) == ("DJF", "JJA")
    true_means = frame.wind_speed.groupby(frame.time.dt.year).mean()
    np.testing.assert_allclose(tables["annual_slices"].fitted_mean_ms, true_means, rtol=0.03)


def test_the_trend_matches_scipy():
    years, values = [2001, 2002, 2004, 2007, 2008], [6.1, 6.4, 6.2, 6.9, 6.7]
    line, trend = stats.linregress(years, values), wind.linear_trend(years, values, 0.9)
    margin = stats.t.ppf(0.95, 3) * line.stderr
    expected = (line.slope, line.slope - margin, line.slope + margin, line.pvalue)
    assert (trend.slope, trend.lower, trend.upper, trend.p_value) == pytest.approx(expected)


def test_a_part_year_is_listed_and_does_not_move_the_trend():
    frame = seasonal_frame(5)
    whole = analyse(frame[frame.time < "2014"]).tables["variation_summary"].iloc[0]
    with_winter = frame[frame.time < "2014-03-01"]
    result = analyse(with_winter)
    summary = result.tables["variation_summary"].iloc[0]
    assert summary.trend_ms_per_year == pytest.approx(whole.trend_ms_per_year)
    assert summary.years_left_out == "2014"
    assert any("2014" in note for note in result.notes)
    biased = analyse(with_winter, min_year_coverage=0).tables["variation_summary"].iloc[0]
    assert biased.trend_ms_per_year > whole.trend_ms_per_year + 0.2


@pytest.mark.parametrize("change", ["2021-03-20", "2021-05-20"])
@pytest.mark.parametrize("other_step", ["10min", "3h"])
def test_a_change_of_reporting_rate_does_not_tilt_a_season(change, other_step):
    before = weibull_frame(end=change).assign(wind_speed=5.0)
    after = weibull_frame(start=change, freq=other_step).assign(wind_speed=10.0)
    result = analyse(pd.concat([before, after]), always_empirical=True)
    mean = 10 - 5 * len(before) / (92 * 24)
    assert result.tables["seasonal_slices"].mean_ms.item() == pytest.approx(mean)
    season = result.tables["seasonal_power_summary"].iloc[0]
    assert (season.coverage, season.hub_mean_speed_ms) == pytest.approx((1, mean))
    assert any("reporting rate" in note for note in result.notes)


@pytest.mark.parametrize("share", [0.1, 0.6])
def test_scattered_gaps_lower_the_coverage_and_leave_the_weights_alone(share):
    frame = weibull_frame().sample(frac=share, random_state=0)
    row = analyse(frame).tables["seasonal_power_summary"].iloc[0]
    assert row.coverage == pytest.approx(share, abs=0.001)
    assert row.in_range_weight + row.below_weight == pytest.approx(len(frame))


def test_highlights_rank_the_nodes_and_name_the_gaps():
    frame = seasonal_frame()
    years = frame.time.dt.year - 2010
    nodes = long_frame(
        rising=frame.assign(wind_speed=frame.wind_speed * (1 + 0.2 * years)),
        falling=frame.assign(wind_speed=frame.wind_speed * (1 - 0.1 * years)),
        patchy=frame[frame.time.dt.month.between(3, 8)],
    )
    table = analyse(nodes).tables["variation_highlights"]
    first = table.groupby("measure").node_id.first()
    assert first["top seasonal amplitude"] == first["strongest rising trend"] == "rising"
    assert first["strongest falling trend"] == "falling"
    assert first["seasonal gap: DJF SON"] == "patchy"
    assert "median trend" in first


def test_month_by_hour():
    frame = weibull_frame()
    frame["wind_speed"] = frame.time.dt.month + frame.time.dt.hour / 10
    table = analyse(frame).tables["month_by_hour"]
    assert len(table) == 3 * 24
    np.testing.assert_allclose(table.mean_ms, table.month + table.hour_utc / 10)


def test_the_rose_wraps_north_and_keeps_censored_readings():
    frame = hourly([7.0, 7.0, 2.0, 20.0, 7.0], wind_direction=[355, 5, 90, 260, np.nan])
    rose = analyse(frame, **RADAR).tables["wind_rose"].query("share > 0")
    assert rose[["direction_deg", "speed_class_ms", "share"]].to_numpy().tolist() == [
        [90, "under 5.7", 0.25],
        [0, "5.7-9", 0.5],
        [270, "over 17.8", 0.25],
    ]
    with pytest.raises(InputError, match="direction"):
        analyse(hourly([7.0, 8.0])).tables["wind_rose"]
