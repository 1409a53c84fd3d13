"""Long records of wind, such as a reanalysis, beside a site's own."""

from __future__ import annotations

import numpy as np
import pandas as pd

from ..data import Dataset

_LONGER_BY, _AND_BY = 1.5, pd.Timedelta(days=365)


def references_beside(data: Dataset, own: tuple[str, ...] = ()) -> list[str]:
    """The mean speeds that run for much longer than the `own` columns, or than the shortest."""
    meanings = {name: data.meaning(name) for name in data.find("wind_speed")}
    spans = {
        n: span(data, n) for n, each in meanings.items() if each.is_level and not each.is_forecast
    }
    spans = {name: length for name, length in spans.items() if length}
    if not spans:
        return []
    starts = [_ends(data, name)[0] for name in spans]
    if not own and len(data.report.files) < 2 and max(starts) - min(starts) < _AND_BY:
        return []  # A cup that failed early does not make the others references.
    shortest = min(span(data, name) for name in own) if own else min(spans.values())
    return [
        n
        for n, length in spans.items()
        if n not in own and length > _LONGER_BY * shortest + _AND_BY
    ]


def span(data: Dataset, column: str) -> pd.Timedelta:
    first, last = _ends(data, column)
    return last - first


def _ends(data: Dataset, column: str) -> pd.DatetimeIndex:
    is_known = ~np.isnan(data.frame[column].to_numpy(dtype=float))
    ends = [is_known.argmax(), len(is_known) - 1 - is_known[::-1].argmax()]
    return data.frame.index[ends if is_known.any() else [0, 0]]
