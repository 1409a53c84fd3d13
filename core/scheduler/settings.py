"""What the user can choose about the plant, its controller, the score and the search."""

from __future__ import annotations

from dataclasses import dataclass

from ..errors import InputError
from ..settings import BaseSettings, option

MAX_UNITS = 200
PREDICTORS = {"none": "No warnings", "ewma": "Smoothed trend (EWMA)", "forest": "Random forest"}
_DEFAULT_TOLERANCES = {"mean": 0.2, "change": 0.1}
_DAY_S = 86_400


@dataclass(frozen=True)
class Settings(BaseSettings):
    """Settings of the reserve scheduler. Shares run from 0 to 1."""

    columns: tuple[str, ...] = option(
        (),
        "Power columns",
        "One column per unit, in the order they are kept online, or one for the whole plant. "
        "Irradiance can stand in for solar power.",
        kind="column",
        flag="--column",
    )
    site: str | None = option(
        None, "Site", "The site to schedule. By default, the first.", kind="site"
    )
    units: int = option(
        12,
        "Units in a single column",
        "A single power column is split into this many equal units.",
        minimum=2,
        maximum=MAX_UNITS,
    )
    tolerance: float | None = option(
        None,
        "Tolerance (share)",
        "How far output may stray from its reference: 0.2 is 20%. By default 0.2 from the "
        "trailing mean, or 0.1 for the change over an interval.",
        minimum=0.001,
        maximum=1,
        advanced=False,
    )
    target: float = option(
        0.95,
        "Target (share)",
        "The reliability a plan must reach to be recommended: 0.95 is 95%.",
        minimum=0,
        maximum=1,
        advanced=False,
    )
    predictor: str = option(
        "ewma",
        "Warnings",
        "What lets the controller act before output leaves its band.",
        choices=PREDICTORS,
        advanced=False,
    )
    target_measure: str = option(
        "reliability",
        "The target applies to",
        "Reliability also rewards spare capacity and quick recovery.",
        choices={"reliability": "Reliability", "within_tolerance": "Time within tolerance"},
    )
    fluctuation: str = option(
        "mean",
        "Fluctuation is",
        "What delivered power is compared with.",
        choices={"mean": "Distance from the trailing mean", "change": "Change over an interval"},
    )
    window_s: float = option(
        1800.0,
        "Trailing mean (s)",
        "The span of the mean that output should stay near.",
        minimum=1,
        maximum=_DAY_S,
    )
    interval_s: float = option(
        60.0,
        "Interval of change (s)",
        "The span over which a change is measured, if that is the fluctuation chosen.",
        minimum=0.1,
        maximum=_DAY_S,
    )
    step_s: float | None = option(
        None,
        "Control step (s)",
        "Average the data to this step first. By default the data's own step, or 10 s for a "
        "very long series of faster data.",
        minimum=0.1,
        maximum=3600,
    )
    capacity: float | None = option(
        None,
        "Plant capacity (unit of the data)",
        "A tenth of it is the least denominator of any ratio. By default the 99.9th percentile.",
        minimum=1e-6,
        maximum=1e15,
    )
    source: str = option(
        "auto",
        "Kind of plant",
        "A solar plant is neither controlled nor scored at night.",
        choices={"auto": "Tell from the data", "wind": "Wind", "solar": "Solar"},
    )
    hold_s: float = option(
        30.0,
        "Minimum hold time (s)",
        "The least time between two switching decisions.",
        minimum=0,
        maximum=_DAY_S,
    )
    startup_s: float = option(
        60.0,
        "Start-up time (s)",
        "From the order to start a unit until it delivers. It is at least one step.",
        minimum=0,
        maximum=_DAY_S,
    )
    min_on_s: float = option(
        300.0, "Least time on (s)", "Before a unit may stop again.", minimum=0, maximum=_DAY_S
    )
    min_off_s: float = option(
        300.0, "Least time off (s)", "Before a unit may start again.", minimum=0, maximum=_DAY_S
    )
    down_lead_s: float = option(
        300.0,
        "Lead time for falls (s)",
        "How far ahead falls are predicted, and how soon one must be over to count as timely.",
        minimum=1,
        maximum=_DAY_S,
    )
    up_lead_s: float = option(
        120.0,
        "Lead time for rises (s)",
        "How far ahead rises are predicted, and how soon one must be over to count as timely.",
        minimum=1,
        maximum=_DAY_S,
    )
    safety_margin: float = option(
        0.5,
        "Safety margin (standard deviations)",
        "Widens the smoothed trend's prediction on both sides.",
        minimum=0,
        maximum=5,
    )
    standby_min: float = option(
        0.0, "Least standby ratio", "The share of units normally off.", minimum=0, maximum=0.95
    )
    standby_max: float = option(
        0.5, "Greatest standby ratio", "The share of units normally off.", minimum=0, maximum=0.95
    )
    base_min: int | None = option(
        None,
        "Fewest base units",
        "Base units are never shed. By default a quarter of the units.",
        minimum=1,
        maximum=MAX_UNITS,
    )
    base_max: int | None = option(
        None,
        "Most base units",
        "Base units are never shed. By default three quarters of the units.",
        minimum=1,
        maximum=MAX_UNITS,
    )
    threshold_min: float = option(
        0.05,
        "Least activation threshold",
        "The controller acts when output strays this share from its reference.",
        minimum=0,
        maximum=0.95,
    )
    threshold_max: float = option(
        0.2,
        "Greatest activation threshold",
        "The controller acts when output strays this share from its reference.",
        minimum=0,
        maximum=0.95,
    )
    threshold_step: float = option(
        0.005,
        "Spacing of thresholds tried",
        "Finer spacing gives a denser front and takes longer.",
        minimum=0.001,
        maximum=0.5,
    )
    reliability_weights: tuple[float, ...] = option(
        (0.6, 0.2, 0.2),
        "Weights in reliability",
        "Three weights: time within tolerance, enough capacity, and timely recovery.",
        minimum=0,
        maximum=100,
    )
    half_life_h: float | None = option(
        None,
        "Half-life of time weights (h)",
        "If given, recent time within tolerance counts for more in reliability.",
        minimum=0.1,
        maximum=100_000,
        empty="None",
    )
    shortfall_penalty: float = option(
        5.0,
        "Penalty on missing capacity",
        "At 5, a step scores 0.61 if all units together are 10% short of the tolerance band.",
        minimum=0,
        maximum=100,
    )
    objectives: str = option(
        "cost",
        "Trade reliability against",
        "Energy withheld is the true cost, since shedding spills energy too.",
        choices={"cost": "Energy withheld and switching", "standby": "Standby ratio alone"},
    )
    max_withheld: float = option(
        0.35,
        "Most energy withheld (share)",
        "A plan that withholds more is shown, but not recommended.",
        minimum=0,
        maximum=1,
    )
    choice_weights: tuple[float, ...] = option(
        (),
        "Choose by weights",
        "Three weights, for low cost, little switching and high reliability, choose the plan "
        "instead of the target.",
        minimum=0,
        maximum=100,
        empty="None",
    )
    fit_share: float = option(
        0.7,
        "Share of the data to optimise on",
        "Plans are found on this earlier part and checked on the rest.",
        minimum=0.2,
        maximum=0.9,
    )
    population: int = option(
        100, "Population", "Plans in each generation of the search.", minimum=8, maximum=300
    )
    generations: int = option(50, "Generations", "Rounds of the search.", minimum=1, maximum=200)
    seed: int = option(
        0, "Seed", "The same seed gives the same front.", minimum=0, maximum=2**32 - 1
    )

    @property
    def tolerance_in_use(self) -> float:
        return self.tolerance or _DEFAULT_TOLERANCES[self.fluctuation]

    def _validate(self) -> None:
        for name in ("standby", "base", "threshold"):
            least, most = getattr(self, f"{name}_min"), getattr(self, f"{name}_max")
            if least is not None and most is not None and least > most:
                raise InputError(
                    f"--{name}-min ({least:g}) must not exceed --{name}-max ({most:g}). "
                    "Change one of them."
                )
        _check_weights("--reliability-weights", self.reliability_weights)
        if self.choice_weights:
            _check_weights("--choice-weights", self.choice_weights)


def _check_weights(flag: str, weights: tuple[float, ...]) -> None:
    if len(weights) != 3 or not any(weights):
        raise InputError(
            f"{flag} must be three numbers, not all zero, such as 0.6,0.2,0.2, "
            f"but is {','.join(f'{each:g}' for each in weights) or 'empty'}."
        )
