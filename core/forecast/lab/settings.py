"""What can be chosen in the forecast lab."""

from __future__ import annotations

from dataclasses import dataclass

from ...errors import InputError
from ...settings import BaseSettings, option
from ..models import MODELS, OPERATORS

_FEWEST_CYCLES = 10
_MOST_HORIZONS = 24
_MOST_FORECASTS = 50_000_000


@dataclass(frozen=True)
class Settings(BaseSettings):
    """One example series, and a Monte Carlo over many."""

    period: int = option(
        40,
        "Period of the example (steps)",
        "The length of its cycle.",
        minimum=4,
        maximum=200,
    )
    window: int = option(
        10,
        "Noise window of the example (steps)",
        "The noise is averaged over this many steps. A longer window makes it calmer and slower.",
        minimum=1,
        maximum=200,
    )
    runs: int = option(
        100,
        "Series in the Monte Carlo",
        "Each draws its own period and noise window.",
        minimum=10,
        maximum=500,
        advanced=False,
    )
    amplitude: float = option(
        0.5,
        "Amplitude",
        "Scales every series. Errors relative to the mean do not depend on it.",
        minimum=0.05,
        maximum=2,
    )
    length: int = option(
        5000,
        "Length (steps)",
        "The first two thirds are for fitting and the rest for scoring.",
        minimum=200,
        maximum=20_000,
    )
    horizons: tuple[int, ...] = option(
        tuple(range(1, 10)),
        "Horizons (steps)",
        "How far ahead to forecast.",
        minimum=1,
        maximum=200,
    )
    models: tuple[str, ...] = option(
        (),
        "Models",
        "The eight operators by default. Fitted models take longer.",
        choices={name: model.title for name, model in MODELS.items()},
    )
    known_cycle: bool = option(
        True,
        "Models know the periodic part",
        "It then serves as their clear sky. Otherwise they learn a profile from the past.",
        advanced=False,
    )
    shortest_period: int = option(
        10,
        "Shortest period (steps)",
        "The least that the Monte Carlo draws.",
        minimum=4,
        maximum=200,
    )
    longest_period: int = option(
        50, "Longest period (steps)", "The most that the Monte Carlo draws.", minimum=4, maximum=200
    )
    longest_window: int = option(
        10,
        "Longest noise window (steps)",
        "The Monte Carlo draws windows from 1 to this.",
        minimum=1,
        maximum=200,
    )
    seed: int = option(
        0, "Random seed", "The same seed gives the same series.", minimum=0, maximum=2**32 - 1
    )

    @property
    def model_names(self) -> tuple[str, ...]:
        return tuple(name for name in MODELS if name in (self.models or OPERATORS))

    @property
    def steps_ahead(self) -> tuple[int, ...]:
        return tuple(sorted(set(self.horizons)))

    def _validate(self) -> None:
        if self.shortest_period > self.longest_period:
            raise InputError(
                f"The shortest period (--shortest-period) is {self.shortest_period}, which is "
                f"above the longest, {self.longest_period}. Swap them."
            )
        if not 1 <= len(self.horizons) <= _MOST_HORIZONS:
            raise InputError(
                f"Give 1 to {_MOST_HORIZONS} horizons (--horizons), not {len(self.horizons)}."
            )
        needed = _FEWEST_CYCLES * max(self.period, self.longest_period, *self.horizons)
        if self.length < needed:
            raise InputError(
                f"The length (--length) is {self.length}, but must be {_FEWEST_CYCLES} times the "
                f"longest period or horizon: at least {needed}."
            )
        if len(self.model_names) < 2:
            raise InputError("A comparison needs two models or more (--models), but got one.")
        if self.runs * self.length * len(self.horizons) > _MOST_FORECASTS:
            raise InputError(
                f"{self.runs} series of {self.length:,} steps at {len(self.horizons)} horizons "
                f"are over the limit of {_MOST_FORECASTS:,} forecasts per model. Lower one of them."
            )
