"""What can be chosen for the next forecast."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from ...errors import InputError
from ...settings import BaseSettings, option, options_of
from ..settings import Settings as Benchmark

MAX_STEPS = 40_000
MAX_QUANTILES = 199


def _as_in_benchmark(name: str, **changes: Any) -> Any:
    given = vars(next(each for each in options_of(Benchmark) if each.name == name))
    kept = (
        "default",
        "label",
        "help",
        "minimum",
        "maximum",
        "choices",
        "kind",
        "advanced",
        "empty",
    )
    return option(**{key: given[key] for key in kept} | changes)


@dataclass(frozen=True)
class Settings(BaseSettings):
    """Settings of the next forecast."""

    column: str | None = _as_in_benchmark("column")
    known_ahead: tuple[str, ...] = _as_in_benchmark(
        "known_ahead",
        help="Columns such as a weather forecast, with values for the time to forecast. By "
        "default, those that run on after the last observation.",
    )
    holidays: str | None = _as_in_benchmark("holidays", advanced=False)
    steps: int | None = option(
        None,
        "Steps ahead",
        "How far to forecast. By default, to the end of the known-ahead columns, or one cycle.",
        minimum=1,
        maximum=MAX_STEPS,
    )
    quantiles: tuple[float, ...] = option(
        (10.0, 50.0, 90.0),
        "Quantiles (%)",
        "The chance that the outcome is below each, such as 10,50,90.",
        minimum=0.1,
        maximum=99.9,
    )
    capacity: float | None = option(
        None,
        "Capacity",
        "The most that the output can be, in its own unit. By default, what the record shows.",
        minimum=1e-9,
    )
    find_known_ahead: bool = option(
        True,
        "Find known-ahead columns",
        "If none is chosen, use those that run on after the last observation.",
    )
    site: str | None = _as_in_benchmark(
        "site", help="Forecast this site alone. By default every site is forecast."
    )
    test_from: str | None = _as_in_benchmark(
        "test_from",
        help="The method is checked from this date on, fitted to what came before. By default "
        "that is the last quarter of the record, or its last year. The forecast learns from all.",
    )
    clear_sky: str | None = _as_in_benchmark("clear_sky")
    period_hours: float | None = _as_in_benchmark("period_hours")
    average_minutes: int | None = _as_in_benchmark(
        "average_minutes",
        help="Forecast means over this step; 0 keeps the data's own. By default, data faster than "
        "5 minutes are averaged to 15, unless steps are given.",
    )
    daylight: str = _as_in_benchmark(
        "daylight", label="Has nights", help="A solar series has no output at night."
    )
    clock: str = _as_in_benchmark("clock")
    seed: int = _as_in_benchmark("seed", help="Draws the trees of the forest.")

    def as_benchmark(self, steps: int | None = None) -> Benchmark:
        """The settings with which a series is prepared for so many steps ahead."""
        shared = {each.name for each in options_of(Benchmark)} & set(vars(self))
        return Benchmark(
            horizons=(steps,) if steps else (),
            find_forecasts=False,
            **{name: getattr(self, name) for name in shared},
        )

    def _validate(self) -> None:
        if not 0 < len(self.quantiles) <= MAX_QUANTILES:
            raise InputError(
                f"Give 1 to {MAX_QUANTILES} quantiles (--quantiles), such as 10,50,90, not "
                f"{len(self.quantiles)}."
            )
        if max(self.quantiles) < 1:
            raise InputError(
                f"Quantiles (--quantiles) are in per cent, but the highest is "
                f"{max(self.quantiles):g}. Write 10,50,90, not 0.1,0.5,0.9."
            )
