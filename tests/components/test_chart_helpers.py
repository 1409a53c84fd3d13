import numpy as np
import pandas as pd

from components.charts.series import thin
from components.charts.style import plain


def test_thinning_keeps_peaks_troughs_and_gaps():
    values = np.random.default_rng(0).normal(size=100_003)
    values[[17, 100_002]] = 50, -50
    values[40_000:41_000] = np.nan
    shown = thin(pd.Series(values), 1000)
    assert len(shown) <= 1000
    assert (shown[17], shown[100_002]) == (50, -50)
    assert shown.loc[40_000:41_000].isna().any()
    assert shown.index.is_monotonic_increasing


def test_a_short_series_is_drawn_whole():
    assert thin(pd.Series([3.0, 1.0, 2.0]), 10).tolist() == [3, 1, 2]


def test_names_cannot_carry_markup_into_a_chart():
    assert plain("<a href=x>%{y}") == "&lt;a href=x&gt;%&#123;y}"
