"""Quantiles of every step ahead, for `predict` and for the next forecast of any model."""

from .fan import PERCENTILES, Fan, ladder, regression_fan
from .scores import crps, pinball

__all__ = ["PERCENTILES", "Fan", "crps", "ladder", "pinball", "regression_fan"]
