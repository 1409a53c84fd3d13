"""The Gaussian mixture and hidden Markov model of the index, fitted without randomness."""

from __future__ import annotations

import logging
import warnings
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..reuse import reusable

_MOST_MIXTURE_POINTS = 2000
_MOST_FITTED_RUNS = 200
_VARIANCE_FLOOR = 1e-3
_FIRST_STAY = 0.95
_HMM_GAIN_PER_HOUR = 1e-6
_PSEUDO_COUNT = 0.01

# With priors the likelihood may dip in its last digits, which hmmlearn logs as a failure.
logging.getLogger("hmmlearn.base").addFilter(
    lambda record: not record.getMessage().startswith("Model is not converging")
)


@dataclass(frozen=True, eq=False)
class Mixture:
    """Normal components in order of their means, with the log-likelihood of the fitted values."""

    weights: np.ndarray
    means: np.ndarray
    variances: np.ndarray
    log_likelihood: float
    hours: int

    def bic(self, effective_hours: float | None = None) -> float:
        """The Bayesian information criterion, optionally as if from fewer, independent hours."""
        n = effective_hours or self.hours
        parameters = 3 * len(self.means) - 1
        return float(-2 * self.log_likelihood * n / self.hours + parameters * np.log(n))

    def log_densities(self, values: np.ndarray) -> np.ndarray:
        """The log of each component's weighted density, one column per component."""
        distance = (values[:, None] - self.means) ** 2 / self.variances
        return np.log(self.weights) - (distance + np.log(2 * np.pi * self.variances)) / 2

    def probabilities(self, values: np.ndarray) -> np.ndarray:
        """How likely each component is at each value."""
        logs = self.log_densities(_within_turning_points(values, self.means, self.variances))
        return np.exp(logs - np.logaddexp.reduce(logs, axis=1, keepdims=True))


@reusable
def fit_mixture(values: np.ndarray, components: int) -> Mixture:
    """Fit a mixture, starting from equal slices of the sorted values.

    A mixture sees only the distribution, so evenly spaced ranks stand in for a long record.
    """
    from sklearn.exceptions import ConvergenceWarning
    from sklearn.mixture import GaussianMixture

    count = min(len(values), _MOST_MIXTURE_POINTS)
    points = np.sort(values)[((np.arange(count) + 0.5) * len(values) / count).astype(int)]
    if components == 1:
        points = values
    slices = np.array_split(points, components)
    floor = _VARIANCE_FLOOR * (values.var() or 1)
    model = GaussianMixture(
        components,
        covariance_type="spherical",
        tol=1e-6,
        reg_covar=floor,
        max_iter=500,
        init_params="random_from_data",
        random_state=0,
        weights_init=np.full(components, 1 / components),
        means_init=[[part.mean()] for part in slices],
        precisions_init=[1 / (part.var() + floor) for part in slices],
    )
    with warnings.catch_warnings(action="ignore", category=ConvergenceWarning):
        model.fit(points[:, None])
    order = np.argsort(model.means_[:, 0])
    return Mixture(
        model.weights_[order],
        model.means_[order, 0],
        model.covariances_[order],
        float(model.score(values[:, None]) * len(values)),
        len(values),
    )


@reusable
def decode_states(
    values: np.ndarray, lengths: np.ndarray, start: Mixture, causal: bool = False
) -> tuple[np.ndarray, np.ndarray]:
    """Viterbi states of a Gaussian HMM, lowest mean first, and the highest state's probability.

    `lengths` are those of the unbroken runs that make up `values`. With `causal`, each hour takes
    its likeliest state given only the hours up to it.
    """
    try:
        return _decode(_unfitted_hmm(start, values, "scaling"), values, lengths, causal)
    except ValueError:
        # An extreme hour underflowed. Logarithms give the same fit, three times slower.
        return _decode(_unfitted_hmm(start, values, "log"), values, lengths, causal)


def _decode(
    model: Any, values: np.ndarray, lengths: np.ndarray, causal: bool
) -> tuple[np.ndarray, np.ndarray]:
    # Each run costs a call per iteration, and the short ones say little about persistence.
    fitted = np.zeros(len(lengths), dtype=bool)
    fitted[np.argsort(-lengths, kind="stable")[:_MOST_FITTED_RUNS]] = True
    model.fit(values[np.repeat(fitted, lengths), None], lengths[fitted])
    means, variances = model.means_[:, 0], model.covars_[:, 0, 0]
    order = np.argsort(means)
    clipped = _within_turning_points(values, means[order], variances[order])[:, None]
    if causal:
        chances = _filtered(model, clipped, lengths)[:, order]
        return chances.argmax(axis=1), chances[:, -1]
    states = np.argsort(order)[model.predict(clipped, lengths)]
    return states, model.predict_proba(clipped, lengths)[:, order[-1]]


def _filtered(model: Any, values: np.ndarray, lengths: np.ndarray) -> np.ndarray:
    """The forward pass alone, which hmmlearn does not offer."""
    means, variances = model.means_[:, 0], model.covars_[:, 0, 0]
    logs = -((values - means) ** 2 / variances + np.log(variances)) / 2
    chances = np.exp(logs - logs.max(axis=1, keepdims=True)) + 1e-300
    starts, prior = set(np.cumsum(lengths).tolist()), model.startprob_
    for hour, row in enumerate(chances):
        row *= model.startprob_ if hour in starts else prior
        row /= row.sum()
        prior = row @ model.transmat_
    return np.asarray(chances)


def _unfitted_hmm(start: Mixture, values: np.ndarray, implementation: str) -> Any:
    from hmmlearn.hmm import GaussianHMM

    count = len(start.means)
    # The weak priors keep a state defined when no hour, or only one value, falls to it.
    model = GaussianHMM(
        count,
        init_params="",
        params="tmc",
        n_iter=100,
        implementation=implementation,
        tol=_HMM_GAIN_PER_HOUR * len(values),
        transmat_prior=1 + _PSEUDO_COUNT,
        means_prior=start.means[:, None],
        means_weight=_PSEUDO_COUNT,
        covars_prior=_PSEUDO_COUNT * values.var(),
    )
    model.startprob_ = start.weights / start.weights.sum()
    model.transmat_ = _FIRST_STAY * np.eye(count) + (1 - _FIRST_STAY) / count
    model.means_ = start.means[:, None]
    model.covars_ = start.variances[:, None]
    return model


def _within_turning_points(
    values: np.ndarray, means: np.ndarray, variances: np.ndarray
) -> np.ndarray:
    """Clip values where a wider component would start to win the far side of a narrower one.

    Otherwise the very calmest hours could be called unstable, and the very wildest stable.
    """

    def turning_point(a: int, b: int) -> float:
        weighted = means[a] * variances[b] - means[b] * variances[a]
        return weighted / (variances[b] - variances[a])

    last = len(means) - 1
    low = [turning_point(0, k) for k in range(last + 1) if variances[k] > variances[0]]
    high = [turning_point(k, last) for k in range(last + 1) if variances[k] > variances[last]]
    return np.clip(values, max(low, default=-np.inf), min(high, default=np.inf))
