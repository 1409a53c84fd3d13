"""A quantile regression forest for one horizon. Runs in the peers' interpreter."""

from __future__ import annotations

import sys
import time
from importlib.metadata import version

import numpy as np


def main(source: str, target: str) -> None:
    from quantile_forest import RandomForestQuantileRegressor

    data = dict(np.load(source))
    features, change, train, test = (data[name] for name in ("features", "change", "train", "test"))
    start = time.perf_counter()
    forest = RandomForestQuantileRegressor(
        60, min_samples_leaf=10, max_features=0.33, max_samples_leaf=10, random_state=0
    )
    bounds = forest.fit(features[train], change[train]).predict(features[test], [0.025, 0.975])
    seconds = time.perf_counter() - start
    np.savez(target, seconds=seconds, bounds=bounds, version=version("quantile-forest"))


if __name__ == "__main__":
    main(*sys.argv[1:])
