"""Several files as one: stacked where their columns agree, joined on time where not."""

from __future__ import annotations

from dataclasses import replace
from pathlib import PurePath

import numpy as np
import pandas as pd

from ....errors import InputError
from ...dataset import Caveat
from ...grid import describe_duration, midpoints
from ...limits import check_shape
from ...options import ReadQuestion, control
from ...units import is_total
from ..table import Facts, Notes, Part, find_column, quoted, unique_names
from .duplicates import mean_direction
from .sites import series_numbers
from .spacing import step_of

_ENOUGH = 0.5


def require_one_clock(parts: list[Part]) -> None:
    unzoned = [part for part in parts if part.facts.zone is None]
    if unzoned and len(unzoned) < len(parts):
        raise ReadQuestion(
            f"{quoted(unzoned[0].name)} does not state its time zone and another file does, so "
            f"their rows cannot be matched. Set {control('timezone')}; it applies only to files "
            "that state none.",
            "timezone",
        )


def stack_alike(parts: list[Part], notes: Notes) -> list[Part]:
    """One part for each kind of file."""
    kinds: list[list[Part]] = []
    for part in parts:
        kind = next((kind for kind in kinds if _continues(part, kind)), None)
        if kind is None:
            kinds.append([part])
        else:
            kind.append(part)
    return [_stack(kind, notes) if len(kind) > 1 else kind[0] for kind in kinds]


def _continues(part: Part, kind: list[Part]) -> bool:
    """The same columns, or mostly the same in another period, as when a sensor is added."""
    ours, theirs = ({name.casefold() for name in each.frame} for each in (part, kind[0]))
    if ours == theirs:
        return True
    start, end = part.frame.index.min(), part.frame.index.max()
    apart = all(start >= p.frame.index.max() or end <= p.frame.index.min() for p in kind)
    shared = (ours & theirs) - {(part.site_column or "").casefold()}
    return apart and 2 * len(shared) >= min(len(ours), len(theirs))


def _stack(parts: list[Part], notes: Notes) -> Part:
    first = parts[0]
    check_shape(sum(len(part.frame) for part in parts), first.frame.shape[1])
    for part in parts[1:]:
        _rename(part, {n: find_column(n, first.frame.columns) or n for n in part.frame}, notes)
        _require_agreement(first, part)
    site_column = next((part.site_column for part in parts if part.site_column), None)
    frames = [part.frame for part in parts]
    places = [(part.facts.site_name, part.facts.site) for part in parts]
    facts = _merged_facts(parts)
    if site_column is None and len({place for place in places if any(place)}) > 1:
        site_column, facts.site = unique_names([*first.frame, "site"])[-1], None
        frames = [_with_site(part, site_column) for part in parts]
    elif site_column and len({site for _, site in places} - {None}) > 1:
        facts.site, frames = None, [part.frame.assign(**_place(part)) for part in parts]
    frame = pd.concat(frames)
    texts = [name for name in frame if frame[name].dtype.kind != "f"]
    frame = frame.astype(dict.fromkeys(texts, "str")).astype(dict.fromkeys(texts, "category"))
    facts.quantities = {name: q for name, q in facts.quantities.items() if name not in texts}
    notes.log.append(f"Stacked {len(parts)} files with the same columns.")
    files = [file for part in parts for file in part.files]
    labelled = next((part for part in parts if part.facts.label), first)
    facts.label = labelled.facts.label
    return replace(
        labelled, name=first.name, frame=frame, facts=facts, site_column=site_column, files=files
    )


def _place(part: Part) -> dict[str, float]:
    site = part.facts.site
    return {"latitude": site.latitude, "longitude": site.longitude} if site else {}


def _with_site(part: Part, column: str) -> pd.DataFrame:
    place = _place(part)
    name = part.facts.site_name or ", ".join(f"{degrees:g}" for degrees in place.values())
    return part.frame.assign(**{column: name or PurePath(part.name).stem}, **place)


def _require_agreement(first: Part, part: Part) -> None:
    both = f"{quoted(first.name)} and {quoted(part.name)}"
    for name, unit in part.facts.units.items():
        if first.facts.units.get(name, unit) != unit:
            raise InputError(
                f"{both} give {quoted(name)} in {first.facts.units[name]} and in {unit}, so they "
                "cannot be stacked. Convert one, or read them one at a time."
            )
    if len({first.facts.label, part.facts.label} - {None}) > 1:
        raise ReadQuestion(
            f"The stamps of {both} mark the {first.facts.label} and the {part.facts.label} of "
            f"their intervals. Read them one at a time, or set {control('label')}.",
            "label",
        )


def _merged_facts(parts: list[Part]) -> Facts:
    """The first part's facts, completed from the others."""
    facts = replace(parts[0].facts, units={}, quantities={})
    for part in reversed(parts):
        facts.units |= part.facts.units
        facts.quantities |= {name: q for name, q in part.facts.quantities.items() if q}
    facts.site = next((part.facts.site for part in parts if part.facts.site), None)
    origins = [part.facts.origin for part in parts if part.facts.origin != "measured"]
    facts.origin = origins[0] if len(origins) == len(parts) else "measured"
    return facts


def join(parts: list[Part], notes: Notes) -> Part:
    """The columns of all parts on the stamps of the one with the longest step."""
    _check_overlap(parts, notes)
    steps = [step_of(part) for part in parts]
    longest = [part for part, step in zip(parts, steps, strict=True) if step == max(steps)]
    lead = next((p for p in longest if p.facts.label not in (None, "instant")), longest[0])
    site_column = next((part.site_column for part in parts if part.site_column), None)
    joined: pd.DataFrame | None = None
    for part, step in zip(parts, steps, strict=True):
        taken = [] if joined is None else [n for n in joined if n != site_column]
        names = {n: f"{n} ({PurePath(part.name).stem})" for n in part.frame if n in taken}
        names = dict(zip(names, unique_names([*taken, *names.values()])[len(taken) :], strict=True))
        if part.site_column and site_column:
            names[part.site_column] = site_column
        _rename(part, names, notes)
        frame = part.frame if part is lead else _aligned(part, step, lead, max(steps), notes)
        joined = frame if joined is None else _merge(joined, frame, site_column)
    assert joined is not None
    facts = replace(_merged_facts(parts), label=lead.facts.label)
    for part in parts:
        if part.facts.origin != facts.origin:
            for name in part.frame:
                notes.doubt(f"{quoted(part.name)} is {part.facts.origin}, not measured.", name)
    notes.log.append(f"Joined {', '.join(quoted(part.name) for part in parts)} on time.")
    files = [file for part in parts for file in part.files]
    return replace(lead, frame=joined, facts=facts, site_column=site_column, files=files)


def _check_overlap(parts: list[Part], notes: Notes) -> None:
    early = min(parts, key=lambda part: part.frame.index[-1])
    late = max(parts, key=lambda part: part.frame.index[0])
    if late.frame.index[0] > early.frame.index[-1]:
        notes.doubt(
            f"{quoted(early.name)} ends on {early.frame.index[-1]:%Y-%m-%d}, before "
            f"{quoted(late.name)} begins, so no row has values from both."
        )


def _merge(left: pd.DataFrame, right: pd.DataFrame, site: str | None) -> pd.DataFrame:
    """A file without sites is repeated for each site of the other."""
    check_shape(max(len(left), len(right)), left.shape[1] + right.shape[1])
    keys = ["time", site] if site in left and site in right else ["time"]
    how = "outer" if (site in left) == (site in right) else "left" if site in left else "right"
    merged = left.reset_index().merge(right.reset_index(), how=how, on=keys)
    merged = merged.set_index("time").sort_index(kind="stable")
    return merged.astype({site: "category"}) if site in merged else merged


def _aligned(
    part: Part, step: pd.Timedelta, lead: Part, lead_step: pd.Timedelta, notes: Notes
) -> pd.DataFrame:
    """A part's rows under the stamps of the lead's intervals that they fall into."""
    frame, label = part.frame, lead.facts.label or "instant"
    anchor = lead.frame.index[len(lead.frame) // 2]
    own_label = part.facts.label or label
    on_grid = ((frame.index - anchor) % lead_step == pd.Timedelta(0)).mean() > 0.5
    if step == lead_step and on_grid and own_label in (label, "instant"):
        return frame
    # An instant takes what led up to it, so that no row holds its own future.
    before = {"start": 0.0, "middle": 0.5}.get(label, 1.0) * lead_step
    since = midpoints(frame.index, step, own_label) - (anchor - before)
    slots = since // lead_step if before < lead_step else -(-since // lead_step) - 1
    stamps = pd.DatetimeIndex(anchor + slots * lead_step, name="time").as_unit("us")
    done = "moved onto" if step == lead_step else f"averaged from {describe_duration(step)} onto"
    text = f"{quoted(part.name)} was {done} the {describe_duration(lead_step)} intervals of "
    text += f"{quoted(lead.name)}."
    if lead.facts.label is None:
        notes.doubt(f"{text} Each is taken to end at its stamp; if not, set {control('label')}.")
    else:
        notes.log.append(text)
    return _gathered(part, stamps, lead_step / step)


def _gathered(part: Part, stamps: pd.DatetimeIndex, expected: float) -> pd.DataFrame:
    """Means of levels, sums of amounts; missing where under half an interval's rows are there."""
    frame = part.frame
    keys = [stamps.asi8, series_numbers(frame, [part.site_column] if part.site_column else [])]
    grouped = frame.groupby(keys)
    gathered = grouped.first()
    for name in frame.select_dtypes("number"):
        quantity, unit = part.facts.quantities.get(name), part.facts.units.get(name)
        is_angle = quantity == "wind_direction"
        means = mean_direction(frame[name], keys) if is_angle else grouped[name].mean()
        if is_total(unit) or (quantity == "rain" and "/" not in (unit or "")):
            means = means * expected
        gathered[name] = means.where(grouped[name].count() >= _ENOUGH * expected)
    index = np.asarray(gathered.index.get_level_values(0)).astype("M8[us]")
    return gathered.set_axis(pd.DatetimeIndex(index, tz="UTC", name="time"))


def _rename(part: Part, names: dict[str, str], notes: Notes) -> None:
    names = {old: new for old, new in names.items() if old != new and new not in part.frame}
    part.frame = part.frame.rename(columns=names)
    part.site_column = part.site_column and names.get(part.site_column, part.site_column)
    part.facts.units = {names.get(n, n): unit for n, unit in part.facts.units.items()}
    part.facts.quantities = {names.get(n, n): q for n, q in part.facts.quantities.items()}
    notes.caveats += [Caveat(c.text, names[c.column]) for c in notes.caveats if c.column in names]
