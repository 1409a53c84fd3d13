import numpy as np
import pytest
from scipy import stats

from core import InputError
from core.wind import fit_weibull


def censored_fit(speeds, lower, upper):
    inside = (speeds >= lower) & (speeds <= upper)
    below, above = (speeds < lower).sum(), (speeds > upper).sum()
    return fit_weibull(
        speeds[inside], below=below, above=above, lower_limit=lower, upper_limit=upper
    )


@pytest.mark.parametrize(
    ("shape", "scale", "lower", "upper"),
    [
        (2, 8, 5.7, 17.8),
        (1.2, 4, 5.7, 17.8),
        (3.5, 19, 5.7, 17.8),
        (0.7, 3, 0.5, 99),
        (9, 7, 0.5, 99),
    ],
)
def test_agrees_with_scipy(shape, scale, lower, upper):
    speeds = scale * np.random.default_rng(1).weibull(shape, 1500)
    data = stats.CensoredData(
        speeds[(speeds >= lower) & (speeds <= upper)],
        left=np.full((speeds < lower).sum(), lower),
        right=np.full((speeds > upper).sum(), upper),
    )
    expected_shape, _, expected_scale = stats.weibull_min.fit(data, floc=0)
    fit = censored_fit(speeds, lower, upper)
    assert [*fit.shape, *fit.scale] == pytest.approx([expected_shape, expected_scale], rel=1e-3)


def test_a_weight_of_two_equals_a_repeated_row():
    speeds = np.array([6.0, 7.5, 9.0, 12.0, 15.0])
    censoring = {"below": 3, "above": 1, "lower_limit": 5.7, "upper_limit": 17.8}
    weighted = fit_weibull(speeds, [1, 2, 1, 1, 2], **censoring)
    repeated = fit_weibull([*speeds, 7.5, 15.0], **censoring)
    assert [*weighted.shape, *weighted.scale] == pytest.approx([*repeated.shape, *repeated.scale])
    assert weighted.scale != pytest.approx(fit_weibull(speeds, **censoring).scale, rel=0.01)


def test_groups_are_solved_as_if_alone_and_a_hopeless_one_spoils_nothing():
    rng = np.random.default_rng(2)
    parts = {0: 5 * rng.weibull(1.5, 300), 1: np.full(40, 7.0), 3: 11 * rng.weibull(4, 200)}
    groups = np.concatenate([np.full(len(part), group) for group, part in parts.items()])
    order = rng.permutation(len(groups))
    fit = fit_weibull(np.concatenate(list(parts.values()))[order], groups=groups[order])
    assert list(fit.converged) == [True, False, False, True]
    for group in (0, 3):
        shape, _, scale = stats.weibull_min.fit(parts[group], floc=0)
        assert (fit.shape[group], fit.scale[group]) == pytest.approx((shape, scale), rel=1e-4)


def test_nothing_in_range_has_no_fit():
    assert not fit_weibull([], below=100, lower_limit=5.7).converged.any()


@pytest.mark.parametrize(
    "arguments",
    [{"speeds": [0, 1]}, {"speeds": [1, 2], "weights": [1, -1]}, {"speeds": [1, 2], "below": 1}],
)
def test_refuses_what_cannot_be_fitted(arguments):
    with pytest.raises(InputError):
        fit_weibull(**arguments)
