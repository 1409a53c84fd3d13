"""A report's tables as a zip archive and as a workbook."""

from __future__ import annotations

from collections.abc import Sequence

import pandas as pd

from core.output import result_files, safe_file_name, workbook_bytes, zip_bytes

from .content import Chapter

# Excel takes more, but writing it needs about 150 bytes a cell, which a small server lacks.
_WORKBOOK_CELLS = 500_000


def report_zip(chapters: Sequence[Chapter]) -> bytes:
    """A folder per analysis, as its command writes it, inside one per dataset if there are more."""
    files = {}
    for number, chapter in enumerate(chapters, start=1):
        folder = f"{number}-{safe_file_name(chapter.title)}/" if len(chapters) > 1 else ""
        files[f"{folder}settings.toml"] = chapter.recipe.to_toml().encode()
        for section in chapter.sections:
            command = section.analysis.command
            own = result_files(command, section.result, chapter.dataset, chapter.recipe)
            files |= {f"{folder}{command}/{name}": content for name, content in own.items()}
    return zip_bytes(files)


def report_workbook(chapters: Sequence[Chapter]) -> bytes:
    tables: dict[str, pd.DataFrame] = {}
    sentences = []
    for number, chapter in enumerate(chapters, start=1):
        prefix = f"{number} " if len(chapters) > 1 else ""
        if chapter.dataset is not None and chapter.dataset.credit:
            sentences.append((number, chapter.title, "", "credit", chapter.dataset.credit))
        for section in chapter.sections:
            where = (number, chapter.title, section.analysis.title)
            sentences += [(*where, "finding", text) for text in section.result.findings]
            sentences += [(*where, "note", text) for text in section.notes]
            sentences.append((*where, "command", section.command_line))
            command = section.analysis.command
            tables |= {f"{prefix}{command} {name}": table for name, table in section.tables.items()}
    findings = pd.DataFrame(sentences, columns=["number", "data", "analysis", "kind", "text"])
    return workbook_bytes({"findings": findings, **tables}, _WORKBOOK_CELLS)
