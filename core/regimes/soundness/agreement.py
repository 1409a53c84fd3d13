"""The labellers side by side, including a classifier that learns the labels from recent hours."""

from __future__ import annotations

from dataclasses import replace
from itertools import combinations

import numpy as np
import pandas as pd

from ...stability.classifier import classifier_labels
from ...stability.labels import Labeller, Labels
from ...stability.settings import LABELLERS
from ..settings import Settings
from .persistence import spell_table
from .separation import kappa, require_components, require_regimes, silhouette


def all_labels(labeller: Labeller, chosen: Labels, settings: Settings) -> dict[str, pd.Series]:
    """The unstable flag by each labeller. The classifier is left out if it cannot be trained."""
    require_components(labeller)
    flags = {
        name: labeller.label(replace(settings, labeller=name)).unstable
        for name in LABELLERS
        if name != "classifier"
    }
    taught = flags["hmm"] if settings.labeller == "classifier" else chosen.unstable
    learnt = classifier_labels(labeller.hourly_index, taught, settings.classifier)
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
