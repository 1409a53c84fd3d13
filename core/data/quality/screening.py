"""Leave out the samples of the rules that are on, and warn of the rest."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field, replace

import numpy as np
import pandas as pd

from ...wording import counted, joined
from ..dataset import Caveat, Dataset
from .assessment import Assessment, assess
from .settings import QualitySettings
from .wording import RULE_PHRASES, by_column_and_rule, describe_faults

_SUSPECT_READING_SHARE = 0.2


@dataclass(frozen=True)
class Screening:
    """What was found in a dataset as it was read, and the rules whose samples were removed."""

    assessment: Assessment
    cleaned: tuple[str, ...] = ()
    frame: pd.DataFrame | None = field(default=None, repr=False, compare=False)
    basis: tuple[object, ...] = field(default=(), repr=False)

    def holds_for(self, dataset: Dataset) -> bool:
        """Its row numbers are those of one frame, and its verdicts those of one site and clock."""
        return dataset.frame is self.frame and _basis(dataset) == self.basis

    @property
    def summary(self) -> str:
        """How many samples each rule flags, and how many are left out."""
        counts: Counter[str] = Counter()
        for fault in self.assessment.faults:
            counts[fault.rule] += len(fault.rows)
        if not counts:
            return "No sample is outside physical limits, stuck, dead or clipped."
        kinds = joined(
            [f"{counted(n, 'sample')} {RULE_PHRASES[rule]}" for rule, n in counts.most_common()]
        )
        removed = sum(counts[rule] for rule in self.cleaned)
        fate = f"{counted(removed, 'sample')} {'is' if removed == 1 else 'are'} left out."
        return f"The quality rules flag {kinds}. {fate if removed else 'Nothing is left out.'}"


def _basis(dataset: Dataset) -> tuple[object, ...]:
    """What the rules depend on, beside the frame."""
    clock = (dataset.step, dataset.label, dataset.timezone)
    places = (dataset.site, dataset.site_column, dict(dataset.sites))
    return *clock, *places, dict(dataset.units), dict(dataset.quantities), dataset.origin


def screening_of(dataset: Dataset) -> Screening:
    """What `screen` found before it removed anything; for other datasets, a fresh assessment."""
    return _kept(dataset) or Screening(assess(dataset))


def _kept(dataset: Dataset) -> Screening | None:
    return dataset.screening if isinstance(dataset.screening, Screening) else None


def screen(dataset: Dataset, settings: QualitySettings | None = None) -> Dataset:
    """The dataset with NaN for the samples of the rules in `settings.clean`.

    What is removed goes into the log. A material fault that stays in, or a clock that disagrees
    with the sun, becomes a caveat, which every result on that column repeats.
    """
    before = screening_of(dataset)
    switched_on = [r for r in (settings or QualitySettings()).clean if r not in before.cleaned]
    cleaned = (*before.cleaned, *switched_on)
    frame, log = dataset.frame.copy(deep=False), list(dataset.log)
    for faults in by_column_and_rule(before.assessment):
        if faults[0].rule in switched_on:
            values = frame[faults[0].column].to_numpy("float64", copy=True, na_value=np.nan)
            values[np.concatenate([each.rows for each in faults])] = np.nan
            frame[faults[0].column] = values
            log.append(f"Left out: {describe_faults(faults, dataset.timezone)}")
    own = _kept(dataset)
    outdated = set(_caveats(own, dataset.timezone)) if own else set()
    after = Screening(before.assessment, cleaned, frame, _basis(dataset))
    caveats = [each for each in dataset.caveats if each not in outdated]
    caveats += _caveats(after, dataset.timezone)
    distinct = tuple(dict.fromkeys(caveats))
    return replace(dataset, frame=frame, log=tuple(log), caveats=distinct, screening=after)


def _caveats(screening: Screening, timezone: str | None) -> Iterator[Caveat]:
    wrong = [check for check in screening.assessment.clocks if check.verdict == "wrong"]
    if wrong:
        others = f" It also looks wrong at {counted(len(wrong) - 1, 'other site')}."
        yield Caveat(wrong[0].advice + others * (len(wrong) > 1))
    for faults in by_column_and_rule(screening.assessment):
        rule, material = faults[0].rule, [each for each in faults if each.material]
        if material and rule not in screening.cleaned:
            remedy = f"To leave them out, use the Data page (--clean {rule})."
            many = any(len(each.rows) > _SUSPECT_READING_SHARE * each.valid for each in material)
            if rule == "limits" and many:
                remedy = f"So many suggest a wrong unit, quantity or site. {remedy}"
            yield Caveat(f"{describe_faults(material, timezone)} {remedy}", faults[0].column)
