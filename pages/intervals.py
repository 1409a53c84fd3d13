"""Prediction intervals: the range that output will stay in over the next moments."""

from components.frame import page
from components.operations import intervals

METHOD = """
At every moment, each method gives a lower and an upper bound for each horizon.

| Method | Bounds |
|---|---|
| Conformal | Those of quantile regression, widened or narrowed by how far they have lately missed |
| Quantile regression | Boosted trees that learned the change from now, one model for each bound |
| Volatility | Output now, plus and minus a multiple of its recent standard deviation |
| Constant width | Output now, plus the same two quantiles of past changes at all times |

Five minutes ahead and more, the trees also know the clear sky. For other series they know the
daily and weekly cycle, from an hour ahead.

**Coverage** is the share of outcomes inside the interval, and should equal the level. A wide
interval gets there cheaply, so the **Winkler score** adds the width to a penalty for each miss: 40
times the distance missed by, at a level of 95%. Lower is better.

**No method sees the future.** By default the trees learn from the first 60% of the data, the next
15% give the conformal method its first misses, and all scores come from the last 25%. A miss counts
only once its outcome is known. Gaps and solar nights are not scored.

The level holds for each horizon on its own, averaged over time. The whole path stays inside the
fan less often, and misses come in runs.
"""

view = page.open_analysis("intervals")
intervals.fan(view)
page.tabs(
    view,
    {
        "Scores": lambda: intervals.scores(view),
        "Calm and restless": lambda: intervals.steadiness(view),
        "Over time": lambda: intervals.over_time(view),
        "What comes next": lambda: intervals.latest(view),
    },
    METHOD,
)
