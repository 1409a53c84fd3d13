from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from core.data import read
from core.scheduler import Plan, Run, Settings, analyse, build_plant, measure, simulate
from core.scheduler.choice import choose_plan
from core.wording import percent
from tests.scheduler.farms import INSTANT, QUICK, dataset_of, gusty

CASES = Path(__file__).parents[1] / "cases" / "findings"


@pytest.mark.parametrize("fluctuation", ["mean", "change"])
def test_output_scaled_by_a_constant_scores_as_the_untouched_does(fluctuation):
    values = (gusty(units=1) - 450).clip(min=0)
    plant = build_plant(dataset_of(values), Settings(capacity=4000, fluctuation=fluctuation))
    run = simulate(plant, Plan(0, 12, 0))
    whole, small = (
        measure(plant, Run(run.online, share * run.delivered, share * run.reference))
        for share in (1, 0.25)
    )
    assert whole.strictly_within < whole.within_tolerance - 0.1
    assert small.within_tolerance == pytest.approx(whole.within_tolerance, abs=1e-3)


def test_light_wind_is_left_alone_and_the_sentence_is_literal():
    result = analyse(read(CASES / "schedule_light_wind.csv"), Settings(capacity=1000, **QUICK))
    assert result.details.recommended == 0
    assert "within 20% of its 30 min mean for 61.7% of the time" in result.findings[1]
    assert "under 100 kW, and is 70.1%" in result.findings[1]


def test_a_steady_plant_is_recommended_as_it_is():
    result = analyse(read(CASES / "schedule_already_steady.csv"), Settings(**QUICK))
    assert result.tables["recommended"].at[0, "energy_withheld"] == 0
    assert "withholds" not in " ".join(result.findings)


def test_every_sentence_is_true_of_the_schedule():
    result = analyse(dataset_of(gusty()), Settings(target=0.9, **QUICK | INSTANT))
    schedule, ways = result.tables["schedule"], result.tables["alternatives"]
    earlier, later = (rows for _, rows in schedule.groupby("part", observed=True))

    def steady(name):
        mean = schedule[name].rolling(180, min_periods=90).mean()
        return ((schedule[name] / mean - 1)[:2100].dropna().abs() <= 0.2).mean()

    def withheld(rows):
        rows = rows.dropna()
        return 1 - rows["delivered_kw"].sum() / rows["available_kw"].sum()

    verdict, shares, plan, check, others = result.findings
    assert f"costs {withheld(earlier):.0%} of the energy" in verdict
    assert (
        f"{steady('available_kw'):.1%} of the time, or {steady('delivered_kw'):.1%} with" in shares
    )
    assert f"{(earlier['starts'] + earlier['stops']).sum() * 8640 / 2100:,.0f} times a day" in plan
    assert f"{result.tables['recommended'].at[0, 'later_reliability']:.1%} reliability" in check
    assert f"withholds {withheld(later):.0%}" in check
    assert f"tolerance for {ways.at[0, 'within_tolerance']:.1%} of the time" in others
    lost = [percent(each) for each in ways["energy_withheld"]]
    assert f"loses {lost[0]} of the energy" in others
    assert f"1 min of capacity, {ways.at[1, 'within_tolerance']:.1%} and {lost[1]}." in others
    assert f"({result.tables['uncontrolled'].at[0, 'later_reliability']:.1%} left alone)" in check


def test_the_set_point_is_the_plain_one():
    total = gusty().sum(axis=1)
    delivered = list(total[:89])
    for value in total[89:2100]:
        before = delivered[-179:]
        delivered.append(min(value, 1.2 * sum(before) / (len(before) + 1 - 1.2)))
    ways = analyse(dataset_of(gusty()), Settings(**QUICK)).tables["alternatives"]
    share = pd.Series(delivered) / pd.Series(delivered).rolling(180, min_periods=90).mean()
    assert ways.at[0, "within_tolerance"] == pytest.approx((share.dropna() >= 0.8).mean(), abs=1e-3)
    lost = 1 - sum(delivered[89:]) / total[89:2100].sum()
    assert ways.at[0, "energy_withheld"] == pytest.approx(lost, abs=1e-4)


def test_units_take_time_to_start_and_keep_their_least_times():
    settings = Settings(startup_s=50, min_on_s=120, min_off_s=200, hold_s=0, predictor="none")
    online = simulate(build_plant(dataset_of(gusty()), settings), Plan(0.25, 3, 0.05)).online
    spells = {True: [], False: []}
    for unit in range(12):
        edges = np.flatnonzero(np.diff(online > unit)) + 1
        for start, length in zip(edges, np.diff(edges), strict=False):
            spells[bool(online[start] > unit)].append(length)
    assert min(spells[True]) == 12
    # The order comes in the last step of the least time off, and delivery five steps later.
    assert min(spells[False]) == 20 + 4


@pytest.mark.parametrize(
    ("withheld", "within", "row"),
    [
        ([0, 0.02, 0.05, 0.3], [0.7, 0.74, 0.82, 0.86], 2),
        ([0, 0.1, 0.3], [0.7, 0.72, 0.8], 0),
        ([0, 0.5], [0.94, 0.951], 0),
        ([0, 0.02, 0.3], [0.7, 0.8, 0.96], 2),
    ],
)
def test_out_of_reach_the_choice_is_the_knee_or_nothing(withheld, within, row):
    names = ("reliability", "within_tolerance", "strictly_within")
    front = pd.DataFrame({"energy_withheld": withheld, **dict.fromkeys(names, within)})
    assert choose_plan(front, Settings()) == row
    assert (
        choose_plan(front.assign(strictly_within=np.linspace(0.6, 0.5, len(front))), Settings())
        == 0
    )


def test_equal_units_take_no_memory_each():
    assert build_plant(dataset_of(gusty(units=1)), Settings(units=200)).stacked.size == 3000
