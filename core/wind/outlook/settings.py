"""The settings of the monthly outlook."""

from __future__ import annotations

from dataclasses import dataclass

from ...settings import option
from ..settings import PowerSettings


@dataclass(frozen=True)
class Settings(PowerSettings):
    """Settings of the monthly outlook."""

    site: str | None = option(
        None, "Site", "The one site to forecast. If empty, every site.", kind="site"
    )
    horizon_months: int = option(
        12, "Months ahead", "How far the outlook reaches.", minimum=1, maximum=36, advanced=False
    )
    level: float = option(
        0.9,
        "Interval level",
        "The share of months that the interval should hold.",
        minimum=0.5,
        maximum=0.99,
    )
    max_gap_months: int = option(
        6,
        "Gap that splits the series (months)",
        "Shorter gaps are filled by straight lines and flagged. One this long starts a segment.",
        minimum=1,
        maximum=24,
    )
    min_segment_months: int = option(
        36,
        "Shortest segment (months)",
        "Shorter stretches are dropped. A fit needs two years, and the backtest some more.",
        minimum=30,
        maximum=600,
    )
    backtest_months: int = option(
        60,
        "Backtest length (months)",
        "The models are compared on this many final months of a segment, if it is long enough.",
        minimum=6,
        maximum=240,
    )
    order_search: str = option(
        "full",
        "SARIMA order search",
        "Stepwise changes one order at a time while the fit improves, and is about three times "
        "as quick as trying all sixteen.",
        choices={"full": "all sixteen", "stepwise": "stepwise"},
    )
    processes: int = option(
        0,
        "Processes",
        "How many sites the command forecasts at once. 0 uses every core. The dashboard and "
        "batch workers always use one.",
        minimum=0,
        maximum=256,
    )
