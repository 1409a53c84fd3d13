"""Four ways to label each hour of the index as stable or unstable."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from ..errors import InputError
from .classifier import classifier_labels
from .hourly import HOUR, every_hour
from .index import window_statistics
from .models import Mixture, decode_states, fit_mixture
from .settings import IndexSettings

MOST_COMPONENTS = 3
FEWEST_HOURS = 120
_REGIME_NAMES = {
    2: ("stable", "unstable"),
    3: ("stable", "transitional", "unstable"),
    4: ("stable", "low transitional", "high transitional", "unstable"),
}


@dataclass(frozen=True, eq=False)
class Labels:
    """A regime per labelled hour, as a position in `names`. The last name is "unstable"."""

    state: pd.Series
    names: tuple[str, ...] = _REGIME_NAMES[2]
    probability: np.ndarray | None = None

    @property
    def unstable(self) -> pd.Series:
        return self.state == len(self.names) - 1


class Labeller:
    """Labels one windowed index in any of the four ways, sharing the fitted mixtures."""

    def __init__(
        self,
        hourly_index: pd.Series,
        window_h: int = 6,
        trailing: bool = False,
        causal: bool = False,
    ) -> None:
        self._trailing, self._causal = trailing, causal
        self.hourly_index = every_hour(hourly_index)
        windowed = window_statistics(self.hourly_index, window_h, trailing)
        self.windowed = windowed.dropna(subset="wsi")
        self.wsi = self.windowed["wsi"]
        if len(self.wsi) < FEWEST_HOURS:
            raise InputError(
                f"Regimes need an index for at least {FEWEST_HOURS} hours, but only "
                f"{len(self.wsi)} have enough weather around them. Choose columns with fewer gaps."
            )
        if not self.wsi.std() > 1e-9:
            raise InputError("The index is constant: its features cancel. Choose other columns.")
        self._mixtures: dict[int, Mixture] = {}

    @classmethod
    def of(cls, hourly_index: pd.Series, settings: IndexSettings) -> Labeller:
        """With the window of `settings`."""
        return cls(hourly_index, settings.window_h, settings.window == "trailing")

    def beforehand(self, lead_h: int, window_h: int) -> Labeller:
        """A labeller that gives each hour the label that was known `lead_h` hours before it."""
        return Labeller(self.hourly_index.shift(freq=lead_h * HOUR), window_h, True, causal=True)

    def with_window(self, hours: int) -> Labeller:
        return Labeller(self.hourly_index, hours, self._trailing, self._causal)

    def mixture(self, components: int) -> Mixture:
        if components not in self._mixtures:
            self._mixtures[components] = fit_mixture(self.wsi.to_numpy(), components)
        return self._mixtures[components]

    @cached_property
    def components(self) -> int:
        """The number of mixture components with the lowest BIC. One means no distinct regimes."""
        return min(range(1, MOST_COMPONENTS + 1), key=lambda count: self.mixture(count).bic())

    def label(self, settings: IndexSettings) -> Labels:
        """Labels by the method of `settings`. Without distinct regimes, no hour is unstable."""
        if self.components == 1:
            return self._labels(np.zeros(len(self.wsi)), np.zeros(len(self.wsi)))
        if settings.labeller == "mixture":
            probability = self.mixture_probability()
            return self._labels(probability > settings.threshold, probability)
        if settings.labeller == "ewma":
            return self._by_ewma(settings.ewma_alpha, settings.ewma_threshold)
        if settings.labeller == "classifier":
            return self._by_classifier(settings.classifier)
        return self._by_hmm(settings.states)

    def _by_classifier(self, kind: str) -> Labels:
        learnt = classifier_labels(
            self.hourly_index, self._by_hmm(2).unstable, kind, every_hour=True
        )
        if learnt.empty:
            raise InputError(
                "The classifier needs 100 earlier hours that hold both regimes. Give a longer "
                "record, or choose another labelling method (--labeller)."
            )
        return self._labels(learnt.to_numpy())

    def mixture_probability(self) -> np.ndarray:
        """How likely each hour is to come from the highest component of the chosen mixture."""
        if self.components == 1:
            return np.zeros(len(self.wsi))
        return self.mixture(self.components).probabilities(self.wsi.to_numpy())[:, -1]

    @cached_property
    def boundary(self) -> float:
        """The index at which the upper of two mixture components becomes the likelier."""
        ordered = np.sort(self.wsi.to_numpy())
        lower = self.mixture(2).probabilities(ordered)[:, 1] <= 0.5
        return float(ordered[max(lower.sum() - 1, 0)])

    def _by_hmm(self, states: int) -> Labels:
        lengths = np.bincount(unbroken_runs(self.wsi.index))
        state, probability = decode_states(
            self.wsi.to_numpy(), lengths, self.mixture(states), self._causal
        )
        return Labels(pd.Series(state, self.wsi.index), _REGIME_NAMES[states], probability)

    def _by_ewma(self, alpha: float, threshold: float | None) -> Labels:
        hourly = self.hourly_index[self.wsi.index]
        runs = hourly.groupby(unbroken_runs(hourly.index))
        smoothed = runs.ewm(alpha=alpha, adjust=False).mean().to_numpy()
        return self._labels(smoothed > (self.boundary if threshold is None else threshold))

    def _labels(self, unstable: np.ndarray, probability: np.ndarray | None = None) -> Labels:
        return Labels(pd.Series(unstable.astype(int), self.wsi.index), probability=probability)

    def timeline(self, labels: Labels) -> pd.DataFrame:
        """One row per labelled hour."""
        columns = {
            "wsi": self.wsi,
            "unstable": labels.unstable,
            "regime": pd.Categorical.from_codes(labels.state, labels.names),
            "p_unstable": np.nan if labels.probability is None else labels.probability,
            "p_unstable_mixture": self.mixture_probability(),
            "wsi_hourly": self.hourly_index[self.wsi.index],
        }
        table = pd.DataFrame(columns).join(self.windowed.drop(columns="wsi"))
        return table.rename_axis("time").reset_index()


def unbroken_runs(times: pd.DatetimeIndex) -> np.ndarray:
    """Number each run of consecutive hours, from 0."""
    return np.append(0, np.cumsum(times[1:] - times[:-1] != HOUR))


def label_regimes(hourly_index: pd.Series, settings: IndexSettings | None = None) -> pd.DataFrame:
    """The timeline of an hourly index: its window statistics and the regime of each hour."""
    settings = settings or IndexSettings()
    labeller = Labeller.of(hourly_index, settings)
    return labeller.timeline(labeller.label(settings))
