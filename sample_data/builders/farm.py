"""A simulated wind farm, because no second-by-second farm measurements are openly available."""

from __future__ import annotations

from pathlib import Path

import numpy as np
import pandas as pd
from scipy.signal import lfilter

from .wheels import open_member

SEED = 11
START = "2024-03-04"
STEP_S = 2
SAMPLES = 3 * 86_400 // STEP_S
MEAN_WIND_MS = 8.2
TURBULENCE_INTENSITY = 0.10
FRONTS_PER_HOUR = 1.2
ROTOR_RESPONSE_S = 8.0

# Three rows of four. The wind blows along the first axis.
POSITIONS_M = np.array([(450.0 * row, 280.0 * place) for row in range(3) for place in range(4)])
DELAYS = np.rint(POSITIONS_M @ (1.0, 0.15) / MEAN_WIND_MS / STEP_S).astype(int)
WAKE_FACTORS = 1 - 0.03 * np.minimum(POSITIONS_M[:, 0] / 450.0, 1.5)


def simulated_farm(wheels: Path) -> pd.DataFrame:
    """Three days of twelve 1,650 kW turbines at 2 s, in whole kW. Nothing in it was measured.

    A wandering mean wind, gust fronts, lulls and turbulence that is correlated between neighbours
    drift across the farm. Each rotor follows its wind with a lag, through the Vestas V82's
    published power curve.
    """
    rng = np.random.default_rng(SEED)
    length = SAMPLES + DELAYS.max()
    farm_wide = _mean_wind(rng, length) * np.exp(_fronts(rng, length))
    upwind = farm_wide[:, None] * (1 + TURBULENCE_INTENSITY * _turbulence(rng, length))
    curve = pd.read_csv(open_member(wheels, "turbine_models", "Onshore/VestasV82_1.65MW_82.csv"))
    columns = {"time": pd.date_range(START, periods=SAMPLES, freq=f"{STEP_S}s", tz="UTC")}
    for turbine, (delay, wake) in enumerate(zip(DELAYS, WAKE_FACTORS, strict=True)):
        arriving = wake * upwind[DELAYS.max() - delay :, turbine][:SAMPLES]
        felt = _lagged(arriving, ROTOR_RESPONSE_S)
        power = np.interp(felt, curve["Wind Speed [m/s]"], curve["Power [kW]"], left=0, right=0)
        columns[f"turbine_{turbine + 1:02d}_kw"] = np.rint(power).astype(np.int32)
    return pd.DataFrame(columns)


def _mean_wind(rng: np.random.Generator, length: int) -> np.ndarray:
    """Weather over hours, a daily cycle that peaks in the afternoon, and swells of minutes."""
    hours = np.arange(length) * STEP_S / 3600
    weather = _lagged(_red_noise(rng, length, 4 * 3600), 1200)
    swells = _lagged(_red_noise(rng, length, 900), 90)
    daily = np.cos(2 * np.pi * (hours - 15) / 24)
    return MEAN_WIND_MS * np.exp(0.13 * weather + 0.06 * daily + 0.05 * swells)


def _fronts(rng: np.random.Generator, length: int) -> np.ndarray:
    """Gust fronts and lulls, as the log of a factor on the wind: a quick onset, a slow recovery."""
    seconds = np.arange(length) * STEP_S
    total = np.zeros(length)
    for onset in rng.uniform(0, seconds[-1], rng.poisson(FRONTS_PER_HOUR * seconds[-1] / 3600)):
        size = rng.choice((-1, 1)) * rng.uniform(0.08, 0.28)
        rise_s, recovery_s = rng.uniform(40, 200), rng.uniform(300, 1200)
        since = seconds - onset
        total += size * (1 + np.tanh(since / rise_s)) / 2 * np.exp(-since.clip(0) / recovery_s)
    return total


def _turbulence(rng: np.random.Generator, length: int) -> np.ndarray:
    """Unit-variance turbulence per turbine. Slow eddies are large, so neighbours share them."""
    distances = np.linalg.norm(POSITIONS_M[:, None] - POSITIONS_M, axis=2)
    total = np.zeros((length, len(POSITIONS_M)))
    for lifetime_s, reach_m, variance in ((8, 60, 0.25), (40, 300, 0.4), (180, 1200, 0.35)):
        independent = np.array([_red_noise(rng, length, lifetime_s) for _ in POSITIONS_M])
        mixing = np.linalg.cholesky(np.exp(-distances / reach_m))
        total += np.sqrt(variance) * (mixing @ independent).T
    return total


def _red_noise(rng: np.random.Generator, length: int, memory_s: float) -> np.ndarray:
    """A stationary first-order autoregression with unit variance."""
    kept = np.exp(-STEP_S / memory_s)
    shocks = rng.standard_normal(length)
    return lfilter([np.sqrt(1 - kept**2)], [1, -kept], shocks, zi=[kept * rng.standard_normal()])[0]


def _lagged(values: np.ndarray, response_s: float) -> np.ndarray:
    """A first-order response that starts settled."""
    kept = np.exp(-STEP_S / response_s)
    return lfilter([1 - kept], [1, -kept], values, zi=[kept * values[0]])[0]
