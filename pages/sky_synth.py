"""Synthetic years: other years of sky that a site could have."""

from components.frame import page, show
from components.sky import sky_synth
from components.sky.charts import sky_synth as charts

METHOD = """
Each synthetic day has a **clearness** (the share of the light above the atmosphere that arrives)
and a **steadiness** (the share of minutes without a change), as on the Sky classes page. The years
follow twelve monthly means, observed or typed.

**Independent** is the generator of Kang (2014). Months are sorted into ten classes by their mean.
Each class splits the range of its days into ten states and counts how each state followed each
other. Tomorrow is drawn from today's row. Clearness and steadiness each have their own chain, so
they meet in combinations that real days do not have.

**Joint** draws clearness from the same chains, weighted so that each month reaches its mean. It
then draws steadiness from the observed days nearest in clearness, keeping the month's mean and the
link with the day before.

Both are learned from your days, and are compared with those same days. They cannot make a kind of
day that the record lacks, and they know nothing of how one year's weather differs from another's,
so do not read a P90 from them.
"""

view = page.open_analysis("sky-synth", hide=sky_synth.MEAN_SETTINGS)
if view.result.details.has_classes:
    show.chart(
        charts.class_shares(view.result.tables["classes"]),
        "synth.classes",
        "Synthetic days are counted on the dates of the year that were observed.",
    )
else:
    show.chart(charts.distributions(view.result.tables["distributions"], "k_d"), "synth.clearness")
page.tabs(
    view,
    {
        "The years": lambda: sky_synth.years(view),
        "Monthly means": lambda: sky_synth.monthly_means(view),
        "Two generators": lambda: sky_synth.generators(view),
        "Agreement": lambda: sky_synth.agreement(view),
        "Library": lambda: sky_synth.library(view),
    },
    METHOD,
)
