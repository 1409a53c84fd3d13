"""Rebuild the samples from their sources: `python -m sample_data.build [KEY ...]`."""

from __future__ import annotations

import argparse
import sys
from importlib import import_module
from pathlib import Path

import pandas as pd

FOLDER = Path(__file__).resolve().parent
BUILDERS = {
    "graz": "measured",
    "graz_summer": "measured",
    "la_haute_borne": "measured",
    "golden_pv": "measured",
    "portugal_load": "measured",
    "greensboro": "measured",
    "mast": "mast",
    "mast_with_reference": "mast",
    "reanalysis_wind": "wind",
    "radar_wind": "wind",
    "turbine_curves": "wind",
    "simulated_farm": "farm",
    "wind_farm_ahead": "ahead",
}


def write(frame: pd.DataFrame, path: Path) -> None:
    """Write compactly: evenly spaced stamps and whole numbers shrink most as differences."""
    as_differences = [name for name in frame if frame[name].dtype.kind in "Mi"]
    frame.to_parquet(
        path,
        index=False,
        compression="zstd",
        compression_level=19,
        use_dictionary=[name for name in frame if name not in as_differences],
        column_encoding=dict.fromkeys(as_differences, "DELTA_BINARY_PACKED"),
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("keys", nargs="*", metavar="KEY", help=", ".join(BUILDERS))
    parser.add_argument("--wheels", type=Path, default=FOLDER.parent / "build" / "wheels")
    arguments = parser.parse_args()
    if unknown := set(arguments.keys) - set(BUILDERS):
        parser.error(f"no such sample: {', '.join(sorted(unknown))}")
    for key in arguments.keys or BUILDERS:
        builder = getattr(import_module(f"sample_data.builders.{BUILDERS[key]}"), key)
        path = FOLDER / f"{key}.parquet"
        write(builder(arguments.wheels), path)
        print(f"{path.name}: {path.stat().st_size / 1e6:.2f} MB")


if __name__ == "__main__":
    # Run as a script, Python would see this folder but not the checkout above it.
    sys.path.insert(0, str(FOLDER.parent))
    main()
