"""LightGBM's side of the next-forecast benchmark. It runs in an interpreter of its own.

`python predict_peer.py IN.npz OUT.npy`, where IN holds `x` and `y` to fit and `later` to forecast.
"""

from __future__ import annotations

import sys

import numpy as np

_PARAMETERS = {"learning_rate": 0.03, "feature_fraction": 0.6, "verbose": -1, "num_threads": 1}


def main(source: str, target: str) -> None:
    """The size and number of trees are chosen on the last fifth of the training rows."""
    import lightgbm

    given = np.load(source)
    x, y = given["x"], given["y"]
    split, tried = len(y) * 4 // 5, []
    for leaves in (7, 15, 31):
        model = lightgbm.train(
            _PARAMETERS | {"num_leaves": leaves},
            lightgbm.Dataset(x[:split], y[:split]),
            2000,
            valid_sets=[lightgbm.Dataset(x[split:], y[split:])],
            callbacks=[lightgbm.early_stopping(50, verbose=False)],
        )
        tried.append((model.best_score["valid_0"]["l2"], leaves, model.best_iteration))
    _, leaves, rounds = min(tried)
    model = lightgbm.train(_PARAMETERS | {"num_leaves": leaves}, lightgbm.Dataset(x, y), rounds)
    np.save(target, model.predict(given["later"]).clip(0))


if __name__ == "__main__":
    main(*sys.argv[1:])
