"""A dataset's classified days, with what must be said about them. All three analyses start here."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any, TypeVar

import pandas as pd

from ..data import Dataset, describe_duration
from ..errors import InputError
from ..settings import BaseSettings, option
from ..wording import counted, joined
from .days import classify_days
from .plausible import question_impossible_days, question_rivals
from .samples import MINUTE, check_step

_DATES_NAMED = 3
_WIDESPREAD = 0.1
_SHORTEST_RECORD = pd.Timedelta(hours=2)


def drop_suspect_option(default: bool) -> Any:
    return option(
        default,
        "Leave out suspect days",
        "Days that look like a sensor or clock fault: brighter than above the atmosphere, "
        "almost without light, or lit at night.",
    )


@dataclass(frozen=True)
class RecordSettings(BaseSettings):
    """Which irradiance to use, and which of its days."""

    column: str | None = option(
        None,
        "Irradiance column",
        "Global horizontal irradiance (GHI). Guessed from the names if not given.",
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
    drop_suspect: bool = drop_suspect_option(False)


SettingsT = TypeVar("SettingsT", bound=RecordSettings)


@dataclass(frozen=True, eq=False)
class Record:
    """The days of one site that were classified, and those that were not."""

    daily: pd.DataFrame
    left_out: pd.DataFrame
    notes: list[str]
    warnings: list[str]

    def shortage(self, problem: str) -> InputError:
        """An error about too few days that also says where the others went."""
        lost = f" Days left out: {_tally(self.left_out['reason'])}." if len(self.left_out) else ""
        return InputError(problem + lost)


def resolve_record(dataset: Dataset, settings: SettingsT) -> SettingsT:
    """Fill in the irradiance column, and check that the sun can be placed."""
    column = dataset.pick(settings.column, "ghi")
    if not settings.column:
        question_rivals(dataset)
    if settings.site and dataset.site_column and settings.site not in dataset.site_names:
        dataset.one_site(settings.site)
    placed = dataset.sites.get(settings.site or next(iter(dataset.sites), ""))
    replace(dataset, site=placed or dataset.site).require_sun()
    check_step(dataset.step)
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


def irradiance(dataset: Dataset, settings: RecordSettings) -> pd.Series:
    return dataset.series(dataset.pick(settings.column, "ghi"), "ghi")


def read_record(dataset: Dataset, settings: RecordSettings) -> Record:
    """Classify the days of a dataset that holds one site."""
    site = dataset.require_sun()
    ghi = irradiance(dataset, settings)
    days = classify_days(ghi, site, dataset.step, dataset.label, settings.min_coverage)
    question_impossible_days(days, dataset, str(ghi.name))
    if settings.drop_suspect:
        days["left_out"] = days["left_out"].where(days["suspect"] == "", days["suspect"])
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
    notes, warnings = [], _suspect_warnings(days, settings.drop_suspect)
    if len(left_out):
        notes.append(f"Left out: {counted(len(left_out), 'day')} ({_tally(left_out['reason'])}).")
    if _already_flagged(dataset, settings, days):
        notes, warnings = notes + warnings, []
    if dataset.step < MINUTE:
        notes.append(f"The {describe_duration(dataset.step)} values were averaged to 1 minute.")
    if dataset.step > MINUTE:
        warnings.append(
            f"The sky classes were drawn for 1-minute data, and this step is "
            f"{describe_duration(dataset.step)}. Clearness holds at any step; steadiness and "
            "classes compare only with data of the same step."
        )
    return Record(daily, left_out, notes, warnings)


def _tally(reasons: pd.Series) -> str:
    return "; ".join(f"{reason}: {count:,}" for reason, count in reasons.value_counts().items())


def _widespread(days: pd.DataFrame) -> bool:
    return (days["suspect"] != "").sum() > _WIDESPREAD * days["k_d"].count()


def _already_flagged(dataset: Dataset, settings: RecordSettings, days: pd.DataFrame) -> bool:
    """Whether the data's own quality warning makes a second one about a few days needless."""
    return not _widespread(days) and any(each.column == settings.column for each in dataset.caveats)


def _suspect_warnings(days: pd.DataFrame, dropped: bool) -> list[str]:
    suspect = days[days["suspect"] != ""]
    widespread = _widespread(days)
    if suspect.empty or (dropped and not widespread):
        return []
    dates = joined(suspect["date"].dt.strftime("%Y-%m-%d"), _DATES_NAMED)
    sentences = [
        f"{'Left out as' if dropped else 'Counted, but'} suspect: {counted(len(suspect), 'day')} "
        f"({_tally(suspect['suspect'])}), on {dates}.",
        "Check the sensor, the unit, the time zone and the site." if widespread else "",
        "" if dropped else "To omit such days, choose Leave out suspect days (--drop-suspect).",
    ]
    return [" ".join(filter(None, sentences))]
