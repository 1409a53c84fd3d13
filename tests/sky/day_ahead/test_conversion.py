import numpy as np
import pytest

from core.sky.day_ahead import PUBLISHED_METHODS, SteadinessModel

PLAIN = PUBLISHED_METHODS["method_1"]


def test_the_published_landmarks():
    assert PLAIN.estimate([0, 0.4106, 0.8559]).value == pytest.approx([0.7746, 0.6, 0.3], abs=5e-4)
    assert PLAIN.estimate(0).value == pytest.approx(0.7746, abs=5e-5)
    assert PUBLISHED_METHODS["method_5"].estimate(0).value == pytest.approx(0.8305, abs=5e-5)


def test_the_bands_of_equations_4_11_and_4_12():
    cover = np.linspace(0, 1, 21)
    _, lower, upper = PLAIN.estimate(cover)
    assert upper == pytest.approx((0.8178 - 0.5904 * cover) ** 0.4785, abs=5e-4)
    # The printed constants are rounded, which shows only where the curve falls steeply to 0.
    assert lower**2.0906 == pytest.approx(np.maximum(0.3549 - 0.5904 * cover, 0), abs=4e-4)
    assert lower[:10] == pytest.approx((0.3549 - 0.5904 * cover[:10]) ** 0.4785, abs=5e-4)


@pytest.mark.parametrize(
    ("method", "adjusted"),
    [
        ("method_2", [0, 0.2958, 0.7411, 0.7852]),
        ("method_3", [0, 0.2120, 0.8551, 0.8487]),
        ("method_4", [0, 0.2958, 0.8551, 0.8487]),
    ],
)
def test_the_bias_goes_by_the_forecast_level_and_stops_at_zero(method, adjusted):
    estimate = PUBLISHED_METHODS[method].estimate([0.05, 0.4106, 0.8559, 0.9])
    assert np.array(estimate) == pytest.approx(np.array(PLAIN.estimate(adjusted)))


def test_method_5_lifts_both_bounds_at_the_high_level_only():
    cover = [0.4106, 0.42]
    lift = np.array(PUBLISHED_METHODS["method_5"].estimate(cover)) - np.array(PLAIN.estimate(cover))
    assert lift == pytest.approx(np.tile([0.0559, 0], (3, 1)))


def test_the_bands_of_equations_5_14_and_5_15():
    pop_cover = np.linspace(0, 1, 11)
    normalised = 0.3729 * pop_cover + 0.6271
    value, lower, upper = SteadinessModel().estimate(pop_cover)
    assert value == pytest.approx(1.677 * normalised - 0.7353)
    assert upper == pytest.approx(np.minimum(1.677 * normalised - 0.5362, 1))
    assert lower == pytest.approx(1.677 * normalised - 0.9344)
