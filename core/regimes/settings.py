"""The settings of the regime analysis and of the robustness analysis built on it."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from ..errors import InputError
from ..settings import BaseSettings, option

WEATHER = ("pressure", "temperature", "humidity", "wind_speed", "wind_direction", "rain")
LABELLERS = {
    "hmm": "Hidden Markov model",
    "mixture": "Mixture alone",
    "ewma": "Moving average with a threshold",
}
ACCURACY_LIMITS = {
    "10": "10% of capacity",
    "20": "20% of capacity",
    "persistence": "Beats persistence",
    "none": "No limit",
}
CORRECTIONS = {"benjamini_hochberg": "Benjamini-Hochberg", "bonferroni": "Bonferroni"}
MOST_COLUMNS = 20
_DAY_AHEAD_H = 24
_REFERENCE_LEAD_H = 3


def _weather(quantity: str, label: str, feature: str) -> Any:
    text = f"The index uses {feature}. Once one weather column is named, no other is guessed."
    return option(None, label, text, kind="column", quantity=quantity)


@dataclass(frozen=True)
class Settings(BaseSettings):
    """Which weather makes the index, how hours are labelled, and which errors are compared."""

    pressure: str | None = _weather("pressure", "Pressure", "its unusual 3-hour change")
    temperature: str | None = _weather("temperature", "Temperature", "its unusual 3-hour change")
    humidity: str | None = _weather("humidity", "Humidity", "its unusual 3-hour change")
    wind_speed: str | None = _weather("wind_speed", "Wind speed", "its unusual 3-hour change")
    wind_direction: str | None = _weather("wind_direction", "Wind direction", "its 3-hour turn")
    rain: str | None = _weather("rain", "Rain", "its 3-hour sum")
    feature: tuple[str, ...] = option(
        (),
        "Prepared features, high when unstable",
        "Columns that enter the index as they are, with a plus sign.",
        kind="column",
        empty="None",
    )
    negative_feature: tuple[str, ...] = option(
        (),
        "Prepared features, low when unstable",
        "Columns that enter the index as they are, with a minus sign.",
        kind="column",
        empty="None",
    )
    site: str | None = option(
        None,
        "Station",
        "One station of several. Without it, the stations' indices are averaged.",
        kind="site",
    )
    window_h: int = option(
        6,
        "Window (h)",
        "The index is averaged over this many hours. Longer windows give longer spells.",
        minimum=2,
        maximum=72,
        advanced=False,
    )
    window: str = option(
        "centred",
        "Window position",
        "A centred window looks ahead, which suits a review of the past. A trailing one does not.",
        choices={"centred": "Centred", "trailing": "Trailing"},
        advanced=False,
    )
    labeller: str = option(
        "hmm",
        "Labelling method",
        "The hidden Markov model knows that weather persists, so its labels flicker least.",
        choices=LABELLERS,
        advanced=False,
    )
    states: int = option(
        2,
        "Number of regimes",
        "States of the hidden Markov model. Those between the first and last are transitional.",
        minimum=2,
        maximum=4,
    )
    threshold: float = option(
        0.5,
        "Mixture probability threshold",
        "The mixture calls an hour unstable where its highest component is more likely than this.",
        minimum=0.01,
        maximum=0.99,
    )
    ewma_alpha: float = option(
        0.2,
        "Moving average weight",
        "The weight of the newest hour in the exponentially weighted moving average.",
        minimum=0.01,
        maximum=1,
    )
    ewma_threshold: float | None = option(
        None,
        "Moving average threshold",
        "The index above which an hour is unstable. By default, where two mixture components meet.",
        minimum=-100,
        maximum=100,
    )
    classifier: str = option(
        "logistic",
        "Autoregressive classifier",
        "Learns the labels from the last 24 hours of the index, and is scored on later data.",
        choices={"logistic": "Logistic regression", "random_forest": "Random forest"},
    )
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
        "Accuracy limit",
        "Only forecasts whose mean absolute error is within this limit are ranked.",
        choices=ACCURACY_LIMITS,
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
        for flag, names in (
            ("--forecast", self.forecast),
            ("--feature", self.feature + self.negative_feature),
        ):
            if len(names) > MOST_COLUMNS:
                raise InputError(
                    f"{flag} takes at most {MOST_COLUMNS} columns, but got {len(names)}."
                )

    @property
    def weather_columns(self) -> dict[str, str]:
        """The named weather columns by quantity."""
        return {quantity: name for quantity in WEATHER if (name := getattr(self, quantity))}

    @property
    def signs(self) -> dict[str, int]:
        """The sign of each prepared feature."""
        return dict.fromkeys(self.feature, 1) | dict.fromkeys(self.negative_feature, -1)

    @property
    def lead_h(self) -> int:
        """The horizon of the references, in hours."""
        return self.horizon_h or (_DAY_AHEAD_H if self.forecast else _REFERENCE_LEAD_H)
