"""Forecast error: how it grows with the horizon, and which model wins."""

from functools import partial

from components.forecast import forecast
from components.frame import page
from core.forecast import MODELS, OPERATORS

_ROWS = "\n".join(
    f"| {model.title} | {'Simple reference' if name in OPERATORS else 'Fitted'} | {model.summary} |"
    for name, model in MODELS.items()
)
METHOD = f"""
Every model learns from the earlier part of the series, once. It then forecasts from every step of
the later part, using only what was known at that step. All models and horizons are scored on the
same targets, for solar series in daylight only. Errors are given as a share of those targets' mean.

| Model | Kind | Forecast |
|---|---|---|
{_ROWS}

The eight simple references follow Voyant et al. on cyclostationary persistence, with their weights
corrected to the least-squares ones. A forecast that cannot beat the best of them adds nothing.

Only the phase regression sees the columns chosen under *Known ahead*, and holidays. Beyond a few
hours, a weather forecast helps more than any choice of model.
"""

view = page.open_analysis("forecast")
forecast.headline(view)
tabs = {
    **({"Your forecasts": forecast.own_forecasts} if "own_scores" in view.result.tables else {}),
    "Scores": forecast.scores,
    "Skill": forecast.skill,
    **({"Sites": forecast.sites} if len(view.result.details.sites) > 1 else {}),
    "When it fails": forecast.breakdown,
    "Significance": forecast.significance,
    "Cycle": forecast.cycle,
    "Over time": forecast.time_series,
    "What next": forecast.next_forecast,
}
page.tabs(view, {title: partial(body, view) for title, body in tabs.items()}, METHOD)
