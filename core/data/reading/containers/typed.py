"""Parquet files and data frames, whose columns already have types, as a `Table`."""

from __future__ import annotations

import json
import struct

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from ....errors import InputError
from ...limits import check_limit, check_shape
from ..table import Table, find_column, is_text, quoted, unique_names
from ..vocabulary import is_time_name

_POINT_BYTES = 21
_TEXT_FOLDING = 2


def read_parquet(content: bytes) -> Table:
    import pyarrow.parquet as parquet

    try:
        file = parquet.ParquetFile(pa.BufferReader(content))
        about, schema = file.metadata, file.schema_arrow
        check_shape(about.num_rows, about.num_columns)
        groups = [about.row_group(number) for number in range(about.num_row_groups)]
        # A list in one cell may hold any number of values.
        values = (g.column(n).num_values for g in groups for n in range(g.num_columns))
        check_limit("cells", sum(values))
        check_limit("unpacked_bytes", sum(group.total_byte_size for group in groups))
        # Names and geometries repeat on every row; as dictionaries they are held once.
        repeating = [f.name for f in schema if is_text(f) or _is_binary(f.type)]
        file = parquet.ParquetFile(pa.BufferReader(content), read_dictionary=repeating)
        stored = file.read(use_threads=False)
        stored.validate(full=True)
        check_limit("unpacked_bytes", sum(map(_unfolded_bytes, stored.columns)) // _TEXT_FOLDING)
        names = unique_names(stored.column_names)
        geo = (schema.metadata or {}).get(b"geo")
    except InputError:
        raise
    except (pa.ArrowException, OSError, ValueError, KeyError):
        raise InputError("The Parquet file is damaged or incomplete. Write it again.") from None
    table = Table({}, "GeoParquet" if geo else "Parquet")
    for name, column in zip(names, stored.columns, strict=True):
        if not name.startswith("__index_level_") or pa.types.is_temporal(column.type):
            _add(table, name, column, in_degrees=_in_degrees(geo, name))
    return table


def _unfolded_bytes(column: pa.ChunkedArray) -> int:
    if not pa.types.is_dictionary(column.type) or not pa.types.is_string(column.type.value_type):
        return 0
    lengths = (pc.binary_length(chunk.dictionary).take(chunk.indices) for chunk in column.chunks)
    return sum(pc.sum(each).as_py() or 0 for each in lengths)


def read_frame(frame: pd.DataFrame) -> Table:
    check_shape(*frame.shape)
    levels = [frame.index.get_level_values(n) for n in range(frame.index.nlevels)]
    levels = [level for level in levels if level.name is not None or level.dtype.kind not in "iu"]
    levels = [level for level in levels if level.name not in frame.columns]
    labels = [level.name or "time" for level in levels]
    labels += [" ".join(map(str, c)) if isinstance(c, tuple) else c for c in frame.columns]
    series = [*levels, *(frame.iloc[:, place] for place in range(frame.shape[1]))]
    table = Table({}, "data frame")
    for name, values in zip(unique_names(labels), series, strict=True):
        if isinstance(values.dtype, pd.PeriodDtype):
            values, table.facts.label = pd.PeriodIndex(values).to_timestamp(), "start"
        try:
            column = pa.array(values, from_pandas=True)
        except (pa.ArrowException, OverflowError):
            column = pa.array(values.astype("str"), from_pandas=True)
        _add(table, name, column if hasattr(column, "chunks") else pa.chunked_array([column]))
    return table


def _add(table: Table, name: str, column: pa.ChunkedArray, in_degrees: bool = True) -> None:
    kind = column.type.value_type if pa.types.is_dictionary(column.type) else column.type
    if isinstance(kind, pa.BaseExtensionType):
        kind = kind.storage_type
        column = pa.chunked_array([chunk.storage for chunk in column.chunks], kind)
    is_string = pa.types.is_string(kind) or pa.types.is_large_string(kind)
    if (
        (_is_binary(kind) or pa.types.is_struct(kind))
        and in_degrees
        and (points := _points(column)) is not None
    ):
        for axis, values in zip(("longitude", "latitude"), points, strict=True):
            if find_column(axis, table.columns) is None:
                table.columns[axis] = pa.chunked_array([values])
        table.notes.log.append(f"The points in {quoted(name)} give latitude and longitude.")
    elif pa.types.is_nested(kind) or _is_binary(kind) or pa.types.is_interval(kind):
        reason = "neither numbers, text nor points in degrees"
        table.notes.log.append(f"Column {quoted(name)} holds {reason}, and was left out.")
    elif is_string and not is_time_name(name):
        table.columns[name] = column
    elif is_string or pa.types.is_time(kind) or pa.types.is_string_view(kind):
        table.columns[name] = column.cast(pa.string())
    elif pa.types.is_date(kind):
        table.columns[name] = column.cast(pa.timestamp("us"), safe=False)
    elif pa.types.is_duration(kind):
        seconds = column.to_numpy() / np.timedelta64(1, "s")
        table.columns[name] = pa.chunked_array([seconds])
        table.facts.units[name] = "s"
    elif pa.types.is_timestamp(kind) or pa.types.is_float32(kind):
        table.columns[name] = column.cast(kind)
    else:
        table.columns[name] = column.cast(kind).cast(pa.float64(), safe=False)


def _is_binary(kind: pa.DataType) -> bool:
    return kind in (pa.binary(), pa.large_binary()) or pa.types.is_fixed_size_binary(kind)


def _in_degrees(geo: bytes | None, name: str) -> bool:
    try:
        system = json.loads(geo or b"")["columns"][name]["crs"]["type"]
    except (ValueError, KeyError, TypeError):
        return True
    return bool(system != "ProjectedCRS")


def _points(column: pa.ChunkedArray) -> np.ndarray | None:
    """Longitudes and latitudes of points in well-known binary or as x and y; None otherwise."""
    if pa.types.is_struct(column.type):
        if [(f.name, f.type) for f in column.type][:2] != [(n, pa.float64()) for n in "xy"]:
            return None
        return np.array([pc.struct_field(column, axis).to_numpy() for axis in "xy"])
    encoded = pc.dictionary_encode(column).combine_chunks()
    places = []
    for shape in encoded.dictionary.to_pylist():
        if shape is None or len(shape) < _POINT_BYTES:
            return None
        kind, east, north = struct.unpack_from("<Idd" if shape[0] else ">Idd", shape, 1)
        if kind not in (1, 1001, 0x80000001) or abs(east) > 360 or abs(north) > 90:
            return None
        places.append((east, north))
    rows = encoded.indices.cast(pa.int32()).fill_null(len(places)).to_numpy()
    return np.array([*places, (np.nan, np.nan)]).T[:, rows]
