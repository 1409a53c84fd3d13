"""Forecast robustness: whether forecasts fail in unstable weather, and which one holds up."""

from components.frame import page
from components.regimes import robustness

METHOD = """
**Hours are labelled as on the Weather regimes page.** Every forecast is then scored on the same
hours, in daylight only for solar output. Without forecasts of your own, references such as
persistence are fitted on the earlier data and scored on the later.

**The increase** is the mean absolute error in unstable hours over that in stable hours, less one.
It is also called relative performance degradation (RPD). Its interval comes from resampling blocks
of whole days.

**The verdict comes from shifting the labels.** They are moved round the record by 1, 2, 3 … days,
which keeps their spells and daily cycle but breaks any link with the errors. If under 5% of the
shifts give as large an increase, it is more than chance. Tests that treat hours as independent are
shown for comparison only: they raise far too many false alarms.

**At equal output**, each unstable hour is compared with stable hours in the same tenth of the
forecast level. That separates harder weather from more wind.

**The ranking** puts the smallest increase first, among forecasts within the accuracy limit. A
forecast that is equally poor in all weather ranks high, so read it beside the errors themselves.

"No evidence of a difference" does not prove that there is none. The Checklist tab gives the chance
that this record would reveal a 15% increase.
"""

view = page.open_analysis("robustness")
robustness.headline(view)
page.tabs(
    view,
    {
        "Which to trust": lambda: robustness.trust(view),
        "Ranking": lambda: robustness.ranking(view),
        "Tests": lambda: robustness.tests(view),
        "Equal output": lambda: robustness.equal_output(view),
        "Mixed model": lambda: robustness.mixed_model(view),
        "Sensitivity": lambda: robustness.sensitivity(view),
        "Checklist": lambda: robustness.checklist(view),
    },
    METHOD,
)
