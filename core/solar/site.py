"""A place on the Earth."""

from __future__ import annotations

from dataclasses import dataclass, field, replace

from ..errors import InputError


@dataclass(frozen=True)
class Site:
    """A place, in degrees north and east.

    `days_ahead` is how far its calendar leads that of its longitude: 1 in Samoa, where the date
    line bends.
    """

    latitude: float
    longitude: float
    elevation_m: float | None = None
    days_ahead: int = field(default=0, repr=False)

    def __post_init__(self) -> None:
        if not -90 <= self.latitude <= 90:
            raise InputError(f"Latitude must be from -90 to 90 degrees, but is {self.latitude}.")
        if not -180 <= self.longitude <= 180:
            raise InputError(
                f"Longitude must be from -180 to 180 degrees (east is positive), "
                f"but is {self.longitude}."
            )

    def on_clock(self, utc_offset_h: float) -> Site:
        """The same place, with solar days dated as a clock that many hours east of UTC has them."""
        return replace(self, days_ahead=round((utc_offset_h - self.longitude / 15) / 24))
