import numpy as np
import pytest

from components.wind.charts import wind as charts
from core import InputError
from tests.wind.winds import RADAR, analyse, long_frame, weibull_frame

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning", "error::UserWarning")

SPRING = weibull_frame()


def complete(frame, **settings):
    """A result whose every table, sentence and report figure could be made."""
    result = analyse(frame, **settings)
    result.tables.compute_all()
    assert 2 <= len(result.findings) <= 5
    assert "nan" not in " ".join(result.findings + result.notes).lower()
    assert len(charts.report_figures(result)) == 4
    return result


def test_all_calms():
    row = complete(SPRING.assign(wind_speed=0.0)).tables["seasonal_power_summary"].iloc[0]
    assert (row.capacity_factor, row.below_share, row.thin) == (0, 1, True)
    assert "no speed in range" in row.method_reason


@pytest.mark.parametrize("speeds", [[4.0, 4.0], [20.0, 20.0], [4.0, 20.0]])
def test_all_censored_gives_no_made_up_power(speeds):
    result = complete(SPRING.assign(wind_speed=np.resize(speeds, len(SPRING))), **RADAR)
    row = result.tables["seasonal_power_summary"].iloc[0]
    assert (row.method, row.censored_share, row.thin) == ("none", 1, True)
    assert np.isnan(row.capacity_factor)
    assert "No power can be estimated" in result.findings[0]


def test_one_season():
    result = complete(SPRING)
    summary = result.tables["variation_summary"].iloc[0]
    assert (summary.seasons_covered, summary.missing_seasons) == (1, "DJF JJA SON")
    assert "No year" in summary.trend_note
    assert "92 days that do not span the four seasons" in result.findings[0]
    assert "MWh" not in result.findings[0]


@pytest.mark.parametrize(("end", "note"), [("2021", "Only one year"), ("2022", "no interval")])
def test_one_or_two_years(end, note):
    summary = complete(weibull_frame("2020", end)).tables["variation_summary"].iloc[0]
    assert note in summary.trend_note
    assert np.isnan(summary.trend_lower_ms_per_year)


def test_bad_nodes_are_marked_and_the_others_come_out():
    spring = SPRING.assign(wind_direction=200.0)
    frame = long_frame(
        absent=spring.assign(wind_speed=np.nan),
        calm=spring.assign(wind_speed=0.0),
        good=spring,
        single=spring[:1],
    )
    result = complete(frame)
    rows = result.tables["seasonal_power_summary"].set_index("node_id")
    assert list(rows.thin) == [True, True, False, True]
    assert rows.method_reason["absent"] == "no readings"
    assert rows.season_year.dtype.kind == "i"
    alone = analyse(spring).tables["seasonal_power_summary"]
    assert rows.capacity_factor["good"] == alone.capacity_factor.item()
    assert len(result.tables["variation_summary"]) == 4
    assert any(text.startswith("absent") for text in result.warnings)


def test_no_usable_speed_at_all():
    with pytest.raises(InputError, match="no wind speed"):
        analyse(SPRING.assign(wind_speed=500.0))
