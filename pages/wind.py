"""Wind resource: how much power is in the wind, season by season."""

from components.frame import page
from components.wind import wind, wind_tabs

METHOD = """
**Censored readings.** An anemometer stalls in a calm, and a coastal radar sees only 5.7 to
17.8 m/s. A reading outside the limits says just "slower" or "faster", and is used as that.

**The fit.** Each site and season gets a Weibull curve by maximum likelihood, from the speeds in
range and the weight beyond each limit. A reading weighs the time it stands for, so a change from
hourly to 10-minute reports tilts nothing.

**Power** comes from one of these, and each row says which and why:

- *Weibull curve*, where the fit is reliable and little is censored.
- *Readings with fitted tails*, otherwise: in-range speeds count as they are, and the censored
  shares follow the curve's tails.
- *Readings, censored at the limits*, where no curve fits or you ask for it. This is plain
  Kaplan-Meier, which credits every calm with the lower limit.

Several heights are one mast, and speeds go to the hub by its measured shear; from one height, by
the log law over an assumed surface. Air density ρ comes from pressure and temperature, or from the
elevation. Power density is ½ρ times the mean cube of speed.
The capacity factor is one turbine's gross output over its rating, with no losses.

**Long-term values** weight the four seasons by their length, however well each was recorded.
**Trends** are least-squares lines through the annual means, without the part years. **Intervals**
resample runs of days. They cover the luck of the weather, not errors of the instrument, the wind
profile or the power curve, which are often larger.
"""

view = page.open_analysis("wind")
node = wind.pick_row(view)
page.tabs(
    view,
    {
        "Seasons": lambda: wind_tabs.seasons(view, node),
        "Years": lambda: wind_tabs.years(view, node),
        "Hour and direction": lambda: wind_tabs.hour_and_direction(view, node),
        **({"Mast": lambda: wind_tabs.mast(view, node)} if wind_tabs.has_mast(view) else {}),
        "Censoring": lambda: wind_tabs.censoring(view),
        f"{view.result.details.noun.title()}s": lambda: wind_tabs.nodes(view),
        "Every season": lambda: wind_tabs.every_season(view),
        "Turbine": lambda: wind_tabs.turbine(view, node),
    },
    METHOD,
)
