import math

import numpy as np
import pandas as pd
import pytest

from core import InputError
from core.scheduler import (
    Plan,
    Settings,
    build_plant,
    measure,
    schedule_table,
    simulate,
    tolerance_curve,
)
from tests.scheduler.farms import INSTANT, dataset_of, gusty

PLAN = Plan(0.25, 4, 0.1)
UNTOUCHED = Plan(0, 12, 0)


def small_plant(each_unit, **changes):
    """Four equal units at 10 s with a reference of four steps. Steady rows pad the series."""
    padded = [*each_unit, *[each_unit[-1]] * 30]
    settings = {"units": 4, "window_s": 40, "hold_s": 0, "capacity": 400, "predictor": "none"}
    return build_plant(dataset_of(4 * np.array(padded)), Settings(**settings | INSTANT | changes))


def test_a_case_worked_by_hand():
    # One of four units is on standby, two are base units, and the band is q ± 10%.
    #  t  each  on   P    q       decision
    #  2  100   3   300  300
    #  3   75   3   225  281.25   under 253.1: start one (300)
    #  4   75   4   300  281.25   three would give 225: stay
    #  5   75   4   300  281.25
    #  6  150   4   600  356.25   over 391.9: shed two (300 is 21 under, 450 is 58 over)
    #  7  150   2   300  375      under 337.5 by 37.5, and 450 is as far over: stay
    #  8  130   2   260  365      under 328.5: start one (390)
    #  9  130   3   390  387.5
    plant = small_plant([100, 100, 100, 75, 75, 75, 150, 150, 130, 130], tolerance=0.15)
    run = simulate(plant, Plan(0.25, 2, 0.1), steps=10)
    assert run.online.tolist() == [3, 3, 3, 3, 4, 4, 4, 2, 2, 3]
    assert run.delivered.tolist() == [300, 300, 300, 225, 300, 300, 600, 300, 260, 390]
    assert run.reference[2:].tolist() == [300, 281.25, 281.25, 281.25, 356.25, 375, 365, 387.5]

    # Row 0 has no reference. Rows 3, 6, 7 and 8 are more than 15% from theirs.
    found = measure(plant, run)
    assert found.within_tolerance == pytest.approx(5 / 9)
    assert found.energy_withheld == pytest.approx(1 - 2975 / 3940)
    assert found.switches_per_day == pytest.approx(4 / 100 * 86_400)
    assert found.reliability == pytest.approx(0.6 * 5 / 9 + 0.2 + 0.2)


def test_the_three_parts_of_reliability_by_hand():
    # Rows 4 and 5 are a fall of two steps, and row 9 is a rise of one.
    each_unit = [100, 100, 100, 100, 50, 50, 70, 70, 70, 140, 90]
    plant = small_plant(
        each_unit, down_lead_s=10, up_lead_s=10, shortfall_penalty=2, reliability_weights=(5, 3, 2)
    )
    found = measure(plant, simulate(plant, Plan(0, 4, 0), steps=11))
    capacity = (
        8 + math.exp(-2 * (0.8 * 350 / 200 - 1)) + math.exp(-2 * (0.8 * 300 / 200 - 1))
    ) / 10
    assert found.fluctuation_reliability == pytest.approx(0.7)
    assert found.capacity_reliability == pytest.approx(capacity)
    assert found.response_reliability == 0.5
    assert found.reliability == pytest.approx(0.5 * 0.7 + 0.3 * capacity + 0.2 * 0.5)


def test_the_controller_returns_to_the_normal_count():
    plant = small_plant([100] * 4 + [75] * 2 + [100] * 4, window_s=60)
    online = simulate(plant, Plan(0.25, 2, 0.1)).online
    assert online.max() == 4
    assert (online[10:] == 3).all()


def test_a_predicted_fall_starts_a_unit_earlier():
    slide = np.r_[np.full(300, 1000.0), np.linspace(1000, 500, 200), np.full(100, 500.0)]
    first_start = {}
    for predictor in ("none", "ewma"):
        plant = build_plant(dataset_of(slide), Settings(predictor=predictor))
        first_start[predictor] = (simulate(plant, Plan(0.25, 3, 0.15)).online > 9).argmax()
    assert 300 < first_start["ewma"] < first_start["none"]


@pytest.mark.parametrize("fluctuation", ["mean", "change"])
def test_the_uncontrolled_plant_matches_pandas_across_gaps(fluctuation):
    units = gusty()
    units[500:520], units[1200:1700, 3] = np.nan, np.nan
    settings = Settings(fluctuation=fluctuation, capacity=80_000, half_life_h=2)
    plant = build_plant(dataset_of(units), settings)
    total = pd.Series(units.sum(axis=1))
    reference, tolerance = total.rolling(180, min_periods=90).mean(), 0.2
    if fluctuation == "change":
        reference, tolerance = total.shift(6), 0.1
    expected = (total - reference) / reference.clip(lower=8000)
    within = expected.dropna().abs() <= tolerance
    weights = 0.5 ** ((3000 - within.index) / 720)

    found = measure(plant, simulate(plant, UNTOUCHED))
    assert found.within_tolerance == pytest.approx(within.mean())
    assert found.fluctuation_reliability == pytest.approx(np.average(within, weights=weights))
    assert (found.energy_withheld, found.switches_per_day) == (0, 0)
    np.testing.assert_allclose(schedule_table(plant, UNTOUCHED)["fluctuation"], expected, atol=1e-9)


@pytest.mark.parametrize("fluctuation", ["mean", "change"])
def test_a_schedule_obeys_the_plant(fluctuation):
    units = gusty()
    plant = build_plant(dataset_of(units), Settings(hold_s=45, fluctuation=fluctuation, **INSTANT))
    table = schedule_table(plant, PLAN)
    is_on = np.arange(12) < table[["units_online"]].to_numpy()
    np.testing.assert_allclose(table["delivered_kw"], (units * is_on).sum(axis=1))
    assert (table["delivered_kw"] <= table["available_kw"]).all()
    assert table["units_online"].between(4, 12).all()
    assert (9 + (table["starts"] - table["stops"]).cumsum() == table["units_online"]).all()
    switched = table.loc[table["starts"] + table["stops"] > 0, "time"]
    assert switched.diff().min() == pd.Timedelta(seconds=50)


@pytest.mark.parametrize(
    ("predictor", "fluctuation", "cut"),
    [
        ("none", "mean", 900),
        ("none", "change", 900),
        ("ewma", "mean", 900),
        ("ewma", "mean", 7000),
        ("forest", "mean", 1500),
        ("forest", "mean", 4000),
        ("forest", "mean", 7000),
    ],
)
def test_changing_the_future_changes_no_earlier_decision(predictor, fluctuation, cut):
    units = gusty(8000)
    changed = np.vstack([units[:cut], 1.5 * gusty(8000, seed=1)[cut:]])
    settings = Settings(predictor=predictor, fluctuation=fluctuation, capacity=20_000)
    one, other = (simulate(build_plant(dataset_of(x), settings), PLAN) for x in (units, changed))
    # The count at the cut was decided one step before it.
    np.testing.assert_array_equal(one.online[: cut + 1], other.online[: cut + 1])
    assert (one.online[cut:] != other.online[cut:]).any()


@pytest.mark.parametrize("cut", [15_001, 15_004])
def test_forest_warnings_on_faster_data_do_not_read_ahead(cut):
    power = gusty(4000, 1).repeat(5)
    changed = np.r_[power[:cut], 0.3 * power[cut:]]
    one, other = (
        build_plant(dataset_of(each, step_s=2), Settings(predictor="forest"))
        for each in (power, changed)
    )
    assert (one.lower_factor[:cut] > 1).any()
    np.testing.assert_array_equal(one.lower_factor[:cut], other.lower_factor[:cut])
    np.testing.assert_array_equal(one.upper_factor[:cut], other.upper_factor[:cut])


def test_solar_nights_are_neither_controlled_nor_scored():
    hours = np.arange(4 * 1440) / 60
    sun = np.sin(2 * np.pi * (hours - 6) / 24).clip(min=0) * gusty(len(hours), 1)[:, 0]
    table = schedule_table(build_plant(dataset_of(sun, 60), Settings(source="solar")), PLAN)
    night = table[~table["time"].dt.hour.between(5, 18)]
    assert night["fluctuation"].isna().all()
    assert night[["starts", "stops"]].to_numpy().sum() == 0
    assert table["starts"].sum() > 0


def test_the_tolerance_curve_is_the_distribution_of_the_fluctuation():
    plant = build_plant(dataset_of(gusty()), Settings())
    sizes = schedule_table(plant, PLAN).query("part == 'later'")["fluctuation"].abs()
    curve = tolerance_curve(plant, PLAN).query("control == 'plan' and part == 'later'")
    expected = [(sizes <= each).mean() for each in curve["tolerance"]]
    np.testing.assert_allclose(curve["within_tolerance"], expected)


def test_a_plan_that_does_not_fit_the_plant_is_refused():
    with pytest.raises(InputError, match="do not fit a plant of 4 units"):
        simulate(small_plant([100] * 5), Plan(0.5, 3, 0.1))
