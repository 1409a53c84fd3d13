import numpy as np
import pandas as pd
import pytest

from core import InputError
from core.storage import Plan, Settings, build_plant, perfect_foresight, schedule_table
from core.storage.simulation import RISES_ONLY, UNCONTROLLED, as_rows, run_plans
from tests.ramps.plants import cloudy, gusty, plant

PLAN = Plan(0.2, 0.02, 0.3, 0.8, 0.2, 0.7)
RULES = [{}, {"interval_s": 180, "fall_limit": 0.05}, {"rule": "mean", "window_s": 600}]


def built(values, **settings):
    return build_plant(plant(values, "1min"), Settings(**{"capacity": 1000} | settings))


def test_a_case_worked_by_hand():
    # 250 kW and 400 kW·min, resting full; it loses a fifth each way, and the limit is 100 kW.
    #  available  allowed   battery               stored
    #     500     700-900   +200                  400 - 250 = 150
    #     500     600-800   +100                  25
    #     400     500-700   +20, all it has       0: a breach
    #     900     320-520   -250, and 130 spilt   200
    values = [800, 800, 500, 500, 400, 900, *[600] * 60]
    table = schedule_table(built(values, efficiency=0.8), Plan(0.25, 0.4 / 60, 1))[1:6]
    assert list(table["delivered"]) == pytest.approx([800, 700, 600, 420, 520])
    assert list(table["battery"]) == pytest.approx([0, 200, 100, 20, -250])
    assert list(table["curtailed"]) == pytest.approx([0, 0, 0, 0, 130])
    assert list(60 * table["stored"]) == pytest.approx([400, 150, 25, 0, 200])
    assert list(table["breach"]) == [False, False, False, True, False]


@pytest.mark.parametrize("rule", RULES)
@pytest.mark.parametrize("plan", [PLAN, Plan(0.3, 0.05, 0.5, 0, 0.1, curtails=False), RISES_ONLY])
def test_energy_balances_at_every_step_through_nights_and_gaps(rule, plan):
    values = cloudy(days=4)
    values[2100:2130] = np.nan
    smoothed = built(values, **rule)
    table = schedule_table(smoothed, plan)
    battery, stored = table["battery"], table["stored"]
    np.testing.assert_array_equal(table["available"], values[~np.isnan(values)])
    np.testing.assert_allclose(
        table["delivered"], table["available"] + battery - table["curtailed"], atol=1e-6
    )
    drawn = np.where(battery > 0, battery / 0.95, battery * 0.95) / 60
    np.testing.assert_allclose(-stored.diff()[1:], drawn[1:], atol=1e-6)
    assert battery.abs().max() <= 1000 * plan.battery_power + 1e-6
    assert stored.between(0, 1000 * plan.battery_energy_h + 1e-6).all()
    assert min(table["delivered"].min(), table["curtailed"].min()) >= 0
    assert plan.curtails == (table["curtailed"].sum() > 0)
    breaches, lost, _ = run_plans(smoothed, as_rows([plan]), 2).sum(axis=0)[:, 0]
    assert breaches == table["breach"].sum()
    first = 1000 * plan.resting_level * plan.battery_energy_h
    missing = (table["available"] - table["delivered"]).sum() + 60 * (first - stored.iloc[-1])
    assert 1000 * lost == pytest.approx(missing)


@pytest.mark.parametrize("rule", RULES)
def test_changing_the_future_changes_no_earlier_step(rule):
    values, cut = cloudy(days=5), 3 * 1440 + 700
    changed = np.r_[values[:cut], cloudy(days=5, seed=1)[cut:] / 2]
    one, other = (schedule_table(built(each, **rule), PLAN) for each in (values, changed))
    pd.testing.assert_frame_equal(one[:cut], other[:cut])
    assert (one["delivered"] != other["delivered"]).any()


@pytest.mark.parametrize("plan", [UNCONTROLLED, PLAN])
def test_breaches_are_those_that_pandas_counts(plan):
    values = gusty(3000)
    values[500:503] = np.nan
    table = schedule_table(built(values, interval_s=120, fall_limit=0.05), plan).set_index("time")
    change = table["delivered"] - table["delivered"].shift(freq="2min").reindex(table.index)
    assert list(table["scored"]) == list(change.notna())
    assert list(table["breach"]) == list((change > 100.0001) | (change < -50.0001))
    assert table["breach"].any()


def test_the_band_is_the_schedulers_and_holding_back_earns_nothing():
    values = gusty(3000) - 450
    values = values.clip(min=0)
    rule = built(values, rule="mean", window_s=600, capacity=2000).rule
    mean = pd.Series(values).rolling(10, min_periods=5).mean()
    outside = (values - mean).abs() > 0.2 * mean.clip(lower=200)
    for share in (1, 0.3):
        np.testing.assert_array_equal(rule.breaches(share * values / 2000) != 0, outside)


def test_plans_side_by_side_do_not_touch_each_other():
    smoothed = built(gusty(2000))
    plans = [Plan(0.005 * i, 0.001 * i, 0.5, 0.2, 0.1) for i in range(40)]
    together = run_plans(smoothed, as_rows(plans), 2)
    for i in (0, 17, 39):
        np.testing.assert_allclose(
            run_plans(smoothed, as_rows([plans[i]]), 2)[..., 0], together[..., i]
        )


def test_perfect_foresight_equals_its_definition():
    share, steps = gusty(400)[200:] / 1000, np.arange(200)
    later = steps[None] - steps[:, None]
    expected = (share + np.where(later > 0, 0.02 * later, -0.05 * later)).min(axis=1)
    np.testing.assert_allclose(perfect_foresight(share, 0.02, 0.05), expected)


def test_a_plan_with_negative_numbers_is_refused():
    with pytest.raises(InputError, match="cannot be negative"):
        Plan(-0.1)
