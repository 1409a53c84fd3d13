"""Settings of the synthetic years."""

from __future__ import annotations

from dataclasses import dataclass

from ...errors import InputError
from ...settings import option
from ..record import RecordSettings
from .generators import METHODS


@dataclass(frozen=True)
class Settings(RecordSettings):
    """Settings of the synthetic years."""

    method: str = option(
        "joint",
        "Generator",
        "Joint draws each day's steadiness given its clearness. Independent, the published "
        "method, draws them separately and makes days that do not occur. Both are compared.",
        choices=METHODS,
        advanced=False,
    )
    years: int = option(
        100, "Years", "How many years to draw.", minimum=1, maximum=1000, advanced=False
    )
    monthly_k_d: tuple[float, ...] = option(
        (),
        "Monthly mean clearness (12 values)",
        "January to December, from 0 to 1, separated by commas. Empty: the observed means.",
        minimum=0,
        maximum=1,
    )
    monthly_pop: tuple[float, ...] = option(
        (),
        "Monthly mean steadiness (12 values)",
        "January to December, from 0 to 1, separated by commas. Empty: the observed means.",
        minimum=0,
        maximum=1,
    )
    seed: int = option(0, "Seed", "The same seed draws the same years.", minimum=0, maximum=2**31)

    def _validate(self) -> None:
        for flag, means in (
            ("--monthly-k-d", self.monthly_k_d),
            ("--monthly-pop", self.monthly_pop),
        ):
            if len(means) not in (0, 12):
                raise InputError(
                    f"The monthly means ({flag}) must be 12 values, January to December, but "
                    f"there are {len(means)}. Give all 12, or none for the observed ones."
                )
