"""What a user can say about a file that the file does not say itself."""

from __future__ import annotations

from dataclasses import dataclass

from ..settings import BaseSettings, option

__all__ = ["ReadOptions"]


@dataclass(frozen=True)
class ReadOptions(BaseSettings):
    """How to read a file. Each is optional where the file leaves no doubt."""

    time: str | None = option(None, "Time column", "The column with the time stamps.")
    timezone: str | None = option(None, "Time zone", "The clock the stamps were written on.")
    label: str | None = option(
        None,
        "Interval label",
        "Which point of its interval a stamp marks.",
        choices=("start", "middle", "end", "instant"),
    )
    site_column: str | None = option(None, "Site column", "The column that names each row's site.")
    lat: float | None = option(None, "Latitude (°N)", "South is negative.", minimum=-90, maximum=90)
    lon: float | None = option(
        None, "Longitude (°E)", "West is negative.", minimum=-180, maximum=180
    )
