import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import core.plant

LOOP = "def double(x):\n    return 2 * x\n"


def printed(folder, call, **environment):
    done = subprocess.run(
        [sys.executable, "-c", call],
        cwd=folder,
        env=os.environ | environment,
        capture_output=True,
        text=True,
    )
    return done.stdout, done.stderr


@pytest.fixture
def folder(tmp_path):
    inner = tmp_path / "outer" / "inner"
    inner.mkdir(parents=True)
    shutil.copy(Path(core.plant.__file__).with_name("compiling.py"), inner)
    (inner / "loops.py").write_text(LOOP)
    return inner


def test_loops_run_where_no_cache_can_be_written(folder):
    # A file in place of each cache folder stops root too, which permissions would not.
    (blocked := folder / "__pycache__").touch()
    folders = dict.fromkeys(("HOME", "XDG_CACHE_HOME", "NUMBA_CACHE_DIR"), str(blocked))
    call = "import compiling, loops; print(compiling.compiled(loops.double)(2))"
    assert printed(folder, call, **folders) == ("4\n", "")


def test_loops_run_where_the_cache_fails_later(folder):
    call = "import compiling, loops, shutil; run = compiling.compiled(loops.double); "
    call += "shutil.rmtree('cache'); open('cache', 'w').close(); print(run(2))"
    assert printed(folder, call, NUMBA_CACHE_DIR=str(folder / "cache")) == ("4\n", "")


def test_compiled_loops_load_under_either_package_name(folder, tmp_path):
    for root, package in ((tmp_path, "outer.inner"), (folder.parent, "inner")):
        call = f"from {package} import compiling, loops; print(compiling.compiled(loops.double)(2))"
        assert printed(root, call, NUMBA_CACHE_DIR=str(tmp_path / "cache")) == ("4\n", "")
