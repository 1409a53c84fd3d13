"""MAPIE's conformalised quantile regression for one horizon. Runs in the peers' interpreter."""

from __future__ import annotations

import logging
import sys
import time
from importlib.metadata import version

import numpy as np


def main(source: str, target: str) -> None:
    from mapie.regression import ConformalizedQuantileRegressor
    from sklearn.ensemble import HistGradientBoostingRegressor

    logging.disable(logging.INFO)
    data = dict(np.load(source))
    features, change = data["features"], data["change"]
    train, calibration, test = data["train"], data["calibration"], data["test"]
    start = time.perf_counter()
    # The fastest of the scikit-learn boosters that MAPIE accepts.
    booster = HistGradientBoostingRegressor(loss="quantile", quantile=0.5, random_state=0)
    model = ConformalizedQuantileRegressor(booster, confidence_level=0.95)
    model.fit(features[train], change[train])
    model.conformalize(features[calibration], change[calibration])
    _, bounds = model.predict_interval(features[test])
    seconds = time.perf_counter() - start
    np.savez(target, seconds=seconds, bounds=bounds[:, :, 0], version=version("mapie"))


if __name__ == "__main__":
    main(*sys.argv[1:])
