"""The tables of `inspect`. Gaps and coverage describe the data as read, before any cleaning."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
import pandas as pd

from ..data import Dataset
from ..data.limits import check_limit
from ..data.quality import RULES, Screening, daily_coverage, find_gaps, gap_stamps, site_parts
from ..data.quality.coverage import gap_rows

ALL_COLUMNS = "(all columns)"
"""Stands in the gaps table where no column has a value."""

_TIME = "datetime64[us, UTC]"


def data(dataset: Dataset, mark_gaps: bool) -> pd.DataFrame:
    frame = dataset.frame
    if mark_gaps:
        rows = len(frame) + rows_missing(dataset)
        remedy = "Look for a stray date, or leave the gaps without rows."
        check_limit("steps", rows, remedy)
        check_limit("cells", rows * frame.shape[1], remedy)
        frame = pd.concat([frame, *_empty_rows(dataset)]).sort_index(kind="stable")
    return frame.rename(columns={"time": "time (in the file)"}).reset_index(names="time")


def rows_missing(dataset: Dataset) -> int:
    return sum(gap_rows(part.frame.index, part.step) for part in dataset.by_site().values())


def days_spanned(dataset: Dataset) -> int:
    """From first to last day, summed over the sites."""
    times = dataset.frame.index
    if dataset.site_column is None:
        return (times[-1] - times[0]).days + 1
    sites = pd.Series(times).groupby(dataset.frame[dataset.site_column].array, observed=True)
    return int(((sites.max() - sites.min()).dt.days + 1).sum())


def _empty_rows(dataset: Dataset) -> Iterator[pd.DataFrame]:
    for name, rows, part in site_parts(dataset):
        stamps = gap_stamps(part.frame.index, part.step)
        named = [] if name is None else [dataset.site_column]
        yield dataset.frame[named].iloc[np.full(len(stamps), rows[0])].set_axis(stamps)


def columns(dataset: Dataset, screening: Screening) -> pd.DataFrame:
    """Counts and statistics of the values that remain, in each column's own unit."""
    rows, numeric = [], set(dataset.numeric_columns)
    for name, values in dataset.frame.items():
        finite = values[np.isfinite(values)] if name in numeric else pd.Series(dtype="float64")
        other = "site" if name == dataset.site_column else "" if name in numeric else "text"
        meaning = dataset.meaning(name)
        rows.append(
            {
                "column": name,
                "holds": dataset.quantities.get(name, other),
                "unit": dataset.units.get(name, ""),
                "valid_samples": int(values.count()),
                "missing_share": float(values.isna().mean()),
                "missing_codes": sum(dataset.report.missing_codes.get(name, {}).values()),
                "flagged_samples": len(screening.assessment.rows(name)),
                "minimum": finite.min(),
                "mean": finite.mean(),
                "maximum": finite.max(),
                "statistic": meaning.statistic if name in numeric else "",
                "role": meaning.role if name in numeric else "",
                "height_m": meaning.height_m,
                "quantity_basis": meaning.quantity_basis if meaning.quantity else "",
                "unit_basis": meaning.unit_basis if meaning.quantity or meaning.unit else "",
            }
        )
    return pd.DataFrame(rows).astype(
        dict.fromkeys(["minimum", "mean", "maximum", "height_m"], "float64")
    )


def quality(dataset: Dataset, screening: Screening) -> pd.DataFrame:
    """Every rule on every numeric column, over all sites."""
    rows = []
    for name in dataset.numeric_columns:
        valid = max(1, int(_present(dataset, screening, name).sum()))
        for rule in RULES:
            times = dataset.frame.index[screening.assessment.rows(name, rule)]
            left_out = rule in screening.cleaned
            rows.append(
                (name, rule, len(times), len(times) / valid, times.min(), times.max(), left_out)
            )
    names = ["column", "rule", "samples", "share", "first", "last", "left_out"]
    table = pd.DataFrame(rows, columns=names)
    return table.assign(**{k: pd.to_datetime(table[k], utc=True) for k in ("first", "last")})


def faults(dataset: Dataset, screening: Screening) -> pd.DataFrame:
    """Each episode that a rule flags, from its first stamp to its last."""
    parts = [
        each.episodes.assign(site=each.site_name, column=each.column, rule=each.rule)
        for each in screening.assessment.faults
    ]
    layout = {"column": "str", "rule": "str", "start": _TIME, "end": _TIME, "samples": "int64"}
    return _stacked(dataset, parts, layout).sort_values("start", kind="stable", ignore_index=True)


def empty_stretches(dataset: Dataset, screening: Screening) -> pd.DataFrame:
    """The gaps that all numeric columns share."""
    return _gaps(dataset, {ALL_COLUMNS: _any_present(dataset, screening)})


def gaps(dataset: Dataset, screening: Screening) -> pd.DataFrame:
    """The shared gaps, then those of single columns where they differ. Empty columns have none."""
    present = {name: _present(dataset, screening, name) for name in dataset.numeric_columns}
    shared = _any_present(dataset, screening)
    own = {name: mask for name, mask in present.items() if mask.any() and (mask != shared).any()}
    table = _gaps(dataset, {ALL_COLUMNS: shared} | own)
    same = table.drop(columns="column")
    repeated = pd.MultiIndex.from_frame(same).isin(
        pd.MultiIndex.from_frame(same[table["column"] == ALL_COLUMNS])
    )
    return table[~repeated | (table["column"] == ALL_COLUMNS)].reset_index(drop=True)


def _gaps(dataset: Dataset, present: dict[str, np.ndarray]) -> pd.DataFrame:
    parts = [
        find_gaps(part.frame.index, part.step, mask[rows]).assign(site=site, column=name)
        for site, rows, part in site_parts(dataset)
        for name, mask in present.items()
    ]
    layout = {"column": "str", "start": _TIME, "end": _TIME}
    return _stacked(dataset, parts, layout | {"hours": "float64", "missing_samples": "int64"})


def duplicates(dataset: Dataset) -> pd.DataFrame:
    rows = dataset.report.duplicates.rows
    if len(rows.columns):
        return rows.reset_index(drop=True)
    return pd.DataFrame({"time": pd.Series(dtype=_TIME), "conflicting": pd.Series(dtype=bool)})


def coverage(dataset: Dataset, screening: Screening) -> pd.DataFrame:
    """The share of each local day with a value, and with a flagged one."""
    present = {name: _present(dataset, screening, name) for name in dataset.numeric_columns}
    flagged = {name: _flagged(dataset, screening, name) for name in present}
    parts = []
    for site, rows, part in site_parts(dataset):
        starts = part.frame.index if part.label == "instant" else part.midpoints - part.step / 2
        valued, doubted = (
            daily_coverage(
                starts, part.step, {name: mask[rows] for name, mask in each.items()}, part.timezone
            )
            .rename_axis(columns="column")
            .unstack()
            .rename("value")
            .reset_index("column")
            for each in (present, flagged)
        )
        shares = valued.assign(flagged_share=doubted["value"].to_numpy(), site=site)
        parts.append(shares.rename(columns={"value": "coverage"}).reset_index())
    layout = {"column": "str", "date": "datetime64[s]"}
    return _stacked(dataset, parts, layout | {"coverage": "float64", "flagged_share": "float64"})


def clock(dataset: Dataset, screening: Screening) -> pd.DataFrame:
    parts = [
        pd.DataFrame(
            {
                "site": [check.site_name],
                "column": check.column or "",
                "verdict": check.verdict,
                "days": 0 if check.offsets is None else len(check.offsets),
                "noon_offset_min": np.nan if check.offsets is None else check.offsets.median(),
                "explanation": check.text,
                "fix": check.fixes[0].title if check.fixes else "",
            }
        )
        for check in screening.assessment.clocks
    ]
    layout = {"column": "str", "verdict": "str", "days": "int64", "noon_offset_min": "float64"}
    return _stacked(dataset, parts, layout | {"explanation": "str", "fix": "str"})


def _flagged(dataset: Dataset, screening: Screening, column: str) -> np.ndarray:
    mask = np.zeros(len(dataset.frame), bool)
    mask[screening.assessment.rows(column)] = True
    return mask


def _present(dataset: Dataset, screening: Screening, column: str) -> np.ndarray:
    return dataset.frame[column].notna().to_numpy() | _flagged(dataset, screening, column)


def _any_present(dataset: Dataset, screening: Screening) -> np.ndarray:
    present = np.full(len(dataset.frame), not dataset.numeric_columns)
    for name in dataset.numeric_columns:
        present |= _present(dataset, screening, name)
    return present


def _stacked(dataset: Dataset, parts: list[pd.DataFrame], layout: dict[str, str]) -> pd.DataFrame:
    """The parts under each other, with the same columns and types even if there is none."""
    layout = ({"site": "str"} if dataset.site_column else {}) | layout
    if not parts:
        return pd.DataFrame({name: pd.Series(dtype=kind) for name, kind in layout.items()})
    return pd.concat(parts, ignore_index=True)[list(layout)].astype(layout)
