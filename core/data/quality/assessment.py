"""Run every rule on every column of every site."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from ...errors import InputError
from ...solar import cos_zenith
from ...stopping import checkpoint
from ..dataset import Dataset
from ..grid import midpoints
from ..quantities import IRRADIANCES
from .clock import ClockCheck, check_site, is_solar_power
from .flatlines import clipped, dead, stuck
from .limits import brighter_than_the_sun, outside_range
from .signal import Signal
from .timeline import DAY_S, HOUR_S, Timeline, timeline, to_times

_MATERIAL_SHARE = 0.01
_MATERIAL_SHARE_OF_A_DAY_OR_MORE = 0.001
_LONGEST_STEP_FOR_SUN_S = HOUR_S
_WITH_RULES = {*IRRADIANCES, "zenith", "power", "wind_speed", "wind_direction"}
_WITH_RULES |= {"pressure", "temperature", "humidity", "rain", "cloud"}
_ROWS_AT_ONCE = 250_000


@dataclass(frozen=True, eq=False)
class Fault:
    """The samples of one column at one site that one rule flags. No sample has two rules.

    `rows` are positions in the dataset's frame, and `valid` is how many samples the column has
    at that site. `episodes` has start, end and samples. A `material` fault deserves a warning.
    """

    rule: str
    column: str
    site_name: str | None
    rows: np.ndarray
    valid: int
    episodes: pd.DataFrame
    material: bool


@dataclass(frozen=True, eq=False)
class Assessment:
    """What the quality rules and the clock check found."""

    faults: tuple[Fault, ...]
    clocks: tuple[ClockCheck, ...]

    def rows(self, column: str, rule: str | None = None) -> np.ndarray:
        """Positions in the frame that are flagged in `column`, by one rule or by any."""
        found = [f.rows for f in self.faults if f.column == column and rule in (None, f.rule)]
        return np.sort(np.concatenate(found)) if found else np.zeros(0, int)


def assess(dataset: Dataset) -> Assessment:
    """Find impossible, stuck, dead and clipped samples, and check the clock. Changes nothing."""
    faults: list[Fault] = []
    clocks = []
    for name, rows, part in site_parts(dataset):
        clocks.append(check_site(part, name, name not in dataset.sites))
        faults += _site_faults(part, name, rows, trust_clock=clocks[-1].verdict != "wrong")
    return Assessment(tuple(faults), tuple(clocks))


def site_parts(dataset: Dataset) -> Iterator[tuple[str | None, np.ndarray, Dataset]]:
    """Each site's name (None without a site column), its rows in the frame, and its dataset."""
    if dataset.site_column is None:
        yield None, np.arange(len(dataset.frame), dtype=np.int32), dataset
        return
    groups = dataset.frame.groupby(dataset.site_column, observed=True).indices
    rows = {str(name): positions for name, positions in groups.items()}
    for name, part in dataset.by_site().items():
        checkpoint()
        yield name, rows[name], part


def _site_faults(
    part: Dataset, site_name: str | None, rows: np.ndarray, trust_clock: bool
) -> Iterator[Fault]:
    line = timeline(part.frame.index, part.step)
    # Single precision suits the rules' thresholds, and keeps ten years of minutes under 600 MB.
    line = replace(line, covers=line.covers.astype(np.float32))
    sun = _sun(part) if trust_clock else None
    for column in part.numeric_columns:
        checkpoint()
        values, quantity = _standard_values(part, column)
        present = np.flatnonzero(~np.isnan(values)).astype(np.int32)
        if not len(present):
            continue
        signal = _signal(part, column, values, quantity, present, line, sun)
        del values
        for rule, flagged, gross in _apply_rules(signal, part.meaning(column).is_forecast):
            if len(found := np.flatnonzero(flagged)):
                material = gross or _is_material(rule, signal, found)
                episodes = _episodes(line.seconds[present[found]], signal.step_s)
                positions = rows[present[found]].astype(np.int32)
                yield Fault(rule, column, site_name, positions, len(present), episodes, material)


def _sun(part: Dataset) -> tuple[np.ndarray, np.ndarray] | None:
    """The cosine of the zenith angle and the solar day of each row, where irradiance needs them."""
    if part.site is None or part.timezone is None or not part.find("ghi"):
        return None
    if part.step.total_seconds() > _LONGEST_STEP_FOR_SUN_S:
        return None
    index = part.frame.index
    sun, days = np.empty(len(index), np.float32), np.empty(len(index), np.int32)
    for start in range(0, len(index), _ROWS_AT_ONCE):
        rows = slice(start, start + _ROWS_AT_ONCE)
        times = midpoints(index[rows], part.step, part.label)
        sun[rows] = cos_zenith(times, part.site)
        days[rows] = np.floor(times.as_unit("us").asi8 / (1e6 * DAY_S) + part.site.longitude / 360)
    return sun, days


def _standard_values(part: Dataset, column: str) -> tuple[np.ndarray, str | None]:
    quantity = part.quantities.get(column)
    quantity = quantity if quantity in _WITH_RULES else None
    try:
        return part.series(column, quantity).to_numpy(), quantity
    except InputError:
        # Analyses refuse a column whose unit contradicts its quantity; here it has neither.
        return part.series(column).to_numpy(), None


def _signal(
    part: Dataset,
    column: str,
    values: np.ndarray,
    quantity: str | None,
    present: np.ndarray,
    line: Timeline,
    sun: tuple[np.ndarray, np.ndarray] | None,
) -> Signal:
    keep = slice(None) if len(present) == len(values) else present
    signal = Signal(values[keep], line.covers[keep], quantity, part.step.total_seconds())
    if quantity == "ghi" and sun is not None:
        return replace(signal, sun=sun[0][keep], day=sun[1][keep])
    if quantity == "power":
        return replace(
            signal, solar=is_solar_power(part.meaning(column), line.seconds[keep], signal.values)
        )
    return signal


def _apply_rules(signal: Signal, forecast: bool) -> Iterator[tuple[str, np.ndarray, bool]]:
    """Each rule's samples, and whether any is gross. A sample goes to the first rule to flag it."""
    impossible, gross = outside_range(signal)
    if forecast:
        yield "limits", impossible, gross
        return
    signal, taken = signal.without(impossible), impossible
    for rule, find in (("dead", dead), ("stuck", stuck)):
        flagged = find(signal) & ~taken
        taken = taken | flagged
        yield rule, flagged, False
    too_bright = brighter_than_the_sun(signal, taken)
    yield "limits", impossible | too_bright, gross
    signal = signal.without(taken | too_bright)
    yield "clipping", clipped(signal), False


def _is_material(rule: str, signal: Signal, found: np.ndarray) -> bool:
    # Rated power, a radar's range and a plant at a standstill are facts, not faults.
    if rule == "clipping" and signal.quantity != "ghi":
        return False
    if rule == "dead" and signal.quantity == "power" and not signal.solar:
        return False
    lasts_a_day = signal.covers[found].sum() >= DAY_S
    if signal.quantity is None:
        return lasts_a_day and len(found) >= _MATERIAL_SHARE * len(signal.values)
    least = _MATERIAL_SHARE_OF_A_DAY_OR_MORE if lasts_a_day else _MATERIAL_SHARE
    return len(found) >= least * len(signal.values)


def _episodes(seconds: np.ndarray, step_s: float) -> pd.DataFrame:
    """Flagged samples less than an hour, or two steps, apart make one episode."""
    breaks = np.flatnonzero(np.diff(seconds) > max(HOUR_S, 2 * step_s)) + 1
    starts, stops = np.r_[0, breaks], np.r_[breaks, len(seconds)]
    return pd.DataFrame(
        {
            "start": to_times(seconds[starts]),
            "end": to_times(seconds[stops - 1]),
            "samples": stops - starts,
        }
    )
