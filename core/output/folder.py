"""The output folder: it holds one whole run, and whatever else is in it is left alone."""

from __future__ import annotations

import hashlib
import json
import os
import shutil
import uuid
from collections.abc import Iterable, Mapping
from contextlib import suppress
from pathlib import Path

from ..errors import InputError
from ..files import cannot_write

SUMMARY, SETTINGS, SITES_FOLDER = "summary.json", "settings.toml", "by_site"
SPARE_SETTINGS = "settings-of-this-run.toml"
_SITE_ARCHIVES = f"{SITES_FOLDER}/*-{'[0-9a-f]' * 8}.zip"


class OutputFolder:
    """A file is ours if the last run's summary lists it, it is unchanged, and it is no input."""

    def __init__(self, path: Path, inputs: Iterable[Path] = ()) -> None:
        self.path, self._inputs = path, list(inputs)
        if os.path.lexists(path) and not path.is_dir():
            raise InputError(f"Cannot write to {path}: it is a file. Choose a folder (--out).")
        if os.path.lexists(path / SUMMARY) and not self._listed():
            raise self._in_the_way(SUMMARY)

    @property
    def was_used(self) -> bool:
        return bool(self._listed()) or any(self.path.glob(_SITE_ARCHIVES))

    def write(
        self, files: Mapping[str, bytes | Iterable[bytes]], archives: Iterable[Path] = ()
    ) -> list[str]:
        """Replace the last run with `files`, all or none. A batch keeps its sites' `archives`.

        Returns what the user should be told.
        """
        stage, notes = self.path / f".{uuid.uuid4().hex}.partial", []
        try:
            ours = self._ours()
            saved = self.path / SETTINGS
            if saved.is_file() and saved.read_bytes() == files[SETTINGS]:
                ours.add(SETTINGS)
            if SETTINGS not in ours and os.path.lexists(saved):
                files = {SPARE_SETTINGS if n == SETTINGS else n: each for n, each in files.items()}
                notes.append(
                    f"Your {SETTINGS} was left as it is. This run's are in {SPARE_SETTINGS}."
                )
            for name in files:
                if name not in ours and os.path.lexists(self.path / name):
                    raise self._in_the_way(name)
            (stage / "old").mkdir(parents=True)
            digests = {n: _stage(stage / n, each) for n, each in files.items() if n != SUMMARY}
            summary = json.loads(b"".join(_pieces(files[SUMMARY]))) | {"files": digests}
            _stage(stage / SUMMARY, json.dumps(summary, indent=2, ensure_ascii=False).encode())
            # The summary leaves first and arrives last: it vouches for the files beside it.
            leaving = sorted(ours, key=lambda name: name != SUMMARY)
            _move_all(
                [(self.path / name, stage / "old" / name) for name in leaving]
                + [(stage / name, self.path / name) for name in (*digests, SUMMARY)]
            )
            for archive in set(self.path.glob(_SITE_ARCHIVES)) - set(archives):
                if not self._is_input(archive):
                    archive.unlink()
        except OSError as error:
            raise cannot_write(self.path, error) from None
        finally:
            shutil.rmtree(stage, ignore_errors=True)
        with suppress(OSError):
            (self.path / SITES_FOLDER).rmdir()
        return notes

    def _listed(self) -> dict[str, str | None]:
        """The last run's files. The first release recorded no digests."""
        try:
            summary = json.loads((self.path / SUMMARY).read_bytes())
            names = [SETTINGS, "summary.md", *(f"{name}.csv" for name in summary["tables"])]
            listed = dict(summary.get("files") or dict.fromkeys(names)) | {SUMMARY: None}
            return listed if "heliovane_version" in summary else {}
        except (OSError, ValueError, KeyError, TypeError, RecursionError):
            return {}

    def _ours(self) -> set[str]:
        listed = self._listed()
        return {
            path.name
            for path in (self.path.iterdir() if listed else ())
            if path.name in listed
            and path.is_file()
            and not self._is_input(path)
            and listed[path.name] in (None, _digest(path))
        }

    def _is_input(self, path: Path) -> bool:
        return path.exists() and any(each.exists() and each.samefile(path) for each in self._inputs)

    def _in_the_way(self, name: str) -> InputError:
        path = self.path / name
        if self._is_input(path):
            return InputError(f"The output would replace the input {path}. Choose another --out.")
        why = "was changed after the last run" if name in self._listed() else "no run wrote"
        return InputError(
            f"The output would replace {path}, which {why}. Move it, or choose another --out."
        )


def _pieces(content: bytes | Iterable[bytes]) -> Iterable[bytes]:
    return [content] if isinstance(content, bytes) else content


def _stage(path: Path, content: bytes | Iterable[bytes]) -> str:
    with path.open("wb") as stream:
        stream.writelines(_pieces(content))
        stream.flush()
        os.fsync(stream.fileno())
    return _digest(path)


def _digest(path: Path) -> str:
    with path.open("rb") as stream:
        return hashlib.file_digest(stream, "sha256").hexdigest()


def _move_all(moves: list[tuple[Path, Path]]) -> None:
    """If one move fails, as for a table open in Excel, the others are taken back."""
    done = []
    try:
        for source, target in moves:
            source.replace(target)
            done.append((source, target))
    except BaseException:
        for source, target in reversed(done):
            target.replace(source)
        raise
