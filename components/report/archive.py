"""A report's tables as a zip archive and as a workbook."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

import numpy as np
import pandas as pd

from core.budget import work_bytes
from core.memory import return_free_memory
from core.output import result_files, safe_file_name, workbook_bytes, zip_bytes

from ..charts.clock import clock_name, local_table
from .content import Chapter

# Excel takes more, but writing it needs about 150 bytes a cell, which a small server lacks.
_WORKBOOK_CELLS = min(500_000, work_bytes() // 1500)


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


def report_workbook(chapters: Iterable[Chapter]) -> bytes:
    tables: dict[str, pd.DataFrame] = {}
    sentences = []
    for chapter in chapters:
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
    findings = pd.DataFrame(sentences, columns=["number", "data", "analysis", "kind", "text"])
    return workbook_bytes({"findings": findings, **tables}, _WORKBOOK_CELLS, for_reading=True)


def _on_clock(table: pd.DataFrame, zone: str | None) -> pd.DataFrame:
    """Excel's dates have no zone, so the heading names it."""
    zoned = {name: f"{name} ({clock_name(zone)})" for name in table.select_dtypes("datetimetz")}
    if table.size > _WORKBOOK_CELLS:
        # It is only listed, by its length.
        empty = np.broadcast_to(np.int8(0), table.shape)
        return pd.DataFrame(empty, copy=False)
    return local_table(table, zone).rename(columns=zoned)
