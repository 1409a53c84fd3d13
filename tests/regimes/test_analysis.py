import numpy as np
import pandas as pd
import pytest
from sklearn import metrics
from statsmodels.tsa.stattools import adfuller

from core import InputError, regimes
from core.cli import main
from tests.regimes.weathers import WEATHER, analysed, dataset, timeline, weather

FRAME, TRUTH = weather()


@pytest.fixture(scope="module")
def result():
    return analysed(FRAME)


def agreement(result, truth=TRUTH):
    labels = timeline(result)["unstable"]
    return (labels == truth[labels.index]).mean()


def test_planted_regimes_are_found_in_guessed_columns(result):
    assert agreement(result) > 0.93
    assert "well separated" in result.findings[1]
    assert "made from pressure_hpa (pressure), temperature_c" in " ".join(result.notes)
    assert "robustness" not in result.tables


@pytest.mark.filterwarnings("ignore:adfuller")
def test_the_checks_of_soundness(result):
    tables, hours = result.tables, timeline(result)
    scores = (metrics.silhouette_score, metrics.davies_bouldin_score)
    expected = [score(hours[["wsi"]], hours["unstable"]) for score in scores]
    assert tables["separation"]["value"][:2].tolist() == pytest.approx(expected)
    assert tables["bic"]["chosen"].idxmax() == tables["bic"]["bic"].idxmin() > 0
    assert len(tables["folds"]) == 5
    assert tables["folds"]["kappa"].min() > 0.8
    assert tables["labellers"]["labeller"].tolist() == ["hmm", "mixture", "ewma", "classifier"]
    assert len(tables["agreement"]) == 6
    assert tables["agreement"]["agreement"].min() > 0.75
    stationarity = adfuller(hours["wsi"], 24, autolag=None)[1]
    assert tables["assumptions"]["value"][0] == pytest.approx(stationarity, abs=0)


def test_labels_do_not_depend_on_seed_column_order_or_units(result):
    frame = FRAME.assign(pressure_at_sea_hpa=FRAME["humidity_pct"] + 950)
    for other in (
        analysed(frame, seed=7),
        analysed(frame.iloc[:, ::-1], seed=12345),
        analysed(FRAME.assign(temperature_c=1.8 * FRAME["temperature_c"] + 32)),
    ):
        assert timeline(other)["unstable"].equals(timeline(result)["unstable"])


def test_once_a_column_is_named_no_other_is_guessed():
    named = analysed(FRAME, pressure="pressure_hpa", humidity="humidity_pct")
    assert named.tables["features"]["column"].tolist() == ["pressure_hpa", "humidity_pct"]


def test_prepared_features_enter_with_their_sign():
    noise = np.random.default_rng(0).normal(scale=0.3, size=(2, len(TRUTH)))
    frame = pd.DataFrame({"gusts": TRUTH + noise[0], "calm": noise[1] - TRUTH})
    assert agreement(analysed(frame, feature="gusts", negative_feature="calm")) > 0.93
    assert agreement(analysed(frame, feature="calm", negative_feature="gusts")) < 0.07


def test_faster_data_on_a_local_clock_give_the_same_labels(result):
    times = pd.date_range(FRAME.index[0], periods=4 * len(FRAME), freq="15min", name="time")
    faster = FRAME.reindex(times, method="ffill").tz_convert("Asia/Kolkata")
    pd.testing.assert_frame_equal(timeline(analysed(faster)), timeline(result), atol=1e-6)


def test_a_constant_feature_is_left_out_and_named():
    found = analysed(FRAME.assign(humidity_pct=50.0))
    assert "humidity_pct is constant or empty" in found.warnings[0]
    assert timeline(found).equals(timeline(analysed(FRAME.drop(columns="humidity_pct"))))


def test_rain_that_is_nearly_all_zeros_does_not_take_over():
    rain = np.zeros(len(FRAME))
    rain[[500, 501, 1700, 2000]] = [3, 8, 0.2, -7.9]
    found = analysed(FRAME.assign(rain_mm=rain))
    assert found.tables["features"]["scaled_by"].iloc[-1] == "standard deviation"
    assert "Negative values of rain_mm treated as missing: 1." in found.notes
    assert agreement(found) > 0.93


def test_one_faulty_value_does_not_become_the_regime(result):
    frame = FRAME.copy()
    frame.loc[frame.index[700], "pressure_hpa"] = 500
    found = analysed(frame)
    assert agreement(found, timeline(result)["unstable"]) > 0.98
    assert "In 2 hours, the feature of pressure_hpa is capped" in " ".join(found.notes)


def test_a_gap_has_no_labels_and_many_gaps_are_warned_of():
    found = analysed(FRAME.drop(FRAME.index[500:900]))
    assert not timeline(found).index.isin(FRAME.index[500:903]).any()
    assert "406 of 2,880" in " ".join(found.notes)
    assert agreement(found) > 0.93
    assert "Gaps cut" not in " ".join(found.warnings)
    ragged = analysed(FRAME.drop(FRAME.index[::30]))
    assert "Gaps cut" in " ".join(ragged.warnings)


def test_without_regimes_the_robustness_table_is_still_written():
    a, b = np.random.default_rng(0).normal(size=(2, len(FRAME)))
    frame = FRAME.assign(a=a, b=b)
    found = analysed(frame, feature=("a", "b"), observed="power_mw", forecast="sharp_mw")
    assert "no distinct regimes" in found.findings[0]
    assert "not compared" in found.warnings[0]
    row = found.tables.compute_all()[0]["robustness"].iloc[0]
    assert row.mae_stable == pytest.approx((frame["sharp_mw"] - frame["power_mw"]).abs().mean())
    assert row[["mae_unstable", "rpd_pct", "p_value"]].isna().all()


def test_stations_are_pooled_or_chosen(result):
    stations = pd.concat([FRAME.assign(site="a"), weather(seed=3)[0].assign(site="b")])
    pooled, alone = analysed(stations), analysed(stations, site="b")
    first, second = timeline(result)["wsi_hourly"], timeline(alone)["wsi_hourly"]
    np.testing.assert_allclose(timeline(pooled)["wsi_hourly"], (first + second) / 2)
    assert pooled.tables["station_correlation"]["correlation"][0] == pytest.approx(
        first.corr(second)
    )
    assert "share little weather" in " ".join(pooled.warnings)


@pytest.mark.parametrize(("label", "offset"), [("start", "30min"), ("end", "-30min")])
def test_a_moment_gets_the_label_of_the_hour_that_holds_it(label, offset):
    found = regimes.analyse(dataset(FRAME, label=label))
    at = regimes.unstable_at(found, FRAME.index + pd.Timedelta(offset))
    assert at.iloc[:3].isna().all()
    assert at.iloc[3:].tolist() == timeline(found)["unstable"].tolist()


@pytest.mark.parametrize(
    ("frame", "settings", "message"),
    [
        (FRAME[["pressure_hpa"]], {}, "only 'pressure_hpa' was found"),
        (FRAME.iloc[::3], {}, "step of 3 h"),
        (FRAME.iloc[:100], {}, "at least 7 days"),
        (FRAME[WEATHER] * 0 + 5, {}, "two features that vary"),
        (FRAME, {"pressure": "pressure_hpa", "rain": "pressure_hpa"}, "two features"),
        (FRAME, {"pressure": "barometer"}, "barometer"),
        (FRAME, {"forecast": "sharp_mw"}, "--observed"),
        (FRAME, {"site": "north"}, "No station is 'north'"),
    ],
)
def test_unsuitable_input_names_its_cause(frame, settings, message):
    with pytest.raises(InputError, match=message):
        analysed(frame, **settings)


def test_the_command_takes_forecasts_from_a_second_file(tmp_path):
    files = [tmp_path / "weather.csv", tmp_path / "power.csv"]
    FRAME[WEATHER].to_csv(files[0])
    FRAME.drop(columns=WEATHER).tz_convert("Europe/Berlin").to_csv(files[1])
    flags = "--pressure pressure_hpa --temperature temperature_c --wind-speed wind_speed_ms "
    flags += "--observed power_mw --forecast sharp_mw --forecast steady_mw"
    assert main(["regimes", *map(str, files), *flags.split(), "--out", str(tmp_path / "out")]) == 0
    hours = pd.read_csv(tmp_path / "out/timeline.csv", index_col="time", parse_dates=True)
    table = pd.read_csv(tmp_path / "out/robustness.csv", index_col="model")
    errors = (FRAME["sharp_mw"] - FRAME["power_mw"]).abs().groupby(hours["unstable"]).mean()
    assert hours.groupby("unstable")["wsi"].mean().is_monotonic_increasing
    assert table.loc["sharp_mw", ["mae_stable", "mae_unstable"]].tolist() == pytest.approx(
        errors.tolist()
    )
    assert table["rpd_pct"]["sharp_mw"] > 80
    assert table["p_value"]["sharp_mw"] < 0.05 < table["p_value"]["steady_mw"]
