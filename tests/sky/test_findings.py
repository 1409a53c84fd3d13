"""Each sentence is true of its table, and no small change of the input moves a figure much."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from scipy.signal import lfilter

from core import sky
from core.data.quality import screen
from core.sky import day_ahead, synthetic
from tests.sky.skies import GRAZ, HOUR, daily, dataset, eti, sample


def test_the_sentences_and_figures_are_those_of_the_days():
    result = sky.analyse(sample("graz"))
    days, said = result.tables["daily"].set_index("date"), " ".join(result.findings)
    means, shares = days.mean(numeric_only=True), days["sky_class"].value_counts(normalize=True)
    months = days.groupby(days.index.month_name())[["k_d", "pop_k_d"]].mean()
    pairs = days["sky_class"].asfreq("D").diff().dropna()
    shuffled = np.random.default_rng(0).permuted(np.tile(days["sky_class"], (300, 1)), axis=1)
    for words in (
        f"received {means['ghi_kwh_m2']:.1f} kWh/m²",
        f"was {means['k_d']:.2f}.",
        f"minute to minute {means['pop_k_d']:.0%}",
        f"commonest sky is class {shares.index[0]} ",
        f"on {shares.iloc[0]:.0%} of days, then class {shares.index[1]} ",
        f"{months['k_d'].idxmax()} was the clearest ({months['k_d'].max():.2f})",
        f"{months['k_d'].idxmin()} the dullest ({months['k_d'].min():.2f})",
        f"least steady in {months['pop_k_d'].idxmin()} ({months['pop_k_d'].min():.0%})",
        f"the day before {(pairs == 0).mean():.0%}",
        f"would do so {(np.diff(shuffled) == 0).mean():.0%}",
        f"{means['inside_nonagon']:.0%} of days lie inside",
    ):
        assert words in said
    expected = [*means[["ghi_kwh_m2", "k_d", "pop_k_d"]], len(days)]
    assert [each.value for each in result.figures] == pytest.approx(expected)


def test_the_station_named_is_the_nearest():
    cloudy, desert = sample("graz"), dataset(0.75 * eti("2021-01-01", 310))
    assert "nearest to Oak Ridge" in sky.analyse(cloudy).findings[-1]
    # Every day is in class 1, as 45.2% are at Las Vegas.
    assert "nearest to Las Vegas, Nevada, 55 percentage" in sky.analyse(desert).findings[-1]


def test_the_published_transitions_lead_to_the_published_shares():
    shares = sky.reference_stations().groupby("station")["share_pct"]
    for station, rows in sky.reference_transitions().groupby("station"):
        today, matrix = shares.get_group(station), rows["probability"].to_numpy().reshape(10, 10)
        assert today.to_numpy() @ matrix == pytest.approx(today.to_numpy(), abs=0.3)


def test_the_kinds_of_day_are_counted():
    k_d = np.array([0.7] * 5 + [0.4] * 3 + [0.1] * 2).repeat(24)
    result = sky.analyse(dataset(k_d * eti("2021-06-01", 10, step=HOUR), step=HOUR))
    assert result.findings[1] == "50% of days were sunny, 30% mixed and 20% overcast."
    assert result.tables["kinds"]["share_pct"].tolist() == [50, 30, 20]
    assert result.tables["monthly"].loc[0, ["days", "mixed_pct"]].tolist() == [10, 30]
    assert {each.name: each.value for each in result.figures}["sunny_days"] == 0.5


def weather(rng, days):
    return (0.45 + lfilter([0.13], [1, -0.4], rng.normal(size=days))).clip(0.05, 0.8)


def fleet(parts):
    frame = pd.concat(parts, names=["site"]).reset_index("site").sort_index()
    data = dataset(frame["ghi"][:0], step=HOUR)
    return replace(data, frame=frame, site_column="site", sites=dict.fromkeys(parts, GRAZ))


@pytest.mark.parametrize(("sites", "days"), [(2, 30), (2, 120), (6, 30), (6, 365)])
def test_sites_of_one_climate_are_seldom_ranked(sites, days):
    rng, dates = np.random.default_rng(0), pd.date_range("2021", periods=days)
    said = [
        sky.describe_differences({str(n): daily(dates, weather(rng, days)) for n in range(sites)})
        for _ in range(100)
    ]
    assert sum("sunni" in each[0] for each in said) <= 8


def test_a_real_difference_is_named_on_the_days_that_sites_share():
    above = eti("2021-03-01", 120, step=HOUR)
    k_d = weather(np.random.default_rng(0), 120).repeat(24)
    parts = {"a": (k_d * above)[: 60 * 24], "b": 0.8 * k_d * above, "c": 0.9 * k_d * above}
    found = sky.analyse(fleet(parts)).findings
    mean = k_d[: 60 * 24].mean()
    assert found[0] == (
        "Over the 60 days they share, a is the sunniest of 3 sites: its mean clearness is "
        f"{mean:.0%}, against {0.8 * mean:.0%} at b."
    )
    assert "periods differ: a 2021-03-01 to 2021-04-29" in found[1]


def test_equal_sites_and_different_periods_are_not_ranked():
    first, second = (pd.date_range(start, periods=90) for start in ("2021-01-01", "2021-06-01"))
    equal = sky.describe_differences({"a": daily(first, 0.401), "b": daily(first, 0.399)})
    assert "the same mean clearness, about 40%" in equal[0]
    apart = sky.describe_differences({"a": daily(first, 0.3), "b": daily(second, 0.6)})
    assert "may be the season" in apart[0] and "share too few days" in apart[-1]


def mistyped(frame, year):
    stamps = frame.index.as_unit("us").to_series()
    stamps.iloc[1002] = stamps.iloc[1002].replace(year=year)
    return frame.set_axis(pd.DatetimeIndex(stamps)).sort_index()


@pytest.mark.parametrize(
    ("analysis", "name", "settings", "year"),
    [
        (sky, "graz", {}, 1723),
        (sky, "golden_pv", {}, 1723),
        (synthetic, "greensboro", {"years": 30}, 1723),
        (day_ahead, "greensboro", {"tomorrow_cover": (50,)}, 2123),
    ],
)
def test_small_changes_move_no_figure_much(analysis, name, settings, year):
    data = sample(name)
    frame = data.frame.iloc[:10_000] if name == "golden_pv" else data.frame

    def figures(rows):
        result = analysis.analyse(replace(data, frame=rows), analysis.Settings(**settings))
        return {each.name: each.value for each in result.figures}

    before = figures(frame)
    for changed in (frame.drop(frame.index[1002]), mistyped(frame, year)):
        assert figures(changed) == pytest.approx(before, rel=0.01, abs=0.002)
    # A wrong clock moves light into the night, so it is also warned of.
    late = figures(frame.shift(1, "h"))
    assert late.pop("sunny_days", 0) == pytest.approx(before.pop("sunny_days", 0), abs=0.07)
    assert late == pytest.approx(before, rel=0.07, abs=0.02)
    caveats = screen(replace(data, frame=frame.shift(2, "h"))).caveats
    assert any("clock looks wrong" in each.text for each in caveats)
