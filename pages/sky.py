"""Sky classes: how much sun each day brings, and how steady it is."""

from components.frame import page
from components.sky import sky, sky_tabs

METHOD = """
Each local solar day gets two numbers, by the K-POP method of Kang (2014).

- **Clearness** (K_D) is the day's irradiance on the ground (GHI) divided by that above the
  atmosphere (ETI). A cloudless day reaches 0.7 to 0.8.
- **Steadiness** (POP-K_D, the probability of persistence) rounds each minute's GHI / ETI to 0.1,
  and is the share of minutes in which the rounded value did not change.

| Class | Clearness from 0.6 | 0.3 to 0.6 | Below 0.3 |
|---|---|---|---|
| Steadiness from 0.9 | 1 sunny, steady | 2 hazy, steady | 3 overcast, steady |
| 0.7 to 0.9 | 4 sunny, variable | 5 mixed, variable | 6 overcast, variable |
| 0.5 to 0.7 | 7 sunny, jumpy | 8 mixed, jumpy | 9 overcast, jumpy |
| Below 0.5 | 10 erratic | 10 erratic | 10 erratic |

A day needs 90% of its daylight values, and pairs across a gap do not count. Faster data are
averaged to one minute. From steps of up to 15 minutes the 1-minute steadiness is estimated; longer
steps give clearness only.

**A tilted sensor** is converted to the horizontal, from its tilt and azimuth or from the plane that
fits its clear periods. **Power** is compared with the plant's own clear days. That gives estimates
of three kinds of day (sunny, mixed, overcast) and a steadiness score, but not ten classes.

**The grid.** Half a rounding step is 5% of 1,361 W/m², or 68 W/m² a minute (the *direct* reading).
The dissertation scales that by 1.361 once more, to 93 W/m² (*as published*), which is the more
cautious. With PV rated at 1,000 W/m² and 20% of the system, that is 1.85% of the system a minute.
"""

view = page.open_analysis("sky", hide=sky_tabs.GRID_SETTINGS)
shown = sky.headline(view)
page.tabs(view, sky_tabs.supported(view, shown), METHOD)
