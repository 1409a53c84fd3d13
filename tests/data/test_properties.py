"""Seeded: any supported spelling reads back equal, and no input raises anything but InputError."""

import gzip
from contextlib import suppress

import numpy as np
import pandas as pd
import pytest

from core.data import Upload, outline
from core.errors import InputError
from tests.data.support import assert_values, hours, read_text
from tests.data.test_exports import ZONED
from tests.data.test_files import workbook, zipped
from tests.data.test_layouts import SPELLINGS
from tests.data.test_providers import CASES

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning", "error::UserWarning")

TIME_FORMATS = [
    {"time": "%Y-%m-%d %H:%M:%S"},
    {"Timestamp": "%Y-%m-%dT%H:%M:%S%z"},
    {"Zeit": "%d.%m.%Y %H:%M"},
    {"when": "%d/%m/%Y %H:%M"},
    {"TIME": "%m/%d/%Y %I:%M %p"},
    {"time": "%d-%b-%Y %H:%M"},
    {"time": "%B %d, %Y %H:%M"},
    {"time": "%Y%m%d%H%M"},
    {"Date": "%d.%m.%Y", "Time": "%H:%M:%S"},
    {"year": "%Y", "month": "%m", "day": "%d", "hour": "%H", "minute": "%M"},
]
MARKS = [(".", ""), (".", ","), (",", ""), (",", "."), (",", "\xa0"), (".", "'")]


def pick(random, choices):
    return choices[random.integers(len(choices))]


def spelt(random, frame, zone):
    """The frame as bytes, in a spelling drawn at random."""
    separator, (decimal, thousands) = pick(random, ",;\t| "), pick(random, MARKS)
    blank = pick(random, ["NaN", "-", "n/e", "NAN", "-9999"] + [""] * (separator != " "))

    def number(value):
        text = f"{value:,.2f}".translate({ord(","): thousands, ord("."): decimal})
        return blank if np.isnan(value) else text

    def line(cells):
        return separator.join(f'"{c}"' if separator in c or quote_all else c for c in cells)

    quote_all = random.random() < 0.2 or (separator == " " and thousands == "\xa0")
    local = frame.index.tz_convert(zone)
    cells = {name: local.strftime(form) for name, form in pick(random, TIME_FORMATS).items()}
    cells |= {name: [number(value) for value in frame[name]] for name in frame}
    rows = [line(row) for row in zip(*cells.values(), strict=True)][:: pick(random, [1, -1])]
    above = pick(random, [[], ["Plant report", ""], ["# exported 2024-01-05", "#"]])
    below = pick(random, [[], ["", "End of report"], [""]])
    text = pick(random, ["\n", "\r\n"]).join([*above, line(cells), *rows, *below])
    content = text.encode(pick(random, ["utf-8", "utf-8-sig", "utf-16", "cp1252"]))
    return pick(random, [bytes, gzip.compress, lambda data: zipped(a=data)])(content)


@pytest.mark.parametrize("seed", range(150))
def test_any_spelling_reads_back_equal(seed):
    random = np.random.default_rng(seed)
    start = pick(random, ["2024-03-30", "2024-10-26", "2023-12-31", "2024-02-28"])
    times = hours(int(random.integers(30, 150)), start, pick(random, ["10min", "30min", "h"]))
    values = random.uniform(-50, 5000, (len(times), 2)).round(2)
    values[random.random(values.shape) < 0.05] = np.nan
    frame = pd.DataFrame(values, times, ["power_kw", "Größe"])
    zone = pick(random, ["UTC", "Europe/Berlin", "Asia/Kolkata"])
    dataset = read_text(spelt(random, frame, zone), timezone=zone)
    assert dataset.frame.index.equals(times)
    assert list(dataset.frame) == list(frame)
    assert_values(dataset.frame, values)


def originals():
    frame = pd.DataFrame({"site": list("abab"), "ghi": 1.5}, hours(2).repeat(2).rename("time"))
    texts = [*SPELLINGS.values(), *(case[0] for case in CASES.values()), frame.to_csv()]
    texts += dict.fromkeys(case[0] for case in ZONED.values())
    sheet = workbook(Data=[["time", "a"], ["2024-01-01", 1], ["2024-01-02", 2]])
    packed = [
        frame.to_parquet(),
        sheet,
        zipped(a=texts[0]),
        gzip.compress(texts[0].encode(), mtime=0),
    ]
    return [text.encode() for text in texts] + packed * 3


def damaged(random, content):
    content = bytearray(content)
    for _ in range(random.integers(1, 6)):
        place, length = int(random.integers(len(content) + 1)), int(random.integers(12))
        pieces = [random.bytes(length), b"", content[max(place - 30, 0) : place], b"9" * length]
        pieces += [
            pick(random, [b",", b"\n", b'"', b";", b" ", b"-", b".", b":", b"1e999", b"\t"])
        ] * 3
        content[place : place + pick(random, [0, 1, length])] = pick(random, pieces)
    return bytes(content)


@pytest.mark.parametrize("seed", range(8))
def test_arbitrary_bytes_give_a_dataset_or_an_input_error(seed):
    random, sources, datasets = np.random.default_rng(seed), originals(), 0
    for _ in range(100):
        noise = random.bytes(random.integers(300))
        content = noise if random.random() < 0.1 else damaged(random, pick(random, sources))
        assert len(outline(Upload("x", content))) <= 1
        with suppress(InputError):
            dataset = read_text(content, timezone=pick(random, [None, "Europe/Berlin"]))
            assert dataset.frame.index.is_monotonic_increasing
            assert dataset.step > pd.Timedelta(0)
            assert len(dataset.digest) == 64
            datasets += 1
    assert datasets > 10
