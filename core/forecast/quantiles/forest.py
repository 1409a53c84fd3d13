"""A quantile forest on the errors of a point forecast, recalibrated conformally.

Sources: Meinshausen (2006) for the forest, Geurts et al. (2006) for extra trees, and Romano et al.
(2019) for the recalibration.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ...result import Progress, no_progress
from ..models.linear import FOLDS, chunks
from .scores import pinball

_TREES_PER_FOLD = 12
_SMALLEST_LEAF = (5, 12)
_FEATURE_SHARE = 0.33
_DRAWS_PER_TREE = 16
_CALIBRATION_ROWS = 2000
_GROUP_EDGES = (0.03, 0.12, 0.4)
_DOUBT_CASES = 150
# How much of the gap between a pooled row's forecast and this one's is kept.
_PULLS = (0.0, 0.5, 1.0)


@dataclass(frozen=True, eq=False)
class Cases:
    """Point forecasts with what was known of them.

    `scale` is the usual error at that horizon of late. No output is above `ceiling`.
    """

    features: np.ndarray
    centre: np.ndarray
    scale: np.ndarray
    ceiling: np.ndarray
    horizon: np.ndarray

    def take(self, rows: np.ndarray) -> Cases:
        return Cases(*(each[rows] for each in vars(self).values()))


class _Grove:
    """Trees grown on some of the cases, each remembering the cases in its leaves."""

    def __init__(self, cases: Cases, targets: np.ndarray, rows: np.ndarray, leaf: int, seed: int):
        from sklearn.ensemble import ExtraTreesRegressor

        self._forest = ExtraTreesRegressor(
            _TREES_PER_FOLD, min_samples_leaf=leaf, max_features=_FEATURE_SHARE, random_state=seed
        ).fit(cases.features[rows], targets[rows])
        rows = rows[np.argsort(targets[rows, 0], kind="stable")]
        self._leaves = []
        for reached in self._reached(cases.features[rows]):
            sizes = np.bincount(reached)
            members = rows[np.argsort(reached, kind="stable")].astype(np.int32)
            self._leaves.append((members, np.cumsum(sizes) - sizes, sizes))

    def _reached(self, features: np.ndarray) -> list[np.ndarray]:
        return [tree.apply(features, check_input=False) for tree in self._forest.estimators_]

    def draw(self, features: np.ndarray) -> np.ndarray:
        """For each row, cases spread evenly over the leaves that it reaches."""
        drawn = []
        for tree, reached in enumerate(self._reached(features)):
            members, starts, sizes = self._leaves[tree]
            places = (np.arange(_DRAWS_PER_TREE) + (tree + 0.5) / _TREES_PER_FOLD) / _DRAWS_PER_TREE
            drawn.append(
                members[starts[reached, None] + (places * sizes[reached, None]).astype(int)]
            )
        return np.hstack(drawn)


class QuantileForest:
    """Each grove leaves out one fold of time, on which the quantiles are then recalibrated."""

    def __init__(
        self,
        cases: Cases,
        observed: np.ndarray,
        fold: np.ndarray,
        levels: np.ndarray,
        floor: float,
        seed: int,
        repeats: float = 1.0,
        progress: Progress = no_progress,
    ) -> None:
        """`repeats` is how many cases share each observation, as forecasts at several horizons."""
        self._levels, self._centre = levels, cases.centre.astype(np.float32)
        self._floor, self._seen = floor, np.quantile(cases.centre, (0.01, 0.99))
        self._errors = ((observed - cases.centre) / cases.scale).astype(np.float32)
        # Splitting on the size of the error finds where the range is wide, not only where it lies.
        tamed = self._errors.clip(-4, 4)
        level = observed / np.median(cases.scale)
        level *= min(2 / (level.std() or 1), 1)
        targets = np.column_stack([tamed, 1.5 * np.abs(tamed), level])
        leaf = int(repeats * np.clip(len(observed) / repeats // 20, *_SMALLEST_LEAF))
        rng = np.random.default_rng(seed)
        self._groves, held, drawn = [], [], []
        for each in np.unique(fold):
            progress(0.7 + 0.15 * each / FOLDS, "Learning the ranges")
            grown = np.flatnonzero(fold != each)
            grove = _Grove(cases, targets, grown, leaf, int(rng.integers(2**31)))
            rows = rng.permutation(np.flatnonzero(fold == each))[:_CALIBRATION_ROWS]
            self._groves.append(grove)
            held.append(rows)
            drawn.append(grove.draw(cases.features[rows]))
        rows, draws = np.concatenate(held), np.vstack(drawn)
        seen, unseen = observed[rows], cases.take(rows)
        del drawn
        tried = ((pull, self._pooled(unseen, draws, pull)) for pull in _PULLS)
        self._pull, raw = min(tried, key=lambda each: pinball(seen, each[1], levels).mean())
        # The shortest horizons err in their own way, so they are calibrated apart.
        self._edges = np.unique(np.quantile(unseen.horizon, _GROUP_EDGES, method="lower"))
        group = np.searchsorted(self._edges, unseen.horizon)
        overall = _conformal_offsets(seen, raw, unseen.scale, levels)
        self._offsets = np.tile(overall, (len(self._edges) + 1, 1))
        for each in np.unique(group):
            own = group == each
            apart = _conformal_offsets(seen[own], raw[own], unseen.scale[own], levels)
            self._offsets[each] += (apart - overall) * own.sum() / (own.sum() + _DOUBT_CASES)

    def quantiles(self, cases: Cases) -> np.ndarray:
        """A row for each case and a column for each level, never crossing."""
        result = np.empty((len(cases.centre), len(self._levels)), dtype=float)
        for rows in chunks(np.arange(len(result)), 3000):
            part = cases.take(rows)
            # The mean of the groves' quantiles is as wide as each, which is what was calibrated.
            drawn = (grove.draw(part.features) for grove in self._groves)
            raw = np.mean([self._pooled(part, each, self._pull) for each in drawn], axis=0)
            offsets = self._offsets[np.searchsorted(self._edges, part.horizon)]
            result[rows] = raw + offsets * _widths(raw, part.scale, self._levels)
        return np.sort(result, axis=1).clip(self._floor, cases.ceiling[:, None])

    def _pooled(self, cases: Cases, drawn: np.ndarray, pull: float) -> np.ndarray:
        values = self._errors[drawn] * cases.scale[:, None].astype(np.float32)
        if pull:
            # A forecast beyond nearly all that were seen is not pulled back to them.
            seen = cases.centre.clip(*self._seen).astype(np.float32)
            values += np.float32(pull) * (self._centre[drawn] - seen[:, None])
        values.sort(axis=1)
        places = (self._levels * values.shape[1] - 0.5).clip(0, values.shape[1] - 1.001)
        below, part = places.astype(int), places % 1
        errors = values[:, below] * (1 - part) + values[:, below + 1] * part
        return (cases.centre[:, None] + errors).clip(self._floor, cases.ceiling[:, None])


def _widths(quantiles: np.ndarray, scale: np.ndarray, levels: np.ndarray) -> np.ndarray:
    low, high = np.searchsorted(levels, (0.05, 0.95))
    return (quantiles[:, high] - quantiles[:, low] + 0.01 * scale)[:, None]


def _conformal_offsets(
    observed: np.ndarray, quantiles: np.ndarray, scale: np.ndarray, levels: np.ndarray
) -> np.ndarray:
    """The shift of each quantile, in widths, that leaves its share of `observed` below it."""
    misses = np.sort((observed[:, None] - quantiles) / _widths(quantiles, scale, levels), axis=0)
    ranks = np.rint(levels * (len(misses) + 1) - 1).astype(int).clip(0, len(misses) - 1)
    return misses[ranks, np.arange(len(levels))]
