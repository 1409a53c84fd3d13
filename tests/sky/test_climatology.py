import numpy as np
import pandas as pd
import pytest

from core.sky import climatology
from tests.sky.skies import daily

DAYS = daily(
    ["2020-06-01", "2020-06-02", "2020-06-03", "2020-06-05", "2021-01-01", "2021-04-01"],
    k_d=[0.7, 0.8, 0.4, 0.62, 0.1, 0.15],
    pop_k_d=[0.95, 0.91, 0.8, 0.92, 0.99, 0.93],
    sky_class=[1, 1, 5, 1, 3, 3],
)


def test_class_shares_and_means():
    table = climatology.class_summary(DAYS).set_index("sky_class")
    assert table.index.tolist() == list(range(1, 11))
    assert table.loc[3, ["share_pct", "mean_k_d", "mean_pop_k_d"]].tolist() == pytest.approx(
        [100 / 3, 0.125, 0.96]
    )
    assert table.loc[2, "share_pct"] == 0


def test_yearly_mean_and_standard_deviation():
    last = climatology.yearly_summary(DAYS).iloc[-1]
    assert last[["year", "days", "mean_k_d", "std_k_d"]].tolist() == pytest.approx(
        [2021, 2, 0.125, 0.05 / 2**0.5]
    )


def test_the_dominant_class_of_each_month():
    table = climatology.monthly_classes(DAYS).query("dominant")
    assert table[["month", "sky_class", "share_pct"]].to_numpy().tolist() == [
        [1, 3, 100],
        [4, 3, 100],
        [6, 1, 75],
    ]


def test_transitions_count_consecutive_days_only():
    table = climatology.class_transitions(DAYS).query("pairs > 0")
    assert table.to_numpy().tolist() == [[1, 1, 1, 0.5], [1, 5, 1, 0.5]]


@pytest.mark.parametrize(("latitude", "expected"), [(47, "wwssSSSSssww"), (-35, "SSsswwwwssSS")])
def test_seasons_are_mirrored_in_the_south(latitude, expected):
    months = pd.date_range("2021", periods=12, freq="MS").to_numpy()
    assert "".join("Ssw"[each] for each in climatology.season_index(months, latitude)) == expected


def test_seasonal_distributions_alone_and_together():
    single = climatology.seasonal_distributions(DAYS, 47).set_index(["season", "value"])
    assert single.loc[("summer", 0.7), "k_d_share"] == 0.75
    assert single.loc[("summer", 0.9), "pop_k_d_share"] == 0.25
    joint = climatology.seasonal_joint_distribution(DAYS, 47).set_index(
        ["season", "k_d", "pop_k_d"]
    )
    assert joint.loc[("summer", 0.65, 0.95), "share"] == 0.5
    assert joint.loc[("summer", 0.8, 0.9), "share"] == 0.25


def test_boxes_have_eight_groups_and_whiskers_that_skip_outliers():
    assert climatology.steadiness_boxes(DAYS)["group"].tolist() == [1, 2, 4, 6, 7, 8]
    days = daily(pd.date_range("2021", periods=5), 0.75, np.array([0.1, 0.7, 0.75, 0.8, 0.9]))
    box = climatology.steadiness_boxes(days).iloc[0]
    assert box.tolist() == [8, "0.75 and up", 5, 0.7, 0.7, 0.75, 0.8, 0.9]
