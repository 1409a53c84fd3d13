"""The long-term yield, on made-up wind whose truth is known, and against brightwind's values."""

import numpy as np
import pandas as pd
import pytest
from scipy.signal import lfilter

from core import InputError
from core.data import ReadOptions, Upload, from_frame, read
from core.wind import longterm

TIME = pd.date_range("2005-01-01", "2020-12-31 23:00", freq="h", tz="UTC", name="time")
CURVE = "speed,power_kw\n3,0\n12,2000\n25,2000"
SETTINGS = longterm.Settings(power_curve=CURVE)


def winds(seed=0, noise=1.5):
    rng = np.random.default_rng(seed)
    east, north, local = lfilter([0.2], [1, -0.98], rng.normal(size=(3, len(TIME))))
    reference = 5 * np.hypot(east, north) * np.where(TIME.year == 2019, 1.1, 1)
    site = 1.2 * reference + noise * (0.4 * local + 0.9 * rng.normal(size=len(TIME)))
    return pd.Series(site.clip(0), TIME), pd.Series(reference, TIME)


SITE, REFERENCE = winds()


def analysed(site=SITE["2019":"2019"], reference=REFERENCE, **changes):
    frame = pd.DataFrame({"ws_80m": site, "wind_speed_50m": reference})
    return longterm.analyse(from_frame(frame), longterm.Settings(power_curve=CURVE, **changes))


def figure(result, name):
    return next((each.value for each in result.figures if each.name == name), None)


@pytest.fixture(scope="module")
def result():
    return analysed(other_loss_pct=10)


def test_a_windy_year_is_corrected_to_the_true_mean_and_energy(result):
    assert result.settings.reference == "wind_speed_50m"
    assert figure(result, "mean_speed_ms") > 1.03 * SITE.mean()
    assert figure(result, "long_term_mean_speed_ms") == pytest.approx(SITE.mean(), rel=0.01)
    gross = np.interp(SITE, [3, 12, 25], [0, 2000, 2000], right=0).mean() * 8.76
    assert result.tables["losses"]["energy_mwh"].iloc[0] == pytest.approx(gross, rel=0.02)
    assert figure(result, "p50_mwh") == pytest.approx(gross * 0.97 * 0.98 * 0.9, rel=0.02)
    assert not result.warnings


def test_p90_follows_from_the_budget(result):
    def energy(speeds):
        return pd.Series(np.interp(speeds, [3, 12, 25], [0, 2000, 2000], right=0), TIME)

    sensitivity = 100 * (energy(SITE * 1.01).mean() / energy(SITE).mean() - 1)
    yearly = energy(SITE).groupby(TIME.year).mean()
    spread = yearly.std() / yearly.mean()
    table = result.tables["exceedance"].set_index("years")
    for years in (1, 10, 20):
        squares = sensitivity**2 * (0.02**2 + 0.02**2) + spread**2 * (1 / 16 + 1 / years)
        sigma = np.sqrt(squares + 0.05**2 + 0.02**2)
        share = table["p90_mwh"][years] / table["p50_mwh"][years]
        assert share == pytest.approx(1 - 1.2816 * sigma, abs=0.006)
    variances = (table["uncertainty_pct"] / 100) ** 2
    assert (variances[1] - variances[10]) / (variances[10] - variances[20]) == pytest.approx(18)
    assert f"or {table['p50_mwh'][1] / (2 * 8760):.0%} of the rating" in result.findings[0]
    assert f"at least {table['p90_mwh'][1]:,.0f} MWh in nine years" in result.findings[0]
    assert f"deliver {table['p50_mwh'][1]:,.0f} MWh" in result.findings[0]


@pytest.mark.parametrize(
    ("site", "reason"),
    [(SITE["2019-01":"2019-04"], "needs six months"), (winds(1)[0]["2019":"2019"], "too poor")],
)
def test_without_evidence_the_result_says_why(site, reason):
    found = analysed(site)
    assert reason in found.findings[0]
    assert [each.name for each in found.figures] == ["mean_speed_ms"]
    assert "exceedance" not in found.tables


@pytest.mark.parametrize(
    "course", [np.linspace(1.1, 0.9, len(TIME)), np.where(TIME.year < 2012, 1.15, 1)]
)
def test_a_drifting_reference_is_named_and_widens_the_interval(course, result):
    found = analysed(reference=REFERENCE * course)
    assert "'wind_speed_50m' drifts down" in found.warnings[0]
    lower, upper = found.details.interval
    assert lower < SITE.mean() < upper
    assert upper - lower > 1.5 * np.ptp(result.details.interval)


def test_a_wrong_clock_is_reported_and_costs_no_energy(result):
    late = analysed(SITE.shift(3)["2019":"2019"], other_loss_pct=10)
    assert "wind 3 h later" in " ".join(late.notes)
    assert figure(late, "p50_mwh") == pytest.approx(figure(result, "p50_mwh"), rel=0.005)


def test_a_short_record_needs_a_reference_and_a_long_one_is_its_own():
    with pytest.raises(InputError, match="needs a reference"):
        longterm.analyse(from_frame(SITE["2019":].rename("ws_80m")))
    own = longterm.analyse(from_frame(SITE.rename("ws_80m")), SETTINGS)
    assert figure(own, "long_term_mean_speed_ms") == pytest.approx(SITE.mean(), rel=0.002)


def test_a_reference_stays_whole_beside_a_file_of_sites():
    sites = pd.concat(SITE["2019":"2019"].rename("ws_80m").to_frame().assign(site=n) for n in "ab")
    files = [("sites", sites), ("reference", REFERENCE.to_frame("wind_speed_50m"))]
    data = read([Upload(name, frame.to_parquet()) for name, frame in files])
    found = longterm.analyse(data, longterm.Settings(site="b"))
    assert len(found.tables["years"]) == 16


@pytest.mark.field
def test_the_daily_regression_is_brightwinds(field):
    folder = field / "data"
    files = [
        folder / f"mast_{n}.parquet" for n in ("three_heights_10min", "reference_merra2_hourly")
    ]
    settings = longterm.Settings(
        column=("Spd80mN",), exclusions=(folder / "mast_cleaning_log.csv").read_text()
    )
    fit = (
        longterm.analyse(read(files, ReadOptions(label="start")), settings)
        .tables["methods"]
        .iloc[0]
    )
    found = fit[["slope", "offset_ms", "r_squared", "long_term_mean_ms"]].tolist()
    assert found == pytest.approx([1.04041, -0.42536, 0.89505, 7.592], abs=0.003)
    assert fit["days"] == pytest.approx(509, abs=1)
