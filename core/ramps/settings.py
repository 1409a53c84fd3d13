"""The settings of the ramp warnings, and those that every analysis of plant output shares."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import TypeVar

from ..data import Dataset
from ..errors import InputError
from ..settings import BaseSettings, option
from .columns import choose_columns
from .forest import TREES
from .power import Power, prepare_power, working_step

_SIX_HOURS_S = 21_600


@dataclass(frozen=True)
class PowerSettings(BaseSettings):
    """Which output to analyse, and how much of it to fit on."""

    columns: tuple[str, ...] = option(
        (),
        "Output columns",
        "Total power, one column per unit (they are added up), or irradiance.",
        kind="column",
        flag="--column",
        advanced=False,
    )
    site: str | None = option(
        None, "Site", "The site to analyse, if there are several.", kind="site"
    )
    capacity: float | None = option(
        None,
        "Capacity (unit of the data)",
        "Of the whole plant. If empty, the 99.9th percentile of the fitting part.",
        minimum=1e-9,
        maximum=1e15,
    )
    source: str = option(
        "auto",
        "Source",
        "Solar output has nights, which are not scored.",
        choices={"auto": "tell from the data", "solar": "solar", "wind": "wind or other"},
    )
    step_s: float | None = option(
        None,
        "Average over (s)",
        "Average to this longer step first. If empty, the data's own step is used.",
        minimum=1,
        maximum=3600,
    )
    fit_share: float = option(
        0.75,
        "Share used for fitting",
        "The earlier share of the values. All scores come from the rest.",
        minimum=0.2,
        maximum=0.95,
    )

    def rows(self, dataset: Dataset) -> float:
        """About how many values `prepare` gives."""
        averaged = working_step(dataset.step, self.step_s)[0] / dataset.step
        return len(dataset.frame) / averaged / max(len(dataset.site_names), 1)

    def prepare(self, dataset: Dataset) -> Power:
        """The output these settings describe."""
        power = prepare_power(
            dataset.one_site(self.site),
            self.columns,
            capacity=self.capacity,
            fit_share=self.fit_share,
            step_s=self.step_s,
            source=self.source,
        )
        return replace(power, warnings=(*other_sites_warning(dataset, self.site), *power.warnings))


def other_sites_warning(dataset: Dataset, site: str | None) -> list[str]:
    """A sentence if the data hold sites other than the one analysed."""
    if (sites := len(dataset.site_names)) < 2:
        return []
    return [f"Of {sites} sites, only {site} is analysed. Choose another with Site (--site)."]


SettingsT = TypeVar("SettingsT", bound=PowerSettings)


def resolve_power(dataset: Dataset, settings: SettingsT) -> SettingsT:
    """The settings with the columns and the site filled in."""
    site = (settings.site or dataset.site_names[0]) if dataset.site_names else None
    if site is not None and site not in dataset.site_names:
        dataset.one_site(site)  # Raises, listing the sites.
    return replace(settings, columns=choose_columns(dataset, settings.columns), site=site)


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
