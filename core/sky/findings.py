"""The classification's main points, in sentences."""

from __future__ import annotations

import calendar

import numpy as np
import pandas as pd

from ..data import describe_duration
from ..headline import SHARE, Figure
from ..wording import counted
from .classes import class_shares_pct, describe_class, reference_stations
from .samples import MINUTE

_DAYS_FOR_A_MONTH = 10
_DAYS_FOR_A_CLIMATE = 300
_PAIRS_FOR_PERSISTENCE = 30


def site_findings(daily: pd.DataFrame, step: pd.Timedelta) -> list[str]:
    step = max(step, MINUTE)
    per_step = (
        "minute to minute" if step == MINUTE else f"one {describe_duration(step)} step to the next"
    )
    k_d, pop_k_d = daily["k_d"].mean(), daily["pop_k_d"].mean()
    subject = (
        f"On {daily['date'][0]:%Y-%m-%d}, the ground"
        if len(daily) == 1
        else f"Over {counted(len(daily), 'day')}, the average day"
    )
    found = [
        f"{subject} received {daily['ghi_kwh_m2'].mean():.1f} kWh/m². Its clearness, the share of "
        f"the light above the atmosphere that arrives, was {k_d:.2f}, and it held steady from "
        f"{per_step} {pop_k_d:.0%} of the time.",
        _commonest(daily),
        _months(daily),
        _persistence(daily),
        _likeness(daily) if step == MINUTE else None,
    ]
    return [sentence for sentence in found if sentence]


def comparison_findings(dailies: dict[str, pd.DataFrame]) -> list[str]:
    k_d, pop_k_d = (
        pd.Series({site: daily[name].mean() for site, daily in dailies.items()})
        for name in ("k_d", "pop_k_d")
    )
    return [
        f"Of {len(dailies)} sites, {k_d.idxmax()} is the sunniest: on its average day "
        f"{k_d.max():.0%} of the light above the atmosphere arrives, against {k_d.min():.0%} at "
        f"{k_d.idxmin()}.",
        f"The sky holds steady from one value to the next {pop_k_d.max():.0%} of the time at "
        f"{pop_k_d.idxmax()}, the steadiest site, and {pop_k_d.min():.0%} at {pop_k_d.idxmin()}.",
        "Over all sites: " + _commonest(pd.concat(dailies.values())).replace("The", "the", 1),
    ]


def _commonest(daily: pd.DataFrame) -> str:
    shares = daily["sky_class"].value_counts(normalize=True).sort_index()
    shares = shares.sort_values(ascending=False, kind="stable")
    first = describe_class(shares.index[0])
    if len(shares) == 1:
        return f"The sky was in {first}" + ("." if len(daily) == 1 else " on every day.")
    return (
        f"The commonest sky is {first}, on {shares.iloc[0]:.0%} of days, then "
        f"{describe_class(shares.index[1])}, on {shares.iloc[1]:.0%}."
    )


def _months(daily: pd.DataFrame) -> str | None:
    months = daily.groupby(daily["date"].dt.month)
    means = months[["k_d", "pop_k_d"]].mean()[months.size() >= _DAYS_FOR_A_MONTH]
    if len(means) < 2:
        return None
    k_d, pop_k_d, name = means["k_d"], means["pop_k_d"], calendar.month_name
    return (
        f"{name[k_d.idxmax()]} is the clearest month ({k_d.max():.2f}) and {name[k_d.idxmin()]} "
        f"the dullest ({k_d.min():.2f}); the sky is least steady in {name[pop_k_d.idxmin()]} "
        f"({pop_k_d.min():.0%})."
    )


def _persistence(daily: pd.DataFrame) -> str | None:
    follows = daily["date"].diff() == pd.Timedelta(days=1)
    if follows.sum() < _PAIRS_FOR_PERSISTENCE:
        return None
    repeats = (daily["sky_class"].diff() == 0)[follows].mean()
    by_chance = ((class_shares_pct(daily["sky_class"]) / 100) ** 2).sum()
    return (
        f"A day repeats the class of the day before {repeats:.0%} of the time; days in random "
        f"order would do so {by_chance:.0%} of the time."
    )


def _likeness(daily: pd.DataFrame) -> str:
    if len(daily) == 1:
        place = "inside" if daily["inside_nonagon"][0] else "outside"
        return f"The day lies {place} the nonagon, the outline of 11 years at Golden, Colorado."
    inside = (
        f"{daily['inside_nonagon'].mean():.0%} of days lie inside the nonagon, the outline of "
        "11 years of days at Golden, Colorado."
    )
    if len(daily) < _DAYS_FOR_A_CLIMATE:
        return inside
    shares = class_shares_pct(daily["sky_class"])
    stations = reference_stations().groupby("station")["share_pct"]
    apart = stations.agg(lambda theirs: np.abs(theirs - shares).sum() / 2)
    return (
        f"{inside} Of three reference stations, the mix of classes is nearest to {apart.idxmin()}."
    )


def figures(daily: pd.DataFrame) -> list[Figure]:
    return [
        Figure("daily_ghi_kwh_m2", "Sunshine a day", daily["ghi_kwh_m2"].mean(), "kWh/m²"),
        Figure("clearness", "Clearness", daily["k_d"].mean(), SHARE),
        Figure("steadiness", "Steadiness", daily["pop_k_d"].mean(), SHARE),
        Figure("days", "Days", len(daily)),
    ]
