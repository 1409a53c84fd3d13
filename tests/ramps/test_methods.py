import numpy as np
import pytest
from sklearn.metrics import precision_recall_fscore_support

from core import InputError
from core.plant import prepare_power
from core.ramps import (
    METHODS,
    Ramp,
    Settings,
    fluctuation,
    forest_warnings,
    predict_ewma,
    warning_scores,
)
from core.ramps.ewma import adaptive_ewma
from core.ramps.forest import choose_cutoff, split_fitting_part
from core.ramps.methods import change_rate, run_trial
from core.ramps.scores import count_false_alarms, find_onsets, leads_achieved
from tests.ramps.plants import gusty, plant, with_another_future


def flags(text):
    return np.array([each == "x" for each in text])


def test_fluctuation_by_hand_with_its_floor():
    k = fluctuation(np.array([100.0, 100, 40, 0, 2]), window=2, floor=10)
    assert k == pytest.approx([0, 0, -30 / 70, -1, 1 / 10])


def test_the_rule_takes_the_largest_change_of_three_windows():
    values = np.array([100.0, 100, 100, 100, 80, 60, 50, 50])
    # Windows of 1, 2 and 4 steps fall by 0, 20/70 and 40/100.
    assert change_rate(values, 2, -1, floor=10)[-1] == pytest.approx(0.4)
    assert change_rate(values, 2, 1, floor=10)[-1] == 0


def test_the_adaptive_mean_by_hand_restarts_after_a_gap():
    level = adaptive_ewma(
        np.array([10, 20, 0, np.nan, 8, 4]), np.array([0.5, 0.5, 0.2, 1, 0.1, 0.25])
    )
    np.testing.assert_allclose(level, [10, 15, 12, np.nan, 8, 7])


def test_a_straight_line_is_extended_by_each_lead_time():
    line = 100.0 + np.arange(300)
    power = prepare_power(plant(line))
    bare = predict_ewma(power, 30, 12, base_weight=1, margin=0)
    assert (bare.low[200], bare.high[200]) == pytest.approx((330, 312))
    wary = predict_ewma(power, 30, 12, base_weight=1, margin=2)
    assert wary.low[200] == pytest.approx(330 - 2 * line[:12].std())


@pytest.mark.parametrize("ramp", [Ramp("down", 0.2, 30, 180), Ramp("up", 0.15, 12, 180)])
@pytest.mark.parametrize("rows_into_test", [0, 700])
def test_changing_the_future_changes_no_earlier_warning(ramp, rows_into_test):
    values = gusty()
    first, second = (
        run_trial(prepare_power(plant(each)), ramp, Settings(trees=8))
        for each in (values, with_another_future(values, 4500 + rows_into_test))
    )
    earlier = slice(rows_into_test + 1)
    for method in METHODS:
        np.testing.assert_array_equal(
            first.signals[method][earlier], second.signals[method][earlier]
        )
        assert first.cutoff(method) == second.cutoff(method)
        assert method == "always" or (first.warned(method) != second.warned(method)).any()


def test_parts_are_a_lead_time_apart():
    train, validation = split_fitting_part(np.zeros(1000), fit_end=750, lead=30)
    assert train[-1] + 30 < validation[0]
    assert validation[-1] + 30 < 750


def test_the_forest_learns_a_ramp_that_announces_itself():
    cycle = np.r_[np.full(60, 1000.0), np.full(10, 1050.0), np.full(10, 300.0)]
    power = prepare_power(plant(np.tile(cycle, 40)))
    warned = forest_warnings(power, Ramp("down", 0.2, 10, 160))
    np.testing.assert_array_equal(warned[2400:], power.total[2400:] == 1050)


def test_the_cutoff_is_midway_between_those_of_the_parts_that_hold_ramps():
    chance = np.linspace(0, 1, 1001)
    low, high, calm = ((chance, chance > edge) for edge in (0.2, 0.4, 1))
    assert choose_cutoff(low, high) == pytest.approx(0.3, abs=0.011)
    assert choose_cutoff(high, calm) == pytest.approx(0.4, abs=0.011)


def test_the_forest_refuses_a_past_without_ramps():
    with pytest.raises(InputError, match="10 samples with falls"):
        forest_warnings(prepare_power(plant(np.full(900, 5))), Ramp("down", 0.2, 10, 60))


def test_scores_equal_scikit_learns():
    warned, event = np.random.default_rng(0).random((2, 500)) < [[0.3], [0.2]]
    scores = warning_scores(warned, event)
    expected = precision_recall_fscore_support(event, warned, average="binary")[:3]
    assert [scores[name] for name in ("precision", "recall", "f1")] == pytest.approx(expected)
    assert scores["false_positive_rate"] == pytest.approx(warned[~event].mean())


def test_episodes_by_hand():
    event = flags(".....xx.x.......x.............")
    alarm = flags("...xx....x............xxxx....")
    onsets = find_onsets(event, np.ones(30, dtype=bool), lead=3)
    assert list(onsets) == [5, 16]
    assert list(leads_achieved(alarm, onsets, lead=3)) == [2, 0]
    # Row 9 is one false alarm. Rows 22 to 25 outlast a lead time, and are two.
    assert count_false_alarms(alarm, event, lead=3) == 3


def test_an_event_just_after_a_gap_is_no_onset():
    assert not len(find_onsets(flags("......xx"), flags("xx....xx"), lead=3))
