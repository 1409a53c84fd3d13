"""Weather regimes: when the weather is settled, and when it is changing."""

from components.frame import page
from components.regimes import regimes

METHOD = """
**The index measures change, not level.** Each hour gets a feature per weather column:

| Column | Feature |
|---|---|
| Pressure, temperature, humidity, wind speed | The size of the 3-hour change, less the usual change for that month and hour |
| Wind direction | The 3-hour turn |
| Rain | The 3-hour sum |

Each feature is centred on its median and divided by its interquartile range. It is capped at 20,
so that one faulty value cannot become a regime. The index is the features' mean, averaged over a
window and passed through a 3-point median. Zero is an ordinary hour.

**Regimes.** Gaussian mixtures of one to three components are fitted to the index. If one fits
best, there are no distinct regimes. Otherwise a hidden Markov model, started from the mixture,
gives the likeliest sequence of regimes. It knows that weather persists, so one odd hour does not
start a spell. No step is random, and no spell crosses a gap.

**Unstable is relative to this record.** It means more changeable than is usual here, and is not the
thermal stability of the boundary layer. Shares from different places cannot be compared.

**The labels review the past.** A centred window and the hidden Markov model both use later hours.
A trailing window with the mixture, or the moving average, uses none beyond the fitted scales and
thresholds.
"""  # noqa: E501

view = page.open_analysis("regimes", hide=regimes.ERROR_SETTINGS)
regimes.headline(view)
page.tabs(
    view,
    {
        "Spells": lambda: regimes.spells(view),
        "Index": lambda: regimes.index(view),
        "Separation": lambda: regimes.separation(view),
        "Other labellers": lambda: regimes.labellers(view),
        "Assumptions": lambda: regimes.assumptions(view),
    },
    METHOD,
)
