"""Settings of the sky classification."""

from __future__ import annotations

from dataclasses import dataclass

from ..settings import option
from .record import RecordSettings


@dataclass(frozen=True)
class Settings(RecordSettings):
    """Settings of the sky classification. Without `site`, every site is classified."""

    column: str | None = option(
        None,
        "Irradiance or power column",
        "Irradiance on the horizontal (GHI), else on a tilted plane, else a PV plant's power.",
        kind="column",
        advanced=False,
    )
    pv_share: float = option(
        20.0,
        "PV share of the grid (%)",
        "Rated PV power as a share of the system. It scales the ramps that generators must follow.",
        minimum=0.1,
        maximum=100,
        advanced=False,
    )
    ramp_limit: float = option(
        2.0,
        "Generator ramp limit (% per minute)",
        "How fast the rest of the system can change its output. 2 to 5 is common.",
        minimum=0.01,
        maximum=100,
        advanced=False,
    )
