"""Reserve scheduler: what it costs to smooth output by switching units."""

from components.frame import page
from components.operations import schedule

METHOD = """
**The plant is simulated step by step.** A plan keeps some units on standby, protects some base
units from being shed, and sets how far output may stray from its reference before the controller
acts. The controller then starts or sheds units until output is back, and returns towards the normal
number when it can. It sees only the past, a decision takes effect on the next step, and decisions
are a minimum hold time apart. Units take time to start, and stay on and off for a least time.
A warning of a fall or a rise makes it act earlier.

**Reliability** is a weighted mean of three scores:

| Score | Default weight | What it asks |
|---|---|---|
| Time within tolerance | 0.6 | How often is output near its reference? |
| Enough capacity | 0.2 | Could all units together have reached the tolerance band? |
| Timely recovery | 0.2 | How many excursions ended within their lead time? |

**Energy withheld** is what units on standby, or shed, could have produced. It is usually large: to
ride through a lull, a plant must have been running well below what was available before it.

**The search** (NSGA-II) keeps the plans that no other beats on reliability, energy withheld and
switching at once. It sees only the earlier part of the data, so the figures for later data are the
ones to rely on.

**The recommendation** is the cheapest plan that reaches the target. Failing that, it is the knee of
the front, or leaving all units on if no plan is worth its energy. The diamonds show what a
set-point and a battery achieve under the same rule. Ramp limit and battery sizes and prices those.
"""

view = page.open_analysis("schedule")
number = schedule.pick_plan(view)
page.tabs(
    view,
    {
        "Operation": lambda: schedule.operation(view, number),
        "Tolerance": lambda: schedule.tolerance(view, number),
        "Worth of warnings": lambda: schedule.warning_worth(view),
        "All plans": lambda: schedule.all_plans(view),
    },
    METHOD,
)
