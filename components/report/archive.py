"""A report's tables as a zip archive and as a workbook."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from contextlib import AbstractContextManager, nullcontext
from typing import Any

import numpy as np
import pandas as pd

from core.budget import work_bytes
from core.memory import return_free_memory
from core.output import result_files, safe_file_name, workbook_bytes, zip_bytes
from core.samples import SAMPLE_PREFIX

from ..charts.clock import clock_name, local_table
from .content import Chapter

_BYTES_A_CELL = 230
# Excel takes more, but a small server lacks the memory to write them.
_WORKBOOK_CELLS = min(500_000, work_bytes() // 1500)
# Samples alone should not strain any server.
_CELLS_OF_SAMPLES = min(200_000, _WORKBOOK_CELLS)


def report_zip(chapters: Iterable[Chapter]) -> bytes:
    """A folder per analysis, as its command writes it, inside one per dataset if there are more."""
    return zip_bytes(_files(chapters))


def _files(chapters: Iterable[Chapter]) -> Iterator[tuple[str, bytes]]:
    for chapter in chapters:
        folder = f"{chapter.number}-{safe_file_name(chapter.title)}/" if chapter.number else ""
        yield f"{folder}settings.toml", chapter.recipe.to_toml().encode()
        for section in chapter.sections:
            command = section.analysis.command
            own = result_files(command, section.result, chapter.dataset, chapter.recipe)
            yield from ((f"{folder}{command}/{name}", own.pop(name)) for name in list(own))
            return_free_memory()


def report_workbook(
    chapters: Iterable[Chapter], room: Callable[[float], AbstractContextManager[Any]] = nullcontext
) -> bytes:
    """`room` is entered for the writing, with the bytes that this needs."""
    tables: dict[str, pd.DataFrame] = {}
    sentences, most = [], _CELLS_OF_SAMPLES
    for chapter in chapters:
        if not all(name.startswith(SAMPLE_PREFIX) for name in chapter.recipe.sources):
            most = _WORKBOOK_CELLS
        prefix = f"{chapter.number} " if chapter.number else ""
        if chapter.dataset is not None and chapter.dataset.credit:
            sentences.append(
                (chapter.number or 1, chapter.title, "", "credit", chapter.dataset.credit)
            )
        for section in chapter.sections:
            where = (chapter.number or 1, chapter.title, section.analysis.title)
            sentences += [(*where, "finding", text) for text in section.result.findings]
            own, left_out = section.result.tables.compute_all()
            sentences += [(*where, "note", text) for text in section.result.notes + left_out]
            sentences.append((*where, "command", section.command_line))
            command = section.analysis.command
            tables |= {
                f"{prefix}{command} {name}": _on_clock(table, chapter.zone)
                for name, table in own.items()
            }
            del own
            _drop_what_cannot_fit(tables)
    findings = pd.DataFrame(sentences, columns=["number", "data", "analysis", "kind", "text"])
    cells = sum(table.size for table in tables.values())
    with room(_BYTES_A_CELL * min(cells, most)):
        return workbook_bytes({"findings": findings, **tables}, most, for_reading=True)


def _drop_what_cannot_fit(tables: dict[str, pd.DataFrame]) -> None:
    """The workbook takes the smallest tables first, so one that is left out now stays out."""
    cells = 0
    for name in sorted(tables, key=lambda name: tables[name].size):
        if (cells := cells + tables[name].size) > _WORKBOOK_CELLS:
            tables[name] = _only_listed(tables[name])


def _only_listed(table: pd.DataFrame) -> pd.DataFrame:
    """The same shape, in no memory."""
    return pd.DataFrame(np.broadcast_to(np.int8(0), table.shape), copy=False)


def _on_clock(table: pd.DataFrame, zone: str | None) -> pd.DataFrame:
    """Excel's dates have no zone, so the heading names it."""
    zoned = {name: f"{name} ({clock_name(zone)})" for name in table.select_dtypes("datetimetz")}
    if table.size > _WORKBOOK_CELLS:
        return _only_listed(table)
    return local_table(table, zone).rename(columns=zoned)
