import numpy as np
import pandas as pd
import pytest

from core import InputError, wind
from core.data import from_frame
from tests.wind.winds import RADAR, analyse, hourly, only_season, weibull_frame


def test_labels_map_in_any_case():
    spellings = "Below below_range UNDER left In inside within IN_RANGE above Over upper right"
    weights = wind.censoring_weights([*spellings.split(), "maybe", None])
    expected = [[1, 0, 0]] * 4 + [[0, 1, 0]] * 4 + [[0, 0, 1]] * 4 + [[0, 0, 0]] * 2
    assert weights.to_numpy().tolist() == expected


@pytest.mark.parametrize(
    ("probabilities", "expected"),
    [
        ([0.2, 0.5, 0.3], [0, 1, 0]),
        ([0.4, 0.35, 0.25], [0.4, 0.35, 0.25]),
        ([0.2, 0.2, 0.1], [0.4, 0.4, 0.2]),
        ([70, 20, 10], [1, 0, 0]),
        ([0.5, 0.5, 0], [0.5, 0.5, 0]),
        ([np.nan] * 3, [0, 0, 1]),
        ([0, 0, 0], [0, 0, 1]),
    ],
)
def test_probabilities_decide_and_the_label_stands_in(probabilities, expected):
    assert list(wind.censoring_weights(["above"], [probabilities]).iloc[0]) == pytest.approx(
        expected
    )


def radar_frame():
    return pd.DataFrame(
        {
            "timestamp": pd.date_range("2021-03-01", periods=6, freq="30min", tz="UTC"),
            "node_id": "A1",
            "pred_wind_speed": [8.0, 10.0, np.nan, 17.8, 9.0, np.nan],
            "pred_range_label": ["in", "IN", "below", "above", "?", "in"],
            "prob_range_below": [0.1, 0.0, 0.9, 0.0, 0.4, 0.0],
            "prob_range_in": [0.8, 1.0, 0.1, 0.3, 0.4, 1.0],
            "prob_range_above": [0.1, 0.0, 0.0, 0.7, 0.2, 0.0],
        }
    )


def test_the_radar_layout_needs_no_help():
    result = wind.analyse(from_frame(radar_frame()))
    row = result.tables["seasonal_power_summary"].iloc[0]
    assert (result.settings.lower_limit, result.settings.upper_limit) == (5.7, 17.8)
    assert (row.node_id, row.height_m) == ("A1", 10)
    weights = row[["below_weight", "in_range_weight", "above_weight", "uncertain_weight"]]
    assert list(weights) == pytest.approx([1.4, 2.4, 1.2, 1])
    slices = result.tables["seasonal_slices"].iloc[0]
    assert (slices["count"], slices.mean_ms) == (2, 9)
    assert (slices.below_share, slices.uncertain_share) == pytest.approx((1 / 6, 2 / 6))


def test_a_higher_confidence_shares_more_readings():
    row = only_season(radar_frame(), min_confidence=0.85)
    assert row.above_weight == pytest.approx(0.1 + 0.7 + 0.2)


def test_labels_alone_and_probabilities_alone():
    frame = radar_frame()
    labelled = only_season(frame.drop(columns=frame.filter(like="prob").columns))
    assert (labelled.in_range_weight, labelled.uncertain_weight) == (2, 2)
    assert only_season(frame.drop(columns="pred_range_label")).in_range_weight == pytest.approx(2.4)


def test_a_speed_on_a_limit_is_in_range():
    row = only_season(hourly([5.6, 5.7, 17.8, 17.9, 18.0]), **RADAR)
    assert (row.below_weight, row.in_range_weight, row.above_weight) == (1, 2, 2)


@pytest.mark.parametrize("lower_limit", [None, 0])
def test_zeros_neither_break_the_fit_nor_vanish(lower_limit):
    frame = weibull_frame()
    frame.loc[:99, "wind_speed"] = 0.0
    row = only_season(frame, lower_limit=lower_limit)
    assert row.observations == len(frame)
    assert row.below_weight == (frame.wind_speed < (0.5 if lower_limit is None else 1e-9)).sum()
    assert row.fit_reliable


def test_impossible_speeds_are_left_out_with_a_warning():
    result = analyse(hourly([5.0, 120.0, -3.0, 7.0]))
    assert result.tables["seasonal_slices"]["mean_ms"].item() == 6
    assert any("cannot be wind" in text for text in result.warnings)


def test_limits_must_be_in_order_even_when_one_is_the_radars():
    with pytest.raises(InputError, match="lower limit"):
        analyse(radar_frame(), lower_limit=20)
