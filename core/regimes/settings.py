"""The settings of the regime analysis and of the robustness analysis built on it."""

from __future__ import annotations

import re
from dataclasses import dataclass

from ..errors import InputError
from ..settings import option
from ..stability.settings import IndexSettings, check_count

CORRECTIONS = {"benjamini_hochberg": "Benjamini-Hochberg", "bonferroni": "Bonferroni"}
_DAY_AHEAD_H = 24
_REFERENCE_LEAD_H = 3


@dataclass(frozen=True)
class Settings(IndexSettings):
    """Which weather makes the index, how hours are labelled, and which errors are compared."""

    observed: str | None = option(
        None,
        "Observed output",
        "What was forecast. With it, forecast errors are compared between the regimes.",
        kind="column",
    )
    forecast: tuple[str, ...] = option(
        (),
        "Forecasts",
        "Forecasts of the observed column, stamped at the time they are for. "
        "Without any, reference forecasts are built and ranked.",
        kind="column",
        empty="Reference forecasts",
    )
    add_references: bool = option(
        False,
        "Also rank reference forecasts",
        "Ranks the references beside your forecasts. All are then scored on the later hours only.",
    )
    horizon_h: int | None = option(
        None,
        "Horizon of the references (h)",
        f"How far ahead persistence and the other references look. By default {_DAY_AHEAD_H} "
        f"beside your own forecasts, and {_REFERENCE_LEAD_H} without.",
        minimum=1,
        maximum=168,
    )
    test_from: str | None = option(
        None,
        "Score the references from",
        "References are fitted before this date and scored after it. By default, about two thirds "
        "of the record are for fitting, in whole years where possible.",
        kind="date",
    )
    hours: str = option(
        "auto",
        "Hours scored",
        "Solar output is scored in daylight only, since any forecast is right at night.",
        choices={"auto": "Daylight if solar", "daylight": "Daylight", "all": "All"},
    )
    accuracy_limit: str = option(
        "20",
        "Accuracy limit (% of capacity)",
        "Only forecasts whose mean absolute error is within this limit are ranked: any per cent "
        "of capacity, persistence (they must beat it) or none.",
    )
    label_at: str = option(
        "auto",
        "Label each forecast by",
        "A reference misses by as much as the weather then changes, so only the weather known at "
        "its issue is a fair test. Your own forecasts go by the weather at their target.",
        choices={
            "auto": "Issue if references are scored",
            "issue": "The weather at its issue",
            "target": "The weather at its target",
        },
    )
    mixed_terms: tuple[str, ...] = option(
        ("season", "site"),
        "Further terms of the mixed model",
        "Each season and each station gets a level of its own, where the data have several.",
        choices=("season", "site"),
    )
    capacity: float | None = option(
        None,
        "Capacity (unit of the output)",
        "The base of the accuracy limit. By default, the highest hourly output observed.",
        minimum=1e-9,
    )
    correction: str = option(
        "benjamini_hochberg",
        "Correction for several tests",
        "Testing more forecasts gives more chances of a false alarm; this allows for it.",
        choices=CORRECTIONS,
    )
    resamples: int = option(
        1000,
        "Bootstrap resamples",
        "Resamples of blocks of days, which give the intervals and the range of ranks.",
        minimum=200,
        maximum=10_000,
    )
    permutations: int = option(
        10_000,
        "Label permutations",
        "Shuffles in the hour-by-hour permutation test, which is shown for comparison.",
        minimum=200,
        maximum=100_000,
    )
    seed: int = option(
        0,
        "Random seed",
        "Fixes the resamples and shuffles. The labels and the verdict do not depend on it.",
        minimum=0,
        maximum=2**32 - 1,
    )

    def _validate(self) -> None:
        super()._validate()
        check_count("--forecast", self.forecast)
        if self.accuracy_limit not in ("persistence", "none") and not self.limit_pct:
            raise InputError(
                "Accuracy limit (--accuracy-limit) must be a per cent of capacity above 0, "
                f"persistence or none, but is {self.accuracy_limit!r}."
            )

    @property
    def limit_pct(self) -> float | None:
        """The accuracy limit, where it is a per cent of capacity."""
        found = re.fullmatch(r"(\d+\.?\d*) ?%?", self.accuracy_limit.strip())
        return float(found[1]) if found else None

    @property
    def limit_in_words(self) -> str:
        named = {"persistence": "beating persistence", "none": "no limit"}
        return named.get(self.accuracy_limit) or f"{self.limit_pct:g}% of capacity"

    @property
    def labels_at_issue(self) -> bool:
        with_references = self.add_references or not self.forecast
        return self.label_at == "issue" or (self.label_at == "auto" and with_references)

    @property
    def lead_h(self) -> int:
        """The horizon of the references, in hours."""
        return self.horizon_h or (_DAY_AHEAD_H if self.forecast else _REFERENCE_LEAD_H)
