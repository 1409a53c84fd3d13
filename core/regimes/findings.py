"""The results in plain sentences."""

from __future__ import annotations

import calendar
import math
from collections.abc import Mapping

import pandas as pd

from ..headline import SHARE, Figure
from ..stability.labels import Labeller, Labels
from ..wording import amount, joined, p_value_text
from .comparison.checks import ENOUGH_HOURS
from .comparison.study import ErrorStudy
from .comparison.verdict import PRACTICAL_PCT, SIGNIFICANCE
from .settings import Settings
from .soundness.separation import GOOD_SILHOUETTE, silhouette
from .soundness.surrogates import SURROGATES

NO_REGIMES = (
    "The weather shows no distinct regimes: one bell curve describes the index better than two "
    "or three, so no hour is called unstable."
)
_HALF_MONTH_H = 360
_CLEAR_SHARE = 0.95
_FEW_DAYS = 60
_COSTLY = 1.25
_MANY_CUT_SHORT = 0.3


def regime_findings(
    labeller: Labeller, labels: Labels, tables: Mapping[str, pd.DataFrame]
) -> list[str]:
    """How much of the time is unstable, how distinct that is, and when in the year."""
    hours, summary, monthly = len(labels.state), tables["regimes"], tables["monthly"]
    if labels.unstable.nunique() < 2:
        regime = "unstable" if labels.unstable.all() else "stable"
        one_sided = f"With these settings every hour is {regime}, so the other regime is empty."
        spread = labeller.wsi.quantile([0.05, 0.95]).to_numpy()
        return [
            NO_REGIMES if labeller.components == 1 else one_sided,
            f"In nine of ten of the {hours:,} hours, the index lies between {spread[0]:.2f} and "
            f"{spread[1]:.2f}.",
        ]
    present = summary[summary["hours"] > 0]
    calm, unstable = present.iloc[0], present.iloc[-1]
    findings = [
        f"The weather is unstable in {unstable.share:.0%} of {hours:,} hours. An unstable spell "
        f"lasts {unstable.mean_spell_h:.0f} h on average, a {calm.regime} one "
        f"{calm.mean_spell_h:.0f} h.",
        _separation(silhouette(labeller.wsi, labels.state), tables["surrogates"]),
    ]
    shares = monthly[monthly["hours"] >= _HALF_MONTH_H].set_index("month")["unstable_share"]
    if not tables["surrogates"]["beyond_surrogates"].any():
        return findings[::-1]
    if shares.nunique() > 1:
        findings.append(
            f"{calendar.month_name[shares.idxmax()]} was the least settled month "
            f"({shares.max():.0%} unstable) and {calendar.month_name[shares.idxmin()]} the most "
            f"settled ({shares.min():.0%})."
        )
    return findings


def _separation(score: float, surrogates: pd.DataFrame) -> str:
    fakes = f"{SURROGATES} made-up records with the same statistics and no regimes"
    if not surrogates["beyond_surrogates"].any():
        return (
            f"The regimes are not clearly distinct: the index does not stand out from {fakes}. "
            "Read the labels as its high and low parts."
        )
    return (
        f"The regimes are {'well' if score > GOOD_SILHOUETTE else 'poorly'} separated: the index "
        f"stands out from all {fakes}, and its silhouette score is {score:.2f}."
    )


def regime_notes(settings: Settings, labels: Labels, span_h: int) -> list[str]:
    """What the index is made from, what looks ahead, and which hours have no label."""
    ahead = [f"the window reads {settings.window_h // 2 + 1} h ahead"] * (
        settings.window == "centred" and settings.labeller != "ewma"
    )
    ahead += ["the hidden Markov model weighs later hours"] * (settings.labeller == "hmm")
    ahead.append("scales and thresholds come from the whole record")
    columns = [
        f"{name} ({key.replace('_', ' ')})" for key, name in settings.weather_columns.items()
    ]
    notes = [
        f"The index is made from {joined([*columns, *settings.signs])}.",
        f"The labels review the past and are not a forecast: {'; '.join(ahead)}.",
    ]
    if unlabelled := span_h - len(labels.state):
        notes.append(
            f"Hours without a label, in gaps or the first 3 h after one: {unlabelled:,} of "
            f"{span_h:,}."
        )
    if len(labels.names) > 2 and settings.observed:
        notes.append("Where errors are compared, transitional hours count as stable.")
    return notes


def regime_warnings(tables: Mapping[str, pd.DataFrame]) -> list[str]:
    """Reasons to doubt that there are regimes at all, enough of them, or whole spells."""
    bic, summary = tables["bic"], tables["regimes"]
    if bic["chosen"].iloc[0]:
        return []
    warnings = []
    if len(few := summary[summary["hours"] <= ENOUGH_HOURS]):
        counts = joined(f"{row.hours:,} {row.regime}" for row in few.itertuples())
        warnings.append(
            f"There are only {counts} hours. Firm conclusions need over {ENOUGH_HOURS:,} in each "
            "regime."
        )
    # The first and last spells are always cut, by the ends of the record.
    whole = tables["spells"]["complete"].iloc[1:-1]
    if (cut := 1 - whole.mean()) > _MANY_CUT_SHORT:
        warnings.append(
            f"Gaps cut {cut:.0%} of the spells short, so real spells last longer than those shown."
        )
    return warnings


def error_findings(study: ErrorStudy) -> list[str]:
    """The verdict on the most accurate forecast, what remains at equal output, and the choice."""
    if study.void:
        return [f"There is no verdict: {study.void}"]
    findings = [_verdict(study), _at_equal_output(study.leading)]
    if len(study.robustness) > 1 and not _too_few_days(study):
        findings += [_whom_to_trust(study), _most_robust(study)]
    return [each for each in findings if each]


def error_warnings(study: ErrorStudy) -> list[str]:
    """Say when the record is short for the intervals."""
    days = study.comparison.days.count
    if days < _FEW_DAYS and not _too_few_days(study):
        return [f"Only {days} days are scored, so the intervals are rough and may be too narrow."]
    return []


def _days_needed(study: ErrorStudy) -> int:
    """The smallest p that shifting gives is one over the number of days."""
    return round(len(study.robustness) / SIGNIFICANCE) + 1


def _too_few_days(study: ErrorStudy) -> bool:
    """Whether the record's length, and not the errors, keeps the verdict from being positive."""
    row, days = study.leading, study.comparison.days.count
    is_held_back = row.p_value < SIGNIFICANCE or days <= 1 / SIGNIFICANCE
    return bool(not row.significant and is_held_back and days < _days_needed(study))


def error_notes(settings: Settings) -> list[str]:
    if not settings.labels_at_issue:
        return []
    return [
        f"Each forecast is labelled by the weather known {settings.lead_h} h earlier, when it was "
        "issued: a trailing window, and no later hour. Only the scales and the model's constants "
        "come from the whole record."
    ]


def _between(low: float, high: float) -> str:
    return (
        f"95% interval {_signed(low)} to {_signed(high)}" if math.isfinite(low) else "no interval"
    )


def _signed(percent: float) -> str:
    return f"{round(percent):+,}%" if round(percent) else "0%"


def _verdict(study: ErrorStudy) -> str:
    row, unit = study.leading, study.forecasts.unit
    name = study.forecasts.titles[row.model]
    if row.mae == 0:
        return f"{name} has no error in either regime, so there is no difference to test."
    several = len(study.robustness) > 1
    own = row.model in study.settings.forecast
    kind = "forecast" if own else f"{study.settings.lead_h}-hour reference forecast"
    subject = f"{name}, the most accurate {kind}," if several else name
    sizes = f"{amount(row.mae_unstable, unit)} against {amount(row.mae_stable, unit)}"
    if math.isfinite(row.rpd_pct):
        percent = f"{abs(row.rpd_pct):,.0f}%" if round(row.rpd_pct) else "under 1%"
        change = f"{percent} {'more' if row.rpd_pct >= 0 else 'less'}"
        sizes += f"; {_between(row.rpd_low_pct, row.rpd_high_pct)}"
    else:
        change = "more"
    ahead = study.settings.labels_at_issue
    when = (
        "when issued in unstable weather than in stable"
        if ahead
        else "in unstable hours than in stable ones"
    )
    size = f"{subject} misses by {change} {when} ({sizes})"
    p_value = "corrected " * several + "one-sided " + p_value_text(row.p_adjusted)
    if row.significant:
        small = f", but under the {PRACTICAL_PCT}% that matters in practice"
        return (
            f"Errors are larger {'after' if ahead else 'in'} unstable weather: {size}. That is "
            f"more than chance "
            f"({p_value}){small if row.rpd_pct < PRACTICAL_PCT else ''}."
        )
    if _too_few_days(study):
        return (
            f"Too few days for a verdict: {size}, but the test needs {_days_needed(study)} days "
            f"and has {study.comparison.days.count}."
        )
    if row.rpd_low_pct > 0:
        return f"The evidence is mixed: {size}, but the stricter test allows chance ({p_value})."
    if row.rpd_high_pct < 0:
        return f"No evidence of larger errors in unstable weather: {size}."
    return f"No evidence of a difference: {size}, which chance can explain ({p_value})."


def _at_equal_output(row: pd.Series) -> str:
    if row.mae == 0 or not math.isfinite(row.rpd_equal_level_pct):
        return ""
    low, high = row.rpd_equal_level_low_pct, row.rpd_equal_level_high_pct
    sentence = (
        "Between hours with the same forecast output, the difference is "
        f"{_signed(row.rpd_equal_level_pct)} ({_between(low, high)})"
    )
    if row.significant and row.rpd_equal_level_pct < row.rpd_pct / 2:
        return f"{sentence}, so most of the increase comes from the level of output in those hours."
    if row.significant and low > 0:
        return f"{sentence}, so the level of output does not explain the increase."
    return f"{sentence}."


def _whom_to_trust(study: ErrorStudy) -> str:
    best = study.regime_errors[study.regime_errors["best"]]
    calm, unstable = best.iloc[0], best.iloc[-1]
    first, second = (study.forecasts.titles[row.model] for row in (calm, unstable))
    choice = (
        f"{first} in both {calm.regime} and unstable weather"
        if calm.model == unstable.model
        else f"{first} in {calm.regime} weather and {second} in unstable weather"
    )
    if min(calm.best_share, unstable.best_share) >= _CLEAR_SHARE:
        return f"For the smallest error, trust {choice}. The lead is clear."
    return (
        f"For the smallest error, trust {choice}. The choice is not clear-cut: it holds in "
        f"{calm.best_share:.0%} of the resamples when {calm.regime} and "
        f"{unstable.best_share:.0%} when unstable."
    )


def _most_robust(study: ErrorStudy) -> str:
    table = study.robustness
    shown = table["significant"].sum() or "none"
    count = f"The increase is more than chance for {shown} of the {len(table)} forecasts."
    ranked = table.dropna(subset="rank").sort_values("rank")
    if ranked.empty:
        limit = study.settings.limit_in_words
        return f"No forecast meets the accuracy limit ({limit}), so none is ranked. {count}"
    top = ranked.iloc[0]
    name = study.forecasts.titles[top.model]
    costly = top.mae > _COSTLY * study.leading.mae > 0
    cost = (
        f", though its error is {top.mae / study.leading.mae:.1f} times the best" if costly else ""
    )
    if len(ranked) == 1:
        return f"{name} is the only forecast within the accuracy limit. {count}"
    change = f" ({_signed(top.rpd_pct)})" if math.isfinite(top.rpd_pct) else ""
    return (
        f"Of the {len(ranked)} forecasts accurate enough to rank, {name} degrades least{change} "
        f"and comes first in {top.first_share:.0%} of the resamples{cost}. {count}"
    )


def figures(regimes: pd.DataFrame, study: ErrorStudy | None, verdict_first: bool) -> list[Figure]:
    stable, unstable = regimes.iloc[0], regimes.iloc[-1]
    share = Figure("unstable_share", "Hours unstable", unstable.share, SHARE)
    if not (study and verdict_first) or study.void:
        return [
            share,
            Figure("unstable_spell_h", "An unstable spell", unstable.mean_spell_h, "h"),
            Figure("stable_spell_h", "A stable spell", stable.mean_spell_h, "h"),
        ]
    row, unit = study.leading, study.forecasts.unit
    return [
        Figure("mae_stable", "Error when stable", row.mae_stable, unit),
        Figure("mae_unstable", "Error when unstable", row.mae_unstable, unit),
        Figure("rpd_pct", "Difference", row.rpd_pct, "%"),
        share,
    ]
