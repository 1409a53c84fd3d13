"""The error of each stage of the estimate on its own, beside the dissertation's at Golden."""

from __future__ import annotations

from collections.abc import Iterator, Mapping

import numpy as np
import pandas as pd

from ..classes import LEVELS, level_index
from .conversion import ClearnessModel, SteadinessModel

# Kang (2014), Tables 4.3, 4.4, 5.3 and 5.4: over all days, then at each of `LEVELS`. The last two
# print an overall bias whose sign contradicts their levels; it is turned here.
_UNADJUSTED = {"mbe": (0.0315, 0.1227, -0.1137, -0.1269), "std": (0.2356, 0.193, 0.2299, 0.1944)}
_PUBLISHED = {
    ("cover", "method_1"): _UNADJUSTED,
    ("cover", "method_2"): {
        "mbe": (-0.0801, 0.0126, -0.2275, -0.2417),
        "std": (0.2349, 0.1911, 0.2265, 0.1944),
    },
    ("cover", "method_3"): {
        "mbe": (-0.0603, 0.0032, -0.1653, -0.1494),
        "std": (0.2614, 0.2349, 0.2847, 0.1775),
    },
    ("cover", "method_4"): {
        "mbe": (-0.0268, 0.0474, -0.146, -0.1494),
        "std": (0.2475, 0.2162, 0.2606, 0.1775),
    },
    ("cover", "method_5"): _UNADJUSTED,
    ("clearness", "published"): {
        "mbe": (-0.0155, -0.028, -0.0091, 0.0767),
        "std": (0.0725, 0.0612, 0.0782, 0.0791),
    },
    ("cover_steadiness", "published"): {
        "mbe": (0.0034, 0.0119, -0.0163, 0.0216),
        "rmse": (0.0662, 0.0634, 0.0721, 0.0604),
    },
    ("steadiness", "published"): {
        "mbe": (-0.0077, -0.0078, -0.0165, 0.04),
        "rmse": (0.0774, 0.0735, 0.0846, 0.0755),
    },
}


def stage_errors(
    days: pd.DataFrame,
    curves: Mapping[str, ClearnessModel],
    lines: Mapping[str, SteadinessModel],
    has_forecast: bool,
) -> pd.DataFrame:
    """Estimate minus observed, by stage, method and observed level, on days with observed cover.

    `cover` and `cover_steadiness` are the forecast's errors once adjusted. `clearness` and
    `steadiness` are those of the conversions when they are given the observed cover.
    """
    levels, rows = level_index(days["k_d"]), []
    for stage, method, errors in _errors(days, curves, lines, has_forecast):
        published = _PUBLISHED.get((stage, method), {})
        for place, level in enumerate(("all", *LEVELS)):
            if len(own := errors if level == "all" else errors[levels == place - 1]):
                measured = {"mbe": own.mean(), "std": own.std(), "rmse": (own**2).mean() ** 0.5}
                golden = {
                    f"golden_{name}": published[name][place] if name in published else np.nan
                    for name in measured
                }
                labels = {"stage": stage, "method": method, "level": level, "days": len(own)}
                rows.append(labels | measured | golden)
    return pd.DataFrame(rows)


def _errors(
    days: pd.DataFrame,
    curves: Mapping[str, ClearnessModel],
    lines: Mapping[str, SteadinessModel],
    has_forecast: bool,
) -> Iterator[tuple[str, str, pd.Series]]:
    cover, pop_cover = days["observed_cover"], days["observed_pop_cover"]
    if has_forecast:
        for method, curve in curves.items():
            yield "cover", method, curve.adjusted(days["cover"]) - cover
        for method, line in lines.items():
            yield "cover_steadiness", method, line.adjusted(days["pop_cover"]) - pop_cover
    for method, line in lines.items():
        curve = curves.get(method, curves["method_1"]).for_observed_cover()
        yield "clearness", method, curve.estimate(cover).value - days["k_d"]
        steadiness = line.for_observed_cover().estimate(pop_cover).value
        yield "steadiness", method, steadiness - days["pop_k_d"]
