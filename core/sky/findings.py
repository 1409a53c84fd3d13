"""The classification's main points, in sentences and figures."""

from __future__ import annotations

import calendar
from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd

from ..data import describe_duration
from ..headline import SHARE, Figure
from ..wording import amount, counted, joined
from .classes import KINDS, class_shares_pct, describe_class, reference_stations
from .comparison import describe_differences
from .samples import MINUTE
from .site_sky import SiteSky
from .steadiness import class_agreement

_DAYS_FOR_A_MONTH = 10
_DAYS_FOR_A_CLIMATE = 300
_PAIRS_FOR_PERSISTENCE = 30
_LEAST_DIFFERENCE = 0.01
_IDLE_SHARE = 0.002


def findings(skies: Mapping[str, SiteSky]) -> list[str]:
    if len(skies) > 1:
        first, *rest = describe_differences({name: sky.daily for name, sky in skies.items()})
        days = pd.concat(sky.daily for sky in skies.values())
        mix = _commonest(days) if all(sky.has_classes for sky in skies.values()) else _kinds(days)
        if any(sky.from_power for sky in skies.values()):
            first += " The sky is estimated from power."
        return [first, *rest, _after("Over all sites", mix)]
    (sky,) = skies.values()
    if sky.from_power:
        found = [_output(sky), _sky_from_power(sky), _energy_by_month(sky), _months(sky)]
    elif sky.has_classes:
        mix = _commonest(sky.daily) + _steadiness(sky)
        found = [_sunshine(sky), mix, _months(sky), _persistence(sky.daily), _likeness(sky)]
    else:
        found = [_sunshine(sky), _kinds(sky.daily), _months(sky)]
    return [sentence for sentence in found if sentence]


def figures(skies: Sequence[SiteSky]) -> list[Figure]:
    """Means over all the days of all sites."""
    days = pd.concat(sky.daily for sky in skies)
    from_power, steady = skies[0].from_power, all(sky.has_steadiness for sky in skies)
    mark = " (estimate)" if from_power else ""
    sunshine = Figure(
        "daily_ghi_kwh_m2", f"Sunshine a day{mark}", days["ghi_kwh_m2"].mean(), "kWh/m²"
    )
    clearness = Figure("clearness", f"Clearness{mark}", days["k_d"].mean(), SHARE)
    sunny = Figure("sunny_days", f"Sunny days{mark}", (days["kind"] == "sunny").mean(), SHARE)
    steadiness = Figure("steadiness", f"Steadiness{mark}", days["pop_k_d"].mean(), SHARE)
    count = Figure("days", "Days", len(days))
    if not from_power:
        return [sunshine, clearness, steadiness if steady else sunny, count]
    found = [sunshine, sunny, steadiness if steady else count]
    if skies[0].energy is None:
        return found
    energy = pd.concat(_whole_days(sky) for sky in skies).mean()
    return [Figure("daily_energy_kwh", "Energy a day", energy, "kWh"), *found]


def _after(opening: str, sentence: str) -> str:
    return f"{opening}, {sentence[0].lower()}{sentence[1:]}"


def _sunshine(sky: SiteSky) -> str:
    daily = sky.daily
    subject = (
        f"On {daily['date'][0]:%Y-%m-%d}, the ground"
        if len(daily) == 1
        else f"Over {counted(len(daily), 'day')}, the average day"
    )
    converted = {"ghi": "", "poa": " on the horizontal, converted from the tilted sensor"}
    plane = converted.get(sky.record.light.source, ", as estimated from power")
    return (
        f"{subject} received {daily['ghi_kwh_m2'].mean():.1f} kWh/m²{plane}; its clearness, the "
        f"share of the light above the atmosphere that arrives, was {daily['k_d'].mean():.2f}."
    )


def _whole_days(sky: SiteSky) -> pd.Series:
    energy = sky.table("daily_energy")
    return energy.loc[energy["whole"], "energy_kwh"]


def _energy(kwh: float) -> str:
    unit, size = ("GWh", 1e6) if kwh >= 1e8 else ("MWh", 1e3) if kwh >= 1e5 else ("kWh", 1)
    return amount(kwh / size, unit)


def _output(sky: SiteSky) -> str:
    if sky.energy is None or (days := _whole_days(sky)).empty:
        return _sunshine(sky)
    running, without = days[~_is_idle(sky)[days.index]], ""
    if 0 < len(running) < len(days):
        without = (
            f" That counts {counted(len(days) - len(running), 'day')} without output; the others "
            f"gave {_energy(running.mean())} a day."
        )
    return (
        f"Over {counted(len(days), 'whole day')}, {sky.record.light.column!r} produced "
        f"{_energy(days.sum())}, or {_energy(days.mean())} a day.{without}"
    )


def _is_idle(sky: SiteSky) -> pd.Series:
    """For each row of the daily energy: a whole day on which the plant gave next to nothing."""
    energy = sky.table("daily_energy")
    return energy["whole"] & (energy["energy_kwh"] <= _IDLE_SHARE * _whole_days(sky).median())


def _sky_from_power(sky: SiteSky) -> str:
    text = _after("Estimated from power", _kinds(sky.daily))
    if sky.has_steadiness:
        text += f" The steadiness score is {sky.daily['pop_k_d'].mean():.0%}."
    return text


def _energy_by_month(sky: SiteSky) -> str | None:
    if sky.energy is None:
        return None
    idle = sky.energy.loc[_is_idle(sky), "date"].dt.to_period("M").dt.start_time
    months = sky.table("monthly_energy").query("complete").set_index("month")["energy_kwh"]
    if len(energy := months[~months.index.isin(idle)]) < 2:
        return None
    return (
        f"Of the {len(energy)} months without gaps{' or idle days' * (len(idle) > 0)}, "
        f"{energy.idxmax():%B %Y} gave the most "
        f"({_energy(energy.max())}) and {energy.idxmin():%B %Y} the least "
        f"({_energy(energy.min())})."
    )


def _kinds(daily: pd.DataFrame) -> str:
    if daily["kind"].nunique() == 1:
        return f"{'The' if len(daily) == 1 else 'Every'} day was {daily['kind'].iloc[0]}."
    first, *rest = ((f"{(daily['kind'] == kind).mean():.0%}", kind) for kind in KINDS)
    return joined([" of days were ".join(first), *map(" ".join, rest)]) + "."


def _commonest(daily: pd.DataFrame) -> str:
    shares = daily["sky_class"].value_counts(normalize=True).sort_index()
    shares = shares.sort_values(ascending=False, kind="stable")
    first = describe_class(shares.index[0])
    if len(shares) == 1:
        return f"The sky was in {first}" + ("." if len(daily) == 1 else " on every day.")
    second = describe_class(shares.index[1])
    if shares.iloc[0] == shares.iloc[1]:
        return (
            f"No sky is commoner than {first} and {second}, on {shares.iloc[0]:.0%} of days each."
        )
    return (
        f"The commonest sky is {first}, on {shares.iloc[0]:.0%} of days, then {second}, on "
        f"{shares.iloc[1]:.0%}."
    )


def _steadiness(sky: SiteSky) -> str:
    share, step = sky.daily["pop_k_d"].mean(), sky.dataset.step
    if step <= MINUTE:
        return f" The light held steady from minute to minute {share:.0%} of the time."
    return (
        f" Steadiness, {share:.0%} on average, is estimated from steps of "
        f"{describe_duration(step)}; at test stations that gave at least "
        f"{class_agreement(step):.0%} of days their 1-minute class."
    )


def _months(sky: SiteSky) -> str | None:
    groups = sky.daily.groupby(sky.daily["date"].dt.month)
    months = groups[["k_d", "pop_k_d"]].mean()[groups.size() >= _DAYS_FOR_A_MONTH]
    k_d, pop_k_d, name = months["k_d"], months["pop_k_d"], calendar.month_name
    if len(months) < 2 or k_d.max() - k_d.min() < _LEAST_DIFFERENCE:
        return None
    among = "In these data" if len(months) == 12 else f"Of the {len(months)} months with data"
    text = (
        f"{among}, {name[k_d.idxmax()]} was the clearest ({k_d.max():.2f}) and "
        f"{name[k_d.idxmin()]} the dullest ({k_d.min():.2f})"
    )
    if pop_k_d.max() - pop_k_d.min() >= _LEAST_DIFFERENCE:
        text += f"; the sky was least steady in {name[pop_k_d.idxmin()]} ({pop_k_d.min():.0%})"
    return text + (", as estimated from power." if sky.from_power else ".")


def _persistence(daily: pd.DataFrame) -> str | None:
    follows = daily["date"].diff() == pd.Timedelta(days=1)
    if follows.sum() < _PAIRS_FOR_PERSISTENCE:
        return None
    repeats = (daily["sky_class"].diff() == 0)[follows].mean()
    counts = daily["sky_class"].value_counts()
    by_chance = (counts * (counts - 1)).sum() / (len(daily) * (len(daily) - 1))
    return (
        f"A day repeats the class of the day before {repeats:.0%} of the time; days in random "
        f"order would do so {by_chance:.0%} of the time."
    )


def _likeness(sky: SiteSky) -> str | None:
    daily, station = sky.daily, _nearest_station(sky.daily)
    if sky.dataset.step > MINUTE:
        return station
    if len(daily) == 1:
        place = "inside" if daily["inside_nonagon"][0] else "outside"
        return f"The day lies {place} the nonagon, the outline of 11 years at Golden, Colorado."
    inside = (
        f"{daily['inside_nonagon'].mean():.0%} of days lie inside the nonagon, the outline of "
        "11 years of days at Golden, Colorado."
    )
    return f"{inside} {station}" if station else inside


def _nearest_station(daily: pd.DataFrame) -> str | None:
    if daily["date"].dt.day_of_year.nunique() < _DAYS_FOR_A_CLIMATE:
        return None
    shares = class_shares_pct(daily["sky_class"])
    stations = reference_stations().groupby("station")["share_pct"]
    apart = stations.agg(lambda theirs: np.abs(theirs - shares).sum() / 2)
    return (
        f"Of three reference stations, the mix of classes is nearest to {apart.idxmin()}, "
        f"{apart.min():.0f} percentage points away."
    )
