"""The settings of the prediction intervals."""

from __future__ import annotations

from dataclasses import dataclass

import pandas as pd

from ..errors import InputError
from ..plant import PowerSettings
from ..settings import option

METHODS = {
    "conformal": "Conformal",
    "quantile": "Quantile regression",
    "volatility": "Volatility",
    "constant": "Constant width",
}
MOST_HORIZONS = 240


@dataclass(frozen=True)
class Settings(PowerSettings):
    """How far ahead to look, and how sure to be."""

    level: float = option(
        0.95,
        "Level (share)",
        "The share of outcomes that the interval should hold: 0.95 is 95%.",
        minimum=0.5,
        maximum=0.999,
        advanced=False,
    )
    method: str = option(
        "conformal",
        "Method",
        "The one that the findings and tables of bounds are for. All four are always scored.",
        choices=METHODS,
    )
    horizons: tuple[float, ...] = option(
        (),
        "Horizons (s)",
        "Such as 10,60,120. If empty, every step up to 120 s, or twelve steps of slower data.",
        minimum=0.001,
        maximum=43_200,
        advanced=False,
    )
    growth: float = option(
        1.0,
        "Volatility: growth",
        "How much the volatility method's variance grows up to the longest horizon (γ).",
        minimum=0,
        maximum=1000,
    )
    calibration_s: float | None = option(
        None,
        "Conformal: memory (s)",
        "How much of the past its misses are taken from, nights and gaps not counted. If empty, "
        "100 times the longest horizon, or more for a high level.",
        minimum=1,
        maximum=366 * 86_400,
    )
    moment: str | None = option(
        None,
        "Moment of the fan table",
        "A time in the test period, such as 2024-03-06T12:00 (UTC unless it has an offset). "
        "If empty, a typical moment.",
    )

    def _validate(self) -> None:
        if len(self.horizons) > MOST_HORIZONS:
            raise InputError(
                f"At most {MOST_HORIZONS} horizons (--horizons) can be scored, but there are "
                f"{len(self.horizons)}. Give fewer."
            )
        if self.moment:
            parse_moment(self.moment)


def parse_moment(text: str) -> pd.Timestamp:
    moment = pd.to_datetime(text, format="ISO8601", utc=True, errors="coerce")
    if pd.isna(moment):
        raise InputError(
            f"The moment (--moment) must be a time such as 2024-03-06T12:00, but is {text!r}."
        )
    return moment
