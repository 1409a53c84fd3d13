"""The next forecast, and how far to trust it, in plain sentences."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np
import pandas as pd

from ...data import Dataset
from ...headline import SHARE, Figure
from ...wording import amount, counted, joined, percent
from ..significance import FEWEST_TO_RANK, LEVEL
from ..wording import describe_horizon
from .settings import Settings
from .sites import SiteForecast

_HOUR = pd.Timedelta(hours=1)
_WHOLE_DAY_H = 23
_LEAST_COVERAGE = 0.65


def findings(sites: Mapping[str, SiteForecast]) -> list[str]:
    name, first = next(iter(sites.items()))
    where = f" at {name}, the first of {len(sites)} sites," if len(sites) > 1 else ""
    said = [_answer(first, where), _peak(first) if len(sites) == 1 else ""]
    checks = _checks(sites)
    if checks.empty:
        said.append(f"Saying how well this method does takes {FEWEST_TO_RANK} checked targets.")
    else:
        said += [_coverage(checks, first), _error(checks, first) + _beside_given(sites)]
    return [each for each in said if each]


def figures(sites: Mapping[str, SiteForecast]) -> list[Figure]:
    first, checks = next(iter(sites.values())), _checks(sites)
    found = []
    if len(sites) == 1 and (day := _first_whole_day(first)) is not None:
        found.append(
            Figure("day_energy", f"Expected on {_date(day['date'])}", day["p50"], day["unit"])
        )
    elif len(sites) == 1:
        label = f"Mean, next {_reach(first)}"
        found.append(Figure("mean_p50", label, first.forecast["p50"].mean(), first.unit))
    if len(checks):
        found += [
            Figure("nrmse", "Recent error", checks["nrmse"].mean(), SHARE),
            Figure("coverage", "Held by the 80% range", checks["coverage"].mean(), SHARE),
            Figure("skill", "Skill over simple forecasts", checks["skill"].mean(), SHARE),
        ]
    return found


def range_warnings(site: SiteForecast) -> list[str]:
    if site.check is None or site.check.overall["n"] < FEWEST_TO_RANK:
        return []
    if (coverage := site.check.overall["coverage"]) >= _LEAST_COVERAGE:
        return []
    return [
        f"The 80% range held only {percent(coverage)} of the recent past, so the series may have "
        "changed. Take the ranges as too narrow."
    ]


def closing_notes(dataset: Dataset, settings: Settings) -> list[str]:
    if settings.known_ahead:
        return []
    note = "No weather forecast is used, only the series' own past."
    if dataset.forecasts and settings.find_known_ahead:
        names = joined(map(repr, dataset.forecasts), 3)
        return [f"{note} To use {names}, add their rows for the time to forecast."]
    return [f"{note} To use one, add its columns, with rows for the time to forecast."]


def _checks(sites: Mapping[str, SiteForecast]) -> pd.DataFrame:
    checked = [site.check.overall for site in sites.values() if site.check]
    return pd.DataFrame([each for each in checked if each["n"] >= FEWEST_TO_RANK])


def _first_whole_day(site: SiteForecast) -> pd.Series | None:
    if site.daily is None:
        return None
    whole = site.daily[(site.daily["hours"] >= _WHOLE_DAY_H) & site.daily["p50"].notna()]
    return whole.iloc[0] if len(whole) else None


def _answer(site: SiteForecast, where: str) -> str:
    if (day := _first_whole_day(site)) is not None:
        start, row, unit = f"On {_date(day['date'])}{where} expect", day, day["unit"]
        what = " in all" if unit else " as the sum of its hourly means"
    else:
        row, unit = site.forecast.loc[site.forecast["p50"].idxmax()], site.unit
        start, what = (
            f"In the next {_reach(site)}{where} expect",
            f" at the peak, {_when(site, row)}",
        )
    return (
        f"{start} {amount(row['p50'], unit)}{what}, with an 80% range from "
        f"{amount(row['p10'], '')} to {amount(row['p90'], unit)}."
    )


def _peak(site: SiteForecast) -> str:
    if _first_whole_day(site) is None:
        return ""
    row = site.forecast.loc[site.forecast["p50"].idxmax()]
    return (
        f"In the next {_reach(site)} the forecast peaks at {amount(row['p50'], site.unit)} "
        f"({amount(row['p10'], '')} to {amount(row['p90'], '')}) {_when(site, row)}."
    )


def _coverage(checks: pd.DataFrame, site: SiteForecast) -> str:
    zone = site.timezone or "UTC"
    first, last = (
        _date(each.tz_convert(zone)) for each in (checks["from"].min(), checks["to"].max())
    )
    reach = describe_horizon(checks["horizon_steps"].max() * (site.step / _HOUR))
    mean = f", on average over {counted(len(checks), 'site')}" if len(checks) > 1 else ""
    return (
        f"Tried from {first} to {last}, up to {reach} ahead, this method's 80% range held "
        f"{percent(checks['coverage'].mean())} of the {'daylight ' * site.solar}outcomes{mean}."
    )


def _error(checks: pd.DataFrame, site: SiteForecast) -> str:
    nrmse, skill = checks["nrmse"].mean(), checks["skill"].mean()
    if not np.isfinite(nrmse):
        return ""
    start = f"Its error (RMSE) was {percent(nrmse)} of the {'daylight ' * site.solar}mean"
    clear = checks["p_value"] < LEVEL
    if not np.isfinite(skill) or checks["p_value"].isna().all():
        return f"{start}."
    if len(checks) > 1:
        wins = int((clear & (checks["skill"] > 0)).sum())
        return (
            f"{start}, and below the best simple forecast's by more than chance at {wins} of the "
            f"{len(checks)} sites."
        )
    if not clear.all():
        return f"{start}, which differs from the best simple forecast's by no more than chance."
    way = "less" if skill > 0 else "more"
    return f"{start}, {percent(abs(skill))} {way} than the best simple forecast's."


def _beside_given(sites: Mapping[str, SiteForecast]) -> str:
    check = next(iter(sites.values())).check
    if len(sites) > 1 or check is None or check.given is None:
        return ""
    return f" On the same targets, {check.given[0]!r} alone erred by {percent(check.given[1])}."


def _reach(site: SiteForecast) -> str:
    return describe_horizon(len(site.forecast) * (site.step / _HOUR))


def _date(day: pd.Timestamp) -> str:
    return f"{day.day} {day:%B %Y}"


def _when(site: SiteForecast, row: pd.Series) -> str:
    if site.step >= 672 * _HOUR:
        return f"in {row['time']:%B %Y}"
    time = row["time"].tz_convert(site.timezone or "UTC")
    if site.step >= 24 * _HOUR:
        return f"on {_date(time)}"
    return f"on {_date(time)} at {time:%H:%M}" + (f" ({site.timezone})" if site.timezone else "")
