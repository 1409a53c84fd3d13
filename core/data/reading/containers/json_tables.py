"""The table inside a JSON document: records, columns, or values by their stamps."""

from __future__ import annotations

import json
import re
from collections.abc import Iterator
from typing import Any

import pandas as pd

from ....errors import InputError
from ...limits import check_limit, check_shape
from ..table import Table
from .typed import read_frame

_OPENING = re.compile(rb'\s*(\{\s*"|\[\s*[\[{])')
_DEEPEST = 6
_MOST_REMARKS = 300
# Parsed into Python objects, JSON takes about this many times its size.
_GROWTH = 8


def is_json(content: bytes) -> bool:
    return bool(_OPENING.match(content[:2000]))


def parse_json(content: bytes) -> Any:
    """One document, or a list of those that stand one to a line."""
    check_limit("unpacked_bytes", _GROWTH * len(content))
    try:
        try:
            return json.loads(content)
        except json.JSONDecodeError as error:
            if error.msg != "Extra data":
                raise
            return [json.loads(line) for line in content.splitlines() if line.strip()]
    except (ValueError, RecursionError) as error:
        cause = str(error) if isinstance(error, ValueError) else "it is nested too deeply"
        raise InputError(
            f"The JSON is damaged or incomplete: {cause}. Download it again."
        ) from None


def find_table(document: Any) -> Table:
    """The largest table in a document. The plain values around it become its preamble."""
    found = max(_candidates(document, 0), key=_count_numbers, default=None)
    if found is None:
        said = "; ".join(" ".join(row) for row in list(remarks(document))[:3])
        raise InputError(
            f"The JSON holds no table{f' ({said[:200]})' if said else ''}. Give a list of records, "
            "or a list of values for each column."
        )
    table = as_table(found)
    table.above = list(remarks(document))[:_MOST_REMARKS]
    return table


def _count_numbers(frame: pd.DataFrame) -> int:
    """About how many cells hold digits, which tells data from a list of their descriptions."""
    first = frame.iloc[0].astype(str).str.contains(r"\d", na=False)
    return int(len(frame) * first.sum())


def as_table(frame: pd.DataFrame) -> Table:
    table = read_frame(frame)
    table.format = "JSON"
    return table


def remarks(node: Any, depth: int = 0) -> Iterator[list[str]]:
    """Keys with plain values, as rows such as ["latitude:", "48.2"]."""
    if isinstance(node, dict) and len(node) <= _MOST_REMARKS and depth < _DEEPEST:
        for key, value in node.items():
            if isinstance(value, str | int | float) and not key[:1].isdigit():
                yield [f"{key}:", str(value)[:300]]
            else:
                yield from remarks(value, depth + 1)


def _candidates(node: Any, depth: int) -> Iterator[pd.DataFrame]:
    if depth > _DEEPEST or not isinstance(node, dict | list) or not node:
        return
    if (frame := _from_list(node) if isinstance(node, list) else _from_dict(node)) is not None:
        yield frame
        if len(frame) > 20:
            return
    for child in node.values() if isinstance(node, dict) else node[:20]:
        yield from _candidates(child, depth + 1)


def _from_list(rows: list[Any]) -> pd.DataFrame | None:
    if len(rows) > 1 and all(isinstance(row, dict) for row in rows):
        flat = [dict(_flattened(row, "", 0)) for row in rows]
        check_shape(len(flat), len(set().union(*flat)))
        return pd.DataFrame(flat)
    if len(rows) > 1 and all(
        isinstance(row, list) and len(row) == len(rows[0]) > 1 for row in rows
    ):
        named = all(isinstance(cell, str) and not cell[:1].isdigit() for cell in rows[0])
        names = rows[0] if named else ["time", *(f"column {n}" for n in range(2, len(rows[0]) + 1))]
        return pd.DataFrame(rows[named:], columns=names)
    return None


def _flattened(row: dict[str, Any], prefix: str, depth: int) -> Iterator[tuple[str, Any]]:
    for key, value in row.items():
        if isinstance(value, dict) and depth < _DEEPEST and len(value) < 100:
            yield from _flattened(value, f"{prefix}{key} ", depth + 1)
        elif not isinstance(value, list | dict):
            yield prefix + key, value


def _from_dict(node: dict[str, Any]) -> pd.DataFrame | None:
    names, rows = node.get("columns"), node.get("data", node.get("values"))
    if isinstance(names, list) and isinstance(rows, list) and rows:
        if not all(isinstance(row, list) and len(row) == len(names) for row in rows):
            return None
        frame = pd.DataFrame(rows, columns=list(map(str, names)))
        index = node.get("index")
        return (
            _stamped(frame, index) if isinstance(index, list) and len(index) == len(rows) else frame
        )
    lists = {k: v for k, v in node.items() if isinstance(v, list) and len(v) > 1 and _is_plain(v)}
    longest = max(map(len, lists.values()), default=0)
    if len(columns := {k: v for k, v in lists.items() if len(v) == longest}) > 1:
        return pd.DataFrame(columns)
    if _is_by_row(node):
        records = [v if isinstance(v, dict) else {"value": v} for v in node.values()]
        frame = _from_list(records)
        return None if frame is None else _stamped(frame, list(node))
    by_row = {k: v for k, v in node.items() if _is_by_row(v) and _is_plain(list(v.values()))}
    if not by_row:
        return None
    check_shape(len(set().union(*by_row.values())), len(by_row))
    frame = pd.DataFrame(by_row)
    return _stamped(frame.reset_index(drop=True), list(frame.index))


def _is_plain(values: list[Any]) -> bool:
    return not any(isinstance(value, list | dict) for value in values)


def _is_by_row(node: Any) -> bool:
    return isinstance(node, dict) and len(node) > 1 and all(key[:1].isdigit() for key in node)


def _stamped(frame: pd.DataFrame, keys: list[Any]) -> pd.DataFrame:
    """Keys that are not just row numbers are the stamps."""
    if str(keys[0]) != "0":
        frame.insert(0, "time", list(map(str, keys)), allow_duplicates=True)
    return frame
