"""Statistics that several analyses share."""

from .resampling import block_bootstrap_counts
from .scores import mae, mbe, rmse
from .splits import first_test_time

__all__ = ["block_bootstrap_counts", "first_test_time", "mae", "mbe", "rmse"]
