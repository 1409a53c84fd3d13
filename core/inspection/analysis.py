"""The `inspect` command."""

from __future__ import annotations

from dataclasses import dataclass
from functools import partial

from ..data import Dataset
from ..data.quality import Screening, fault_sentences, screen, screening_of
from ..result import Progress, Result, build_result, no_progress
from ..settings import BaseSettings, option
from . import tables
from .findings import figures, findings


@dataclass(frozen=True)
class Settings(BaseSettings):
    mark_gaps: bool = option(
        False,
        "Write gaps as empty rows",
        "Give the data table a row for every missing stamp. No value is made up.",
        advanced=False,
    )


@dataclass(frozen=True, eq=False)
class Inspection:
    """The screened dataset, and what was found in it before anything was left out."""

    dataset: Dataset
    screening: Screening


def resolve(dataset: Dataset, settings: Settings) -> Settings:
    """Any dataset can be inspected, and nothing is guessed."""
    return settings


def estimate_seconds(dataset: Dataset, settings: Settings) -> float:
    """A rough time to the headline on one core."""
    return 3e-8 * dataset.frame.size + 0.003 * len(dataset.site_names)


def estimate_bytes(dataset: Dataset, settings: Settings) -> float:
    """A rough peak of extra memory, with the tables written out."""
    frame = dataset.frame
    rows = len(frame) + (tables.rows_missing(dataset) if settings.mark_gaps else 0)
    days = tables.days_spanned(dataset)
    return 10e6 + rows * (100 + 20 * frame.shape[1]) + 150 * days * frame.shape[1]


def analyse(
    dataset: Dataset, settings: Settings | None = None, progress: Progress = no_progress
) -> Result[Settings, Inspection]:
    """Describe a dataset. Samples that `screen` removed from it are still counted."""
    settings = settings or Settings()
    progress(0.0, "Checking the values and the clock")
    dataset = screen(dataset)
    screening = screening_of(dataset)
    empty_rows = tables.empty_stretches(dataset, screening)
    minor = [
        sentence
        for fault, sentence in fault_sentences(screening.assessment, dataset.timezone)
        if not fault.material and fault.rule not in screening.cleaned
    ]
    clocks = screening.assessment.clocks
    zone_hints = [each.advice for each in clocks if each.verdict == "unstated" and each.fixes]
    return build_result(
        dataset,
        settings,
        tables={
            "data": partial(tables.data, dataset, settings.mark_gaps),
            "columns": partial(tables.columns, dataset, screening),
            "quality": partial(tables.quality, dataset, screening),
            "faults": partial(tables.faults, dataset, screening),
            "gaps": partial(tables.gaps, dataset, screening),
            "duplicates": partial(tables.duplicates, dataset),
            "coverage": partial(tables.coverage, dataset, screening),
            "clock": partial(tables.clock, dataset, screening),
        },
        findings=findings(dataset, screening, empty_rows),
        notes=[*dataset.log, *zone_hints[:1], *minor, *filter(None, [dataset.credit])],
        figures=figures(dataset, screening, empty_rows),
        details=Inspection(dataset, screening),
    )
