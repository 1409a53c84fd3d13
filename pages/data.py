import streamlit as st

from components.data import data as view
from components.data import data_columns, data_quality, data_reading, data_source
from components.frame import page, show
from core.analyses import ANALYSES

METHOD = """
**Nothing is removed unasked.** Every rule is checked on every column at every site. A rule that is
switched on turns its samples into missing values on all pages. One that is off leaves them in, and
results then carry a warning if the fault is large enough to matter.

- **Physical limits.** Each quantity has a range wide enough for world records. With a site and a
  time zone, irradiance must also stay under 1.5 × the light above the atmosphere × cos(zenith)^1.2
  \\+ 100 W/m². A sensor that breaks this for half an hour is not believed for that whole day.
- **Stuck.** One value repeats for far longer than the column's resolution explains. Nights, calms,
  standstills, fog and rated power do not count.
- **Dead.** Irradiance is dark for an hour under a high sun, or for longer than a night. Wind is
  absent for 2 days, PV power for 4, other power for 14.
- **Clipping.** Samples pile up at the top of the range. At rated power that is normal, so only
  clipped irradiance raises a warning.
- **The clock.** The middle of each day's light is compared with solar noon. If they disagree, other
  time zones, interval labels and the mirrored longitude are tried, and those that fit are offered.
"""

analysis = ANALYSES["inspect"]
page.start(analysis.title, analysis.question)
view.begin_run()
source = data_source.choose_source()
show.use_clock(source.raw.timezone)
shown = view.inspect(source)
with st.container(gap="xsmall"):
    view.verdict(shown)
choice = view.preview(shown)
show.sentences(shown.result.findings)
data_reading.main_options(source)
page.tabs(
    shown,
    view.refreshing(
        {
            "Quality": lambda: data_quality.rules(shown),
            "Coverage": lambda: data_quality.gaps(shown, choice),
            "Duplicates": lambda: data_quality.duplicates(shown),
            "Clock": lambda: data_quality.clock(shown, choice),
            "Columns": lambda: data_columns.columns(shown, choice),
            "Table": lambda: view.rows(shown, choice),
            "Reading log": lambda: data_reading.log(shown),
        }
    ),
    METHOD,
)
