"""The rule, the battery that can be bought, and the search."""

from __future__ import annotations

from dataclasses import dataclass

from ..plant import PowerSettings
from ..settings import option

_DAY_S = 86_400


@dataclass(frozen=True)
class Settings(PowerSettings):
    """Settings of the ramp limit and its cure. Shares run from 0 to 1."""

    capacity: float | None = option(
        None,
        "Capacity (unit of the data)",
        "The nameplate that the limit is a share of. If empty, the 99.9th percentile of output, "
        "or 1,000 W/m² of irradiance.",
        minimum=1e-9,
        maximum=1e15,
        advanced=False,
    )
    fit_share: float = option(
        0.7,
        "Share of the data to search on",
        "Plans are found on this earlier part and checked on the rest.",
        minimum=0.2,
        maximum=0.95,
    )
    ramp_limit: float = option(
        0.1,
        "Ramp limit (share of capacity)",
        "The largest change allowed within one interval: 0.1 is 10% of capacity.",
        minimum=0.001,
        maximum=1,
        advanced=False,
    )
    interval_s: float = option(
        60.0,
        "Interval (s)",
        "The time over which a change is measured.",
        minimum=0.1,
        maximum=3600,
        advanced=False,
    )
    target: float = option(
        0.999,
        "Target (share)",
        "The share of steps that must keep the rule: 0.999 is 99.9%, and 1 allows no breach.",
        minimum=0,
        maximum=1,
        advanced=False,
    )
    fall_limit: float | None = option(
        None,
        "Limit for falls (share of capacity)",
        "If falls have a limit of their own; 1 leaves them free. The ramp limit is then for rises.",
        minimum=0.001,
        maximum=1,
        empty="As for rises",
    )
    rule: str = option(
        "change",
        "Rule",
        "A grid code's limit on the change, or the reserve scheduler's band around the mean.",
        choices={"change": "Change over the interval", "mean": "Distance from the trailing mean"},
    )
    tolerance: float = option(
        0.2,
        "Tolerance (share)",
        "How far output may stray from its trailing mean, if that is the rule.",
        minimum=0.001,
        maximum=1,
    )
    window_s: float = option(
        1800.0,
        "Trailing mean (s)",
        "The span of the mean that output must stay near, if that is the rule.",
        minimum=1,
        maximum=_DAY_S,
    )
    curtailment: bool = option(
        True,
        "Curtailment allowed",
        "Whether the inverter or turbine may spill a rise that the battery cannot take.",
    )
    plant_mw: float | None = option(
        None,
        "Plant size (MW)",
        "For data that are not in watts. Irradiance is then smoothed as a plant of this size "
        "would smooth it. If empty, results are for 1 MW.",
        minimum=0.001,
        maximum=10_000,
        empty="None",
    )
    cloud_speed_ms: float = option(
        10.0,
        "Cloud speed (m/s)",
        "Assumed in smoothing irradiance. Faster clouds cover a plant more nearly at once.",
        minimum=1,
        maximum=50,
    )
    efficiency: float = option(
        0.95,
        "Efficiency each way (share)",
        "Of charging, and again of discharging.",
        minimum=0.5,
        maximum=1,
    )
    max_c_rate: float = option(
        4.0,
        "Highest C-rate (per hour)",
        "Power over energy of the fastest battery on sale: at 4, it empties in 15 minutes.",
        minimum=0.1,
        maximum=3600,
    )
    price_per_kw: float = option(
        150.0,
        "Price per kW of battery",
        "Assumed, for the converter and connection.",
        minimum=0,
        maximum=1e9,
    )
    price_per_kwh: float = option(
        400.0, "Price per kWh of battery", "Assumed, for usable energy.", minimum=0, maximum=1e9
    )
    price_per_mwh: float = option(
        60.0,
        "Price per MWh lost",
        "Assumed: what energy would have earned.",
        minimum=0,
        maximum=1e9,
    )
    life_years: float = option(
        15.0,
        "Battery life (years)",
        "Assumed. The price is spread evenly over it, without interest.",
        minimum=1,
        maximum=50,
    )
    currency: str = option("EUR", "Currency", "The name shown after sums of money.")
    population: int = option(
        64, "Population", "Plans in each generation of the search.", minimum=8, maximum=320
    )
    generations: int = option(20, "Generations", "Rounds of the search.", minimum=1, maximum=200)
    seed: int = option(
        0, "Seed", "The same seed gives the same front.", minimum=0, maximum=2**32 - 1
    )
