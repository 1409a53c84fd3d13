"""Ramp limit and battery: how often output breaks a grid code, and the cheapest cure."""

from components.frame import page
from components.operations import storage

METHOD = """
**A breach** is a change of more than the limit within one interval. Solar nights and steps next to
a gap are not scored.

**The plant is simulated step by step**, and sees only the past. It aims for the available power,
plus a pull that brings the battery back to its resting level. That aim is held within the rule. The
battery gives or takes the difference as far as it can, and a rise that it cannot take is spilt.

Two things make the battery smaller than the textbook's. It rests fuller when output is high, since
only then can output fall far. And output may rise more slowly than the rule allows, so that a short
burst leaves less to fall from.

**The search** (NSGA-II) keeps the plans that no other beats on battery, energy lost and breaches.
The recommended one has the least yearly cost, battery plus lost energy, of those that reach the
target. The search sees only the earlier part of the data; the later part is the check.

**Prices are assumptions**, under Advanced. A battery that empties in a few minutes cannot be
bought, so the energy to buy is at least the power divided by the highest C-rate.
"""

view = page.open_analysis("storage")
number = storage.pick_plan(view)
page.tabs(
    view,
    {
        "Worst day": lambda: storage.worst_day(view, number),
        "Left alone": lambda: storage.breaches(view),
        "Yardsticks": lambda: storage.yardsticks(view),
        "All plans": lambda: storage.all_plans(view),
    },
    METHOD,
)
