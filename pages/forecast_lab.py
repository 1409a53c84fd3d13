"""Forecast lab: which reference forecast suits which kind of signal."""

from components.forecast import forecast_lab as lab
from components.forecast.charts import forecast_lab as charts
from components.frame import page, show

METHOD = r"""
Every series here is simulated, after Voyant et al. It is a half sine wave, like a clear day, times
smoothed noise, like cloud:

$$X(t) = 1000 \cdot \max\left(0, \sin\frac{2\pi t}{T}\right) \cdot A \cdot \bar{W}_L(t)$$

*T* is the period and *A* the amplitude. The last factor is the mean of *L* normal draws with mean 1
and standard deviation 1, each clipped to between 0.2 and 1.1.

The Monte Carlo draws *T* and *L* afresh for each series. The models are those of the Forecast error
page, fitted on the first two thirds and scored on the rest, away from the flat part of the cycle.

The noise forgets its past after *L* steps and the cycle never changes. That favours models that
fall back on the long-run mean more than real weather does.
"""

view = page.open_analysis("forecast-lab", hide=lab.EXAMPLE_SETTINGS)
show.chart(
    charts.median_errors(view.result.tables["summary"]),
    "lab.headline",
    "Lower is better. These are the best models and persistence; Spread has all.",
)
page.tabs(
    view,
    {
        "Example": lambda: lab.example(view),
        "Spread": lambda: lab.spread(view),
        "Variability": lambda: lab.variability(view),
        "Significance": lambda: lab.significance(view),
        "Cycle": lambda: lab.cycle(view),
    },
    METHOD,
)
