"""The scores in plain sentences."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import pandas as pd

from ..data import describe_duration
from ..headline import SHARE, Figure
from ..plant.power import Power
from ..wording import counted, percent
from .evaluation import FEWEST_ONSETS
from .events import Ramp

_NAMES = {"random_forest": "the random forest", "ewma": "the trend"}
_LEAST_DAYS = 1
# For each of two directions, so that chance passes in either 5% of the time.
_SIGNIFICANCE = 0.025
_LEAST_MEMORY = 0.1
_STEADY = 0.01


def leading_method(scores: pd.DataFrame) -> str:
    """The forest where it was grown, else the trend: named beforehand, not picked by its score."""
    return "random_forest" if "random_forest" in set(scores["method"]) else "ewma"


def findings(
    power: Power,
    ramps: Sequence[Ramp],
    frequency: pd.DataFrame,
    scores: pd.DataFrame,
    thresholds: pd.DataFrame,
) -> Iterator[str]:
    mean = f"its {describe_duration(ramps[0].window * power.step)} mean"
    yield _how_often(power, ramps, frequency, mean)
    if frequency["ramps"].any():
        rows = [_leading_row(scores, ramp.direction) for ramp in ramps]
        yield " ".join(_new_ramps(*each) for each in zip(ramps, rows, strict=True))
        for ramp, row in zip(ramps, rows, strict=True):
            if _can_be_judged(row):
                yield _accuracy(power, ramp, row, scores)
    usual, _, rare = thresholds["threshold"]
    time = "daytime" if power.solar else "time"
    mean += ", allowing for the sun's course" if power.sun_shapes else ""
    if rare < _STEADY:
        yield f"Nine tenths of the {time}, output is within {_STEADY:.0%} of {mean}."
    else:
        yield (
            f"Half of the {time}, output is within {max(usual, _STEADY):.0%} of {mean}. A tenth of "
            f"the time it is more than {rare:.0%} away."
        )


def figures(frequency: pd.DataFrame, scores: pd.DataFrame) -> Iterator[Figure]:
    falls, rises = frequency.iloc[0], frequency.iloc[1]
    row, has_days = _leading_row(scores, "down"), falls["days"] >= _LEAST_DAYS
    if has_days:
        yield Figure("falls_per_day", "Falls a day", falls["per_day"])
    if falls["ramps"] >= FEWEST_ONSETS:
        yield Figure("fall_size", "Typical fall, of capacity", falls["median_size"], SHARE)
    if _beats_chance(row):
        yield Figure("down_warned", "New falls warned of", row["onsets_warned"], SHARE)
    if has_days and _beats_chance(row):
        yield Figure("false_alarms_per_day", "False alarms a day", row["false_alarms_per_day"])
    elif has_days:
        yield Figure("rises_per_day", "Rises a day", rises["per_day"])


def _leading_row(scores: pd.DataFrame, direction: str) -> pd.Series:
    own = scores[scores["direction"] == direction]
    return own[own["method"] == leading_method(own)].iloc[0]


def _beats_chance(row: pd.Series) -> bool:
    return bool(_can_be_judged(row) and row["onsets_p_value"] <= _SIGNIFICANCE)


def _can_be_judged(row: pd.Series) -> bool:
    """Even in noise a high value now raises the mean, and so makes a "fall" likelier."""
    has_memory = row["memory"] >= max(_LEAST_MEMORY, 3 / row["n"] ** 0.5)
    return bool(row["onsets"] >= FEWEST_ONSETS and has_memory)


def _how_often(power: Power, ramps: Sequence[Ramp], frequency: pd.DataFrame, mean: str) -> str:
    down, up = (f"{100 * ramp.threshold:g}%" for ramp in ramps)
    if not frequency["ramps"].any():
        sun = "apart from the sun's own course, " if power.sun_shapes else ""
        return (
            f"There are no sudden ramps: {sun}no fall of {down} below {mean} and no rise of {up} "
            "above it begins in this record."
        )

    def often(row: pd.Series) -> str:
        if not row["ramps"]:
            return "at no time"
        count = counted(row["ramps"], "time")
        if row["days"] >= _LEAST_DAYS:
            count = f"{_rate(row['per_day'])} times a day"
        typical = f" (typically by {percent(row['median_size'])} of capacity)"
        return count + typical * bool(row["ramps"] >= FEWEST_ONSETS)

    return (
        f"Output falls over {down} below {mean} {often(frequency.iloc[0])}, and rises over {up} "
        f"above it {often(frequency.iloc[1])}."
    )


def _new_ramps(ramp: Ramp, row: pd.Series) -> str:
    count = counted(row["onsets"], f"new {ramp.noun[:-1]}")
    if row["onsets"] < FEWEST_ONSETS:
        return f"The test period holds {count}, too few to judge their warnings."
    if not _can_be_judged(row):
        return (
            f"{ramp.noun.capitalize()} cannot be seen coming: output a lead time ahead is all but "
            f"unrelated to output now (correlation at most {row['memory']:.2f})."
        )
    name = _NAMES[row["method"]]
    if not _beats_chance(row):
        return f"For {count}, the warnings of {name} are not clearly better than chance."
    return (
        f"{name.capitalize()} warned of {row['onsets_warned']:.0%} of {count} (chance would give "
        f"{row['onsets_by_chance']:.0%}), with {_rate(row['false_alarms_per_day'])} false alarms a "
        "day."
    )


def _accuracy(power: Power, ramp: Ramp, row: pd.Series, scores: pd.DataFrame) -> str:
    f1 = scores[scores["direction"] == ramp.direction].set_index("method")["f1"]
    opening = (
        f"{ramp.noun.capitalize()} of over {100 * ramp.threshold:g}%, "
        f"{describe_duration(ramp.lead * power.step)} ahead: {_NAMES[row['method']]}"
    )
    if row["f1_over_always_low"] <= 0:
        return (
            f"{opening} does not clearly beat warning all the time (F1 {row['f1']:.2f} against "
            f"{f1['always']:.2f})."
        )
    if row["f1_gain_low"] > 0:
        verdict = "better than"
    elif row["f1_gain_high"] < 0:
        verdict = "worse than"
    else:
        verdict = "not clearly different from"
    return (
        f"{opening} catches {row['recall']:.0%} of such moments, and {row['precision']:.0%} of its "
        f"warnings come true. That is {verdict} assuming nothing changes (F1 {row['f1']:.2f} "
        f"against {f1['persistence']:.2f})."
    )


def _rate(per_day: float) -> str:
    return f"{per_day:,.0f}" if per_day >= 10 else f"{per_day:.{1 if per_day >= 0.1 else 3}f}"
