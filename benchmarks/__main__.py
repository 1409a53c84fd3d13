"""Print the table of every benchmark, or of those named: `python -m benchmarks [NAME ...]`."""

from __future__ import annotations

import os
import platform
import subprocess
import sys

NAMES = (
    "reading",
    "quality",
    "forecast",
    "predict",
    "sky",
    "regimes",
    "wind",
    "wind_yield",
    "intervals",
    "scheduler",
    "storage",
    "batch",
    "dashboard",
    "hosting",
    "scaling",
)


def main(names: list[str]) -> int:
    if unknown := set(names) - set(NAMES):
        sys.exit(f"No benchmark is called {', '.join(unknown)}. Choose from: {', '.join(NAMES)}.")
    print(f"{os.cpu_count()} cores, {platform.machine()}, Python {platform.python_version()}\n")
    print("| Measure | Heliovane | Peer | Target | Met |\n|---|---|---|---|---|")
    status = 0
    for name in names or NAMES:
        print(f"| **{name.capitalize()}** | | | | |", flush=True)
        # A process each, so that none inherits another's warm caches or memory.
        status |= subprocess.call([sys.executable, "-m", f"benchmarks.{name}"])
    return status


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
