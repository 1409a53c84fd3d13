"""A classifier that learns the labels from the index's last day."""

from __future__ import annotations

from typing import Any

import pandas as pd

from ..reuse import reusable
from ..stats import first_test_time

_LAGS_H = 24
_FEWEST_TRAINING_HOURS = 100
_MOST_HOURS_PER_TREE = 3000


@reusable
def classifier_labels(
    hourly_index: pd.Series, unstable: pd.Series, kind: str, every_hour: bool = False
) -> pd.Series:
    """Labels for the later hours, learnt on the earlier ones from the index at t ... t-24.

    Empty if the earlier hours are too few or lack a regime. With `every_hour`, the earlier hours
    are labelled too, and a missing lag counts as usual weather.
    """
    lagged = pd.concat({lag: hourly_index.shift(lag) for lag in range(_LAGS_H + 1)}, axis=1)
    lagged = lagged.reindex(unstable.index)
    lagged = lagged.fillna(0) if every_hour else lagged.dropna()
    early = lagged.index < first_test_time(unstable.index)
    target = unstable[lagged.index[early]]
    if len(target) < _FEWEST_TRAINING_HOURS or target.nunique() < 2 or early.all():
        return unstable.iloc[:0]
    model = _classifier(kind, len(target)).fit(lagged[early].to_numpy(), target.to_numpy())
    wanted = lagged if every_hour else lagged[~early]
    return pd.Series(model.predict(wanted.to_numpy()), wanted.index)


def _classifier(kind: str, hours: int) -> Any:
    if kind == "logistic":
        from sklearn.linear_model import LogisticRegression

        return LogisticRegression(solver="newton-cholesky")
    from sklearn.ensemble import RandomForestClassifier

    # A fixed seed, like the other labellers: labels never depend on the user's.
    return RandomForestClassifier(
        40, min_samples_leaf=5, max_samples=min(hours, _MOST_HOURS_PER_TREE), random_state=0
    )
