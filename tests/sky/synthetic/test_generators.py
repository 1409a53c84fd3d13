import numpy as np
import pandas as pd
import pytest

from core import InputError
from core.sky.synthetic import generate_years
from core.sky.synthetic.library import K_D_CLASS_EDGES, POP_CLASS_EDGES, invert_rows, learn_library
from core.sky.synthetic.months import calendar_position
from tests.sky.skies import daily

YEAR = pd.date_range("2021", periods=365)
K_D = np.random.default_rng(0).uniform(0.1, 0.8, 365)
COUPLED = daily(YEAR, K_D, 1 - 0.5 * K_D)


def test_a_monthly_mean_on_a_limit_is_in_the_lower_class():
    days = pd.Series(K_D, YEAR)
    clearness, steadiness = (
        learn_library(days, K_D_CLASS_EDGES),
        learn_library(days, POP_CLASS_EDGES),
    )
    assert [clearness.class_of(mean) + 1 for mean in (0.1, 0.4, 0.41, 0.8, 0.81)] == [
        1,
        1,
        2,
        9,
        10,
    ]
    assert [steadiness.class_of(mean) + 1 for mean in (0.7, 0.725, 0.73, 0.95)] == [1, 2, 3, 10]


def test_the_library_by_hand():
    dates = pd.to_datetime(["2021-01-01", "2021-01-02", "2021-01-03", "2021-01-09", "2021-07-01"])
    library = learn_library(pd.Series([0.1, 0.6, 0.1, 0.32, 0.72], dates), K_D_CLASS_EDGES)
    january = library.classes[0]
    assert january.edges == pytest.approx(np.arange(0.1, 0.61, 0.05))
    assert january.matrix()[0].tolist() == [0] * 9 + [1]
    # Nothing follows the day in state 5, so its row is the class's distribution.
    assert january.matrix()[4].tolist() == [0.5, 0, 0, 0, 0.25, 0, 0, 0, 0, 0.25]
    assert [library.nearest(mean) for mean in (0.5, 0.62, 0.9)] == [0, 7, 7]


def test_a_row_is_inverted_and_interpolated():
    state, share = invert_rows(np.tile([0, 0.2, 0, 0.8], (3, 1)), np.array([0, 0.1, 0.8]))
    assert state.tolist() == [1, 1, 3]
    assert share == pytest.approx([0, 0.5, 0.75])


def test_only_the_joint_generator_keeps_the_link_between_the_two():
    def correlation(method):
        years = generate_years(COUPLED, [0.45] * 12, [0.775] * 12, 20, method)
        return years["k_d"].corr(years["pop_k_d"])

    assert correlation("joint") < -0.99
    assert abs(correlation("independent")) < 0.05


@pytest.mark.parametrize("method", ["joint", "independent"])
def test_spells_of_weather_carry_over(method):
    spells = daily(YEAR, np.resize([0.2] * 5 + [0.7] * 5, 365) + K_D / 100)
    drawn = generate_years(spells, [0.46] * 12, [0.8] * 12, 30, method)["k_d"]
    assert drawn.autocorr() == pytest.approx(spells["k_d"].autocorr(), abs=0.06)


def test_the_seed_decides_the_years():
    first, again, other = (
        generate_years(COUPLED, [0.45] * 12, [0.8] * 12, 1, seed=s) for s in (1, 1, 2)
    )
    assert first.equals(again) and not first.equals(other)


@pytest.mark.parametrize("method", ["joint", "independent"])
def test_identical_days_are_repeated(method):
    years = generate_years(daily(YEAR, 0.7, 1.0), [0.7] * 12, [1] * 12, 2, method)
    assert years[["k_d", "pop_k_d"]].to_numpy() == pytest.approx(np.tile([0.7, 1], (730, 1)))


def test_a_leap_day_takes_the_place_of_the_day_before():
    dates = pd.Series(pd.to_datetime(["2020-02-28", "2020-02-29", "2020-12-31", "2021-03-01"]))
    assert calendar_position(dates).tolist() == [58, 58, 364, 59]


@pytest.mark.parametrize(("months", "method"), [(11, "joint"), (12, "both")])
def test_bad_arguments_are_refused(months, method):
    with pytest.raises(InputError):
        generate_years(COUPLED, [0.5] * months, [0.8] * 12, method=method)
