"""How well the regimes are separated, and whether they hold on data not used to fit them."""

from __future__ import annotations

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ...errors import InputError
from ...stability.labels import MOST_COMPONENTS, Labeller, Labels
from ...stability.models import fit_mixture

GOOD_SILHOUETTE = 0.4
_FOLDS = 5


def silhouette(values: ArrayLike, labels: ArrayLike) -> float:
    """The exact mean silhouette of one-dimensional values; NaN with a single group.

    On a line, the distances to a sorted group follow from its running sum, so no pair is visited.

    Each value scores (b - a) / max(a, b), from -1 to 1, with a its mean distance to its own group
    and b to the nearest other. Source: Rousseeuw (1987), as in scikit-learn.
    """
    x = np.asarray(values, dtype=float)
    groups, member = np.unique(np.asarray(labels), return_inverse=True)
    if len(groups) < 2:
        return float("nan")
    sizes, rows = np.bincount(member), np.arange(len(x))
    totals = np.column_stack([_distance_sums(x, x[member == g]) for g in range(len(groups))])
    within = totals[rows, member] / np.maximum(sizes[member] - 1, 1)
    totals[rows, member] = np.inf
    nearest = (totals / sizes).min(axis=1)
    larger = np.maximum(within, nearest)
    defined = (sizes[member] > 1) & (larger > 0)
    return float(np.divide(nearest - within, larger, out=np.zeros(len(x)), where=defined).mean())


def _distance_sums(x: np.ndarray, group: np.ndarray) -> np.ndarray:
    ordered = np.sort(group)
    running = np.append(0, np.cumsum(ordered))
    below = np.searchsorted(ordered, x)
    return x * (2 * below - len(ordered)) + running[-1] - 2 * running[below]


def kappa(first: ArrayLike, second: ArrayLike) -> float:
    """Cohen's kappa of two true-or-false labellings; NaN if both are the same constant."""
    a, b = np.asarray(first, dtype=bool), np.asarray(second, dtype=bool)
    by_chance = a.mean() * b.mean() + (1 - a.mean()) * (1 - b.mean())
    return float(((a == b).mean() - by_chance) / (1 - by_chance)) if by_chance < 1 else np.nan


def require_regimes(labels: Labels) -> None:
    if labels.unstable.nunique() < 2:
        regime = "unstable" if labels.unstable.all() else "stable"
        raise InputError(f"This check needs both regimes, but every hour is {regime}.")


def require_components(labeller: Labeller) -> None:
    if labeller.components == 1:
        raise InputError("This check needs distinct regimes, and the index has none.")


def bic_table(labeller: Labeller, effective_hours: float) -> pd.DataFrame:
    """Mixtures of one to three components. `bic_effective` allows for hours being dependent."""
    counts = range(1, MOST_COMPONENTS + 1)
    mixtures = [labeller.mixture(count) for count in counts]
    return pd.DataFrame(
        {
            "components": counts,
            "log_likelihood": [each.log_likelihood for each in mixtures],
            "bic": [each.bic() for each in mixtures],
            "bic_effective": [each.bic(effective_hours) for each in mixtures],
            "chosen": [count == labeller.components for count in counts],
        }
    )


def component_table(labeller: Labeller) -> pd.DataFrame:
    """The components of the chosen mixture, lowest first."""
    mixture = labeller.mixture(labeller.components)
    return pd.DataFrame(
        {
            "component": range(1, labeller.components + 1),
            "weight": mixture.weights,
            "mean_wsi": mixture.means,
            "std_wsi": np.sqrt(mixture.variances),
        }
    )


def separation_table(wsi: pd.Series, labels: Labels) -> pd.DataFrame:
    """Silhouette, Davies-Bouldin and Calinski-Harabasz scores of the regimes along the index."""
    from sklearn.metrics import calinski_harabasz_score, davies_bouldin_score

    require_regimes(labels)
    points, state = wsi.to_numpy()[:, None], labels.state.to_numpy()
    rows = [
        ("silhouette", silhouette(wsi, state), f"above {GOOD_SILHOUETTE}"),
        ("davies_bouldin", davies_bouldin_score(points, state), "lower"),
        ("calinski_harabasz", calinski_harabasz_score(points, state), "higher"),
    ]
    return pd.DataFrame(rows, columns=["measure", "value", "good"])


def fold_table(labeller: Labeller, threshold: float) -> pd.DataFrame:
    """Each fifth of the record, labelled by a mixture fitted to the other four.

    `kappa` is against the labels of the mixture fitted to everything.
    """
    require_components(labeller)
    values, times = labeller.wsi.to_numpy(), labeller.wsi.index
    overall = labeller.mixture_probability() > threshold
    rows = []
    for fold, held in enumerate(np.array_split(np.arange(len(values)), _FOLDS), start=1):
        mixture = fit_mixture(np.delete(values, held), labeller.components)
        unstable = mixture.probabilities(values[held])[:, -1] > threshold
        density = np.logaddexp.reduce(mixture.log_densities(values[held]), axis=1)
        rows.append(
            {
                "fold": fold,
                "first_hour": times[held[0]],
                "last_hour": times[held[-1]],
                "unstable_share": unstable.mean(),
                "silhouette": silhouette(values[held], unstable),
                "kappa": kappa(unstable, overall[held]),
                "log_likelihood_per_hour": density.mean(),
            }
        )
    return pd.DataFrame(rows)
