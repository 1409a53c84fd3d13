"""Hand arrays to a script in the peers' interpreter, which HELIOVANE_PEER_PYTHON names."""

from __future__ import annotations

import os
import subprocess
import tempfile
from pathlib import Path
from types import ModuleType
from typing import Any

import numpy as np


def run_peer(script: ModuleType, **arrays: Any) -> dict[str, Any] | None:
    """The arrays that the script saves, or None without such an interpreter."""
    python = os.environ.get("HELIOVANE_PEER_PYTHON")
    if not python:
        return None
    with tempfile.TemporaryDirectory() as folder:
        source, target = Path(folder) / "in.npz", Path(folder) / "out.npz"
        np.savez(source, **arrays)
        subprocess.run([python, "-P", str(script.__file__), source, target], check=True)
        with np.load(target) as saved:
            return dict(saved)
