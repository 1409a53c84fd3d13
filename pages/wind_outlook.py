"""Wind outlook: what a turbine will produce in the coming months."""

from components.frame import page
from components.wind import wind_outlook

METHOD = """
**The series** is each month's mean turbine power, estimated as on the wind resource page. Short
gaps are filled by straight lines and flagged. A long gap splits the series, and short segments are
dropped. The outlook continues the latest segment that is long enough.

**Three candidates** are fitted to each segment:

| Model | What it assumes |
|---|---|
| SARIMA | A month follows from the last one and from the same month a year ago |
| Holt-Winters | A level, a trend and a yearly pattern, each drifting slowly |
| Climatology | Every January is like the average January, and so on |

**A backtest chooses between them.** Each model is set up on the early years alone. It then
forecasts from about twelve later starting points, knowing only the months before each. The lowest
error wins.

Climatology often does. One month's wind says little about the next, so the other two mostly
rediscover the yearly pattern. This is a statistical outlook, not a weather forecast, and its
intervals cover the weather's variation only. Forecasts and intervals stay between zero and the
turbine's rating.
"""

view = page.open_analysis("wind-outlook", hide=("processes",))
node = wind_outlook.pick_node(view)
page.tabs(
    view,
    {
        "Months ahead": lambda: wind_outlook.months_ahead(view, node),
        "Backtest": lambda: wind_outlook.backtest(view, node),
        "Diagnostics": lambda: wind_outlook.diagnostics(view, node),
        "Segments": lambda: wind_outlook.segments(view, node),
    },
    METHOD,
)
