"""Small made-up files for tests of the frame."""

import numpy as np
import pandas as pd
import pvlib


def sunshine(days=4, clearness=0.7, latitude=47.0, longitude=15.0, step="1min"):
    """GHI that is a fixed share of the irradiance above the atmosphere, so K_D is that share."""
    times = pd.date_range(
        "2021-06-01", periods=pd.Timedelta(days=days) // pd.Timedelta(step), freq=step, tz="UTC"
    )
    zenith = pvlib.solarposition.ephemeris(times, latitude, longitude)["zenith"]
    normal = pvlib.irradiance.get_extra_radiation(times, solar_constant=1361)
    ghi = clearness * normal * np.cos(np.radians(zenith)).clip(lower=0)
    return pd.DataFrame({"time": times, "ghi": ghi.round(2).to_numpy()})


def csv_of(frame):
    return frame.to_csv(index=False).encode()
