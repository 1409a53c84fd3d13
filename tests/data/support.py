"""Small tables for the reader's tests."""

import numpy as np
import pandas as pd

from core.data import ReadOptions, Upload, read


def read_text(text, **options):
    content = text if isinstance(text, bytes) else text.encode()
    return read(Upload("data.csv", content), ReadOptions(**options))


def table(stamps, header="time,value", separator=","):
    """Text with one row per stamp and the row's number, plus a half, as its value."""
    rows = [f"{stamp}{separator}{number + 0.5}" for number, stamp in enumerate(stamps)]
    return "\n".join([header, *rows]) + "\n"


def column(name, cells, separator=","):
    """Text with the given cells, an hour apart."""
    rows = [
        f"{t:%Y-%m-%dT%H:%M}Z{separator}{c}" for t, c in zip(hours(len(cells)), cells, strict=True)
    ]
    return "\n".join([f"time{separator}{name}", *rows]) + "\n"


def hours(count, start="2024-03-13", step="h"):
    return pd.date_range(start, periods=count, freq=step, tz="UTC", unit="us")


def stamps(dataset):
    return list(dataset.frame.index.strftime("%Y-%m-%d %H:%M"))


def doubts(dataset):
    return " ".join(caveat.text for caveat in dataset.caveats)


def assert_values(values, expected):
    np.testing.assert_allclose(np.asarray(values, dtype=float), expected, rtol=1e-6, atol=1e-9)
