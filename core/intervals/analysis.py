"""Prediction intervals: fit on the earlier part of the output, score on the later."""

from __future__ import annotations

from collections.abc import Iterator

import pandas as pd

from ..data import Dataset, describe_duration
from ..errors import InputError
from ..headline import SHARE, Figure
from ..plant import Power, fit_duration, resolve_power
from ..result import Progress, Result, build_result, no_progress
from ..wording import counted, joined
from .bounds import bounds_over_time, fan, issue_times, typical_moment
from .cycles import may_have_cycles
from .horizons import BENDS_FROM, choose_horizons, fitted_horizons
from .model import Intervals, fit_intervals
from .quantile import pairs
from .scores import period_table, score_table, volatility_table
from .settings import METHODS, Settings, parse_moment

_FEWEST_SCORED = 20
_LEAST_DAYLIGHT_SHARE = 0.4
_FEW_INDEPENDENT = 100
_CLEAR_LOSS = 0.1
_CLEAR_GAIN = 0.05
_FEWEST_RESTLESS = 50
_BYTES_PER_ROW, _BYTES_WITH_CYCLES, _BYTES_FOR_TREES = 170, 360, 15e6


def resolve(dataset: Dataset, settings: Settings) -> Settings:
    """Fill in the output columns, and refuse data that have none or are too slow."""
    return resolve_power(dataset, settings)


def estimate_seconds(dataset: Dataset, settings: Settings) -> float:
    step = max(dataset.step, pd.Timedelta(seconds=settings.step_s or 0))
    horizons, _ = choose_horizons(settings.horizons, step)
    fits = len(fitted_horizons(horizons, horizons[-1] * step >= BENDS_FROM))
    return 0.25 * fits + settings.rows(dataset) * (fits + 0.04 * len(horizons)) / 1e6


def estimate_bytes(dataset: Dataset, settings: Settings) -> float:
    """A slightly high estimate of the peak extra memory, for resolved settings."""
    step = max(dataset.step, pd.Timedelta(seconds=settings.step_s or 0))
    reach = choose_horizons(settings.horizons, step)[0][-1] * step
    per_row = _BYTES_WITH_CYCLES if may_have_cycles(reach) else _BYTES_PER_ROW
    return (
        settings.bytes_for(dataset, per_row * (1.4 - 0.55 * settings.fit_share)) + _BYTES_FOR_TREES
    )


def analyse(
    dataset: Dataset, settings: Settings | None = None, progress: Progress = no_progress
) -> Result[Settings, Intervals]:
    """Score four kinds of prediction interval at every horizon."""
    settings = resolve(dataset, settings or Settings())
    progress(0.0, "Preparing the output")
    power = settings.prepare(dataset, keep_sign=True)
    horizons, horizon_notes = _scorable_horizons(power, settings.horizons)
    memory = fit_duration(settings.calibration_s, power.step)[0] if settings.calibration_s else None
    intervals = fit_intervals(
        power, horizons, settings.level, growth=settings.growth, memory=memory, progress=progress
    )
    progress(0.9, "Scoring the bounds")
    scores, by_volatility = score_table(intervals), volatility_table(intervals)
    moment = parse_moment(settings.moment) if settings.moment else typical_moment(intervals)
    method = settings.method
    return build_result(
        dataset,
        settings,
        tables={
            "scores": scores,
            "coverage_by_volatility": by_volatility,
            "coverage_by_period": lambda: period_table(intervals),
            "fan": fan(intervals, moment, method),
            "latest": lambda: fan(intervals, issue_times(intervals)[-1], method),
            "bounds": lambda: bounds_over_time(intervals, horizons[-1], method),
        },
        findings=_findings(power, settings, scores, by_volatility),
        notes=[power.test_note, *horizon_notes, *power.notes, *_notes(intervals)],
        warnings=[*power.warnings, *_doubts(intervals, scores[scores["method"] == method])],
        figures=_figures(power, scores[scores["method"] == method], settings.level),
        details=intervals,
    )


def _scorable_horizons(power: Power, asked: tuple[float, ...]) -> tuple[list[int], list[str]]:
    """The horizons in steps, with notes. Usual ones that outlast the daylight are left out."""
    horizons, notes = choose_horizons(asked, power.step)
    scored = power.scored[power.fit_end :]
    for place, horizon in enumerate(horizons):
        count = len(pairs(scored, horizon))
        ahead = describe_duration(horizon * power.step)
        if power.solar and place and not asked and count < _LEAST_DAYLIGHT_SHARE * scored.sum():
            left_out = f"Horizons from {ahead} on are left out: too few such spans are in daylight."
            return horizons[:place], [*notes, left_out]
        if count >= _FEWEST_SCORED:
            continue
        raise InputError(
            f"The series is too short: its later part needs {_FEWEST_SCORED} "
            f"{'daylight ' if power.solar else ''}values with another {ahead} after them, but has "
            f"{count}. Use a longer series or shorter horizons (--horizons)."
        )
    return horizons, notes


def _findings(
    power: Power, settings: Settings, scores: pd.DataFrame, by_volatility: pd.DataFrame
) -> Iterator[str]:
    own = scores[scores["method"] == settings.method]
    first, last = own.iloc[0], own.iloc[-1]
    near, far = (
        describe_duration(pd.Timedelta(seconds=each["horizon_s"])) for each in (first, last)
    )
    nearer = f", against {power.amount(first['width'])} at {near}" if len(own) > 1 else ""
    if _misses_level(own, settings.level):
        yield (
            f"At worst these intervals held only {own['coverage'].min():.1%} of outcomes, not "
            f"{100 * settings.level:g}%. Do not rely on them at that level."
        )
    else:
        yield (
            f"{far} ahead, the {100 * settings.level:g}% interval is {power.amount(last['width'])} "
            f"wide on average ({last['width'] / power.capacity:.0%} of capacity){nearer}."
        )
    held = dict.fromkeys(f"{each:.1%}" for each in own["coverage"].agg(["min", "max"]))
    yield (
        f"On later data, the {METHODS[settings.method].lower()} intervals held "
        f"{' to '.join(held)} of outcomes{', depending on the horizon' if len(held) > 1 else ''}."
    )
    if _misses_level(own, settings.level):
        return
    if settings.method != "constant" and pd.notna(gain := own["winkler_gain"].mean()):
        verdict = f"{abs(gain):.0%} {'better' if gain >= 0 else 'worse'} than"
        yield (
            "Counting both width and misses (the Winkler score), they are "
            f"{verdict if abs(gain) >= _CLEAR_GAIN else 'about as good as'} intervals of constant "
            "width."
        )
    restless = by_volatility[
        (by_volatility["volatility"] == "most restless")
        & (by_volatility["horizon_s"] == last["horizon_s"])
    ].set_index("method")
    if settings.method != "constant" and restless["n"].min() >= _FEWEST_RESTLESS:
        yield (
            "In the most restless fifth of the time, the intervals held "
            f"{restless.at[settings.method, 'coverage']:.0%} of outcomes {far} ahead, where "
            f"constant ones held {restless.at['constant', 'coverage']:.0%}."
        )


def _notes(intervals: Intervals) -> Iterator[str]:
    step = intervals.power.step
    if intervals.bands.horizons != intervals.horizons:
        fitted = joined(describe_duration(each * step) for each in intervals.bands.horizons)
        yield f"Quantile models are fitted at {fitted}, and interpolated in between."
    yield f"Conformal bounds are calibrated on up to {intervals.memory:,} of the latest outcomes."
    ceiling = "the capacity" if intervals.power.capacity_given else "1.2 times the past maximum"
    if intervals.power.signed:
        yield f"Bounds are kept within {ceiling} on either side of zero."
    else:
        yield f"Bounds are kept between 0 and {ceiling}."
    if intervals.has_cycles:
        cycles = (
            "cloudless output at the time ahead"
            if intervals.power.solar
            else "the daily and weekly cycle"
        )
        yield f"The quantile models know {cycles}. Intervals of constant width do not."


def _misses_level(own: pd.DataFrame, level: float) -> bool:
    return bool(1 - own["coverage"].min() > 1.5 * (1 - level))


def _doubts(intervals: Intervals, own: pd.DataFrame) -> Iterator[str]:
    if own["winkler_gain"].mean() < -_CLEAR_LOSS:
        yield (
            "On these data, intervals of constant width do clearly better. Prefer them "
            "(--method constant), or use a longer series."
        )
    if (independent := own["n"].iloc[-1] // intervals.horizons[-1]) < _FEW_INDEPENDENT:
        yield (
            f"The test period spans the longest horizon only {counted(independent, 'time')}, so "
            "coverage there is uncertain."
        )


def _figures(power: Power, own: pd.DataFrame, level: float) -> list[Figure]:
    if _misses_level(own, level):
        return [Figure("least_coverage", "Outcomes held at worst", own["coverage"].min(), SHARE)]
    last = own.iloc[-1]
    ahead = describe_duration(pd.Timedelta(seconds=last["horizon_s"]))
    return [
        Figure("width", f"Width {ahead} ahead", last["width"], power.unit),
        Figure("width_share", "Share of capacity", last["width"] / power.capacity, SHARE),
        Figure("coverage", "Outcomes held", last["coverage"], SHARE),
    ]
