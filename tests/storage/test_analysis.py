import re

import numpy as np
import pandas as pd
import pytest

from core import InputError
from core.cli import main
from core.data import ReadOptions, from_frame
from core.storage import Settings, analyse, level_text
from tests.ramps.plants import cloudy, dataset_of, frame_of, gusty, plant

QUICK = {"population": 32, "generations": 3}
VALUES = cloudy(days=30)


def run(values, step="1min", **settings):
    return analyse(plant(values, step), Settings(**QUICK | settings))


@pytest.fixture(scope="module")
def result():
    return run(VALUES, capacity=1000, target=0.995)


def test_the_command_keeps_its_contract(tmp_path):
    frame_of("1min", a_kw=gusty(3000), b_kw=1.0).to_csv(tmp_path / "in.csv", index=False)
    flags = "--column a_kw --capacity 1000 --ramp-limit 0.05 --interval-s 60 --target 0.99"
    line = ["storage", str(tmp_path / "in.csv"), *flags.split(), "--generations", "2"]
    assert not main([*line, "--out", str(tmp_path / "out")])
    front, schedule, alone = (
        pd.read_csv(tmp_path / "out" / f"{name}.csv")
        for name in ("front", "schedule", "uncontrolled")
    )
    assert " ".join(list(front)[:6]) == (
        "battery_power battery_energy_h compliance energy_lost later_compliance recommended"
    )
    assert " ".join(list(schedule)[:6]) == "time available delivered battery curtailed stored"
    for row, column in ((front[front["recommended"]], "delivered"), (alone, "available")):
        kept = schedule[column].diff().abs() <= 50.001
        assert row["compliance"].item() == pytest.approx(kept[1:2100].mean(), abs=1e-5)
        assert row["later_compliance"].item() == pytest.approx(kept[2100:].mean(), abs=1e-5)


def test_the_front_starts_from_doing_nothing_and_no_plan_beats_another(result):
    front = result.tables["front"]
    losses = front[["battery_power", "battery_energy_h", "energy_lost", "breaches"]].to_numpy()
    assert list(losses[0]) == [0, 0, 0, result.tables["uncontrolled"].at[0, "breaches"]]
    np.testing.assert_array_equal((losses[:, None] <= losses).all(axis=2), np.eye(len(front)))
    reaching = front[front["compliance"] >= 0.995]
    assert front.loc[front["recommended"], "yearly_cost"].item() == reaching["yearly_cost"].min()
    assert (front["breaches"] == 0).any()


def test_money_by_hand(result):
    plan, earlier = result.tables["recommended"].iloc[0], result.tables["schedule"][: 21 * 1440]
    kw = 1000 * plan["battery_power"]
    kwh = max(1000 * plan["battery_energy_h"], kw / 4)
    lost_mwh = plan["energy_lost"] * earlier["available"].sum() / 60_000 * 365.25 / 21
    assert (plan["battery_mw"], plan["battery_mwh"]) == pytest.approx((kw / 1000, kwh / 1000))
    assert plan["yearly_cost"] == pytest.approx((150 * kw + 400 * kwh) / 15 + 60 * lost_mwh)
    assert plan["battery_cost"] == pytest.approx(150 * kw + 400 * kwh)
    discharged = earlier["battery"].clip(lower=0).sum() / 60
    assert plan["cycles_per_year"] == pytest.approx(discharged / kwh * 365.25 / 21)


def test_every_sentence_is_true_of_the_tables(result):
    schedule, plan = result.tables["schedule"], result.tables["recommended"].iloc[0]
    change = schedule["available"].diff()[schedule["scored"]]
    breaches, later = (change.abs() > 100).sum(), schedule[21 * 1440 :].query("scored")
    rises, textbook, foresight = (row for _, row in result.tables["yardsticks"].iterrows())
    first, alone, check, cost, others = result.findings
    assert f"(10% of capacity in 1 min) {breaches / 30:.0f} times a day" in first
    assert f"battery of {plan['battery_mw']:.3g} MW and {plan['battery_mwh']:.3g} MWh" in first
    assert f"in {1 - breaches / len(change):.1%} of daylight steps" in alone
    worst = f"{schedule.at[change.idxmin(), 'time']:%Y-%m-%d %H:%M} UTC"
    assert f"fall in 1 min is {-change.min() / 1000:.0%} of capacity ({worst})" in alone
    assert f"worst rise {change.max() / 1000:.0%} (" in alone
    assert f"battery costs {float(format(plan['battery_cost'], '.3g')):,.0f} EUR" in cost
    assert f"makes {plan['cycles_per_year']:,.0f} full cycles" in cost
    assert f"loses {rises['energy_lost']:.1%} of the energy." in others
    kept = 1 - later["breach"].mean()
    assert f"{'reaches' if kept >= 0.995 else 'misses'} the target, with {kept:.2%}" in check
    assert f"loses {plan['energy_lost']:.1%}" in cost
    assert f"together {float(format(plan['yearly_cost'], '.3g')):,.0f} EUR a year" in cost
    assert f"alone gives {rises['compliance']:.1%}" in others
    assert f"needs a battery of {textbook['battery_mw']:.3g} MW" in others
    assert f"and lose {foresight['energy_lost']:.1%}" in others
    assert [each.value for each in result.figures] == pytest.approx(
        [breaches / 30, plan["battery_mw"], plan["battery_mwh"], plan["yearly_cost"]]
    )
    for name in ("by_month", "by_hour", "by_day"):
        assert result.tables[name][["falls", "rises"]].sum().tolist() == [
            (change < -100).sum(),
            (change > 100).sum(),
        ]


def test_the_search_does_not_see_the_later_part():
    values = gusty(3000)
    one, other = (
        run(each, ramp_limit=0.05).tables["front"]
        for each in (values, np.r_[values[:2100], 2 * gusty(900, seed=1)])
    )
    seen = [name for name in one if not name.startswith(("later_", "overall_"))]
    pd.testing.assert_frame_equal(one[seen], other[seen])
    assert not one.equals(other)


def test_a_plant_that_complies_needs_nothing():
    result = run(500 + gusty(3000) / 100)
    assert "needs no battery and no control" in result.findings[0]
    assert result.tables["front"][["battery_power", "curtails"]].to_numpy().tolist() == [[0, 0]]


def test_slow_data_say_first_that_they_cannot_show_the_rule():
    first = run(gusty(2000), "10min").findings[0]
    assert first.startswith("Data every 10 min cannot show whether a limit per 1 min is kept")
    assert "10% of capacity in 10 min" in first


def test_fast_data_count_an_interval_out_of_the_limit_as_one_breach():
    steps = np.repeat(np.tile([300.0, 600], 24), 360)
    alone = run(steps, "10s", capacity=1000).tables["uncontrolled"].iloc[0]
    assert alone["overall_breaches_per_day"] == pytest.approx(47 / 2)


def test_nights_that_the_logger_left_out_still_count_as_time(result):
    frame = frame_of("1min", power_kw=VALUES).query("power_kw > 0")
    other = analyse(dataset_of(frame), result.settings)
    assert other.figures[0].value == pytest.approx(result.figures[0].value, rel=0.03)


def test_a_short_record_gets_no_advice():
    result = run(gusty(600), ramp_limit=0.02)
    assert "which the record lacks" in result.findings[0]
    assert [each.name for each in result.figures] == ["compliance", "breaches"]


def test_irradiance_is_named_and_a_plant_size_smooths_it():
    data = dataset_of(frame_of("1min", ghi=1.2 * cloudy(days=3)))
    point, field = (analyse(data, Settings(plant_mw=mw, **QUICK)) for mw in (None, 200))
    assert "pyranometer" in point.warnings[0]
    assert point.tables["schedule"]["available"].max() == 1000
    assert any("Output is modelled" in note for note in field.notes)
    assert (
        field.tables["worst"].at[0, "change_pct"] > 0.8 * point.tables["worst"].at[0, "change_pct"]
    )
    plan = field.tables["recommended"].iloc[0]
    assert plan["battery_mw"] == pytest.approx(200 * plan["battery_power"])


def test_throwing_the_energy_away_is_no_cure():
    result = run(cloudy(days=4), rule="mean", tolerance=0.001, target=1)
    assert result.findings[0].count("No plan found reaches the target") == 1
    assert result.tables["front"]["energy_lost"].max() > 0.5
    assert result.tables["recommended"].at[0, "energy_lost"] <= 0.25


def test_without_curtailment_nothing_is_spilt():
    result = run(gusty(3000), curtailment=False, ramp_limit=0.05)
    assert not result.tables["front"]["curtails"].any()


@pytest.mark.parametrize(
    ("share", "text"), [(0.99896, "99.896%"), (0.99999, "99.999%"), (1, "100%"), (0.944, "94.4%")]
)
def test_a_near_miss_is_not_rounded_up(share, text):
    assert level_text(share, 0.999) == text


@pytest.mark.parametrize(
    ("values", "message"), [(gusty(15), "too short"), (np.zeros(900), "standstill")]
)
def test_unsuitable_data_get_a_message(values, message):
    with pytest.raises(InputError, match=message):
        run(values, capacity=1000)


@pytest.mark.field
def test_the_reference_figures_at_lyngby(field):
    frame = pd.read_parquet(field / "data" / "lyngby_ghi_1min.parquet")
    tables = analyse(from_frame(frame[frame["time"].dt.year == 2017], ReadOptions())).tables
    front, (rises, _, foresight) = tables["front"], tables["yardsticks"].itertuples()
    assert tables["uncontrolled"].at[0, "overall_breaches"] == pytest.approx(13_970, abs=5)
    assert rises.overall_breaches == pytest.approx(5390, abs=5)
    assert rises.overall_energy_lost == pytest.approx(0.036, abs=0.002)
    assert foresight.overall_energy_lost == pytest.approx(0.056, abs=0.002)
    small = front.query(
        "overall_breaches == 0 and battery_energy_h <= 0.05 and battery_power < 0.7"
    )
    assert small["overall_energy_lost"].min() < 0.015


def test_on_data_faster_than_the_interval_the_answer_is_a_time_and_no_count():
    # Ten steps a day, each of which keeps the change over a minute too large for a minute.
    values = np.tile(np.repeat([300.0, 700.0], 864), 10)
    found = run(values, "10s", capacity=1000, source="wind")
    assert re.search(r"in 1 min\) for 9\.5 min a day in all", found.findings[0])


def test_a_plan_that_fails_on_later_data_says_so_in_the_answer():
    values = np.r_[
        np.tile(np.repeat([400.0, 550.0], 60), 42), np.tile(np.repeat([0, 1000.0], 60), 18)
    ]
    found = run(values, source="wind")
    assert "On later data, it keeps only" in found.findings[0]
    assert any("later reaches 1,000" in each for each in found.warnings)
