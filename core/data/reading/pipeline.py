"""From files or a frame to a `Dataset`."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from pathlib import PurePath
from typing import cast

import pandas as pd

from ...errors import InputError
from ...memory import return_free_memory
from ...stopping import checkpoint
from ...wording import counted, joined
from ..dataset import Caveat, Dataset, Site
from ..grid import Label, describe_duration
from ..limits import LimitError, check_limit
from ..options import ReadOptions, ReadQuestion, control
from ..report import Duplicates, FileOutline, ReadReport
from ..units import unit_doubt
from .assembly.combine import join, require_one_clock, stack_alike
from .assembly.duplicates import merge_duplicates
from .assembly.leads import set_leads_aside
from .assembly.sites import (
    AbsentSite,
    check_site_count,
    coordinate_columns,
    keep_sites,
    site_places,
)
from .assembly.spacing import check_spacing, remove_jitter, step_of
from .containers.sources import Member, Source, Upload, load
from .containers.typed import read_frame
from .formats import describe, outline_file, read_file
from .interpret import interpret
from .meaning.votes import weigh_values
from .table import Notes, Part, find_column, quoted

_LABEL_MATTERS_FROM = pd.Timedelta(minutes=30)
_DAY = pd.Timedelta(days=1)
_COLUMNS_LISTED = 6
_MANY_COLUMNS = 90


def read(sources: Source | Sequence[Source], options: ReadOptions | None = None) -> Dataset:
    """Read paths or uploads. Files are stacked if their columns agree, and joined on time if not.

    Raises `ReadQuestion` where the files leave a choice open, and `InputError` if they are unfit.
    """
    options = options or ReadOptions()
    notes = Notes()
    files = load(sources)
    _check_named_files(files, options)
    parts = _read_files(files, options, notes)
    return_free_memory()
    return _assemble(parts, options, notes)


def from_frame(
    frame: pd.DataFrame | pd.Series, options: ReadOptions | None = None, name: str = "data"
) -> Dataset:
    """A `Dataset` from a frame with a time column or a time index. The frame is not changed."""
    options = options or ReadOptions()
    if isinstance(frame, pd.Series):
        frame = frame.to_frame("value" if frame.name is None else frame.name)
    table = read_frame(frame.copy())
    return _assemble(
        [interpret(table, describe(name, table, ()), options.for_file(name))], options, table.notes
    )


def outline(
    sources: Source | Sequence[Source], options: ReadOptions | None = None
) -> tuple[FileOutline, ...]:
    """Each file's sheets, columns and first lines, as far as they can be told. Never raises."""
    try:
        files = load(sources)
    except InputError:
        return ()
    return tuple(outline_file(file, options or ReadOptions()) for file in files)


def _read_files(files: list[Upload], options: ReadOptions, notes: Notes) -> list[Part]:
    parts: list[Part] = []
    refusals: list[InputError] = []
    gathered = []
    several = len(files) > 1
    while files:
        checkpoint()
        file = files.pop(0)
        try:
            part, own = _read_one(file, options.for_file(file.name, file.archive), several)
        except InputError as error:
            error.args = (f"{quoted(file.name)}: {error}",)
            if isinstance(error, AbsentSite):
                refusals.append(error)
                notes.log.append(f"{quoted(file.name)} holds none of the chosen sites.")
                continue
            is_open = isinstance(error, LimitError) or getattr(error, "option", "time") != "time"
            if is_open or not isinstance(file, Member):
                raise
            refusals.append(error)
            notes.doubt(f"A file in the archive was left out. {error}")
            continue
        part.facts.site = options.place_of(file.name, file.archive) or part.facts.site
        parts.append(part)
        check_limit("cells", sum(each.frame.size for each in parts))
        gathered.append((file.name, own))
    _merge_notes(gathered, several, notes)
    if not parts:
        raise refusals[0]
    return parts


def _merge_notes(gathered: list[tuple[str, Notes]], several: bool, notes: Notes) -> None:
    """What holds for only some of the files is said with their names."""
    shared = Counter(line for _, own in gathered for line in set(own.log))
    for name, own in gathered:
        prefix = f"{name}: " if several else ""
        notes.log += [line if shared[line] == len(gathered) else prefix + line for line in own.log]
        notes.caveats += [Caveat(prefix + each.text, each.column) for each in own.caveats]
        for column, codes in own.missing_codes.items():
            for code, count in codes.items():
                notes.count_missing(column, code, count)


def _read_one(file: Upload, options: ReadOptions, several: bool) -> tuple[Part, Notes]:
    """Among several files, a named time column need not be in each."""
    try:
        return read_file(file, options)
    except ReadQuestion as question:
        if not (several and options.time and question.option == "time"):
            raise
        return read_file(file, replace(options, time=None))


def _assemble(parts: list[Part], options: ReadOptions, notes: Notes) -> Dataset:
    require_one_clock(parts)
    _apply_label(parts, options, notes)
    parts = stack_alike(parts, options.combine, notes)
    if options.only_site:
        _narrow(parts, options.only_site, notes)
    repeats = []
    for each in parts:
        check_site_count(each.frame, each.site_column)
        remove_jitter(each, notes)
        repeats.append(merge_duplicates(each, options.duplicates, notes))
        weigh_values(each, step_of(each), _first_place(each, options), options, notes)
    part = join(parts, notes) if len(parts) > 1 else parts[0]
    issues = set_leads_aside(part)
    _check_named_columns(part, options)
    step = step_of(part)
    check_spacing(part, step, notes)
    site, sites = _places(part, options)
    _note_doubts(part, step, notes)
    frame, facts, files = part.frame, part.facts, tuple(part.files)
    if frame.shape[1] > _MANY_COLUMNS:
        frame = frame.copy()  # Into few blocks, or pandas warns whenever a column is added.
    duplicates = Duplicates(
        sum(each.equal for each in repeats),
        sum(each.conflicting for each in repeats),
        pd.concat([each.rows for each in repeats], ignore_index=True),
    )
    return Dataset(
        frame,
        step,
        facts.label or "instant",
        facts.zone,
        site,
        units={name: each.unit for name, each in part.meanings.items() if each.unit},
        quantities={
            name: each.quantity
            for name, each in part.meanings.items()
            if each.quantity and each.statistic != "std" and frame[name].notna().any()
        },
        site_column=part.site_column,
        sites=sites,
        name=files[0].name + (f" and {len(files) - 1} more" if len(files) > 1 else ""),
        origin=facts.origin,
        log=tuple(dict.fromkeys(notes.log)),
        caveats=tuple(dict.fromkeys(notes.caveats)),
        report=ReadReport(
            files, part.zone_basis, part.label_basis, duplicates, notes.missing_codes
        ),
        meanings=part.meanings,
        at_sea=facts.at_sea,
        issues=issues,
    )


def _narrow(parts: list[Part], wanted: tuple[str, ...], notes: Notes) -> None:
    """Stacking may have named sites anew. A file without sites serves them all."""
    held = []
    for part in parts:
        if part.site_column:
            part.frame, _ = keep_sites(part.frame, part.site_column, wanted)
            held += list(part.frame[part.site_column].cat.categories)
    if not held:
        raise ReadQuestion(
            f"{control('only_site')} needs a column of site names, and none was found. "
            f"Set {control('site_column')}.",
            "only_site",
        )
    if absent := [name for name in wanted if name not in held]:
        raise ReadQuestion(
            f"{control('only_site')} names {quoted(absent[0])}, which is not a site in the data.",
            "only_site",
        )
    notes.log.append(f"Kept only the rows of {joined(map(quoted, wanted), most=8)}.")


def _apply_label(parts: list[Part], options: ReadOptions, notes: Notes) -> None:
    """A given label is for the files that state none; if all do, it overrules them."""
    if options.label is None:
        return
    parts = [part for part in parts if part.label_basis != "given"]
    for part in [part for part in parts if part.facts.label is None] or parts:
        if part.facts.label not in (None, options.label):
            notes.log.append(
                f"The interval label of {quoted(part.name)} is {part.facts.label}; "
                f"{options.label} was used instead, as asked."
            )
        part.facts.label, part.label_basis = cast(Label, options.label), "given"


def _check_named_files(files: list[Upload], options: ReadOptions) -> None:
    known = [name for file in files for name in (file.name, file.archive) if name]
    for name in options.named_files:
        if PurePath(name).name not in known:
            raise ReadQuestion(
                f"An option for one file, such as {control('file_timezone')}, names "
                f"{quoted(name)}, "
                f"which is none of the files: {joined(map(quoted, known), 8)}.",
                "file_timezone",
            )


def _first_place(part: Part, options: ReadOptions) -> Site | None:
    if not part.facts.has_dates:
        return None
    if options.lat is not None and options.lon is not None:
        return Site(options.lat, options.lon)
    if part.facts.site or not coordinate_columns(part.frame):
        return part.facts.site
    return next(iter(site_places(part.frame, part.site_column).values()), None)


def _check_named_columns(part: Part, options: ReadOptions) -> None:
    named = {
        "unit": list(options.given_units),
        "column_quantity": list(options.given_quantities),
        "column_statistic": list(options.given_statistics),
        "column_height": list(options.given_heights),
        "site_column": [options.site_column] if options.site_column else [],
    }
    for option, names in named.items():
        for name in names:
            if find_column(name, part.frame.columns) is None:
                raise ReadQuestion(
                    f"{control(option)} names {quoted(name)}, which is not a column. The data "
                    f"have: {', '.join(map(quoted, part.frame.columns[:12]))}.",
                    option,
                )


def _places(part: Part, options: ReadOptions) -> tuple[Site | None, dict[str, Site]]:
    """The site, and those of a site column. A column that names a single site is plain text."""
    sites = site_places(part.frame, part.site_column)
    site = part.facts.site
    if part.site_column is None or part.frame[part.site_column].nunique() == 1:
        site, sites = site or next(iter(sites.values()), None), {}
        # Results by node keep the node's name even for one node.
        if not (options.site_column or options.only_site) and part.site_column != "node_id":
            part.site_column = None
    north = site.latitude if options.lat is None and site else options.lat
    east = site.longitude if options.lon is None and site else options.lon
    if north is None and east is None:
        return None, sites
    if north is None or east is None:
        lacking = "lat" if north is None else "lon"
        raise ReadQuestion(f"A site needs both coordinates. Set {control(lacking)}.", lacking)
    height = site.elevation_m if options.elevation is None and site else options.elevation
    return Site(north, east, height), sites


def _note_doubts(part: Part, step: pd.Timedelta, notes: Notes) -> None:
    facts = part.facts
    if facts.zone is None:
        notes.doubt(
            "The stamps state no time zone, so times stay as written. Ignore the Z after "
            f"them in a CSV table. To place them, set {control('timezone')}."
        )
    for name, meaning in part.meanings.items():
        if (quantity := meaning.quantity) is None or meaning.statistic == "std":
            continue
        if doubt := unit_doubt(part.frame[name], meaning.unit, quantity, step):
            notes.doubt(doubt, name)
        if (
            quantity in ("ghi", "poa")
            and facts.label is None
            and _LABEL_MATTERS_FROM <= step < _DAY
        ):
            notes.doubt(
                "The stamps were taken as instants. If each value is a mean over "
                f"{describe_duration(step)}, set {control('label')}: it moves the sun.",
                name,
            )
    coded = list(notes.missing_codes.items())
    for name, codes in coded[:_COLUMNS_LISTED]:
        listed = ", ".join(f"{quoted(code)} ({count:,})" for code, count in codes.items())
        notes.log.append(f"Read as missing in {quoted(name)}: {listed}.")
    if rest := coded[_COLUMNS_LISTED:]:
        notes.log.append(
            f"Codes were also read as missing in {counted(len(rest), 'other column')}."
        )
