"""A dataset's classified days, with what must be said about them. All three analyses start here."""

from __future__ import annotations

from dataclasses import dataclass, fields, replace
from typing import TypeVar

import pandas as pd

from ..data import Dataset, describe_duration
from ..data.quality import Screening
from ..data.quality.wording import RULE_PHRASES
from ..errors import InputError
from ..result import Progress, no_progress
from ..reuse import reusable
from ..settings import BaseSettings, option
from ..solar import solar_date
from ..wording import counted, joined
from .days import TOO_DARK, classify_blocks
from .light import Light, check_source, choose_column, may_be_tilted, read_light, source_of
from .plausible import question_impossible_days, question_rivals
from .samples import MINUTE, check_step
from .steadiness import LONGEST_CLASSED_STEP, class_agreement

NO_OUTPUT = "no output, or too low a sun to judge"

_DATES_NAMED = 3
_WIDESPREAD = 0.1
_SHORTEST_RECORD = pd.Timedelta(hours=2)
_NEARLY_ALL = 0.98
_BYTES_A_ROW, _BYTES_A_CONVERTED_ROW, _BYTES_TO_CONVERT = 40, 130, 220e6
_SECONDS_A_ROW, _SECONDS_A_CONVERTED_ROW, _SECONDS_TO_FIT = 2e-7, 4e-6, 1.5


@dataclass(frozen=True)
class RecordSettings(BaseSettings):
    """Which irradiance to use, and which of its days."""

    column: str | None = option(
        None,
        "Irradiance column",
        "Irradiance on the horizontal (GHI), or on a tilted plane. Guessed if not given.",
        kind="column",
        quantity="ghi",
        advanced=False,
    )
    site: str | None = option(None, "Site", "Which site to use, if there are several.", kind="site")
    min_coverage: float = option(
        0.9,
        "Least share of daylight values",
        "A day with fewer of its values between sunrise and sunset is left out.",
        minimum=0.1,
        maximum=1,
    )
    drop_suspect: bool = option(
        True,
        "Leave out suspect days",
        "Days that look like a sensor or clock fault: brighter than the sun allows, almost "
        "without light, or lit at night.",
    )
    tilt: float | None = option(
        None,
        "Tilt (°)",
        "Of a tilted sensor or array: 0 is flat and 90 upright. Fitted to clear periods if empty.",
        minimum=0,
        maximum=90,
    )
    azimuth: float | None = option(
        None,
        "Azimuth (°)",
        "The way it faces: 0 is north, 90 east, 180 south and 270 west. Fitted if empty.",
        minimum=0,
        maximum=360,
    )


SettingsT = TypeVar("SettingsT", bound=RecordSettings)


@dataclass(frozen=True, eq=False)
class Record:
    """The days of one site that were classified, and those that were not."""

    light: Light
    daily: pd.DataFrame
    left_out: pd.DataFrame
    notes: list[str]
    warnings: list[str]

    @property
    def has_steadiness(self) -> bool:
        """Whether the step is short enough for steadiness to be stated."""
        return self.light.dataset.step <= LONGEST_CLASSED_STEP

    def shortage(self, problem: str) -> InputError:
        """An error about too few days that also says where the others went."""
        lost = f" Days left out: {_tally(self.left_out['reason'])}." if len(self.left_out) else ""
        return InputError(problem + lost)


def resolve_record(dataset: Dataset, settings: SettingsT, takes_power: bool = False) -> SettingsT:
    """Fill in the column, and check that the sun can be placed."""
    column = choose_column(dataset, settings.column, bool(settings.tilt), takes_power)
    source = source_of(dataset, column, settings.tilt)
    if not settings.column and source == "ghi":
        question_rivals(dataset)
    if settings.site and dataset.site_column and settings.site not in dataset.site_names:
        dataset.one_site(settings.site)
    placed = dataset.sites.get(settings.site or next(iter(dataset.sites), ""))
    replace(dataset, site=placed or dataset.site).require_sun()
    check_step(dataset.step)
    check_source(dataset, column, source, takes_power)
    span = dataset.frame.index[-1] - dataset.frame.index[0]
    if span < _SHORTEST_RECORD:
        raise InputError(
            f"A day's sky needs irradiance from sunrise to sunset, but the data span only "
            f"{span / MINUTE:.0f} minutes. Load at least one whole day."
        )
    return replace(settings, column=column)


def resolve_one_site(dataset: Dataset, settings: SettingsT) -> SettingsT:
    """As `resolve_record`, taking the first site that has coordinates unless one is named."""
    if dataset.site_column and not settings.site:
        names = [name for name in dataset.site_names if name in dataset.sites]
        settings = replace(settings, site=(names or dataset.site_names)[0])
    return resolve_record(dataset, settings)


def site_notes(dataset: Dataset, settings: RecordSettings) -> list[str]:
    """Which of several sites a one-site analysis used."""
    if len(dataset.site_names) < 2:
        return []
    count = len(dataset.site_names)
    return [f"Of the {count} sites, this is {settings.site}. Choose another under Site (--site)."]


def estimate_seconds(dataset: Dataset, settings: RecordSettings) -> float:
    """A rough run time on one core, for resolved settings."""
    if not _needs_a_plane(dataset, settings):
        return _SECONDS_A_ROW * len(dataset.frame)
    sites = 1 if settings.site else max(len(dataset.site_names), 1)
    return _SECONDS_TO_FIT * (1 + sites / 2) + _SECONDS_A_CONVERTED_ROW * len(dataset.frame)


def estimate_bytes(dataset: Dataset, settings: RecordSettings) -> float:
    """A slightly high estimate of the peak extra memory, for resolved settings."""
    rows = len(dataset.frame)
    parts = dataset.frame.memory_usage().sum() if dataset.site_column else 0
    if _needs_a_plane(dataset, settings):
        return float(parts + _BYTES_TO_CONVERT + _BYTES_A_CONVERTED_ROW * rows)
    return float(parts + 40e6 + _BYTES_A_ROW * rows)


def read_record(
    dataset: Dataset, settings: RecordSettings, progress: Progress = no_progress
) -> Record:
    """Classify the days of a dataset that holds one site, with resolved settings."""
    own = {each.name: getattr(settings, each.name) for each in fields(RecordSettings)}
    return _classify(dataset, RecordSettings(**own), progress=progress)


@reusable
def _classify(dataset: Dataset, settings: RecordSettings, progress: Progress) -> Record:
    light = read_light(dataset, str(settings.column), settings.tilt, settings.azimuth, progress)
    days = classify_blocks(light.blocks(), light.column, settings.min_coverage)
    question_impossible_days(days, dataset, light.column, light.source == "power")
    if light.source == "power":
        days["suspect"] = days["suspect"].replace(TOO_DARK, NO_OUTPUT)
    suspect, like_a_clock = days["suspect"] != "", days.pop("like_a_clock")
    dropped = suspect & settings.drop_suspect
    # A wrong clock shows on sunny days only, so leaving those out would dull the record.
    if _widespread(like_a_clock, days):
        dropped &= ~like_a_clock
    days["left_out"] = days["left_out"].mask(dropped, days["suspect"])
    kept = days["left_out"] == ""
    daily = days[kept].drop(columns="left_out").reset_index(drop=True)
    left_out = days.loc[~kept, ["date", "left_out", "coverage"]].reset_index(drop=True)
    left_out = left_out.rename(columns={"left_out": "reason"})
    if daily.empty:
        raise InputError(
            f"No day can be classified ({_tally(left_out['reason'])}). A day needs "
            f"{settings.min_coverage:.0%} of its values between sunrise and sunset. Check the "
            "site and the time zone, or load whole days."
        )
    record = Record(light, daily, left_out, list(light.notes), list(light.warnings))
    if len(left_out):
        record.notes.append(
            f"Left out: {counted(len(left_out), 'day')} ({_tally(left_out['reason'])})."
        )
    _describe_suspects(record, days, dropped)
    _describe_step(record)
    return record


def without_settled_caveats(dataset: Dataset, records: dict[str, Record]) -> Dataset:
    """The dataset less its warnings about faulty samples, if their days were all left out."""
    if not isinstance(dataset.screening, Screening):
        return dataset
    column = next(iter(records.values())).light.column
    only = next(iter(records)) if dataset.site_column is None else None
    faults = [
        each
        for each in dataset.screening.assessment.faults
        if each.column == column and each.material
    ]
    for fault in faults:
        if record := records.get(fault.site_name or only or ""):
            dates = solar_date(dataset.frame.index[fault.rows], record.light.site)
            if pd.DatetimeIndex(dates).isin(record.left_out["date"]).mean() < _NEARLY_ALL:
                return dataset
    phrases = [RULE_PHRASES[each.rule] for each in faults]
    caveats = [
        each
        for each in dataset.caveats
        if each.column != column or not any(phrase in each.text for phrase in phrases)
    ]
    return replace(dataset, caveats=tuple(caveats))


def _needs_a_plane(dataset: Dataset, settings: RecordSettings) -> bool:
    column, tilt = settings.column or "", settings.tilt
    return source_of(dataset, column, tilt) != "ghi" or may_be_tilted(dataset, column, tilt)


def _tally(reasons: pd.Series) -> str:
    return "; ".join(f"{reason}: {count:,}" for reason, count in reasons.value_counts().items())


def _widespread(marked: pd.Series, days: pd.DataFrame) -> bool:
    return bool(marked.sum() > _WIDESPREAD * days["k_d"].count())


def _describe_suspects(record: Record, days: pd.DataFrame, dropped: pd.Series) -> None:
    suspect = days["suspect"] != ""
    widespread = _widespread(suspect, days)
    for marked, fate in ((dropped, "Left out as"), (suspect & ~dropped, "Counted, but")):
        if not marked.any():
            continue
        dates = joined(days.loc[marked, "date"].dt.strftime("%Y-%m-%d"), _DATES_NAMED)
        reasons = _tally(days.loc[marked, "suspect"])
        text = f"{fate} suspect: {counted(marked.sum(), 'day')} ({reasons}), on {dates}."
        if widespread and record.light.source != "power":
            text += " Check the sensor, the unit, the time zone and the site."
        (record.warnings if widespread or marked is not dropped else record.notes).append(text)


def _describe_step(record: Record) -> None:
    step = record.light.dataset.step
    words = describe_duration(step)
    if step < MINUTE:
        record.notes.append(f"The {words} values were averaged to 1 minute.")
    if record.light.source == "power":
        if not record.has_steadiness:
            record.notes.append(f"Steps of {words} are too long for a steadiness score.")
    elif not record.has_steadiness:
        record.warnings.append(
            f"The sky classes were drawn for 1-minute data, and steps of {words} support "
            "clearness only."
        )
        record.notes.append(
            f"Steadiness and class in the downloads are rough: at four test stations, steps of "
            f"{words} gave as few as {class_agreement(step):.0%} of days their 1-minute class."
        )
    elif step > MINUTE:
        record.notes.append(
            f"Steadiness is estimated on the 1-minute scale from steps of {words}. At four test "
            f"stations, {class_agreement(step):.0%} of days or more then got their 1-minute class."
        )
