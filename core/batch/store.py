"""A batch's folder: one archive per finished site, and the tables combined from them."""

from __future__ import annotations

import csv
import hashlib
import io
import json
import zipfile
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any, Final

from ..files import write_atomically
from ..output import safe_file_name
from ..output.folder import SITES_FOLDER
from .job import FINGERPRINT, Finished, Job


class Store:
    def __init__(self, folder: Path) -> None:
        self._folder = folder

    def holds(self, job: Job) -> bool:
        """Whether this very job has finished before. A damaged archive counts as none."""
        try:
            with zipfile.ZipFile(self.path(job.site)) as archive:
                same = archive.read(FINGERPRINT).decode() == job.fingerprint
                return same and archive.testzip() is None
        except Exception:  # zipfile raises several unrelated types for a damaged file.
            return False

    def keep(self, finished: Finished) -> None:
        write_atomically(self.path(finished.site), [finished.archive])

    def summary(self, site: str) -> dict[str, Any]:
        with zipfile.ZipFile(self.path(site)) as archive:
            return json.loads(archive.read("summary.json"))

    def combined(self, member: str, sites: Sequence[str]) -> Iterator[bytes]:
        """One table for all `sites`, with only one site's rows in memory at a time."""
        headers = {site: self._header(site, member) for site in sites}
        columns = list(dict.fromkeys(name for header in headers.values() for name in header))
        yield _csv([columns], quote_all=any(";" in name or "\t" in name for name in columns))
        for site, header in headers.items():
            with zipfile.ZipFile(self.path(site)) as archive:
                content = archive.read(member)
            if header == columns and not any("\n" in name for name in header):
                yield content.partition(b"\n")[2]
            else:
                rows = csv.DictReader(io.StringIO(content.decode(), newline=""))
                yield _csv([[row.get(name, "") for name in columns] for row in rows], True)

    def _header(self, site: str, member: str) -> list[str]:
        with zipfile.ZipFile(self.path(site)) as archive, archive.open(member) as stream:
            return next(csv.reader(io.TextIOWrapper(stream, "utf-8", newline="")))

    def path(self, site: str) -> Path:
        # The hash keeps apart names that differ only in case or punctuation.
        tag = hashlib.sha256(site.encode()).hexdigest()[:8]
        return self._folder / SITES_FOLDER / f"{safe_file_name(site)}-{tag}.zip"


def _csv(rows: Sequence[Sequence[str]], quote_all: bool) -> bytes:
    text = io.StringIO()
    quoting: Final = csv.QUOTE_ALL if quote_all else csv.QUOTE_MINIMAL
    csv.writer(text, lineterminator="\n", quoting=quoting).writerows(rows)
    return text.getvalue().encode()
