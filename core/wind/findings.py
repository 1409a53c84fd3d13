"""The wind resource in a few sentences."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np
import pandas as pd

from ..headline import SHARE, Figure
from ..wording import amount, capitalised, counted
from .estimates import PLAIN, TAILS, WEIBULL
from .nodes import Record
from .notes import listed
from .periods import FEWEST_SEASON_HOURS, SEASON_MONTHS
from .settings import Settings
from .turbines import STANDARD_AIR_DENSITY

_MISFIT_POINTS = 2
_OTHER_AIR = 0.02


def best_first(summary: pd.DataFrame) -> pd.DataFrame:
    """The best first. A site seen only in its windy season must not be called the best."""
    nodes = summary.dropna(subset="capacity_factor")
    nodes = nodes[nodes["seasons_covered"] == nodes["seasons_covered"].max()]
    return nodes.sort_values("capacity_factor", ascending=False, kind="stable")


def figures(summary: pd.DataFrame) -> list[Figure]:
    """Those of the site that the findings lead with."""
    if (nodes := best_first(summary)).empty:
        return []
    best = nodes.iloc[0]
    measured, hub = (
        f" at {m:g} m" if np.isfinite(m) else "" for m in (best.height_m, best.hub_height_m)
    )
    return [
        Figure("mean_speed_ms", f"Mean speed{measured}", best.mean_speed_ms, "m/s"),
        Figure(
            "hub_mean_speed_ms",
            f"At the hub{hub.replace(' at', ',')}",
            best.hub_mean_speed_ms if hub else np.nan,
            "m/s",
        ),
        Figure("power_density_w_m2", "Power in the wind", best.power_density_w_m2, "W/m²"),
        Figure("capacity_factor", "Capacity factor", best.capacity_factor, SHARE),
    ]


def findings(tables: Mapping[str, pd.DataFrame], record: Record, settings: Settings) -> list[str]:
    nodes = best_first(tables["node_summary"])
    censoring = _censoring(tables["seasonal_power_summary"], record)
    if nodes.empty:
        return ["No power can be estimated, because no speed is within the limits.", censoring]
    sentences = [
        _resource(nodes, record),
        _seasons(tables["power_by_season"], nodes["node_id"].iloc[0], record.size > 1),
        _real_output(tables, nodes["node_id"].iloc[0], settings),
        _trends(tables["variation_summary"], settings, record),
        censoring,
        _swings(tables, record),
    ]
    return [sentence for sentence in sentences if sentence]


def _resource(nodes: pd.DataFrame, record: Record) -> str:
    best, worst = nodes.iloc[0], nodes.iloc[-1]
    known = np.isfinite(best.hub_height_m)
    height = f"at {best.hub_height_m:g} m" if known else "at the height of measurement"
    thinner = best.air_density_kg_m3 / STANDARD_AIR_DENSITY
    if abs(thinner - 1) > _OTHER_AIR:
        height += f" ({best.power_density_w_m2 / thinner:,.0f} in standard air)"
    energy = f", or {best.annual_energy_mwh:,.0f} MWh a year before losses"
    if best.seasons_covered < 4:
        hours = int(np.ceil(best.hours - 1e-6))
        record_length = counted(hours, "hour") if hours < 100 else counted(round(hours / 24), "day")
        energy = f", going by {record_length} that do not span the four seasons"
    opening = f"At {best.node_id} the" if record.size > 1 else "The"
    sentence = (
        f"{opening} wind averages {best.hub_mean_speed_ms:.1f} m/s and carries "
        f"{best.power_density_w_m2:,.0f} W/m² {height}, and the {record.turbine.name} turbine "
        f"would run at {best.capacity_factor:.0%} of its rating{energy}."
    )
    if len(nodes) > 1:
        sentence += (
            f" That is the best of {counted(len(nodes), record.noun)}; {worst.node_id} is last, "
            f"at {worst.capacity_factor:.0%}."
        )
    return sentence


def _seasons(pooled: pd.DataFrame, node: str, name_it: bool) -> str | None:
    rows = pooled[(pooled["node_id"] == node) & (pooled["hours"] >= FEWEST_SEASON_HOURS)]
    factors = rows.set_index("season")["capacity_factor"].dropna()
    if len(factors) < 2 or f"{factors.max():.0%}" == f"{factors.min():.0%}":
        return None
    among = "" if len(factors) == 4 else f" of the {len(factors)} recorded"
    verb = "is" if rows["years"].min() > 2 else "was"
    return (
        f"The best season{among}{f' at {node}' if name_it else ''} {verb} "
        f"{SEASON_MONTHS[factors.idxmax()]}, with a capacity factor of {factors.max():.0%}, "
        f"against {factors.min():.0%} from {SEASON_MONTHS[factors.idxmin()]}."
    )


def _real_output(tables: Mapping[str, pd.DataFrame], node: str, settings: Settings) -> str | None:
    if "real_output" not in tables:
        return None
    real = tables["real_output"].set_index("node_id").loc[node]
    if not real.top_power > 0:
        return None
    energy = (
        f", or {amount(real.energy_mwh, 'MWh')} in {real.hours:,.0f} hours" if real.unit else ""
    )
    where = f" at {node}" if len(tables["real_output"]) > 1 else ""
    return (
        f"The real output, {settings.output!r}{where}, averaged "
        f"{amount(real.mean_power, real.unit)}"
        f"{energy}. That is {real.mean_power / real.top_power:.0%} of its top of "
        f"{amount(real.top_power, real.unit)}."
    )


def _trends(variation: pd.DataFrame, settings: Settings, record: Record) -> str:
    tested = variation.dropna(subset="trend_p_value")
    if tested.empty:
        most = ("none", "only one", "only two")[min(variation["trend_years"].max(), 2)]
        return (
            f"A trend cannot be judged: that needs three years with "
            f"{settings.min_year_coverage:.0%} coverage, and the data have {most}."
        )
    # Each further site is a further chance of a false trend.
    clear = tested[tested["trend_p_value"] * len(tested) < 1 - settings.level]
    candidates = clear if len(clear) else tested
    top = candidates.loc[candidates["trend_ms_per_year"].abs().idxmax()]
    size = (
        f"{top.trend_ms_per_year:+.3f} m/s a year over {top.trend_years} years "
        f"({settings.level:.0%} interval {top.trend_lower_ms_per_year:+.3f} to "
        f"{top.trend_upper_ms_per_year:+.3f})"
    )
    if len(variation) == 1:
        return (
            f"{capitalised(_speed(record))} shows {'a' if len(clear) else 'no clear'} trend: "
            f"{size}."
        )
    if clear.empty:
        return (
            f"No {record.noun} has a clear trend in speed. The steepest is {top.node_id}: {size}."
        )
    return (
        f"{capitalised(_speed(record))} has a clear trend at {len(clear)} of "
        f"{counted(len(tested), record.noun)}, allowing for their number. "
        f"The steepest is {top.node_id}: {size}."
    )


def _censoring(seasonal: pd.DataFrame, record: Record) -> str:
    settings = record.settings
    below, inside, above = seasonal[["below_weight", "in_range_weight", "above_weight"]].sum()
    if not (total := below + inside + above):
        return "No reading is classed as below, in or above the range."
    slow = f"below {settings.lower_limit:g} m/s" if settings.lower_limit else "calm"
    sentence = f"The wind is {slow} for {below / total:.1%} of the time"
    if settings.upper_limit:
        sentence += f", and above {settings.upper_limit:g} m/s for {above / total:.1%}"
    methods = seasonal.loc[seasonal["observations"] > 0, "method"]
    if record.is_censored and (empirical := int(methods.isin([TAILS, PLAIN]).sum())):
        where = f"{empirical:,} of {len(methods):,} seasons"
        return (
            f"{sentence}. The readings themselves, not the fitted curve alone, give the power "
            f"in {'every season' if empirical == len(methods) else where}."
        )
    return f"{sentence}."


def _swings(tables: Mapping[str, pd.DataFrame], record: Record) -> str | None:
    whole = tables["node_summary"].query("seasons_covered == 4")["node_id"]
    amplitude = (
        tables["variation_summary"].set_index("node_id")["seasonal_amplitude_ms"][whole].dropna()
    )
    if len(amplitude) < 2:
        return None
    return (
        f"Mean {_speed(record)} differs between seasons by {amplitude.median():.1f} m/s at the "
        f"median {record.noun}, and most at {amplitude.idxmax()}, by {amplitude.max():.1f} m/s."
    )


def _speed(record: Record) -> str:
    return "in-range speed" if record.is_censored else "speed"


def table_notes(
    tables: Mapping[str, pd.DataFrame], record: Record, settings: Settings
) -> list[str]:
    """What the tables describe, and the seasons and years that they mark or leave out."""
    seasonal, variation = tables["seasonal_power_summary"], tables["variation_summary"]
    seasonal = seasonal[seasonal["observations"] > 0]
    notes = [
        "Means, percentiles and trends describe in-range speeds only, at the height of "
        "measurement; the fitted mean beside them includes the censored readings. Weibull shape "
        "and scale are at that height too, and power is at the hub."
        if record.is_censored
        else "Weibull shape and scale are at the height of measurement, and power is at the hub. "
        "Long-term figures come from the readings; the seasonal table uses a curve where it fits."
    ]
    if thin := int(seasonal["thin"].sum()):
        notes.append(
            f"Marked thin, for coverage under {settings.min_coverage:.0%} or few readings: "
            f"{thin:,} of {counted(len(seasonal), 'season')}."
        )
    if settings.censored_mass == "tails" and (plain := int((seasonal["method"] == PLAIN).sum())):
        notes.append(
            f"No Weibull curve fits {counted(plain, 'season')}, so censored readings there stay "
            f"at the limits (method {PLAIN})."
        )
    fitted = seasonal[seasonal["method"] == WEIBULL]
    gaps = 100 * (fitted["capacity_factor"] - fitted["empirical_capacity_factor"]).abs()
    if misfits := int((gaps > _MISFIT_POINTS).sum()):
        notes.append(
            f"In {counted(misfits, 'season')} the Weibull curve misses the capacity factor of the "
            f"readings by over {_MISFIT_POINTS} points, and at most by {gaps.max():.1f}. To avoid "
            "that, always use the readings themselves (--always-empirical)."
        )
    for column, opening in (
        (
            "years_left_out",
            f"Left out of the trend, for coverage under {settings.min_year_coverage:.0%} or no "
            f"{_speed(record)}",
        ),
        ("missing_seasons", f"Seasons with no {_speed(record)}"),
    ):
        rows = variation[variation[column] != ""]
        if len(rows):
            each = rows["node_id"] + " (" + rows[column].str.replace(" ", ", ") + ")"
            notes.append(f"{opening}: {listed(each)}.")
    return notes
