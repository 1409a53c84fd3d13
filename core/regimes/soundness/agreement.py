"""The labellers side by side, including a classifier that learns the labels from recent hours."""

from __future__ import annotations

from dataclasses import replace
from itertools import combinations
from typing import Any

import numpy as np
import pandas as pd

from ...stability.labels import Labeller, Labels
from ...stability.settings import LABELLERS
from ...stats import first_test_time
from ..settings import Settings
from .persistence import spell_table
from .separation import kappa, require_components, require_regimes, silhouette

_LAGS_H = 24
_FEWEST_TRAINING_HOURS = 100
_MOST_HOURS_PER_TREE = 3000


def classifier_labels(hourly_index: pd.Series, unstable: pd.Series, kind: str) -> pd.Series:
    """Labels for the later hours, learnt on the earlier ones from the index at t ... t-24.

    Empty if the earlier hours are too few or lack a regime.
    """
    lagged = pd.concat({lag: hourly_index.shift(lag) for lag in range(_LAGS_H + 1)}, axis=1)
    lagged = lagged.reindex(unstable.index).dropna()
    early = lagged.index < first_test_time(unstable.index)
    target = unstable[lagged.index[early]]
    if len(target) < _FEWEST_TRAINING_HOURS or target.nunique() < 2 or early.all():
        return unstable.iloc[:0]
    model = _classifier(kind, len(target)).fit(lagged[early].to_numpy(), target.to_numpy())
    return pd.Series(model.predict(lagged[~early].to_numpy()), lagged.index[~early])


def _classifier(kind: str, hours: int) -> Any:
    if kind == "logistic":
        from sklearn.linear_model import LogisticRegression

        return LogisticRegression(solver="newton-cholesky")
    from sklearn.ensemble import RandomForestClassifier

    # A fixed seed, like the other labellers: labels never depend on the user's.
    return RandomForestClassifier(
        40, min_samples_leaf=5, max_samples=min(hours, _MOST_HOURS_PER_TREE), random_state=0
    )


def all_labels(labeller: Labeller, chosen: Labels, settings: Settings) -> dict[str, pd.Series]:
    """The unstable flag by each labeller. The classifier is left out if it cannot be trained."""
    require_components(labeller)
    flags = {name: labeller.label(replace(settings, labeller=name)).unstable for name in LABELLERS}
    learnt = classifier_labels(labeller.hourly_index, chosen.unstable, settings.classifier)
    return flags | ({"classifier": learnt} if len(learnt) else {})


def labeller_table(flags: dict[str, pd.Series], wsi: pd.Series, chosen: Labels) -> pd.DataFrame:
    """Each labeller's share and spells, and its agreement with the chosen labels."""
    require_regimes(chosen)
    rows = []
    for name, unstable in flags.items():
        lengths = spell_table(Labels(unstable.astype(int))).groupby("regime")["length_h"].mean()
        reference = chosen.unstable[unstable.index]
        rows.append(
            {
                "labeller": name,
                "hours": len(unstable),
                "unstable_share": unstable.mean(),
                "stable_spell_h": lengths.get("stable", np.nan),
                "unstable_spell_h": lengths.get("unstable", np.nan),
                "silhouette": silhouette(wsi[unstable.index], unstable),
                "agreement": (unstable == reference).mean(),
                "kappa": kappa(unstable, reference),
            }
        )
    return pd.DataFrame(rows)


def agreement_table(flags: dict[str, pd.Series]) -> pd.DataFrame:
    """Each pair of labellers, on the hours that both label."""
    rows = []
    for first, second in combinations(flags, 2):
        a, b = flags[first].align(flags[second], join="inner")
        rows.append((first, second, len(a), (a == b).mean(), kappa(a, b)))
    return pd.DataFrame(rows, columns=["labeller", "other", "hours", "agreement", "kappa"])
