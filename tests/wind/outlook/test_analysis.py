import re

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from core import InputError
from core.data import from_frame, read
from core.wind import outlook
from core.wind.outlook.backtest import p_value_of_lead
from tests.wind.winds import CURVE, long_frame, seasonal_frame

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning", "error::UserWarning")

WIND = seasonal_frame(3)


def analyse(frame, progress=lambda *_: None, **settings):
    given = {"power_curve": CURVE, "height": 10, "order_search": "stepwise", "processes": 1}
    return outlook.analyse(from_frame(frame), outlook.Settings(**given | settings), progress)


@pytest.fixture(scope="module")
def mixed():
    longer = seasonal_frame(5)
    month = longer.time.dt.strftime("%Y-%m")
    gappy = longer[~(month.between("2012-06", "2012-07") | month.between("2013-07", "2014-02"))]
    frame = long_frame(
        absent=WIND.assign(wind_speed=np.nan),
        calm=WIND.assign(wind_speed=0.0),
        gappy=gappy,
        short=WIND[:800],
    )
    return analyse(frame)


def test_every_node_has_an_outlook_or_a_marked_row(mixed):
    statuses = mixed.tables["time_series_summary"].groupby("node_id").status.agg(list)
    assert statuses.to_dict() == {
        "absent": ["no data"],
        "calm": ["did not converge", "did not converge", "fitted"],
        "gappy": ["fitted", "fitted", "fitted", "too short"],
        "short": ["too short"],
    }
    assert set(mixed.tables["outlook"].node_id) == {"calm", "gappy"}
    said = " ".join(mixed.findings + mixed.notes)
    assert "No outlook for absent and short" in said
    assert "SARIMA did not converge and was skipped for calm" in said
    assert "gappy (after June 2013)" in said
    assert "nan" not in said.lower()


def test_filled_months_are_flagged_and_never_scored(mixed):
    filled = mixed.tables["monthly_series"].query("gap_filled").period_start
    assert list(filled.dt.strftime("%Y-%m")) == ["2012-06", "2012-07"]
    scored = mixed.tables["backtest_forecasts"].query("node_id == 'gappy'")
    assert len(scored)
    assert not scored.period_start.isin(filled).any()


def test_the_lowest_backtest_error_wins(mixed):
    rows = mixed.tables["time_series_summary"].query("node_id == 'gappy' and status == 'fitted'")
    made = mixed.tables["backtest_forecasts"].query("node_id == 'gappy'")
    errors = ((made.forecast_kw - made.observed_kw) ** 2).groupby(made.model).mean() ** 0.5
    assert rows.set_index("model").rmse_kw.to_dict() == pytest.approx(errors.to_dict())
    assert rows.model[rows.chosen].item() == errors.idxmin()
    ahead = mixed.tables["outlook"].query("node_id == 'gappy'")
    assert set(ahead.model) == {errors.idxmin()}


def test_a_lead_over_climatology_is_judged_by_a_paired_test_of_the_months(mixed):
    made = mixed.tables["backtest_forecasts"].query("node_id == 'gappy'")
    squares = (made.forecast_kw - made.observed_kw) ** 2
    monthly = squares.groupby([made.model, made.period_start]).mean()
    test = stats.ttest_rel(monthly["sarima"], monthly["climatology"], alternative="less")
    assert p_value_of_lead(made, "sarima", "climatology") == pytest.approx(test.pvalue)
    assert "no model clearly beat" in mixed.findings[1]


def test_a_steep_trend_beats_climatology():
    frame = seasonal_frame(5)
    frame["wind_speed"] *= np.linspace(0.5, 1.2, len(frame))
    assert re.search("(SARIMA|Holt-Winters) beat", analyse(frame).findings[1])


def test_forecasts_stay_between_zero_and_the_rating(mixed):
    ahead = mixed.tables["candidate_outlooks"].assign(zero=0, rated=1000)
    ordered = ahead[["zero", "lower_kw", "forecast_kw", "upper_kw", "rated"]]
    assert (np.diff(ordered) >= 0).all()


def test_parallel_nodes_equal_one_node_alone_and_report_progress():
    frame, shares = long_frame(a=WIND, b=seasonal_frame(3, seed=1)), []
    both = analyse(frame, lambda share, _: shares.append(share), processes=2).tables["outlook"]
    alone = analyse(frame, site="b").tables["outlook"]
    pd.testing.assert_frame_equal(both[both.node_id == "b"].reset_index(drop=True), alone)
    assert shares == sorted(set(shares))
    assert shares[-1] == 1


def test_a_long_span_with_no_long_stretch_is_explained():
    longer = seasonal_frame(4)
    with pytest.raises(InputError, match="longest such stretch is 24 months"):
        analyse(longer[longer.time.dt.year != 2011])


def test_a_wholly_censored_series_is_explained():
    with pytest.raises(InputError, match="speed within the limits"):
        analyse(WIND.assign(wind_speed=4.0), lower_limit=5.7)


def test_an_unknown_site_is_named():
    with pytest.raises(InputError, match="'c'"):
        analyse(long_frame(a=WIND, b=WIND), site="c")


@pytest.mark.field
def test_the_backtest_on_the_buoys(field):
    dataset = read(field / "data" / "buoys_wind_hourly.parquet")
    settings = outlook.Settings(height=5, surface="sea", order_search="stepwise", processes=1)
    scores = outlook.analyse(dataset, settings).tables["backtest"].set_index("model")
    assert list(scores.index) == ["sarima", "holt_winters", "climatology"]
    assert scores.interval_coverage.between(0.85, 0.95).all()
    assert (scores.rmse_kw < 0.1 * 5000).all()
