"""The settings of the ramp warnings."""

from __future__ import annotations

from dataclasses import dataclass

from ..errors import InputError
from ..plant.settings import PowerSettings
from ..settings import option
from .forest import TREES

_SIX_HOURS_S = 21_600


@dataclass(frozen=True)
class Settings(PowerSettings):
    """What counts as a ramp, and how each method warns of it."""

    down_threshold: float = option(
        0.2,
        "Fall threshold (share)",
        "A fall is output this far below its reference mean: 0.2 is 20%.",
        minimum=0.01,
        maximum=0.99,
        advanced=False,
    )
    up_threshold: float = option(
        0.15,
        "Rise threshold (share)",
        "A rise is output this far above its reference mean: 0.15 is 15%.",
        minimum=0.01,
        maximum=5,
        advanced=False,
    )
    down_lead_s: float = option(
        300.0,
        "Lead time for falls (s)",
        "How far ahead a fall is to be warned of.",
        minimum=1,
        maximum=_SIX_HOURS_S,
    )
    up_lead_s: float = option(
        120.0,
        "Lead time for rises (s)",
        "How far ahead a rise is to be warned of.",
        minimum=1,
        maximum=_SIX_HOURS_S,
    )
    window_s: float = option(
        1800.0,
        "Reference window (s)",
        "Fluctuation is measured against the mean of this trailing window.",
        minimum=3,
        maximum=_SIX_HOURS_S,
    )
    rule_window_s: float | None = option(
        None,
        "Rule: window (s)",
        "The rule compares means over half, once and twice this. If empty, the lead time.",
        minimum=1,
        maximum=_SIX_HOURS_S,
    )
    ewma_base_weight: float | None = option(
        None,
        "Trend: least weight",
        "The weight of a new value in gusty output (λ0). If empty, a memory of one minute.",
        minimum=0.001,
        maximum=1,
    )
    ewma_adaptation: float = option(
        200.0,
        "Trend: adaptation",
        "How fast that weight drops from 1 as output gets gusty (γ).",
        minimum=0,
        maximum=1e6,
    )
    ewma_margin: float = option(
        0.5,
        "Trend: safety margin",
        "In recent standard deviations (φ). More gives more warnings.",
        minimum=0,
        maximum=10,
    )
    trees: int = option(
        TREES, "Forest: trees", "More trees are steadier and slower.", minimum=5, maximum=300
    )
    fill_gaps_s: float = option(
        0.0,
        "Statistics: fill gaps up to (s)",
        "By cubic spline, in the table of units only, since a spline looks ahead.",
        minimum=0,
        maximum=_SIX_HOURS_S,
    )
    remove_outliers: bool = option(
        False,
        "Statistics: remove outliers",
        "Drop values 1.5 interquartile ranges outside the quartiles, in the table of units only, "
        "since they are the very ramps to be warned of.",
    )
    accuracy_weight: float = option(
        1.0,
        "Sweep: weight of F1",
        "α in the sweep's penalised F1, α·F1 / (1 + β·threshold).",
        minimum=0.01,
        maximum=100,
    )
    threshold_penalty: float = option(
        0.5,
        "Sweep: threshold penalty",
        "β in the sweep's penalised F1, α·F1 / (1 + β·threshold).",
        minimum=0,
        maximum=100,
    )
    overall_weights: tuple[float, ...] = option(
        (0.6, 0.2, 0.2),
        "Sweep: overall weights",
        "The weights of F1, promptness and few false positives in the sweep's overall score.",
        minimum=0,
        maximum=100,
    )
    seed: int = option(
        0, "Random seed", "The same seed grows the same forest.", minimum=0, maximum=2**32 - 1
    )

    def _validate(self) -> None:
        if len(self.overall_weights) != 3:
            raise InputError(
                "The overall weights (--overall-weights) must be three numbers, such as "
                f"0.6,0.2,0.2, but there are {len(self.overall_weights)}."
            )
