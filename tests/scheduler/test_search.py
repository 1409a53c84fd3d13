import math

import numpy as np
import pandas as pd
import pytest

from benchmarks.scheduler import hypervolume_share, lagged_farm
from core.scheduler import Plan, Settings, analyse
from core.scheduler.choice import choose_plan
from core.scheduler.plans import plan_space
from core.scheduler.worth import best_within
from tests.scheduler.farms import INSTANT, QUICK, dataset_of, gusty


@pytest.fixture(scope="module")
def result():
    return analyse(dataset_of(gusty(8000)))


def test_every_plan_on_the_front_meets_the_constraints(result):
    assert result.details.plans[0] == Plan(0, 12, 0)
    front = result.tables["front"][1:]
    assert len(front) > 10
    assert (front["base_units"] + np.ceil(front["standby_ratio"] * 12) <= 12).all()
    assert front.query("0 < standby_ratio < activation_threshold").empty
    assert front["standby_ratio"].between(0, 0.5).all()
    assert front["base_units"].between(3, 9).all()
    assert front["activation_threshold"].between(0.05, 0.2).all()


def test_no_plan_on_the_front_beats_another(result):
    losses = result.tables["front"][["energy_withheld", "switches_per_day", "reliability"]]
    losses = losses.to_numpy() * [1, 1, -1]
    at_least_as_good = (losses[:, None] <= losses).all(axis=2)
    np.testing.assert_array_equal(at_least_as_good, np.eye(len(losses), dtype=bool))


def test_the_search_reaches_the_exhaustive_hypervolume(result):
    plant, front = result.details.plant, result.tables["front"]
    assert hypervolume_share(plant, front) >= 0.99
    assert hypervolume_share(plant, front.head(3)) < 0.9


def test_the_seed_decides_the_front(capfd):
    dataset = dataset_of(gusty())
    one, again, other = (
        analyse(dataset, Settings(seed=seed, **QUICK)).tables["front"] for seed in (0, 0, 1)
    )
    pd.testing.assert_frame_equal(one, again)
    assert not one.equals(other)
    assert capfd.readouterr() == ("", "")


def test_the_search_does_not_see_the_later_part():
    units = gusty()
    changed = np.vstack([units[:2100], 3 * units[2100:][::-1]])
    one, other = (
        analyse(dataset_of(x), Settings(**QUICK)).tables["front"] for x in (units, changed)
    )
    later = [name for name in one if name.startswith("later_")]
    pd.testing.assert_frame_equal(one.drop(columns=later), other.drop(columns=later))
    assert not one[later].equals(other[later])


def test_the_papers_objectives_give_one_plan_per_standby_count():
    front = analyse(dataset_of(gusty()), Settings(objectives="standby", **QUICK | INSTANT))
    front = front.tables["front"][1:]
    assert len(front) > 1
    assert (front[["standby_ratio", "reliability"]].diff().dropna() > 0).all(axis=None)


@pytest.mark.parametrize("units", [2, 3, 7, 12, 25, 50, 200])
def test_each_ratio_stands_for_its_own_number_of_standby_units(units):
    counts = [math.ceil(ratio * units) for ratio in plan_space(units, Settings()).ratios]
    assert counts == list(range(-(-units // 2) + 1))


def test_bounds_are_editable_and_scale_with_the_plant():
    assert plan_space(24, Settings()).bases == tuple(range(6, 19))
    narrow = Settings(standby_min=0.3, standby_max=0.3, base_max=2, threshold_min=0.2)
    assert [vars(plan) for plan in plan_space(12, narrow).allowed()] == [
        {"standby_ratio": 0.3, "base_units": 2, "activation_threshold": 0.2}
    ]


@pytest.mark.parametrize(
    ("settings", "row"),
    [
        ({"target": 0.9}, 1),
        ({"target": 0.99}, 1),
        ({"target": 0.9, "target_measure": "within_tolerance"}, 2),
        ({"choice_weights": (1, 0, 0)}, 0),
        ({"choice_weights": (0, 1, 0)}, 3),
        ({"choice_weights": (1, 0, 1)}, 1),
    ],
)
def test_choosing_a_plan(settings, row):
    front = pd.DataFrame(
        {
            "energy_withheld": [0.1, 0.2, 0.4, 0.5],
            "switches_per_day": [300, 400, 500, 100],
            "reliability": [0.8, 0.93, 0.97, 0.9],
            "within_tolerance": [0.7, 0.88, 0.95, 0.85],
        }
    )
    front["energy_withheld"] -= 0.1
    front["strictly_within"] = front["within_tolerance"]
    assert choose_plan(front, Settings(**settings)) == row


def test_reliability_within_an_energy_budget_ignores_beaten_plans():
    withheld, reliability = np.array([0.3, 0.1, 0.2, 0.4]), np.array([0.9, 0.8, 0.7, 0.85])
    found = best_within(withheld, reliability, np.array([0.1, 0.2, 0.3, 0.4]))
    np.testing.assert_allclose(found, [0.8, 0.85, 0.9, 0.9])


def test_warnings_are_compared_at_the_same_energy(result):
    worth, gain = result.tables["warning_worth"], result.tables["warning_gain"]
    curves = worth.pivot(index="energy_withheld", columns="predictor", values="reliability")
    assert set(curves) == {"none", "ewma", "forest"}
    assert curves.notna().all(axis=None)
    for row in gain.itertuples():
        assert row.mean_gain == pytest.approx((curves[row.predictor] - curves["none"]).mean())
        assert row.mean_gain != 0


@pytest.mark.field
def test_the_reference_figures_on_a_real_turbine(field):
    power = pd.read_parquet(field / "data" / "turbine_power_2s.parquet").set_index("time")
    tables = analyse(
        lagged_farm(power["power_kw"]), Settings(step_s=10, predictor="none", **INSTANT)
    ).tables
    assert tables["uncontrolled"].at[0, "within_tolerance"] == pytest.approx(0.69, abs=0.03)
    costly = tables["front"].query("energy_withheld <= 0.59")
    assert 0.85 <= costly["within_tolerance"].max() <= 0.96
