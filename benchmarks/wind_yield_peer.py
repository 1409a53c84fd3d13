"""The same chain in brightwind, in the peers' environment. Prints the best time in seconds."""

import sys
import time

import brightwind as bw
import numpy as np
import pandas as pd


def chain(mast_file: str, reference_file: str) -> float:
    mast, reference = (pd.read_parquet(f).set_index("time") for f in (mast_file, reference_file))
    cups = {
        height: bw.selective_avg(
            mast[f"Spd{height}mN"], mast[f"Spd{height}mS"], mast["Dir38mS"], 0, 180, 60
        )
        for height in (80, 60, 40)
    }
    frame = pd.DataFrame(cups, mast.index).rename(columns=str)
    shear = bw.Shear.Average(frame, list(cups))
    hub = shear.apply(frame["80"], 80, 90).rename("hub")
    density = bw.calc_air_density(mast["T2m"], mast["P2m"]).mean()
    for period in ("1D", "1H"):
        fit = bw.Correl.OrdinaryLeastSquares(reference["WS50m_m/s"], hub, period, 0.9)
        fit.run(show_params=False)
        speeds = fit.synthesize().iloc[:, 0]
        bw.momm(speeds)
    power = np.interp(speeds * (density / 1.225) ** (1 / 3), [3, 12, 25], [0, 5000, 5000], right=0)
    years = pd.Series(power, speeds.index).groupby(speeds.index.year).mean()
    return years.mean() - 1.2816 * years.std()


if __name__ == "__main__":
    times = []
    for _ in range(3):
        start = time.perf_counter()
        chain(*sys.argv[1:])
        times.append(time.perf_counter() - start)
    print(min(times))
