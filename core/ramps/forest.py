"""Ramp warnings from a random forest."""

from __future__ import annotations

import numpy as np

from ..errors import InputError
from .events import Ramp, departure, outcomes
from .features import ramp_features
from .power import Power


def forest_warnings(power: Power, ramp: Ramp, seed: int = 0) -> np.ndarray:
    """For every row, whether the forest expects the ramp one lead time later.

    It learns from the first 80% of the fitting part and takes its cut-off from the rest, so only
    warnings from `power.fit_end` on are out of sample. Too few ramps to learn from is an
    `InputError`.
    """
    from sklearn.ensemble import RandomForestClassifier

    now = departure(power, ramp)
    later = outcomes(now, ramp)
    rows = np.flatnonzero(~np.isnan(later[: max(power.fit_end - ramp.lead, 0)]))
    rows = rows[:: len(rows) // 6000 + 1]
    train, check = np.split(rows, [int(0.8 * len(rows))])
    check = check[check > train[-1] + ramp.lead] if len(train) else check
    event = later > ramp.threshold
    if event[train].sum() < 10 or not event[check].any() or event[train].all():
        raise InputError("The fitting part has too few ramps for the forest to learn from.")
    features = np.column_stack([each.astype("f4") for _, each in ramp_features(power, ramp)])
    model = RandomForestClassifier(40, min_samples_leaf=30, random_state=seed)
    chance = model.fit(features[train], event[train]).predict_proba(features)[:, 1]
    cutoffs = np.linspace(0.05, 0.7, 27)
    warned = chance[check] > cutoffs[:, None]
    f1 = (warned & event[check]).sum(axis=1) / (warned.sum(axis=1) + event[check].sum())
    return (chance > cutoffs[f1.argmax()]) & ~np.isnan(now)
