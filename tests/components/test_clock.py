import io

import numpy as np
import openpyxl
import pandas as pd
import plotly.graph_objects as go
import pytest

from components.charts import clock, series, style
from components.frame import durations
from components.frame.zone_choices import zone_choices
from core import InputError, ramps
from core.data import Site
from core.output import workbook_bytes
from core.settings import options_of

TIMES = pd.DatetimeIndex(["2024-01-15 12:00", "2024-07-15 12:00"], tz="UTC")
IN_BERLIN = pd.DatetimeIndex(["2024-01-15 13:00", "2024-07-15 14:00"])


def figure():
    drawn = go.Figure([series.time_line(pd.Series([1, 2], TIMES)), go.Scatter(x=TIMES, y=[1, 2])])
    drawn.add_vline(TIMES[1]).add_hline(1)
    return style.finish(drawn, "Issued at 2024-07-15 12:00 UTC", "Time (UTC)")


def test_lines_marks_and_titles_move_to_the_datas_clock():
    moved = clock.local_figure(figure(), "Europe/Berlin")
    assert list(pd.to_datetime(np.array(moved.data[0].x), unit="ms")) == list(IN_BERLIN)
    assert list(pd.DatetimeIndex(moved.data[1].x)) == list(IN_BERLIN)
    assert (pd.Timestamp(moved.layout.shapes[0].x0), moved.layout.shapes[1].x1) == (IN_BERLIN[1], 1)
    assert moved.layout.xaxis.title.text == "Time (Europe/Berlin)"
    assert style.title_of(moved) == "Issued at 2024-07-15 14:00 (Europe/Berlin)"


def test_unzoned_stamps_are_never_called_utc():
    shown = clock.local_figure(figure(), None)
    assert shown.layout.xaxis.title.text == "Time (as written)"
    assert style.title_of(shown) == "Issued at 2024-07-15 12:00"


def test_a_tables_times_move_and_its_months_do_not():
    months = pd.DatetimeIndex(["2024-01-01", "2024-02-01"], tz="UTC")
    shown = clock.local_table(pd.DataFrame({"time": TIMES, "month": months}), "UTC-08:00")
    assert (list(shown["time"].dt.hour), list(shown["month"].dt.month)) == ([4, 4], [1, 2])


def test_the_zone_list_proposes_and_knows_common_names():
    choices = zone_choices(Site(37.8, -122.4), "Europe/Paris")
    assert list(choices)[:4:3] == ["America/Los_Angeles", "Europe/Paris"]
    assert all(word in choices["America/Los_Angeles"] for word in ("Pacific", "PST"))
    assert "PST" in choices["UTC-08:00"]


def test_durations_are_typed_as_durations():
    window = next(each for each in options_of(ramps.Settings) if each.name == "window_s")
    typed = ("90", "10 min", "1,5h", "2 days")
    assert [durations.parsed(window, text) for text in typed] == [90, 600, 5400, 172_800]
    assert durations.written(window, 7200) == "2 h"
    with pytest.raises(InputError, match="such as 90 s"):
        durations.parsed(window, "soon")


def test_a_workbook_for_reading_has_words_dates_and_formats():
    table = pd.DataFrame({"time": IN_BERLIN, "mean_speed_ms": [7.123, 8], "capacity_factor": 0.4})
    sheet = openpyxl.load_workbook(io.BytesIO(workbook_bytes({"t": table}, for_reading=True)))["t"]
    assert [cell.value for cell in sheet[1]] == ["Time", "Mean speed (m/s)", "Capacity factor"]
    assert sheet["A2"].value == IN_BERLIN[0]
    assert [cell.number_format for cell in sheet[2]] == ["yyyy-mm-dd hh:mm", "#,##0.00", "0.0%"]
