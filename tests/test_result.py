from dataclasses import dataclass

import pandas as pd

from core import InputError
from core.data import Caveat, Dataset
from core.result import Tables, build_result
from core.settings import BaseSettings, option


@dataclass(frozen=True)
class OneColumn(BaseSettings):
    column: str = option("a", "Column", "The column.", kind="column")


def test_a_lazy_table_is_computed_once_and_only_when_read():
    calls = []
    tables = Tables({"late": lambda: calls.append(1) or pd.DataFrame({"x": [7]})})
    assert "late" in tables
    assert calls == []
    assert tables["late"] is tables["late"]
    assert calls == [1]


def test_a_table_the_data_do_not_support_is_named_and_the_rest_come_out():
    def refuse():
        raise InputError("It needs two years.")

    computed, notes = Tables({"trend": refuse, "mean": pd.DataFrame()}).compute_all()
    assert list(computed) == ["mean"]
    assert notes == ("The table trend was left out. It needs two years.",)


def test_a_result_repeats_the_doubts_about_its_own_columns_and_the_origin():
    index = pd.date_range("2020", periods=2, freq="h", tz="UTC", name="time")
    caveats = (Caveat("About a.", "a"), Caveat("About b.", "b"), Caveat("About all."))
    frame = pd.DataFrame({"a": 1.0, "b": 2.0}, index)
    dataset = Dataset(frame, pd.Timedelta("1h"), caveats=caveats, origin="simulated")
    result = build_result(dataset, OneColumn(), tables={}, findings=[], details=None)
    assert result.warnings == ("About a.", "About all.")
    assert result.notes == (*result.warnings, "These data are simulated, not measured.")
