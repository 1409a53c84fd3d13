"""Which weather makes the index, and how its hours are labelled."""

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
    "classifier": "Classifier on the last day",
}
MOST_COLUMNS = 20


def _weather(quantity: str, label: str, feature: str) -> Any:
    text = f"The index uses {feature}. Once one weather column is named, no other is guessed."
    return option(None, label, text, kind="column", quantity=quantity)


def check_count(flag: str, names: tuple[str, ...]) -> None:
    if len(names) > MOST_COLUMNS:
        raise InputError(f"{flag} takes at most {MOST_COLUMNS} columns, but got {len(names)}.")


@dataclass(frozen=True)
class IndexSettings(BaseSettings):
    """The weather columns, the window and the labelling method."""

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

    def _validate(self) -> None:
        check_count("--feature", self.feature + self.negative_feature)

    @property
    def weather_columns(self) -> dict[str, str]:
        """The named weather columns by quantity."""
        return {quantity: name for quantity in WEATHER if (name := getattr(self, quantity))}

    @property
    def signs(self) -> dict[str, int]:
        """The sign of each prepared feature."""
        return dict.fromkeys(self.feature, 1) | dict.fromkeys(self.negative_feature, -1)
