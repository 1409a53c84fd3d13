"""Against the truth: on the radar-style sample, and on real buoys."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from core import wind
from core.data import from_frame
from core.samples import load_sample, sample_path
from tests.wind.winds import RADAR, analyse


def test_the_radar_sample_recovers_its_true_power():
    dataset = load_sample("radar_wind")
    result = wind.analyse(dataset)
    errors = result.tables["censoring_errors"].set_index("method")
    assert errors.capacity_factor_mae_pct["reported"] < 2
    assert errors.capacity_factor_bias_pct["kaplan_meier"] > 10
    assert any("derived" in note for note in result.notes)

    true = dataset.one_site("New York offshore").frame.loc["2015-03":"2015-05"].true_wind_speed_ms
    at_hub = true * np.log(90 / 0.0002) / np.log(10 / 0.0002)
    check = result.tables["censoring_check"].set_index(["node_id", "season_year", "season"])
    row = check.sort_index().loc["New York offshore", 2015, "MAM"].iloc[0]
    assert row.true_power_density_w_m2 == pytest.approx(0.6125 * (at_hub**3).mean())


@pytest.fixture(scope="module")
def buoys(field):
    return pd.read_parquet(field / "data" / "buoys_wind_hourly.parquet").dropna(
        subset="wind_speed_ms"
    )


def seasons_of(frame):
    month = frame.time.dt.month
    season = np.array(wind.SEASONS)[month % 12 // 3]
    return frame.groupby([frame.station, frame.time.dt.year + (month == 12), season]).wind_speed_ms


@pytest.mark.field
def test_censored_buoys_are_within_two_percent_and_agree_with_scipy(buoys):
    decade = buoys[buoys.time.dt.year.between(2000, 2009)]
    tails, plain = (
        analyse(decade, power_curve=None, height=5, surface="sea", censored_mass=mass, **RADAR)
        .tables["seasonal_power_summary"]
        .set_index(["node_id", "season_year", "season"])
        for mass in ("tails", "limits")
    )
    full = {key: speeds for key, speeds in seasons_of(decade) if len(speeds) >= 1500}
    factor = np.log(90 / 0.0002) / np.log(5 / 0.0002)
    at_hub = [speeds * factor for speeds in full.values()]
    curve = pd.read_parquet(sample_path("turbine_curves")).query("turbine == 'nrel_5mw'")
    powers = [np.interp(v, curve.wind_speed_ms, curve.power_kw, 0, 0).mean() for v in at_hub]
    truth = np.column_stack([np.divide(powers, 5000), [0.6125 * (v**3).mean() for v in at_hub]])
    columns = ["capacity_factor", "power_density_w_m2"]
    assert len(full) > 90
    assert ((tails.loc[list(full), columns] / truth - 1).abs().mean() < 0.02).all()
    assert ((plain.loc[list(full), columns] / truth - 1).abs().mean() > 0.2).all()

    for key, speeds in list(full.items())[::10]:
        data = stats.CensoredData(
            speeds[speeds.between(5.7, 17.8)],
            left=np.full((speeds < 5.7).sum(), 5.7),
            right=np.full((speeds > 17.8).sum(), 17.8),
        )
        shape, _, scale = stats.weibull_min.fit(data, floc=0)
        found = tails.loc[key, ["weibull_shape", "weibull_scale"]]
        assert list(found) == pytest.approx([shape, scale], rel=1e-3)


@pytest.mark.field
def test_the_buoys_part_years_do_not_move_the_trend(buoys):
    trends = wind.analyse(from_frame(buoys)).tables["variation_summary"].set_index("node_id")
    for station, rows in buoys.groupby("station"):
        speeds = rows.set_index("time").wind_speed_ms.resample("h").mean()
        if station == "44005":
            # In these spells it reported every third hour.
            sparse = speeds.index.year.isin([1978, 1979, 1989])
            speeds = speeds.mask(sparse, speeds.ffill(limit=2))
        whole = speeds.groupby(speeds.index.year).count() >= 0.8 * 8760
        means = speeds.where(speeds >= 0.5).groupby(speeds.index.year).mean()
        assert trends.trend_years[station] == whole.sum() < means.count()
        expected = stats.linregress(means.index[whole], means[whole]).slope
        assert trends.trend_ms_per_year[station] == pytest.approx(expected, abs=5e-4)


@pytest.mark.field
def test_ten_minute_reports_do_not_overweight_their_months(buoys):
    recent = buoys[(buoys.station == "42040") & (buoys.time >= "2014")]
    thinned = recent[(recent.time < "2016-04") | (recent.time.dt.minute == 50)]
    full, hourly = (wind.analyse(from_frame(frame)).tables for frame in (recent, thinned))
    for table in ("seasonal_slices", "annual_slices"):
        np.testing.assert_allclose(full[table].mean_ms, hourly[table].mean_ms, atol=0.02)
    by_row = recent.wind_speed_ms[recent.wind_speed_ms >= 0.5].groupby(recent.time.dt.year).mean()
    assert abs(by_row[2016] - hourly["annual_slices"].mean_ms[2]) > 0.1
