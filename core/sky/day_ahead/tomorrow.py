"""The estimate for one day whose cover the user typed."""

from __future__ import annotations

import numpy as np
import pandas as pd

from ...data import Site
from ...errors import InputError
from ..classes import sky_class
from ..days import daily_eti_kwh_m2
from .conversion import Estimate
from .cover import typed_cover
from .evaluation import Models
from .scoring import steadiness_method
from .settings import FULL_COVER, Settings


def estimate_tomorrow(
    settings: Settings, date: np.datetime64, site: Site, models: Models, by_minute: bool
) -> pd.DataFrame:
    """One row per method, the preferred first: clearness, energy, steadiness and class.

    The classes are drawn for 1-minute steadiness, so a line fitted to rough values (`by_minute`
    false) gives way to the published one.
    """
    values = np.minimum(np.array(settings.tomorrow_cover) / FULL_COVER[settings.cover_unit], 1)
    day = typed_cover(values, date, site).dropna()
    if day.empty:
        raise InputError(
            f"There is no estimate for {date}: the sun is over 10° high for under two hours, too "
            "little for cover to tell its sunshine. Choose another date (--tomorrow)."
        )
    cover, pop_cover = day.iloc[0]
    (eti,) = daily_eti_kwh_m2(np.array([date]), site)
    rows = []
    for method in sorted(models.clearness, key=lambda name: name != models.preferred):
        k_d = models.clearness[method].estimate(cover)
        line = steadiness_method(method) if by_minute else "published"
        pop_k_d = models.steadiness[line].estimate(pop_cover)
        rows.append(
            {
                "date": day.index[0],
                "method": method,
                "cover": cover,
                "pop_cover": pop_cover,
                **_with_band("k_d", k_d),
                **_with_band("ghi_kwh_m2", k_d, eti),
                **_with_band("pop_k_d", pop_k_d),
                "pop_line": line,
                "sky_class": int(sky_class(k_d.value, pop_k_d.value)),
                "classes_in_band": _classes_in_band(k_d, pop_k_d),
            }
        )
    return pd.DataFrame(rows)


def _with_band(name: str, estimate: Estimate, factor: float = 1.0) -> dict[str, float]:
    names = (name, f"lower_{name}", f"upper_{name}")
    return {each: float(value * factor) for each, value in zip(names, estimate, strict=True)}


def _classes_in_band(k_d: Estimate, pop_k_d: Estimate) -> str:
    grid = np.meshgrid(*(np.linspace(each.lower, each.upper, 21) for each in (k_d, pop_k_d)))
    return ", ".join(map(str, np.unique(sky_class(*grid))))
