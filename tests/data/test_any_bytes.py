"""Whatever the bytes, reading gives a dataset or an `InputError`."""

import gzip
import io
import os
from pathlib import Path

import pandas as pd
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from core import InputError
from core.data import Upload, outline, read
from core.data.quality import screen

SEEDED = settings(
    max_examples=int(os.environ.get("HELIOVANE_EXAMPLES", "150")),
    derandomize=True,
    database=None,
    deadline=None,
    suppress_health_check=list(HealthCheck),
)
FRAME = pd.DataFrame({"time": pd.date_range("2020-03-28", periods=30, freq="h"), "ws": range(30)})
WORDS = [
    "time",
    "date",
    "Year",
    "Month",
    "Day",
    "hour",
    "site",
    "lat",
    "lon",
    "ws_80m (mph)",
    "GHI",
    "Power kW",
    "Energy total kWh",
    "wd",
    "issue_time",
    "lead",
    "u10",
    "v10",
    "ssrd",
    "temperature °F",
    "unit",
    "variable",
    "value",
    "quality",
    "",
    "",
    "",
    "-",
    "NaN",
    "inf",
    "1e308",
    "-9999",
    "0",
    "1",
    "1",
    "2",
    "12",
    "24",
    "60",
    "366",
    "1,5",
    "1.000,5",
    "2020",
    "9999",
    "20200229",
    "2020-01-01",
    "2020-01-01 00:00",
    "2020-01-01 01:00",
    "2020-01-01T02:00+25:00",
    "2020-10-25 02:30 CEST",
    "1723-01-01",
    "0001-01-01",
    "31/12/9999",
    "01/02/03",
    "24:00",
    "12:30 a",
    "00 - 01",
    "1600000000",
    "43831.5",
    '"',
    '""',
    "#",
    "=1",
    "\x00",
    "é",
    "NNW",
    "5 kW",
]
TOKENS = st.sampled_from(WORDS)


def originals():
    cases = sorted((Path(__file__).parents[1] / "cases").rglob("*.*"))
    files = [p.read_bytes()[:6000] for p in cases if p.is_file() and p.suffix != ".md"]
    book = io.BytesIO()
    FRAME.to_excel(book, index=False)
    return [
        *files,
        book.getvalue(),
        FRAME.to_parquet(),
        gzip.compress(FRAME.to_csv().encode(), mtime=0),
        bytes(FRAME.set_index("time").to_xarray().to_netcdf(engine="scipy")),
        *(
            FRAME.to_json(orient=o, date_format="iso").encode()
            for o in ("records", "split", "index")
        ),
    ]


def check(content):
    upload = Upload("file", content)
    assert isinstance(outline(upload), tuple)
    try:
        dataset = screen(read(upload))
    except InputError as error:
        assert str(error)
    else:
        assert dataset.frame.index.is_monotonic_increasing
        assert dataset.step > pd.Timedelta(0)


@SEEDED
@given(
    st.sampled_from([b"", b"PK\3\4", b"PAR1", b"CDF\1", b"{", b"\xff\xfe", b"a,b\n"]), st.binary()
)
def test_noise(opening, rest):
    check(opening + rest)


@SEEDED
@given(
    st.lists(st.tuples(TOKENS, st.lists(TOKENS, min_size=1, max_size=4)), min_size=1, max_size=5),
    st.sampled_from(",;\t "),
    st.booleans(),
)
def test_tables_of_awkward_cells(columns, separator, is_dated):
    cells = [[name, *(values * 12)[:12]] for name, values in columns]
    cells += [["time", *FRAME["time"].dt.strftime("%Y-%m-%dT%H:%M")[:12]]] * is_dated
    check("\n".join(map(separator.join, zip(*cells, strict=True))).encode())


@pytest.mark.parametrize("half", [0, 1])
@SEEDED
@given(
    st.integers(0, 999),
    st.lists(
        st.tuples(
            st.floats(0, 1), st.integers(0, 12), TOKENS.map(str.encode) | st.binary(max_size=4)
        ),
        min_size=1,
        max_size=4,
    ),
)
def test_damaged_files(half, which, edits):
    files = ORIGINALS[half::2]
    content = files[which % len(files)]
    for share, length, new in edits:
        at = int(share**2 * len(content))
        content = content[:at] + new + content[at + length :]
    check(content)


ORIGINALS = originals()
