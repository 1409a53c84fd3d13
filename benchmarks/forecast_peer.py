"""statsforecast's side of the forecast benchmark. It runs in an interpreter of its own.

`python forecast_peer.py IN.npz OUT.npz`, where IN holds hourly `values` and `train_end`.
"""

from __future__ import annotations

import sys
import time

import numpy as np
import pandas as pd

HORIZONS = 12
# One origin in 25 visits every hour of the day in turn, and keeps the slow models within a minute.
STRIDE = 25
_FITTED_HOURS = 24 * 56


def main(source: str, target: str) -> None:
    import statsforecast
    from statsforecast import StatsForecast
    from statsforecast.models import MSTL, HoltWinters, Naive, SeasonalNaive

    given = np.load(source)
    values, origins = given["values"], len(given["values"]) - int(given["train_end"]) - HORIZONS + 1
    frame = pd.DataFrame({"unique_id": "site", "ds": np.arange(len(values)), "y": values})

    simple = StatsForecast([Naive(), SeasonalNaive(24)], freq=1)
    simple.cross_validation(h=HORIZONS, df=frame, n_windows=2)
    seconds = []
    # Its quickest way counts: with the whole past at each origin, or the last two days alone.
    for input_size in (None, 48):
        start = time.perf_counter()
        every = simple.cross_validation(
            h=HORIZONS, df=frame, n_windows=origins, input_size=input_size
        )
        seconds.append(time.perf_counter() - start)

    fitted = StatsForecast([HoltWinters(24), MSTL(24)], freq=1).cross_validation(
        h=HORIZONS,
        df=frame,
        n_windows=origins // STRIDE,
        step_size=STRIDE,
        input_size=_FITTED_HOURS,
        refit=False,
    )
    np.savez(
        target,
        version=statsforecast.__version__,
        seconds=min(seconds),
        every=every[["cutoff", "ds", "Naive", "SeasonalNaive"]].to_numpy(float),
        fitted=fitted[["cutoff", "ds", "HoltWinters", "MSTL"]].to_numpy(float),
    )


if __name__ == "__main__":
    main(*sys.argv[1:])
