import numpy as np
import pytest

from core.forecast.weights import moments
from tests.forecast.made import clear_day, cloudy, forecast, hours, red_noise, series

WEIGHTS = np.linspace(0, 1, 501)


def brute_force(target, weighted, other):
    errors = target - (WEIGHTS[:, None] * weighted + (1 - WEIGHTS[:, None]) * other)
    return WEIGHTS[(errors**2).mean(axis=1).argmin()]


@pytest.fixture(scope="module")
def cyclic():
    """A period of 6 whose mean and spread both change with the phase."""
    phase = np.arange(36_000) % 6
    mean, spread = np.array([10, 11, 14, 15, 13, 9]), np.array([1, 2, 3, 2.5, 2, 1.5])
    return series(mean[phase] + spread[phase] * red_noise(len(phase)), period=6)


def triples(made, horizon, phase=None):
    rows = np.arange(24, made.train_end)
    rows = rows if phase is None else rows[rows % made.period == phase]
    back = made.period * int(np.ceil(horizon / made.period))
    return made.values[rows], made.values[rows - horizon], made.values[rows - back]


@pytest.mark.parametrize(("horizon", "lag"), [(1, 4), (3, 4), (4, 4), (5, 8), (9, 12)])
def test_persistence_and_cyclic_persistence_by_hand(horizon, lag):
    made = series(np.arange(40), period=4)
    assert forecast("persistence", made, horizon)[30] == 30 - horizon
    assert forecast("cyclic_persistence", made, horizon)[30] == 30 - lag


@pytest.mark.parametrize("horizon", [1, 2, 5, 8])
def test_cyclic_weights_are_the_least_squares_ones(cyclic, horizon):
    found = moments(cyclic, horizon)
    for phase in range(6):
        target, latest, last_cycle = triples(cyclic, horizon, phase)
        best_blend = brute_force(target, latest, last_cycle)
        best_cliper = brute_force(target, target.mean(), latest)
        assert found.cyclic_blend[phase] == pytest.approx(best_blend, abs=0.005)
        assert found.cyclic_cliper[phase] == pytest.approx(best_cliper, abs=0.005)
        assert found.simplified_blend[phase] == pytest.approx(
            (1 + np.corrcoef(target, latest)[0, 1]) / 2, abs=0.002
        )


@pytest.mark.parametrize("horizon", [1, 2, 5, 8])
def test_blend_and_cliper_use_the_least_squares_weight(cyclic, horizon):
    target, latest, last_cycle = triples(cyclic, horizon)
    rows, mean = slice(24, cyclic.train_end), target.mean()
    for name, first, second in (("blend", latest, last_cycle), ("cliper", mean, latest)):
        used = np.median((forecast(name, cyclic, horizon)[rows] - second) / (first - second))
        assert used == pytest.approx(brute_force(target, first, second), abs=0.005)


def test_each_cyclic_operator_applies_the_weight_of_the_target_phase(cyclic):
    row, found, values = 30_003, moments(cyclic, 2), cyclic.values
    mean = values[3 : cyclic.train_end : 6].mean()
    cases = {
        "cyclic_cliper": (mean, values[row - 2]),
        "cyclic_blend": (values[row - 2], values[row - 6]),
        "simplified_blend": (values[row - 2], values[row - 6]),
    }
    for name, (first, second) in cases.items():
        weight = getattr(found, name)[3]
        assert forecast(name, cyclic, 2)[row] == pytest.approx(
            weight * first + (1 - weight) * second
        )


def test_the_night_has_no_correlation_and_every_weight_stays_in_range():
    found = moments(series(cloudy(clear_day(hours(30)))), 3)
    assert found.rho_target_latest[2] == 0
    for weights in (found.cyclic_cliper, found.cyclic_blend, found.simplified_blend):
        assert ((weights >= 0) & (weights <= 1)).all()


def test_at_night_smart_persistence_carries_k_and_cliper_uses_its_mean():
    clear = clear_day(hours(30))
    values = cloudy(clear)
    made = series(values, clear_sky=clear, daylight=clear > 0)
    noon = 25 * 24 + 12
    at_dusk, at_ten = (values[row] / clear[row] for row in (noon - 19, noon - 2))
    mean_k = (values[:480][clear[:480] > 0] / clear[:480][clear[:480] > 0]).mean()
    assert forecast("smart_persistence", made, 2)[noon] == pytest.approx(900 * at_ten)
    assert forecast("smart_persistence", made, 9)[noon] == pytest.approx(900 * at_dusk)
    assert forecast("cliper", made, 9)[noon] == pytest.approx(900 * mean_k)


def test_without_a_clear_sky_smart_persistence_learns_the_profile():
    values = np.tile([10.0, 20, 40, 20], 60)
    values[200] = 15
    assert forecast("smart_persistence", series(values, period=4), 2)[202] == pytest.approx(60)
