"""The long-term yield in a few sentences."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import pandas as pd

from ...data import Dataset, describe_duration
from ...headline import Figure, Input
from ...wording import counted
from ..nodes import Node, Record
from ..power import HOURS_PER_YEAR
from .correction import METHODS, Z_90, Correction
from .settings import Settings
from .steadiness import Change

_WEAK_R2 = 0.7
_SHORT_REFERENCE_YEARS = 10


@dataclass(frozen=True, eq=False)
class Yield:
    """`mean_speed` is at the height of measurement. Without a `correction` it is the record's own.

    `sensitivity` is the per cent of energy for one per cent of speed.
    """

    tables: dict[str, pd.DataFrame]
    mean_speed: float
    correction: Correction | None
    change: Change | None
    drift: float
    lag: pd.Timedelta
    sensitivity: float

    @property
    def interval(self) -> tuple[float, float]:
        """90% for the mean of the reference's years, wider by any drift."""
        error = np.hypot(self.correction.uncertainty if self.correction else 0, self.drift)
        return self.mean_speed * (1 - Z_90 * error), self.mean_speed * (1 + Z_90 * error)

    @property
    def period(self) -> str:
        years = self.tables["years"]["year"]
        if self.correction:
            years = self.correction.daily.index.year
        return f"{years.min()} to {years.max()}"


def measured_table(node: Node, measured: float) -> pd.DataFrame:
    first, last = pd.DatetimeIndex(node.times[[0, -1]], tz="UTC")
    row = {
        "node_id": node.name,
        "first_time": first,
        "last_time": last,
        "hours": node.hours.sum(),
        "height_m": node.height.measured_m,
        "mean_speed_ms": measured,
        "hub_height_m": node.height.hub_m,
        "height_factor": node.height.factor,
        "air_density_kg_m3": node.air.density,
    }
    return pd.DataFrame([row])


def _at(height: float) -> str:
    return f" at {height:g} m" if np.isfinite(height) else ""


def figures(found: Yield | None, node: Node, measured: float) -> list[Figure]:
    at = _at(node.height.measured_m)
    listed = [Figure("mean_speed_ms", f"Measured mean{at}", measured, "m/s")]
    if found is None:
        return listed
    one, ten = (found.tables["exceedance"].iloc[row] for row in (0, 1))
    return [
        *listed,
        Figure("long_term_mean_speed_ms", f"Long-term mean{at}", found.mean_speed, "m/s"),
        Figure("p50_mwh", "P50 a year", one.p50_mwh, "MWh"),
        Figure("p90_one_year_mwh", "P90, one year", one.p90_mwh, "MWh"),
        Figure("p90_ten_years_mwh", "P90, ten years", ten.p90_mwh, "MWh"),
    ]


def no_figure(reason: str, node: Node, measured: float) -> list[str]:
    return [
        f"There is no long-term figure. {reason}",
        f"Over its own {counted(round(node.hours.sum() / 24), 'day')}, the wind averaged "
        f"{measured:.2f} m/s{_at(node.height.measured_m)}.",
    ]


def findings(found: Yield, node: Node, record: Record, measured: float) -> list[str]:
    one, ten = (found.tables["exceedance"].iloc[row] for row in (0, 1))
    count, turbine = vars(record.settings)["turbines"], record.turbine
    factor = 1000 * one.p50_mwh / (count * turbine.rated_kw * HOURS_PER_YEAR)
    budget = found.tables["uncertainty"].iloc[:-1]
    largest = budget.loc[budget["energy_pct"].idxmax()]
    machines = f"One {turbine.name} turbine" if count == 1 else f"{count} {turbine.name} turbines"
    return [
        f"{machines}{_at(node.height.hub_m)} should deliver {one.p50_mwh:,.0f} MWh a year after "
        f"losses (P50), or {factor:.0%} of the rating, and at least {one.p90_mwh:,.0f} MWh in nine "
        "years of ten (P90).",
        _long_term(found, node, measured),
        f"The uncertainty of energy is {one.uncertainty_pct:.1f}% for one year and "
        f"{ten.uncertainty_pct:.1f}% over ten. Its largest lasting part is "
        f"{largest.source.lower()}, "
        f"at {largest.energy_pct:.1f}% of energy ({largest.basis}). 1% of speed is "
        f"{found.sensitivity:.2f}% "
        "of energy here.",
        *_about_fit(found),
    ]


def _long_term(found: Yield, node: Node, measured: float) -> str:
    mean = f"{found.mean_speed:.2f} m/s{_at(node.height.measured_m)}"
    hub = ""
    if node.height.factor != 1:
        hub = f" At the hub that is {found.mean_speed * node.height.factor:.2f} m/s."
    if found.correction is None:
        return (
            f"The record is its own reference: from {found.period} the wind averaged {mean}.{hub}"
        )
    lower, upper = found.interval
    first, last = pd.DatetimeIndex(node.times[[0, -1]])
    return (
        f"Corrected to {found.period}, the wind averages {mean} (90% interval {lower:.2f} to "
        f"{upper:.2f}), against {measured:.2f} as measured from {first:%B %Y} to {last:%B %Y}.{hub}"
    )


def _about_fit(found: Yield) -> Iterator[str]:
    if correction := found.correction:
        error = correction.methods.loc[correction.methods["chosen"], "held_out_error_pct"].iloc[0]
        yield (
            f"Site and reference share {len(correction.pairs):,} whole days, with r² = "
            f"{correction.r_squared:.2f}. Fitted by {METHODS[correction.method]}, the mean of "
            f"held-out months is typically off by {error:.1f}%."
        )


def warnings(found: Yield | None, dataset: Dataset, settings: Settings) -> Iterator[str]:
    if len(sites := dataset.site_names) > 1:
        yield f"The data hold {len(sites)} sites, and this is {settings.site!r} (--site)."
    if found is None:
        return
    if change := found.change:
        subject = f"The reference {settings.reference!r}" if found.correction else "The record"
        way = "up" if change.size > 0 else "down"
        how = f"drifts {way} by {abs(change.size):.0%} over its years"
        if change.kind == "step":
            how = f"drifts {way} by {abs(change.size):.0%}, most like a step in {change.year}"
        effect = " The interval is widened for it." if found.correction else ""
        yield (
            f"{subject} {how}. If an instrument or its surroundings changed, the long-term figure "
            f"is biased: use only the steady years, or another reference.{effect}"
        )
    if found.correction and found.correction.r_squared < _WEAK_R2:
        yield (
            f"The correlation is weak (r² = {found.correction.r_squared:.2f}). Try a nearer "
            f"reference."
        )
    if (years := len(found.tables["years"])) < _SHORT_REFERENCE_YEARS:
        yield f"The long term is only {years} whole years, which show little of how years differ."
    if settings.turbines > 1 and not settings.wake_loss_pct:
        yield "Several turbines shade each other, but no wake loss is given (--wake-loss-pct)."


def notes(found: Yield | None, settings: Settings, step: pd.Timedelta) -> Iterator[str]:
    if found is None:
        return
    if found.correction:
        side = "later" if found.lag > pd.Timedelta(0) else "earlier"
        lag = f"{describe_duration(abs(found.lag))} {side}" if found.lag else "at the same time"
        if step < pd.Timedelta(days=1):
            yield f"The site's stamps show the reference's wind {lag}; hours are paired that way."
    yield (
        "Losses, and the uncertainties marked default, are typical values and not from your data. "
        "Flow across the terrain and wakes are not modelled."
    )
    yield (
        "A one-year P90 can be checked against past years. Nothing here can validate a ten-year "
        "P90."
    )


def assumptions(found: Yield | None, record: Record) -> Iterator[Input]:
    if found:
        losses = found.tables["losses"]
        basis = "given" if (losses["basis"] == "given").any() else "assumed"
        yield Input(
            "losses", "", "%", basis, "Losses", detail=f"{losses['loss_pct'].iloc[-1]:.1f}%"
        )
