"""Ramp warnings: whether sudden falls and rises in output can be seen coming."""

from components.frame import page
from components.operations import ramps

METHOD = """
**Fluctuation** is how far output is from its reference, the mean of the last 30 minutes, as a share
of that mean (or of 10% of capacity, if that is more). A **fall** is a fluctuation below -20% and a
**rise** one above 15%. At every moment, each method says whether a fall will hold in 5 minutes, and
whether a rise will hold in 2. These are the defaults; all are settings. A change that
follows the sun's own course, as at sunrise and sunset, is no fluctuation.

| Method | Warns when |
|---|---|
| Random forest | Trees that learned from the recent level, spread and changes find a ramp likely |
| Trend (EWMA) | The smoothed trend, extended with a safety margin, crosses the threshold |
| Change-rate rule | The mean of a short, middle or long window moved by more than the threshold |
| Persistence | The ramp is already happening |
| Always warn | Always |

The last two are yardsticks. Persistence is hard to beat in F1 because ramps last, yet it never
warns of a new one. That is why new ramps are also scored on their own.

**No method sees the future.** By default the forest learns from the first 60% of the data, its
cut-off is tuned on those and the next 15%, and all scores come from the last 25%, with a lead time
left between the parts. Gaps and solar nights are not scored.
"""

view = page.open_analysis("ramps")
ramps.timeline(view)
page.tabs(
    view,
    {
        "Scores": lambda: ramps.scores(view),
        "Trade-off": lambda: ramps.trade_off(view),
        "Ramp size": lambda: ramps.sweep(view),
        "Features": lambda: ramps.features(view),
        "Fluctuation": lambda: ramps.fluctuation(view),
        "Statistics": lambda: ramps.units(view),
    },
    METHOD,
)
