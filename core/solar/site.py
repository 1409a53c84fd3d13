"""A place on the Earth."""

from __future__ import annotations

from dataclasses import dataclass

from ..errors import InputError


@dataclass(frozen=True)
class Site:
    """A place, in degrees north and east."""

    latitude: float
    longitude: float
    elevation_m: float | None = None

    def __post_init__(self) -> None:
        if not -90 <= self.latitude <= 90:
            raise InputError(f"Latitude must be from -90 to 90 degrees, but is {self.latitude}.")
        if not -180 <= self.longitude <= 180:
            raise InputError(
                f"Longitude must be from -180 to 180 degrees (east is positive), "
                f"but is {self.longitude}."
            )
