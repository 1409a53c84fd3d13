"""SAM's PV smoothing on a year of 1-minute output. Runs in the peers' interpreter.

Given minutes, SAM takes minutes for one run. Its controller only counts steps, so it is given six
days at a time as the 8,760 hours of a year, with energy and gain scaled to match.
"""

from __future__ import annotations

import sys
import time
from importlib.metadata import version

import numpy as np

_PLANT_KW = 10_000
_HOURS = 8760


def smooth(
    share: np.ndarray, power: float, steps: float, rest: float, kp: float, ki: float
) -> np.ndarray:
    """What SAM's controller delivers, as shares of capacity, with all of the battery usable."""
    from PySAM import Battery, BatteryTools

    model = Battery.default("CustomGenerationBatterySingleOwner")
    model.Lifetime.assign({"analysis_period": 1, "system_use_lifetime_output": 0})
    model.BatterySystem.batt_replacement_option = 0
    model.SystemOutput.gen = (np.pad(share, (0, _HOURS - len(share))) * _PLANT_KW).tolist()
    BatteryTools.battery_model_sizing(model, power * _PLANT_KW, steps * _PLANT_KW, 500)
    model.BatteryCell.assign(
        {"batt_minimum_SOC": 0, "batt_maximum_SOC": 100, "batt_initial_SOC": 100 * rest}
    )
    model.BatterySystem.assign({"batt_ac_dc_efficiency": 95, "batt_dc_ac_efficiency": 95})
    controller = {
        "nameplate_ac": _PLANT_KW,
        "max_ramp": 10,
        "timestep_multiplier": 1,
        "curtail_as_control": 0,
        "curtail_if_violation": 1,
        "ac_lb_enable": 1,
        "ac_lb": 0,
        "ac_ub_enable": 1,
        "ac_ub": 1,
        "soc_rest": 100 * rest,
        "kp": kp,
        "ki": ki,
    }
    dispatch = {f"batt_dispatch_pvs_{name}": value for name, value in controller.items()}
    model.BatteryDispatch.assign(dispatch | {"batt_dispatch_choice": 1})
    model.execute()
    return np.array(model.Outputs.batt_pvs_outpower)[: len(share)] / _PLANT_KW


def main(source: str, target: str) -> None:
    data = dict(np.load(source))
    start = time.perf_counter()
    delivered = [[smooth(days, *plan) for days in data["share"]] for plan in data["plans"]]
    seconds = (time.perf_counter() - start) / len(delivered)
    np.savez(target, seconds=seconds, delivered=delivered, version=version("nrel-pysam"))


if __name__ == "__main__":
    main(*sys.argv[1:])
