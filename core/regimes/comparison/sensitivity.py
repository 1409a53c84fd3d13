"""What other reasonable choices do to the labels, the increase, its test and the ranking."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import pandas as pd

from ...errors import InputError
from ...stability.labels import Labeller, Labels
from ..settings import Settings
from ..soundness.separation import kappa
from .days import ratio
from .ranking import rank_models, variation_across_regimes
from .verdict import Comparison

_WINDOWS_H = (3, 6, 12, 24)
_USUAL_WINDOW_H = 6
# Each of these acts on one labeller only, so it is varied with that labeller.
_VARIED = (
    ("threshold", "mixture", (0.3, 0.5, 0.7)),
    ("ewma_alpha", "ewma", (0.1, 0.2, 0.3)),
    ("states", "hmm", (2, 3, 4)),
)


def sensitivity_table(
    labeller: Labeller,
    chosen: Labels,
    comparison: Comparison,
    eligible: np.ndarray,
    settings: Settings,
) -> pd.DataFrame:
    """One row per variant and model. Measures are NaN where a variant leaves a regime too small.

    `kappa` is against the 6-hour window for windows, and against the chosen labels otherwise.
    """
    tables = []
    for parameter, value, method, labels, reference in _variants(labeller, chosen, settings):
        described = pd.DataFrame(
            {
                "parameter": parameter,
                "value": value,
                "labeller": method,
                "model": comparison.errors.columns,
                "unstable_share": labels.unstable.mean(),
                "kappa": kappa(*labels.unstable.align(reference.unstable, join="inner")),
            }
        )
        tables.append(described.assign(**_effects(comparison, labels, eligible)))
    return pd.concat(tables, ignore_index=True).astype({"rank": "Int64"})


def _variants(
    labeller: Labeller, chosen: Labels, settings: Settings
) -> Iterator[tuple[str, float, str, Labels, Labels]]:
    by_window = {settings.window_h: chosen}
    for hours in set(_WINDOWS_H) - {settings.window_h}:
        try:
            by_window[hours] = labeller.with_window(hours).label(settings)
        except InputError:
            # Too many gaps for this window: a variant without unstable hours has no measures.
            by_window[hours] = Labels(chosen.state * 0)
    for hours in _WINDOWS_H:
        yield "window_h", hours, settings.labeller, by_window[hours], by_window[_USUAL_WINDOW_H]
    for parameter, method, values in _VARIED:
        for value in values:
            varied = replace(settings, **{"labeller": method, parameter: value})  # type: ignore[arg-type]
            labels = chosen if varied == settings else labeller.label(varied)
            yield parameter, value, method, labels, chosen


def _effects(comparison: Comparison, labels: Labels, eligible: np.ndarray) -> dict[str, object]:
    errors = comparison.errors[comparison.errors.index.isin(labels.state.index)]
    try:
        table = replace(comparison, errors=errors, labels=labels.unstable).point_table()
    except InputError:
        measures = ("rpd_pct", "discriminative_power", "p_value", "p_adjusted", "rank")
        return {**dict.fromkeys(measures, np.nan), "significant": False}
    cv = variation_across_regimes(errors, labels)
    return {
        "rpd_pct": table["rpd_pct"],
        "discriminative_power": ratio(table["apd"].abs().to_numpy(), table["mae"].to_numpy()),
        "p_value": table["p_value"],
        "p_adjusted": table["p_adjusted"],
        "rank": rank_models(table["rpd_pct"].to_numpy(), cv, eligible),
        "significant": table["significant"],
    }
