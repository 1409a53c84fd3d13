"""What a user can say about a file that the file does not say itself."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import datetime
from pathlib import PurePath

from ..errors import InputError
from ..settings import BaseSettings, option, options_of
from ..solar import Site
from .meaning import STATISTICS
from .quantities import QUANTITIES
from .unit_names import canonical_unit
from .units import UNIT_CHOICES
from .zones import zone_name

__all__ = ["ColumnQuestion", "ReadOptions", "ReadQuestion", "control"]


_BY_FILE = ("file_timezone", "file_label", "file_place")


class ReadQuestion(InputError):
    """Reading needs an answer. `option` is the field of `ReadOptions` that gives it."""

    def __init__(self, message: str, option: str = "") -> None:
        super().__init__(message)
        self.option = option


class ColumnQuestion(ReadQuestion):
    """A result would rest on a doubtful reading of `column`."""

    def __init__(self, message: str, column: str = "", option: str = "unit") -> None:
        super().__init__(message, option)
        self.column = column


@dataclass(frozen=True)
class ReadOptions(BaseSettings):
    """How to read a file. Each is optional where the file leaves no doubt."""

    time: str | None = option(
        None,
        "Time column",
        "The column with the time stamps. For a date and a time in two columns, name either.",
        kind="text_column",
        advanced=False,
    )
    timezone: str | None = option(
        None,
        "Time zone",
        "The clock of stamps that state none: a name such as Europe/Berlin, or a fixed offset "
        "such as UTC+1.",
        advanced=False,
    )
    label: str | None = option(
        None,
        "Interval label",
        "Which point of its interval a stamp marks.",
        choices=("start", "middle", "end", "instant"),
        advanced=False,
    )
    site_column: str | None = option(
        None,
        "Site column",
        "The column that names each row's site. Empty text means that there is none.",
        kind="text_column",
    )
    only_site: tuple[str, ...] = option(
        (), "Only these sites", "Keep only the rows of these sites. By default, all are kept."
    )
    lat: float | None = option(
        None,
        "Latitude (°N)",
        "South is negative.",
        minimum=-90,
        maximum=90,
        advanced=False,
        empty="Not given",
    )
    lon: float | None = option(
        None,
        "Longitude (°E)",
        "West is negative.",
        minimum=-180,
        maximum=180,
        advanced=False,
        empty="Not given",
    )
    elevation: float | None = option(
        None,
        "Elevation (m)",
        "The site's height above sea level.",
        minimum=-500,
        maximum=9000,
        empty="Not given",
    )
    daylight_saving: str | None = option(
        None,
        "Summer time",
        "Whether the stamps follow the zone's clock changes. By default the stamps decide.",
        choices={"followed": "the clock changes", "ignored": "standard time all year"},
    )
    override_timezone: bool = option(
        False,
        "Overrule the file's zone",
        "Read the stamps on the given time zone even where the file states another.",
    )
    sheet: str | None = option(
        None, "Sheet", "The sheet of a workbook. By default, the first with a time series."
    )
    date_order: str | None = option(
        None,
        "Date order",
        "How to read a date such as 01/02/03. Needed only where the column leaves it open.",
        choices={"dmy": "day first", "mdy": "month first", "ymd": "year first"},
    )
    decimal: str | None = option(
        None,
        "Decimal mark",
        "How to read a number such as 1,234. Needed only where the file leaves it open.",
        choices={"point": "point (1,234.5)", "comma": "comma (1.234,5)"},
    )
    encoding: str | None = option(
        None, "Text encoding", "Such as cp1250 or shift_jis, if names come out garbled."
    )
    start_time: str | None = option(
        None,
        "Start of elapsed time",
        "The moment that a column of elapsed time counts from, such as 2024-06-01 12:00.",
    )
    unit: tuple[str, ...] = option(
        (), "Units", "A column's unit as COLUMN=UNIT, such as wind=km/h. Overrules the header."
    )
    column_quantity: tuple[str, ...] = option(
        (),
        "Quantities",
        f"What a column holds, as COLUMN=QUANTITY: {', '.join(QUANTITIES)} or none.",
    )
    missing_code: tuple[float, ...] = option(
        (),
        "Missing-value codes",
        "Numbers that mean 'missing' in every column, beyond the usual.",
        empty="None",
    )
    duplicates: str = option(
        "first",
        "Conflicting duplicates",
        "What to keep where rows share a stamp but differ in value.",
        choices={"first": "the first", "last": "the last", "mean": "their mean", "drop": "neither"},
    )
    column_statistic: tuple[str, ...] = option(
        (),
        "Statistics",
        f"What each value is, as COLUMN=STATISTIC: {', '.join(STATISTICS)}. "
        "A counter is differenced.",
    )
    column_height: tuple[str, ...] = option(
        (), "Heights", "A sensor's height above the ground in metres, as COLUMN=HEIGHT."
    )
    combine: str | None = option(
        None,
        "Several files",
        "By default, files with the same columns are appended unless their values conflict, and "
        "other files are joined.",
        choices={
            "append": "append: one series",
            "join": "join: side by side in time",
            "compare": "compare: a site each",
        },
    )
    file_timezone: tuple[str, ...] = option(
        (), "Time zone of one file", "As FILE=ZONE, where the files are on different clocks."
    )
    file_label: tuple[str, ...] = option(
        (), "Interval label of one file", "As FILE=LABEL, where the files differ in it."
    )
    file_place: tuple[str, ...] = option(
        (), "Place of one file", "As FILE=LATITUDE,LONGITUDE, where the files are from other sites."
    )

    @property
    def zone(self) -> str | None:
        """The usual name of the given time zone."""
        return zone_name(self.timezone) if self.timezone else None

    @property
    def given_units(self) -> dict[str, str]:
        """The unit given for each column, in its usual spelling."""
        return {name: canonical_unit(unit) or unit for name, unit in self._pairs("unit").items()}

    @property
    def given_quantities(self) -> dict[str, str]:
        """The quantity given for each column; "none" withdraws a guess."""
        return {name: value.lower() for name, value in self._pairs("column_quantity").items()}

    @property
    def given_statistics(self) -> dict[str, str]:
        return {name: value.lower() for name, value in self._pairs("column_statistic").items()}

    @property
    def given_heights(self) -> dict[str, float]:
        return {name: _height(text) for name, text in self._pairs("column_height").items()}

    @property
    def named_files(self) -> list[str]:
        """The files that have a zone, label or place of their own."""
        return [name for each in _BY_FILE for name in self._pairs(each)]

    def place_of(self, *names: str) -> Site | None:
        """The place given for the file that goes by any of `names`."""
        if (text := self._of_file("file_place", names)) is None:
            return None
        try:
            north, east = map(float, text.split(","))
        except ValueError:
            raise InputError(
                f"{control('file_place')} must be such as a.csv=48.2,16.4, but has {text!r}."
            ) from None
        return Site(north, east)

    def _of_file(self, option: str, names: tuple[str, ...]) -> str | None:
        return next((v for n, v in self._pairs(option).items() if PurePath(n).name in names), None)

    def for_file(self, *names: str) -> ReadOptions:
        """The options for a file that goes by any of `names`, with its own zone and label."""
        zone, label = self._of_file("file_timezone", names), self._of_file("file_label", names)
        return replace(
            self,
            timezone=zone or self.timezone,
            override_timezone=bool(zone) or self.override_timezone,
            label=label,
            file_timezone=(),
            file_label=(),
            file_place=(),
        )

    def _pairs(self, name: str) -> dict[str, str]:
        pairs = {}
        for text in getattr(self, name):
            column, _, value = (part.strip() for part in text.rpartition("="))
            if not column or not value:
                raise InputError(f"{control(name)} takes NAME=VALUE, but was given {text!r}.")
            pairs[column] = value
        return pairs

    def _validate(self) -> None:
        if self.timezone and self.zone is None:
            raise InputError(
                f"{control('timezone')} must be a name such as Europe/Berlin or a fixed offset "
                f"such as UTC+1, but is {self.timezone!r}."
            )
        if self.override_timezone and not self.timezone:
            raise InputError(f"{control('override_timezone')} needs a {control('timezone')}.")
        for unit in self._pairs("unit").values():
            if canonical_unit(unit) is None:
                known = dict.fromkeys(each for units in UNIT_CHOICES.values() for each in units)
                raise InputError(f"{control('unit')} knows no {unit!r}. Use: {', '.join(known)}.")
        for quantity in self.given_quantities.values():
            if quantity != "none" and quantity not in QUANTITIES:
                raise InputError(
                    f"{control('column_quantity')} knows no {quantity!r}. "
                    f"Use: {', '.join(QUANTITIES)} or none."
                )
        for statistic in self.given_statistics.values():
            if statistic not in STATISTICS:
                raise InputError(
                    f"{control('column_statistic')} knows no {statistic!r}. "
                    f"Use: {', '.join(STATISTICS)}."
                )
        for text in self._pairs("column_height").values():
            _height(text)
        for name in self.named_files:
            self.for_file(PurePath(name).name)
            self.place_of(PurePath(name).name)
        try:
            b" ".decode(self.encoding or "ascii", "ignore")
        except (LookupError, ValueError):
            raise InputError(
                f"{control('encoding')} must be such as utf-8 or cp1252, but is {self.encoding!r}."
            ) from None
        try:
            datetime.fromisoformat(self.start_time or "2000-01-01")
        except ValueError:
            raise InputError(
                f"{control('start_time')} must be such as 2024-06-01 12:00, "
                f"but is {self.start_time!r}."
            ) from None


def _height(text: str) -> float:
    with suppress(ValueError):
        if 0 < (height := float(text.removesuffix("m"))) <= 500:
            return height
    raise InputError(
        f"{control('column_height')} must be above 0 and up to 500 m, but is {text!r}."
    )


def control(name: str) -> str:
    """How a message names an option: its label on the page, and its flag."""
    found = next(each for each in options_of(ReadOptions) if each.name == name)
    return f"{found.label} ({found.flag})"
