"""Statistics that several analyses share."""

from .distributions import empirical_cdf, ksi_over
from .markov import transition_counts
from .resampling import block_bootstrap_counts
from .scores import mae, mbe, rmse
from .splits import first_test_time

__all__ = [
    "block_bootstrap_counts",
    "empirical_cdf",
    "first_test_time",
    "ksi_over",
    "mae",
    "mbe",
    "rmse",
    "transition_counts",
]
