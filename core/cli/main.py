"""Send a command line to the dashboard, one analysis or a batch."""

from __future__ import annotations

import io
import os
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path

from .._version import __version__
from ..analyses import ANALYSES
from ..errors import InputError

_BAD_INPUT = 2
_INTERRUPTED = 130
_PIPE_CLOSED = 141


def main(arguments: Sequence[str] | None = None) -> int:
    """Run the command and return its exit status."""
    words = list(sys.argv[1:] if arguments is None else arguments)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")
    try:
        try:
            return _dispatch(words)
        finally:
            if sys.stdout:
                sys.stdout.flush()
    except InputError as error:
        print(f"heliovane: {error}", file=sys.stderr)
        return _BAD_INPUT
    except KeyboardInterrupt:
        print("heliovane: interrupted.", file=sys.stderr)
        return _INTERRUPTED
    except MemoryError:
        print("heliovane: Memory ran out. Use a shorter period, or fewer columns.", file=sys.stderr)
        return _BAD_INPUT
    except OSError as error:
        if error.filename is None:
            # Python would fail on the same output again as it exits.
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if isinstance(error, BrokenPipeError):  # A reader such as `head` has had enough.
            return _PIPE_CLOSED
        what = error.filename or "standard output"
        print(f"heliovane: Cannot use {what}: {error.strerror}.", file=sys.stderr)
        return _BAD_INPUT


def _dispatch(words: list[str]) -> int:
    if not words or words[0] == "dashboard":
        return _start_dashboard(words[1:])
    command, *rest = words
    if command in ("-h", "--help", "--version"):
        print(f"heliovane {__version__}" if command == "--version" else _overview())
        return 0
    if command == "batch":
        from .batch import run_batch_command

        return run_batch_command(rest)
    if command not in ANALYSES:
        raise InputError(f"{command!r} is not a command.\n\n{_overview()}")
    from .single import run_command

    return run_command(ANALYSES[command], rest)


def _overview() -> str:
    commands = {name: analysis.question for name, analysis in ANALYSES.items()}
    commands["batch"] = "Run one of these over many sites."
    commands["dashboard"] = "Start the dashboard (the default). Options go to `streamlit run`."
    listed = "\n".join(f"  {name:<14}{purpose}" for name, purpose in commands.items())
    return (
        f"usage: heliovane COMMAND FILE... --out DIR [options]\n\n{listed}\n\n"
        "FILE may be a bundled sample, such as sample:graz. `heliovane COMMAND --help` has more."
    )


def _start_dashboard(streamlit_options: list[str]) -> int:
    app = Path(__file__).resolve().parents[2] / "app.py"
    command = [sys.executable, "-m", "streamlit", "run", str(app), *streamlit_options]
    if os.name != "nt":
        # Becoming the server, rather than its parent, lets a signal reach it.
        os.execv(sys.executable, command)
    return subprocess.call(command)
