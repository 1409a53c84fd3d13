"""Ramp warnings from a random forest, with a cut-off chosen before the test period."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..errors import InputError
from ..plant.power import Power
from ..plant.windows import spaced
from ..reuse import reusable
from .events import Ramp, departure, outcomes
from .features import ramp_features

TREES = 40
TRAIN_SHARE = 0.8
_MOST_ROWS = 20_000
_ROWS_PER_TREE = (1_000, 2_500)
_FEWEST_EVENTS = 10
_CUTOFFS = np.linspace(0.02, 0.8, 79)
_CUTOFF_SMOOTHING = 11


@dataclass(frozen=True, eq=False)
class Forest:
    """A fitted forest, the rows it learned and was checked on, and the names of its features.

    It is not `validated` if the rows it was checked on hold no ramp.
    """

    model: Any
    ramp: Ramp
    names: tuple[str, ...]
    train: np.ndarray
    validation: np.ndarray
    cutoff: float
    validated: bool


def forest_warnings(power: Power, ramp: Ramp, seed: int = 0) -> np.ndarray:
    """For every row, whether the forest expects the ramp one lead time later.

    It learns from the first 80% of the fitting part and takes its cut-off from all of it, so only
    warnings from `power.fit_end` on are out of sample. Too few ramps to learn from is an
    `InputError`.
    """
    warned = ~np.isnan(departure(power, ramp))
    forest, chance = fit_forest(power, ramp, np.flatnonzero(warned), seed=seed)
    warned[warned] = chance > forest.cutoff
    return warned


@reusable
def fit_forest(
    power: Power, ramp: Ramp, rows: np.ndarray, trees: int = TREES, seed: int = 0
) -> tuple[Forest, np.ndarray]:
    """The forest, and the chance it gives the ramp at each of `rows`."""
    from sklearn.ensemble import RandomForestClassifier

    later = outcomes(departure(power, ramp), ramp)
    event = later > ramp.threshold
    train, validation = split_fitting_part(later, power.fit_end, ramp.lead)
    _require_events(event[train], ramp)
    names, (learned, checked, asked) = _matrices(power, ramp, train, validation, rows)
    # Rows within one lead time say much the same, so a tree needs only about one of them.
    drawn = min(len(train), int(np.clip((train[-1] - train[0]) // ramp.lead, *_ROWS_PER_TREE)))
    model = RandomForestClassifier(
        trees,
        min_samples_leaf=max(drawn // 60, 3),
        max_samples=drawn,
        max_features=0.33,
        random_state=seed,
    ).fit(learned, event[train])
    cutoff = choose_cutoff(
        (model.predict_proba(learned)[:, 1], event[train]),
        (model.predict_proba(checked)[:, 1], event[validation]),
    )
    chance = model.predict_proba(asked)[:, 1] if len(rows) else np.empty(0)
    validated = bool(event[validation].any())
    return Forest(model, ramp, names, train, validation, cutoff, validated), chance


def split_fitting_part(later: np.ndarray, fit_end: int, lead: int) -> tuple[np.ndarray, np.ndarray]:
    """Training and validation rows. No row's outcome lies in the part after its own."""
    rows = np.flatnonzero(~np.isnan(later[: max(fit_end - lead, 0)]))
    train, validation = np.split(rows, [int(TRAIN_SHARE * len(rows))])
    if len(validation):
        train = train[train < validation[0] - lead]
    return spaced(train, _MOST_ROWS), spaced(validation, _MOST_ROWS // 2)


def choose_cutoff(*parts: tuple[np.ndarray, np.ndarray]) -> float:
    """The mean of the best cut-offs of those (chance, event) parts that hold an event.

    The validation part alone is one short spell of weather. Leaves are large, so the training part
    flatters the forest little, and steadies the choice.
    """
    cutoffs = [_best_cutoff(chance, event) for chance, event in parts if event.any()]
    return float(np.mean(cutoffs)) if cutoffs else 1.0


def _best_cutoff(chance: np.ndarray, event: np.ndarray) -> float:
    """The cut-off with the best F1 among its neighbours; the single best one is mostly noise."""
    warned = chance > _CUTOFFS[:, None]
    f1 = 2 * (warned & event).sum(axis=1) / np.maximum(warned.sum(axis=1) + event.sum(), 1)
    padded = np.pad(f1, _CUTOFF_SMOOTHING // 2, mode="edge")
    return float(_CUTOFFS[np.convolve(padded, np.ones(_CUTOFF_SMOOTHING), "valid").argmax()])


def warnings_by_threshold(
    forest: Forest, power: Power, thresholds: Sequence[float], rows: np.ndarray
) -> np.ndarray:
    """Warnings at `rows`, one column per threshold, without growing a forest for each.

    The trees stay; each leaf's share of ramps is counted again and the cut-off chosen again.
    """
    later = outcomes(departure(power, forest.ramp), forest.ramp)
    _, parts = _matrices(power, forest.ramp, forest.train, forest.validation, rows)
    events = later[forest.train, None] > np.asarray(thresholds)
    chances = [np.zeros((len(each), len(thresholds)), np.float32) for each in parts]
    for tree in forest.model.estimators_:
        reached, size = [tree.tree_.apply(each) for each in parts], tree.tree_.node_count
        leaves = reached[0]
        counts = np.column_stack([np.bincount(leaves, each, size) for each in events.T])
        shares = counts / np.maximum(np.bincount(leaves, minlength=size), 1)[:, None]
        shares = (shares / len(forest.model.estimators_)).astype(np.float32)
        for chance, each in zip(chances, reached, strict=True):
            chance += shares.take(each, axis=0)
    learned, checked, asked = chances
    cutoffs = [
        choose_cutoff(
            (learned[:, place], events[:, place]),
            (checked[:, place], later[forest.validation] > threshold),
        )
        for place, threshold in enumerate(thresholds)
    ]
    return asked > np.array(cutoffs)


def _matrices(
    power: Power, ramp: Ramp, train: np.ndarray, *others: np.ndarray
) -> tuple[tuple[str, ...], list[np.ndarray]]:
    parts = (train, *others)
    rows = np.concatenate(parts)
    columns = {
        name: np.nan_to_num(values[rows].astype(np.float32), copy=False)
        for name, values in ramp_features(power, ramp, train)
    }
    ends = np.cumsum([len(part) for part in parts[:-1]])
    return tuple(columns), np.split(np.column_stack(list(columns.values())), ends)


def _require_events(train: np.ndarray, ramp: Ramp) -> None:
    if min(train.sum(), (~train).sum()) < _FEWEST_EVENTS:
        raise InputError(
            f"The forest needs {_FEWEST_EVENTS} samples with {ramp.noun} and {_FEWEST_EVENTS} "
            f"without to learn from, but has {train.sum():,} and {(~train).sum():,}. "
            "Use a longer series or a lower threshold."
        )
