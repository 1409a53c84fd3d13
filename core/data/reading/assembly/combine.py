"""Several files as one: stacked where their columns agree, joined on time where not."""

from __future__ import annotations

from dataclasses import replace
from itertools import pairwise
from pathlib import PurePath

import numpy as np
import pandas as pd

from ....errors import InputError
from ...dataset import Caveat
from ...grid import describe_duration, midpoints
from ...limits import check_shape
from ...meaning import Meaning
from ...options import ReadQuestion, control
from ...units import is_total
from ..table import Facts, Notes, Part, find_column, quoted, unique_names
from .duplicates import mean_direction
from .sites import series_numbers
from .spacing import step_of

_REFERENCE_MARGIN = pd.Timedelta(days=730)
_ENOUGH = 0.5


def require_one_clock(parts: list[Part]) -> None:
    unzoned = [part for part in parts if part.facts.zone is None]
    if unzoned and len(unzoned) < len(parts):
        raise ReadQuestion(
            f"{quoted(unzoned[0].name)} does not state its time zone and another file does, so "
            f"their rows cannot be matched. Set {control('timezone')}; it applies only to files "
            f"that state none. If those differ too, set {control('file_timezone')}.",
            "timezone",
        )


def stack_alike(parts: list[Part], how: str | None, notes: Notes) -> list[Part]:
    """One part for each kind of file. `how` is the user's word on how the files belong together."""
    if how == "join":
        return parts
    kinds: list[list[Part]] = []
    for part in parts:
        kind = next((kind for kind in kinds if how or _continues(part, kind)), None)
        if kind is None:
            kinds.append([part])
        else:
            kind.append(part)
    return [_stack(kind, how, notes) if len(kind) > 1 else kind[0] for kind in kinds]


def _are_rivals(parts: list[Part]) -> bool:
    """Whether two files mostly cover the same time, with other values. Such files are two sites."""
    ordered = sorted(parts, key=lambda part: part.frame.index.min())
    for pair in pairwise(ordered):
        early, late = (part.frame.select_dtypes("number") for part in pair)
        early, late = (frame[~frame.index.duplicated()] for frame in (early, late))
        stamps, names = (
            early.index.intersection(late.index),
            early.columns.intersection(late.columns),
        )
        if len(stamps) > max(2, min(len(early), len(late)) / 2):
            apart = (early.loc[stamps, names] - late.loc[stamps, names]).abs()
            # A quarter, since two solar sites agree all night.
            if (apart > 0).any(axis=1).mean() > 0.25:
                return True
    return False


def _continues(part: Part, kind: list[Part]) -> bool:
    """The same columns, or mostly the same in another period, as when a sensor is added."""
    ours, theirs = ({name.casefold() for name in each.frame} for each in (part, kind[0]))
    if ours == theirs:
        return True
    start, end = part.frame.index.min(), part.frame.index.max()
    apart = all(start >= p.frame.index.max() or end <= p.frame.index.min() for p in kind)
    shared = (ours & theirs) - {(part.site_column or "").casefold()}
    return apart and 2 * len(shared) >= min(len(ours), len(theirs))


def _stack(parts: list[Part], how: str | None, notes: Notes) -> Part:
    first = parts[0]
    check_shape(sum(len(part.frame) for part in parts), first.frame.shape[1])
    for part in parts[1:]:
        _rename(part, {n: find_column(n, first.frame.columns) or n for n in part.frame}, notes)
        _require_agreement(first, part)
    site_column = next((part.site_column for part in parts if part.site_column), None)
    frames = [part.frame for part in parts]
    places = [(part.facts.site_name, part.facts.site) for part in parts]
    facts = _merged_facts(parts)
    is_placed = len({place for place in places if any(place)}) > 1
    done = f"Stacked {len(parts)} files with the same columns."
    if how == "compare" or (not how and not site_column and (is_placed or _are_rivals(parts))):
        column = site_column or unique_names([*first.frame, "site"])[-1]
        names = _site_names(parts, by_file=not is_placed)
        frames = [
            _with_site(part, column, name, is_placed)
            for part, name in zip(parts, names, strict=True)
        ]
        site_column, facts.site = column, None if is_placed else facts.site
        done = f"The {len(parts)} files are taken as sites."
        if not how:
            reason = "name different places" if is_placed else "differ at the same times"
            done += f" They {reason}. To append them instead, set {control('combine')}."
    elif site_column and len({site for _, site in places} - {None}) > 1:
        facts.site, frames = None, [part.frame.assign(**_place(part)) for part in parts]
    frame = pd.concat(frames)
    texts = [name for name in frame if frame[name].dtype.kind != "f"]
    frame = frame.astype(dict.fromkeys(texts, "str")).astype(dict.fromkeys(texts, "category"))
    meanings = {name: each for name, each in _merged_meanings(parts).items() if name not in texts}
    meanings |= {name: Meaning(is_other=True) for name in frame if name not in (*meanings, *texts)}
    notes.log.append(done)
    files = [file for part in parts for file in part.files]
    labelled = next((part for part in parts if part.facts.label), first)
    facts.label = labelled.facts.label
    return replace(
        labelled,
        name=first.name,
        frame=frame,
        facts=facts,
        site_column=site_column,
        files=files,
        meanings=meanings,
    )


def _place(part: Part) -> dict[str, float]:
    site = part.facts.site
    return {"latitude": site.latitude, "longitude": site.longitude} if site else {}


def _site_names(parts: list[Part], by_file: bool) -> list[str]:
    """Files from one place share a name: the one they state, else the first file's."""
    stems = unique_names(PurePath(part.name).stem for part in parts)
    if by_file:
        return stems
    firsts: dict[object, str] = {}
    return [
        part.facts.site_name or firsts.setdefault(part.facts.site or stem, stem)
        for part, stem in zip(parts, stems, strict=True)
    ]


def _with_site(part: Part, column: str, name: str, is_placed: bool) -> pd.DataFrame:
    names = name + ": " + part.frame[column].astype(str) if column in part.frame else name
    return part.frame.assign(**{column: names}, **(_place(part) if is_placed else {}))


def _require_agreement(first: Part, part: Part) -> None:
    both = f"{quoted(first.name)} and {quoted(part.name)}"
    for name, meaning in part.meanings.items():
        unit, known = meaning.unit, first.meanings.get(name, meaning).unit
        if unit and known and unit != known:
            raise InputError(
                f"{both} give {quoted(name)} in {known} and in {unit}, so they "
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
    facts = replace(parts[0].facts, at_sea=all(part.facts.at_sea for part in parts))
    facts.site = next((part.facts.site for part in parts if part.facts.site), None)
    origins = [part.facts.origin for part in parts if part.facts.origin != "measured"]
    facts.origin = origins[0] if len(origins) == len(parts) else "measured"
    return facts


def _merged_meanings(parts: list[Part]) -> dict[str, Meaning]:
    """Each column's meaning in the first part that knows its unit, else in the first."""
    merged: dict[str, Meaning] = {}
    for part in parts:
        merged |= {
            n: m
            for n, m in part.meanings.items()
            if n not in merged or (m.unit and not merged[n].unit)
        }
    return merged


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
            for name in [n for n, each in part.meanings.items() if each.role == "observed"]:
                part.revise(name, role="reference")
    notes.log.append(f"Joined {', '.join(quoted(part.name) for part in parts)} on time.")
    files = [file for part in parts for file in part.files]
    meanings = _merged_meanings(parts)
    return replace(
        lead, frame=joined, facts=facts, site_column=site_column, files=files, meanings=meanings
    )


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
    if site in left and site not in right:
        right = _for_each_site(right, left, site)
    elif site in right and site not in left:
        left = _for_each_site(left, right, site)
    keys = ["time", site] if site in left and site in right else ["time"]
    how = "outer" if (site in left) == (site in right) else "left" if site in left else "right"
    merged = left.reset_index().merge(right.reset_index(), how=how, on=keys)
    merged = merged.set_index("time").sort_index(kind="stable")
    return merged.astype({site: "category"}) if site in merged else merged


def _for_each_site(shared: pd.DataFrame, sited: pd.DataFrame, site: str | None) -> pd.DataFrame:
    """A reference that runs for years beyond the sites stays whole."""
    beyond = (shared.index[-1] - shared.index[0]) - (sited.index[-1] - sited.index[0])
    if site is None or beyond < _REFERENCE_MARGIN:
        return shared
    names = sited[site].dropna().unique()
    check_shape(len(shared) * len(names), shared.shape[1] + sited.shape[1])
    return pd.concat([shared.assign(**{site: name}) for name in names])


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
        notes.doubt(
            f"{text} Each stamp takes the values that led up to it. If it marks the start or the "
            f"middle of its interval, set {control('label')}."
        )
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
        quantity, unit = part.meanings[name].quantity, part.meanings[name].unit
        is_angle = quantity == "wind_direction"
        means = mean_direction(frame[name], keys) if is_angle else grouped[name].mean()
        if (
            is_total(unit)
            or part.meanings[name].statistic == "counter"
            or (quantity == "rain" and "/" not in (unit or ""))
        ):
            means = means * expected
        gathered[name] = means.where(grouped[name].count() >= _ENOUGH * expected)
    index = np.asarray(gathered.index.get_level_values(0)).astype("M8[us]")
    return gathered.set_axis(pd.DatetimeIndex(index, tz="UTC", name="time"))


def _rename(part: Part, names: dict[str, str], notes: Notes) -> None:
    names = {old: new for old, new in names.items() if old != new and new not in part.frame}
    part.frame = part.frame.rename(columns=names)
    part.site_column = part.site_column and names.get(part.site_column, part.site_column)
    part.meanings = {names.get(n, n): each for n, each in part.meanings.items()}
    notes.caveats += [Caveat(c.text, names[c.column]) for c in notes.caveats if c.column in names]
