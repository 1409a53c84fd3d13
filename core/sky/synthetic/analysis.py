"""The `sky-synth` analysis: other years of sky that a site could have."""

from __future__ import annotations

import calendar
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
import pandas as pd

from ...data import Dataset
from ...errors import InputError
from ...result import Progress, Result, build_result, no_progress
from ...wording import counted, joined
from ..classes import inside_nonagon, sky_class
from ..days import daily_eti_kwh_m2
from ..record import estimate_bytes as bytes_to_classify
from ..record import estimate_seconds as seconds_to_classify
from ..record import read_record, resolve_one_site, site_notes, without_settled_caveats
from . import comparison, months
from .findings import describe, figures
from .generators import METHODS, generate_years
from .library import K_D_CLASS_EDGES, POP_CLASS_EDGES, Library, learn_library
from .settings import Settings

_FEWEST_DAYS = 28
_MEAN_TOLERANCE = 0.03
_YEARS_TO_JUDGE_A_MEAN = 20
_SECONDS_A_YEAR, _BYTES_A_YEAR, _BYTES_A_PAIR_OF_YEARS = 0.001, 100e3, 20e3
_WORDS = {"k_d": "clearness", "pop_k_d": "steadiness"}


@dataclass(frozen=True, eq=False)
class Details:
    """The observed days, and the first years of each generator, for drawing."""

    daily: pd.DataFrame
    examples: dict[str, pd.DataFrame]
    has_classes: bool = True


def resolve(dataset: Dataset, settings: Settings) -> Settings:
    """Fill in the irradiance column and the site, or raise `InputError` if the data do not suit."""
    settings = resolve_one_site(dataset, settings)
    if (days := (dataset.frame.index[-1] - dataset.frame.index[0]).days + 1) < _FEWEST_DAYS:
        raise InputError(_too_few(days))
    return settings


def estimate_seconds(dataset: Dataset, settings: Settings) -> float:
    """A rough run time on one core, for resolved settings."""
    return seconds_to_classify(dataset, settings) + 0.3 + _SECONDS_A_YEAR * settings.years


def estimate_bytes(dataset: Dataset, settings: Settings) -> float:
    """A slightly high estimate of the peak extra memory, for resolved settings."""
    observed_years = min(len(dataset.frame) * dataset.step.total_seconds() / 3.15e7, 200)
    drawn = settings.years * (_BYTES_A_YEAR + _BYTES_A_PAIR_OF_YEARS * observed_years)
    return bytes_to_classify(dataset, settings) + drawn


def analyse(
    dataset: Dataset, settings: Settings | None = None, progress: Progress = no_progress
) -> Result[Settings, Details]:
    """Learn from the observed days, draw years with both generators, and compare them."""
    settings = resolve(dataset, settings or Settings())
    progress(0, "Classifying days")
    part = dataset.one_site(settings.site)
    record = read_record(part, settings, lambda done, doing: progress(0.4 * done, doing))
    daily = months.in_usable_months(record.daily)
    if len(daily) < _FEWEST_DAYS:
        raise record.shortage(_too_few(len(daily)))
    observed = months.observed_means(daily)
    targets = {
        "k_d": settings.monthly_k_d or tuple(months.fill_round_the_year(observed["k_d"])),
        "pop_k_d": settings.monthly_pop or tuple(months.fill_round_the_year(observed["pop_k_d"])),
    }
    progress(0.4, "Drawing years")
    eti = daily_eti_kwh_m2(months.CALENDAR.to_numpy("datetime64[D]"), record.light.site)
    years = {method: _draw(daily, targets, method, settings, eti) for method in METHODS}
    chosen = years[settings.method]
    classes = comparison.compare_classes(daily, years, settings.method)
    libraries = {
        "k_d": learn_library(daily.set_index("date")["k_d"], K_D_CLASS_EDGES),
        "pop_k_d": learn_library(daily.set_index("date")["pop_k_d"], POP_CLASS_EDGES),
    }
    tables = {
        "classes": classes,
        "comparison": comparison.compare_measures(daily, years, classes),
        "monthly": _monthly(observed, targets, chosen),
        "annual": _annual(chosen),
        "distributions": comparison.compare_distributions(daily, years),
        "library": _library_table(libraries),
        "synthetic_years": chosen,
        "left_out": record.left_out,
    }
    notes = [*site_notes(dataset, settings), *record.notes, *_notes(libraries, targets, settings)]
    if thin := len(record.daily) - len(daily):
        fewest = months.FEWEST_DAYS_IN_A_MONTH
        notes.append(
            f"Not learned from: {counted(thin, 'day')} in months with under {fewest} days."
        )
    if (eti == 0).any():
        notes.append("Days of polar night are drawn like any other, and receive 0 kWh/m².")
    examples = {method: drawn[drawn["year"] <= 3] for method, drawn in years.items()}
    return build_result(
        without_settled_caveats(dataset, {part.name: record}),
        settings,
        tables=tables,
        findings=describe(tables, settings, record.has_steadiness),
        notes=notes,
        warnings=[*record.warnings, *_mean_warnings(tables["monthly"], settings)],
        figures=figures(tables, settings, record.has_steadiness),
        assumptions=record.light.assumptions,
        details=Details(daily, examples, record.has_steadiness),
    )


def _too_few(days: int) -> str:
    return (
        f"Synthetic years are learned from at least {_FEWEST_DAYS} whole days, and best from "
        f"a year or more, but the data give {days}. Load a longer record."
    )


def _draw(
    daily: pd.DataFrame,
    targets: dict[str, tuple[float, ...]],
    method: str,
    settings: Settings,
    eti: np.ndarray,
) -> pd.DataFrame:
    drawn = generate_years(
        daily, targets["k_d"], targets["pop_k_d"], settings.years, method, settings.seed
    )
    return drawn.assign(
        sky_class=sky_class(drawn["k_d"], drawn["pop_k_d"]),
        inside_nonagon=inside_nonagon(drawn["k_d"], drawn["pop_k_d"]),
        ghi_kwh_m2=drawn["k_d"] * np.tile(eti, settings.years),
    )


def _monthly(
    observed: pd.DataFrame, targets: dict[str, tuple[float, ...]], drawn: pd.DataFrame
) -> pd.DataFrame:
    table = pd.DataFrame({"month": range(1, 13)})
    for measure, target in targets.items():
        table[f"observed_{measure}"] = observed[measure].to_numpy()
        table[f"target_{measure}"] = target
        table[f"synthetic_{measure}"] = drawn.groupby("month")[measure].mean().to_numpy()
    return table


def _annual(drawn: pd.DataFrame) -> pd.DataFrame:
    return drawn.groupby("year", as_index=False).agg(
        mean_k_d=("k_d", "mean"), mean_pop_k_d=("pop_k_d", "mean"), ghi_kwh_m2=("ghi_kwh_m2", "sum")
    )


def _library_table(libraries: dict[str, Library]) -> pd.DataFrame:
    rows = [
        (measure, number + 1, each.months, len(each.values), each.values[0], each.values[-1])
        for measure, library in libraries.items()
        for number, each in library.classes.items()
    ]
    names = ["measure", "month_class", "months", "days", "minimum", "maximum"]
    return pd.DataFrame(rows, columns=names)


def _notes(
    libraries: dict[str, Library], targets: dict[str, tuple[float, ...]], settings: Settings
) -> list[str]:
    notes = [
        "The years are synthetic. They are compared with the days they were learned from, which "
        "shows that the generator is faithful to the record, not that the record is typical."
    ]
    for measure in ["k_d"] if settings.method == "joint" else libraries:
        library = libraries[measure]
        empty = [library.class_of(mean) not in library.classes for mean in targets[measure]]
        if any(empty):
            notes.append(
                f"No observed month is in the {_WORDS[measure]} class of "
                f"{_named(np.flatnonzero(empty) + 1)}, so the nearest class was used."
            )
    return notes


def _mean_warnings(monthly: pd.DataFrame, settings: Settings) -> list[str]:
    warnings = []
    unseen = monthly.loc[monthly["observed_k_d"].isna(), "month"]
    if len(unseen) and not (settings.monthly_k_d and settings.monthly_pop):
        warnings.append(
            f"The data have no mean for {_named(unseen)}. Means that were not typed are "
            "interpolated from the other months, so these months are a guess. Type all twelve "
            "(--monthly-k-d, --monthly-pop) if you know them."
        )
    for measure, word in _WORDS.items():
        miss = (monthly[f"synthetic_{measure}"] - monthly[f"target_{measure}"]).abs()
        allowed = _MEAN_TOLERANCE * max(1, _YEARS_TO_JUDGE_A_MEAN / settings.years) ** 0.5
        if (miss > allowed).any():
            warnings.append(
                f"The mean {word} of {_named(monthly.loc[miss > allowed, 'month'])} misses its "
                f"target by up to {miss.max():.2f}: the generator can only draw on the kinds of "
                "month that were observed."
            )
    return warnings


def _named(month_numbers: Iterable[int]) -> str:
    return joined(calendar.month_name[number] for number in month_numbers)
