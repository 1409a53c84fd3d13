"""Other people's forecasts, in every layout."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from core.data import Upload, from_frame, read
from core.forecast import Settings, analyse, own_forecasts, resolve
from core.forecast.own.improving import as_it_goes
from core.forecast.quantiles import PERCENTILES, crps
from tests.forecast.made import hours, issue_table, load, nrmse, red_noise

CASES = Path(__file__).parents[1] / "cases" / "forecast"
MILL = Settings(
    "power_mw", models=("persistence",), horizons=(1, 2, 4, 8), test_from="2032-05-13T06:00"
)
TIMES = hours(45)
TRUTH = load(TIMES)
QUICK = Settings(horizons=(1, 24), models=("persistence", "cyclic_cliper"))


def mill(name):
    return read([CASES / "mill_observed.csv", CASES / f"mill_{name}.csv"])


def table(**columns):
    return from_frame(pd.DataFrame(columns, TIMES))


def with_issues(errors):
    files = {
        "load.csv": pd.DataFrame({"time": TIMES, "load_mw": TRUTH}),
        "vendor.csv": issue_table(TRUTH, TIMES, errors),
    }
    return read([Upload(name, rows.to_csv(index=False).encode()) for name, rows in files.items()])


@pytest.mark.parametrize("name", ["issues_oldest_first", "issues_newest_first", "issue_and_lead"])
def test_issues_are_scored_by_lead_in_any_layout_and_order(name):
    tables = analyse(mill(name), MILL).tables
    own = tables["scores"].query("model == 'forecast_mw'")
    assert own["rmse"].tolist() == pytest.approx([1, 1, 1, 9])
    assert tables["own_scores"]["lead_h"].tolist() == list(range(6, 49, 6))
    assert tables["own_scores"]["rmse"].tolist() == pytest.approx([1] * 4 + [9] * 4)


def test_columns_by_lead_are_scored_at_that_lead_alone():
    own = analyse(mill("by_lead"), MILL).tables["scores"].query("model != 'persistence'")
    assert own[["model", "horizon_hours", "rmse"]].to_numpy().tolist() == [
        ["forecast_6h_mw", 6, 0],
        ["forecast_12h_mw", 12, 0],
    ]


def test_many_columns_by_lead_are_one_forecast():
    data = table(load_mw=TRUTH, **{f"forecast_{h}h_mw": TRUTH + h for h in range(1, 25)})
    scores = analyse(data, QUICK).tables["own_scores"]
    assert scores["forecast"].nunique() == 1
    assert scores["rmse"].to_numpy() == pytest.approx(scores["lead_h"])


def test_quantiles_are_one_forecast():
    result = analyse(mill("quantiles"), replace(MILL, forecast=("p10", "p50", "p90")))
    scores = result.tables["own_scores"]
    assert scores[["coverage", "width"]].to_numpy().tolist() == [[1, 10]]
    assert result.tables["own_quantiles"]["pinball"].tolist() == pytest.approx([0.2, 1.5, 0.8])
    assert result.tables["own_quantiles"]["share_below"].tolist() == [0, 1, 1]
    assert "held 100% of the outcomes, where 80% is right, and was 10 MW" in result.findings[1]


def test_crps_of_normal_quantiles_equals_the_closed_form():
    z = np.array([-1.0, 0.3, 2.0])
    exact = z * (2 * stats.norm.cdf(z) - 1) + 2 * stats.norm.pdf(z) - 1 / np.sqrt(np.pi)
    quantiles = np.tile(stats.norm.ppf(PERCENTILES), (3, 1))
    assert crps(z, quantiles, PERCENTILES) == pytest.approx(exact, rel=0.005)


def test_a_vendors_file_needs_no_flags_and_its_sentences_are_true():
    miss = 3 * red_noise(len(TIMES), 0.3, 5)
    columns = {"measured": TRUTH, "monitoredcapacity": 500 + np.arange(len(TIMES)) // 100}
    for name, size in (("weekahead", 3), ("dayahead", 1)):
        for kind, shift in (("forecast", 0), ("confidence10", -2), ("confidence90", 2)):
            columns[name + kind] = TRUTH + size * miss + shift
    result = analyse(table(**columns), QUICK)
    error, held = np.sqrt(np.mean(miss**2)) / TRUTH.mean(), np.mean(np.abs(miss) <= 2)
    assert result.findings[0].startswith(
        f"The best of your 2 forecasts, 'dayaheadforecast', has an error (RMSE) of {error:.1%} "
    )
    assert f"P10 to P90 held {held:.0%} of the outcomes" in result.findings[1]
    assert [each.value for each in result.figures[:2]] == pytest.approx([error, held])
    wide = nrmse(result)
    assert (wide["dayaheadforecast"] < wide[list(QUICK.models)].min(axis=1)).all()
    assert result.findings[2].endswith(
        f"is {wide['dayaheadforecast'][1]:.1%}, less than every model's at every horizon."
    )
    worse = analyse(table(**columns), replace(QUICK, forecast=("weekaheadforecast",)))
    assert "no less than the best model's at any horizon" in worse.findings[1]


def test_only_what_plainly_forecasts_the_output_is_chosen():
    other = 100 + 20 * red_noise(len(TIMES), seed=3)
    data = table(
        wind_onshore_mw=TRUTH,
        wind_offshore_mw=other,
        wind_onshore_forecast_mw=TRUTH + 1,
        wind_offshore_forecast_mw=other + 1,
        solar_forecast_mw=TRUTH,
        nwp_x=other / 20,
        temperature_forecast_c=TRUTH / 5,
    )
    assert resolve(data, Settings("wind_onshore_mw")).forecast == ("wind_onshore_forecast_mw",)


def test_a_forecast_is_converted_to_the_unit_of_the_observations():
    data = table(load_mw=TRUTH, load_forecast_kw=1000 * (TRUTH + 2))
    assert analyse(data, QUICK).tables["own_scores"]["mbe"].item() == pytest.approx(2)
    (values,) = own_forecasts(data, "load_mw").values()
    assert values.to_numpy() == pytest.approx(TRUTH + 2)
    assert "from kW to MW" in values.attrs["note"]


def test_another_analysis_gets_the_latest_issue_that_is_old_enough():
    data = with_issues({6: 1.0, 30: 2.0, 48: 3.0})
    for lead, error in ((None, 2), (6, 1), (31, 3)):
        values = own_forecasts(data, "load_mw", lead_h=lead)["forecast_mw"]
        assert (values - data.frame["load_mw"]).to_numpy() == pytest.approx(error)
    assert own_forecasts(data, "load_mw", lead_h=49)["forecast_mw"].isna().all()
    short = own_forecasts(with_issues({3: 1.0, 6: 2.0}), "load_mw")["forecast_mw"]
    assert "at least 6 h ahead" in short.attrs["note"]
    assert list(own_forecasts(mill("quantiles"), "power_mw")) == ["p50"]


def test_the_models_meet_a_forecast_at_its_own_leads_and_a_bias_is_found():
    result = analyse(with_issues({2: 1.0, 5: 1.0, 30: 20.0}), QUICK)
    rows = result.tables["own_comparison"].set_index("horizon_hours")
    assert rows["rmse"].to_dict() == pytest.approx({2: 1, 5: 1, 30: 20})
    assert "less error than the best model at 2 of the 3 leads" in result.findings[1]
    gain = 1 - rows.loc[5, "recalibrated_rmse"]
    assert gain > 0.6
    assert f"at 5 h ahead would have fallen by {gain:.0%} from correcting" in result.findings[2]


def test_a_correction_reads_no_error_after_its_origin():
    forecasts, at = (TRUTH + red_noise(len(TRUTH)))[:, None], np.arange(len(TRUTH))
    before, after = (as_it_goes(forecasts, y, at, 6) for y in (TRUTH, TRUTH + 50 * (at > 500)))
    assert np.flatnonzero(before != after)[0] == 507
