"""The settings that every analysis of plant output shares."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import TypeVar

import numpy as np
import pandas as pd

from ..data import Dataset
from ..settings import BaseSettings, option
from .columns import choose_columns
from .power import Power
from .preparation import prepare_power, working_step

_BYTES_TO_PREPARE = 90
_BYTES_AT_LEAST = 10e6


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

    def bytes_for(self, dataset: Dataset, per_row: float) -> float:
        """Peak extra memory, if the work after `prepare` takes `per_row` bytes for each step."""
        return peak_bytes(dataset, self.step_s, per_row)

    def prepare(self, dataset: Dataset, keep_sign: bool = False) -> Power:
        """The output these settings describe."""
        power = prepare_power(
            dataset.one_site(self.site),
            self.columns,
            capacity=self.capacity,
            fit_share=self.fit_share,
            step_s=self.step_s,
            source=self.source,
            keep_sign=keep_sign,
        )
        return replace(power, warnings=(*other_sites_warning(dataset, self.site), *power.warnings))


def peak_bytes(dataset: Dataset, step_s: float | None, per_row: float) -> float:
    """The memory to prepare one site's output, or to work on it at `per_row` bytes a step.

    Gaps have rows too, as far as `prepare_power` keeps them.
    """
    step, sites = working_step(dataset.step, step_s)[0], max(len(dataset.site_names), 1)
    distances = np.diff(dataset.frame.index.as_unit("us").asi8)
    kept = max(pd.Timedelta(days=1), 500 * step) / pd.Timedelta(microseconds=1)
    steps = distances.clip(0, kept).sum() / 1e6 / step.total_seconds()
    copied = dataset.frame.size * 8 / sites if dataset.site_column else 0
    preparing = _BYTES_TO_PREPARE * len(dataset.frame) / sites
    return float(_BYTES_AT_LEAST + copied + max(preparing, per_row * steps))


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
