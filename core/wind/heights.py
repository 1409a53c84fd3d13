"""Moving a wind speed from the height of measurement to the hub."""

from __future__ import annotations

import math

from ..errors import InputError

USUAL_EXPONENT = 0.14
ROUGHNESS_M = {
    "sea": 0.0002,
    "grassland": 0.03,
    "farmland": 0.1,
    "hedgerows": 0.25,
    "forest_or_town": 1.0,
}


def log_law(height: float, hub_height: float, roughness: float = ROUGHNESS_M["sea"]) -> float:
    """The factor on speed, ln(hub / z0) / ln(height / z0), with all lengths in metres.

    This is the neutral logarithmic wind profile. The factor has no unit.
    """
    if not 0 < roughness < min(height, hub_height):
        raise InputError(
            f"The log law needs both heights above the roughness length, but they are {height:g} m "
            f"and {hub_height:g} m over a roughness of {roughness:g} m. Correct one of them."
        )
    return math.log(hub_height / roughness) / math.log(height / roughness)


def power_law(height: float, hub_height: float, exponent: float) -> float:
    """The factor on speed, (hub / height) to the shear exponent.

    This is Hellmann's power law. Heights are in metres; the factor has no unit.
    """
    return (hub_height / height) ** exponent
