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
the later part, using only what was known at that step. At each horizon all models are scored on the
same targets, for solar series in daylight only. Errors are given as a share of those targets' mean.

| Model | Kind | Forecast |
|---|---|---|
{_ROWS}

The eight simple references follow Voyant et al. on cyclostationary persistence, with their weights
corrected to the least-squares ones. A forecast that cannot beat the best of them adds nothing.

None of these models sees a weather forecast. Beyond a few hours, one that does should beat them all
on sun and wind.
"""

view = page.open_analysis("forecast")
forecast.headline(view)
tabs = {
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
