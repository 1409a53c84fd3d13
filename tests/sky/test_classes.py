import numpy as np
import pytest

from core.sky import inside_nonagon, reference_stations, sky_class


def test_a_limit_belongs_to_the_class_above_it():
    k_d, pop_k_d = np.meshgrid([0.6, 0.599, 0.3, 0.299], [0.9, 0.899, 0.7, 0.699, 0.5, 0.499])
    assert sky_class(k_d, pop_k_d).tolist() == [
        [1, 2, 2, 3],
        [4, 5, 5, 6],
        [4, 5, 5, 6],
        [7, 8, 8, 9],
        [7, 8, 8, 9],
        [10, 10, 10, 10],
    ]


def test_a_missing_value_has_no_class():
    assert sky_class([np.nan, 0.5], [0.8, np.nan]).tolist() == [0, 0]


@pytest.mark.parametrize(
    ("k_d", "pop_k_d", "inside"),
    [(0.5, 0.9, True), (0.5, 0.92, False), (0.1, 0.95, True), (0.1, 0.7, False), (0.9, 0.8, False)],
)
def test_the_nonagon_has_a_notch_at_the_top(k_d, pop_k_d, inside):
    assert inside_nonagon(k_d, pop_k_d) == inside


def test_the_reference_stations_are_consistent_with_the_classes():
    stations = reference_stations()
    assert stations.groupby("station")["share_pct"].sum().tolist() == pytest.approx(
        [100] * 3, abs=0.15
    )
    # One mean of 0.600 is rounded up onto a limit.
    classes = sky_class(stations["mean_k_d"] - 1e-4, stations["mean_pop_k_d"])
    assert (classes == stations["sky_class"]).all()
