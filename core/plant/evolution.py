"""pymoo, as the searches for plans use it."""

from __future__ import annotations

from typing import Any

import numpy as np


def nsga2(population: int) -> Any:
    """NSGA-II with SBX (0.9, η 15) and polynomial mutation (η 20). Source: Deb et al. (2002)."""
    from pymoo.algorithms.moo.nsga2 import NSGA2
    from pymoo.config import Config
    from pymoo.operators.crossover.sbx import SBX
    from pymoo.operators.mutation.pm import PM

    Config.warnings["not_compiled"] = False
    return NSGA2(
        population,
        crossover=SBX(prob=0.9, eta=15),
        mutation=PM(eta=20),
        eliminate_duplicates=False,
    )


def non_dominated(losses: np.ndarray) -> np.ndarray:
    """The rows, in order, that no other row beats in every column."""
    from pymoo.util.nds.non_dominated_sorting import find_non_dominated

    return np.sort(find_non_dominated(np.ascontiguousarray(losses, dtype=float)))
