"""`pins` prints the lowest versions that requirements.txt allows; `run` tries every command."""

import re
import subprocess
import sys
import tempfile
from pathlib import Path


def pins():
    for line in Path("requirements.txt").read_text().split():
        print(re.sub(r">=([\d.]+).*", r"==\1", line))


def run():
    from streamlit.testing.v1 import AppTest

    from components.report import Chapter, build_section, report_html, report_workbook
    from core.analyses import ANALYSES
    from core.data import Upload, read
    from core.output import Recipe
    from core.samples import load_sample

    commands = [
        [name, f"sample:{each.sample}"][: 1 + each.takes_data] for name, each in ANALYSES.items()
    ]
    for words in [*commands, ["batch", "wind", "sample:reanalysis_wind", "--workers", "2"]]:
        print(*words, flush=True)
        with tempfile.TemporaryDirectory() as folder:
            command = [sys.executable, "-m", "core", *words, "--out", folder]
            subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
    sky, data = ANALYSES["sky"], load_sample("greensboro")
    section = build_section(sky, sky.run(data, sky.settings_type()), "")
    chapters = [Chapter("", data, Recipe(), (section,), None)]
    assert report_html(chapters)
    assert report_workbook(chapters)
    netcdf = data.frame.tz_convert(None).iloc[:, :1].to_xarray().to_netcdf(engine="h5netcdf")
    assert len(read(Upload("a.nc", bytes(netcdf))).frame) == len(data.frame)
    assert not AppTest.from_file(Path("app.py").resolve(), default_timeout=120).run().exception


if __name__ == "__main__":
    {"pins": pins, "run": run}[sys.argv[1]]()
