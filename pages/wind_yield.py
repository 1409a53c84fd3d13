"""Long-term yield: what a turbine will deliver over the years, and how sure that is."""

from components.frame import page, show
from components.wind import wind_yield
from components.wind.charts import wind_yield as charts

METHOD = """
**The correction** fits the site's daily means on the reference's: by least squares, by variance
ratio, and by direction sector. Stretches of about three months are held out in turn, and least
squares stays unless another is clearly better. The fit then predicts every day of the reference.

**Its interval** joins a bootstrap of fortnights with the errors on held-out months, and is never
under 2% from a year of overlap, or 4% from half a year. A reference that drifts or steps is named,
and widens it.

**Energy** comes from the reference's hours, each with the scatter that the site showed at that
speed. Speeds go to the hub, and through the power curve, as on the wind resource page.

**P50** is the net energy that is as likely to be exceeded as not. **P90** is exceeded in nine cases
of ten. The uncertainties add as squares; those of speed are first turned into energy by the
turbine's sensitivity. Only the weather's part shrinks over more years.

Flow across the terrain, wakes and extreme winds are not modelled.
"""
CENSORING = (
    "lower_limit",
    "upper_limit",
    "always_empirical",
    "censored_mass",
    "right_tail_speed",
    "range_label",
    "min_confidence",
    "min_coverage",
)

view = page.open_analysis("wind-yield", hide=CENSORING)
bodies = {}
if view.result.details:
    show.chart(charts.exceedance(view.result), "exceedance")
    bodies = {
        "Losses and uncertainty": lambda: wind_yield.losses_and_uncertainty(view),
        "Correction": lambda: wind_yield.correction(view),
    }
page.tabs(view, bodies, METHOD)
