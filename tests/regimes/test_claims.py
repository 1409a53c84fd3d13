"""What the findings claim: rarely where it is not so, and as the tables have it."""

import re
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from core import InputError, regimes
from core.data import read
from core.regimes import robustness
from core.stability.labels import Labeller
from tests.regimes.weathers import analysed, autoregressive, dataset, hours, weather

CASES = Path(__file__).parents[1] / "cases" / "findings"


def noise(days, seed):
    """Weather without regimes, and an output that is its wind."""
    rng, count = np.random.default_rng(seed), 24 * days
    wind = 8 + 1.5 * autoregressive(rng, count, 0.95)
    columns = {
        "pressure_hpa": 1010 + 8 * autoregressive(rng, count, 0.99),
        "temperature_c": 10 + 3 * autoregressive(rng, count, 0.95),
        "wind_speed_ms": wind,
        "power_kw": 100 * wind,
    }
    return dataset(pd.DataFrame(columns, hours(count)))


def test_noise_is_seldom_called_separated_and_planted_spells_always():
    runs = [regimes.analyse(noise(days, seed)) for days in (30, 120) for seed in range(13)]
    assert sum("well separated" in " ".join(each.findings) for each in runs) <= 2
    assert "well separated" in analysed(weather()[0]).findings[1]


def test_references_are_not_blamed_for_the_change_that_labels_them():
    data = read(CASES / "weather_with_no_regimes.csv")
    result = robustness.analyse(data)
    assert result.findings[0].startswith("No evidence")
    assert "one-sided" in result.findings[0]
    assert "not clearly distinct" in result.findings[-1]
    circular = robustness.analyse(data, robustness.Settings(label_at="target"))
    assert circular.tables["robustness"]["rpd_pct"].median() > 25
    assert "by construction" in " ".join(circular.warnings)


def test_real_spells_can_be_known_beforehand():
    frame = weather(240)[0]
    frame = frame.drop(columns=["sharp_mw", "steady_mw"]).assign(power_mw=frame["wind_speed_ms"])
    assert robustness.analyse(dataset(frame)).findings[0].startswith("Errors are larger after")


def test_a_label_at_issue_does_not_follow_the_hours_after_it():
    index = analysed(weather()[0]).tables["timeline"].set_index("time")["wsi_hourly"]
    calm = index.rolling(30).max().idxmin()
    stormy = index.copy()
    stormy[calm + pd.Timedelta("1h") : calm + pd.Timedelta("12h")] = 3
    labels = Labeller(stormy).beforehand(3, 6).label(regimes.Settings()).unstable
    assert not labels[calm - pd.Timedelta("3h") : calm + pd.Timedelta("3h")].any()
    assert labels[calm + pd.Timedelta("10h")]


def test_too_few_days_is_not_called_no_evidence():
    settings = robustness.Settings(observed="power_mw", forecast=("alpha", "beta"))
    said = robustness.analyse(
        read(CASES / "robustness_35_days_two_forecasts.csv"), settings
    ).findings
    assert said[0].startswith("Too few days")
    assert said[0].endswith("needs 41 days and has 35.")


def test_a_forecast_of_something_else_gets_no_verdict():
    frame = weather()[0].assign(other_mw=lambda frame: 5 * frame["power_mw"])
    result = robustness.analyse(
        dataset(frame), robustness.Settings(observed="power_mw", forecast=("other_mw",))
    )
    assert result.findings[0].startswith("There is no verdict")
    assert "rpd_pct" not in [each.name for each in result.figures]


def numbers(sentence):
    return [
        float(each.replace(",", "")) for each in re.findall(r"(?<![\w.])-?\d[\d,]*\.?\d*", sentence)
    ]


def test_the_sentences_and_figures_are_those_of_the_hourly_rows():
    settings = robustness.Settings(observed="power_mw", forecast=("steady_mw", "sharp_mw"))
    result = robustness.analyse(dataset(weather()[0]), settings)
    errors = result.tables["errors"]
    best = errors.groupby("model")["abs_error"].mean().idxmin()
    stable, unstable = errors[errors["model"] == best].groupby("unstable")["abs_error"].mean()
    increase = 100 * (unstable / stable - 1)
    assert f": {best}, the most accurate" in result.findings[0]
    assert numbers(result.findings[0])[:3] == pytest.approx([increase, unstable, stable], rel=0.01)
    flags = result.tables["timeline"]["unstable"]
    assert [each.value for each in result.figures] == pytest.approx(
        [stable, unstable, increase, flags.mean()]
    )
    spells = flags.groupby((flags != flags.shift()).cumsum()).agg(["first", "size"])
    lengths = spells.groupby("first")["size"].mean()
    said = numbers(result.findings[-1])
    assert said == pytest.approx(
        [100 * flags.mean(), len(flags), lengths[True], lengths[False]], abs=0.51
    )
    assert "steady_mw degrades least" in result.findings[3]
    assert "trust sharp_mw in stable weather and steady_mw in unstable" in result.findings[2]


def test_the_least_settled_month_is_the_tables():
    result = analysed(weather()[0])
    timeline = result.tables["timeline"]
    shares = timeline.groupby(timeline["time"].dt.month_name())["unstable"].mean()
    assert result.findings[2].startswith(f"{shares.idxmax()} was the least settled")
    assert f"and {shares.idxmin()} the most" in result.findings[2]


def test_the_classifier_can_give_the_labels():
    frame, truth = weather()
    timeline = analysed(frame, labeller="classifier").tables["timeline"].set_index("time")
    assert (timeline["unstable"] == truth[timeline.index]).mean() > 0.85


def test_any_accuracy_limit():
    def passing(limit):
        settings = {"observed": "power_mw", "forecast": ("sharp_mw", "steady_mw"), "capacity": 1000}
        table = analysed(weather()[0], accuracy_limit=limit, **settings).tables["robustness"]
        return list(table["passes_limit"]), list(table["mae"] <= 10 * float(limit.strip("%")))

    found, expected = passing("1.15%")
    assert found == expected == [True, False]
    with pytest.raises(InputError, match="per cent of capacity"):
        regimes.Settings(accuracy_limit="tight")


def test_the_mixed_model_finds_planted_seasons_and_sites():
    rng, time = np.random.default_rng(0), hours(24 * 120)
    rows = pd.concat(
        pd.DataFrame(
            {
                "day": time.floor("D"),
                "hour": time.hour,
                "model": "m",
                "site": site,
                "wsi": rng.random(len(time)),
            }
        )
        .assign(season=np.where(time.month < 3, "DJF", "MAM"))
        .assign(
            abs_error=lambda d, lift=lift: (
                5 + lift + d.wsi + 2 * (d.season == "MAM") + autoregressive(rng, len(time), 0.5)
            )
        )
        for site, lift in (("a", 0), ("b", 3))
    )
    found = regimes.fit_mixed_model(rows).coefficients.set_index("term")["estimate"].to_dict()
    assert found == pytest.approx(
        {"intercept": 5, "wsi": 1, "season[MAM]": 2, "site[b]": 3}, abs=0.15
    )


def test_several_stations_get_a_term_each():
    frame = weather(60)[0]
    both = pd.concat(
        [frame.assign(station="a"), frame.assign(station="b", sharp_mw=frame["sharp_mw"] + 40)]
    )
    terms = analysed(both, observed="power_mw", forecast=("sharp_mw",)).tables["mixed_model"]
    assert terms.set_index("term")["estimate"]["site[b]"] > 25
