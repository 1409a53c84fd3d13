"""What a reader must be told about how readings became power."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from ..data import describe_duration
from ..headline import Input
from ..wording import joined
from .censoring import IN
from .layout import RADAR_HEIGHT_M
from .mast.exclusions import parse_exclusions
from .mast.sensors import MAX_SPEED_MS
from .nodes import Node, Record
from .plausible import question_speeds

_LISTED = 5
_LONG_STEP_HOURS = 6
_STRAY_STAMPS = 50


def listed(names: Iterable[object]) -> str:
    """The first few names, and how many more there are."""
    return joined(names, _LISTED)


@dataclass
class Remarks:
    """Collects, node by node, the assumptions made and the readings left out."""

    record: Record
    _warnings: dict[str, list[str]] = field(default_factory=dict)
    _notes: dict[str, list[str]] = field(default_factory=dict)

    assumptions: dict[str, Input] = field(default_factory=dict)

    def observe(self, node: Node) -> None:
        for each in _assumptions(node):
            self.assumptions.setdefault(each.role, each)
        for text in _node_warnings(node, self.record):
            self._warnings.setdefault(text, []).append(node.name)
        for text in _node_notes(node, self.record):
            self._notes.setdefault(text, []).append(node.name)

    @property
    def warnings(self) -> list[str]:
        dataset, columns = self.record.dataset, self.record.settings.column
        unnamed = [name for name in columns if dataset.quantities.get(name) != "wind_speed"]
        guess = [f"Taken as wind speed, though the name does not say so: {listed(unnamed)}."]
        doubts = [*question_speeds(dataset, columns), *_overruled(self.record)]
        return self._sentences(self._warnings) + (guess if unnamed else []) + doubts

    @property
    def notes(self) -> list[str]:
        turbine = self.record.turbine
        notes = [
            f"Power is gross output of one {turbine.name} turbine rated {turbine.rated_kw:,g} kW, "
            "without wake, availability or electrical losses.",
            *self._sentences(self._notes),
        ]
        if self.record.dataset.timezone is None:
            notes.append(
                "The stamps state no time zone, so months and hours follow them as written."
            )
        return notes

    def _sentences(self, remarks: Mapping[str, list[str]]) -> list[str]:
        everywhere = self.record.size
        return [
            text if len(nodes) == everywhere else f"{listed(nodes)}: {text}"
            for text, nodes in remarks.items()
        ]


def _assumptions(node: Node) -> Iterable[Input]:
    if surface := node.height.assumed_surface:
        said = "open land" if surface == "grassland" else "the sea"
        yield Input("surface", "", "", "assumed", "Surface", detail=said)
    if len(node.times) and node.air.source == "standard":
        yield Input("air_density", "", "kg/m³", "assumed", "Air density", detail="1.225 kg/m³")


def _about_air(node: Node) -> str:
    source = {
        "given": "as given",
        "measured": f"the mean from {joined(map(repr, node.air.columns))}",
        "elevation": "the standard atmosphere's at the site's elevation",
        "standard": "the standard one, for lack of pressure, temperature and elevation",
    }[node.air.source]
    return f"Air density is {node.air.density:.3f} kg/m³, {source}."


def _overruled(record: Record) -> Iterable[str]:
    """Settings and names that contradict each other."""
    settings, dataset = record.settings, record.dataset
    stated = [
        n for n in settings.column if dataset.meaning(n).height_m not in (None, settings.height)
    ]
    if settings.height and stated:
        outcome = "Their own heights are used" if record.is_mast else "The given height is used"
        yield (
            f"The height is given as {settings.height:g} m (--height), but the file says otherwise "
            f"of {listed(map(repr, stated))}. {outcome}."
        )
    homes = {frozenset(settings.column).intersection(f.columns) for f in dataset.report.files}
    if (
        record.is_mast
        and len(homes - {frozenset()}) > 1
        and frozenset(settings.column) not in homes
    ):
        yield (
            f"{listed(map(repr, settings.column))} come from different files, and are taken as the "
            "heights of one mast. If one is a model or another place, the shear is wrong: choose "
            "the site's own (--column)."
        )
    if settings.profile == "log" and settings.shear_exponent not in (None, 0.14):
        yield (
            "The log law has no shear exponent. To use it, choose the power law (--profile power)."
        )
    log = parse_exclusions(settings.exclusions) if settings.exclusions else ()
    if unknown := {each.sensor for each in log if not any(map(each.concerns, dataset.frame))}:
        yield f"The exclusion log names no column with {listed(map(repr, sorted(unknown)))}."


def _node_warnings(node: Node, record: Record) -> Iterable[str]:
    if node.impossible:
        yield f"Speeds below 0 or above {MAX_SPEED_MS:g} m/s cannot be wind and were left out."
    if not len(node.times):
        yield "There are no readings, so the row is marked and empty."
        return
    if not node.weights[IN].any():
        yield "No speed is within the limits, so no curve can be fitted."
    if node.height.source == "unknown":
        unused = ", and the hub height given is not applied" if record.settings.hub_height else ""
        yield (
            f"The height of measurement is unknown, so speeds are used as they are{unused}. Near "
            "the surface that understates a turbine's power. "
            "Give the height under Measured at (--height)."
        )
    if node.height.method == "measured_shear" and not -0.05 <= node.height.exponent <= 0.5:
        yield (
            f"The measured shear exponent of {node.height.exponent:.2f} is unusual. Check the cups "
            "and their heights, or give one (--shear-exponent)."
        )
    if node.step_hours > _LONG_STEP_HOURS:
        yield (
            f"Readings are over {_LONG_STEP_HOURS} hours apart. If they are averages, they hide "
            "the strong winds and understate power density."
        )


def _node_notes(node: Node, record: Record) -> Iterable[str]:
    if not len(node.times):
        return
    height, settings = node.height, record.settings
    yield _about_air(node)
    if record.is_mast:
        paired = (
            " Paired cups are averaged, without one in the mast's shadow or far below the other."
        )
        yield (
            f"The {len(settings.column)} speed columns are one mast, and the results start from "
            f"{height.measured_m:g} m.{paired * (len(node.mast.cups[height.measured_m]) > 1)}"
        )
    if height.source == "radar":
        yield f"The radar layout gives wind at {RADAR_HEIGHT_M:g} m, so that height is used."
    if height.method != "none":
        measured = "the measured " * (height.method == "measured_shear")
        law = f"the power law with {measured}exponent {height.exponent:.3g}"
        if height.method == "log_law":
            law = f"the log law with a roughness of {height.roughness_m:g} m"
        yield (
            f"Speeds are moved from {height.measured_m:g} m to a hub at {height.hub_m:g} m by "
            f"{law}, a factor of {height.factor:.3f}."
        )
    elif height.source != "unknown" and not (settings.hub_height or record.turbine.hub_height_m):
        yield "The power curve has no hub height, so power is at the height of measurement."
    if np.count_nonzero(np.abs(node.hours / node.step_hours - 1) > 0.25) > _STRAY_STAMPS:
        step = describe_duration(pd.Timedelta(seconds=round(node.step_hours * 3600, 3)))
        yield (
            "The reporting rate changes, so each reading is weighted by the time it stands for; "
            f"a weight of 1 is {step}."
        )
    if not node.weights.any(axis=0).all():
        yield (
            "Readings with no usable class, or in range without a speed, count as uncertain and "
            "are left out of the fits."
        )
