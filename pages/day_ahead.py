"""Day-ahead sun: tomorrow's sunshine from its cloud cover."""

from components.frame import page
from components.sky import day_ahead

METHOD = """
Cover is taken hour by hour while the sun is over 10° high. Its mean gives the day's **clearness**
(the share of the light above the atmosphere that arrives), by a curve from Kang (2014):

$$K_D = \\big(\\lambda\\,(a \\cdot \\text{cover} + b) + 1\\big)^{1/\\lambda}$$

The share of hours in which the cover stays the same gives the day's **steadiness**, by a straight
line. The two together give the sky class.

| Method | How it allows for a forecast that has too much cloud |
|---|---|
| 1 | It does not |
| 2 | Takes 11 points off the cover |
| 3 | Takes off 20, 0 or 5 points for a sunny, mixed or overcast forecast |
| 4 | As 3, but 11 points for a sunny forecast |
| 5 | Adds 0.056 to the clearness of a sunny forecast |
| Fitted | Refits the curve, the biases and the line to your earlier days |

The published constants belong to Golden, Colorado. The fitted band is equally wide at any cover,
and comes from errors on days that the fit had not seen. All scores are from later days, beside two
references that need no forecast.

**What has been tested.** The conversion has been tested on real observed cover: five years at De
Bilt, in the Netherlands. No archive of real cover forecasts was at hand, so issue times, the bias
by level and the scaling of forecast steadiness have been tested on simulated forecasts only.
"""

view = page.open_analysis("day-ahead")
day_ahead.headline(view)
page.tabs(
    view,
    {
        "Scores": lambda: day_ahead.scores(view),
        "Tomorrow": lambda: day_ahead.tomorrow(view),
        "Day by day": lambda: day_ahead.day_by_day(view),
        "Steadiness": lambda: day_ahead.steadiness(view),
        "Stages": lambda: day_ahead.stages(view),
        "Distributions": lambda: day_ahead.distributions(view),
        "Forecast bias": lambda: day_ahead.forecast_bias(view),
        "Constants": lambda: day_ahead.constants(view),
    },
    METHOD,
)
