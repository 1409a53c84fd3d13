"""Point series in NetCDF. Each point of a grid is a site, and each level a column of its own."""

from __future__ import annotations

import io
import math
import warnings
from typing import Any

import numpy as np
import pandas as pd

from ....errors import InputError
from ...limits import check_shape
from ...options import ReadOptions
from ...unit_names import canonical_unit
from ..table import Notes, Table, quoted
from .typed import read_frame

_AXES = {"lat": "latitude", "lon": "longitude", "XLAT": "latitude", "XLONG": "longitude"}
_LEVELS = ("height", "level", "z", "altitude", "range", "heights", "lev", "pressure_level")


def is_netcdf(content: bytes) -> bool:
    return content.startswith((b"CDF\x01", b"CDF\x02", b"\x89HDF\r\n"))


def read_netcdf(content: bytes, options: ReadOptions, notes: Notes) -> Table:
    import xarray

    engine = "scipy" if content.startswith(b"CDF") else "h5netcdf"
    try:
        with warnings.catch_warnings(action="ignore"):
            opened = xarray.open_dataset(
                io.BytesIO(content),
                engine=engine,
                decode_timedelta=False,
                create_default_indexes=False,
            )
            with opened as data:
                return _table(data, options, notes)
    except InputError:
        raise
    except Exception:  # Each backend has errors of its own.
        raise InputError(
            "The NetCDF file is damaged, or is HDF5 of another kind. Write it again, or as CSV."
        ) from None


def _table(data: Any, options: ReadOptions, notes: Notes) -> Table:
    data = data.rename({old: new for old, new in _AXES.items() if old in data and new not in data})
    timed = [
        name for name, each in data.variables.items() if each.dtype.kind == "M" and each.ndim == 1
    ]
    if not timed:
        raise InputError(
            "The NetCDF file has no time axis on the usual calendar. Give one that has."
        )
    time = max(timed, key=lambda name: data[name].size)
    axis = data[time].dims[0]
    data = data.set_coords([time, *(name for name in ("latitude", "longitude") if name in data)])
    series = [
        n for n, each in data.data_vars.items() if axis in each.dims and each.dtype.kind in "fiu"
    ]
    if not series:
        raise InputError("No variable of the NetCDF file runs along its time axis.")
    data = _nearest(data[series], axis, options, notes)
    if "expver" in data.dims:  # ERA5 keeps its latest months apart from the final ones.
        data = data.max("expver", keep_attrs=True)
    place = {
        dim for name in ("latitude", "longitude") if name in data.coords for dim in data[name].dims
    }
    columns = _columns(
        data, {axis, *place} | {d for d in data.dims if "station" in d or "site" in d}, notes
    )
    dims = list(dict.fromkeys([axis, *(dim for each in columns.values() for dim in each.dims)]))
    sizes = {dim: data.sizes[dim] for dim in dims}
    check_shape(math.prod(sizes.values()), len(columns) + 3)
    # ERA5's short names are known by the name that its newer files give the time.
    is_ecmwf = any(word in str(data.attrs).lower() for word in ("ecmwf", "grib_to_netcdf"))
    keys = {"valid_time" if is_ecmwf else "time": data[time]}
    keys |= {
        n: data[n] for n in ("latitude", "longitude", *dims[1:]) if n in data.coords or n in dims
    }
    cells = {
        name: each.variable.set_dims(sizes).transpose(*dims).values.ravel()
        for name, each in (keys | columns).items()
        if set(each.dims) <= set(dims)
    }
    for name in {"latitude", "longitude"} & set(cells):
        cells[name] = cells[name].astype(float).round(4)
    table = read_frame(pd.DataFrame(cells, copy=False))
    table.format, table.notes, table.facts.zone = "NetCDF", notes, "UTC"
    for name, each in columns.items():
        table.facts.explain(
            name, str(each.attrs.get("long_name") or each.attrs.get("standard_name", ""))
        )
        if unit := canonical_unit(str(each.attrs.get("units", ""))):
            table.facts.units[name] = unit
    return table


def _nearest(data: Any, axis: str, options: ReadOptions, notes: Notes) -> Any:
    if (
        options.lat is None
        or options.lon is None
        or not {"latitude", "longitude"} <= set(data.coords)
    ):
        return data
    check_shape(data["latitude"].size, 1)
    check_shape(
        math.prod(data.sizes[d] for d in {*data["latitude"].dims, *data["longitude"].dims}), 1
    )
    east = ((data["longitude"] - options.lon + 180) % 360 - 180) * np.cos(np.radians(options.lat))
    apart = np.hypot(data["latitude"] - options.lat, east)
    if apart.size == 1 or axis in apart.dims:
        return data
    data = data.isel(apart.argmin(...))
    point = f"{float(data['latitude']):g}, {float(data['longitude']):g}"
    distance = 111.2 * float(apart.min())
    said = f"Of {apart.size:,} points, the nearest was read: {point}, {distance:,.0f} km away."
    (notes.doubt if distance > 100 else notes.log.append)(said)
    return data


def _columns(data: Any, row_dims: set[str], notes: Notes) -> dict[str, Any]:
    columns = {}
    for name, variable in data.data_vars.items():
        extra = [dim for dim in variable.dims if dim not in row_dims]
        variable = variable.isel(
            {dim: 0 for dim in extra if variable.sizes[dim] == 1 and dim not in _LEVELS}
        )
        extra = [dim for dim in extra if dim in variable.dims]
        if not extra:
            columns[name] = variable
        elif len(extra) == 1:
            check_shape(1, len(columns) + variable.sizes[extra[0]])
            levels = variable[extra[0]]
            unit = levels.attrs.get("units", "m" if extra[0] in ("height", "z") else "")
            for place, level in enumerate(levels.values):
                label = f"{level:g}" if levels.dtype.kind in "fiu" else level
                columns[f"{name} {label}{unit}"] = variable.isel({extra[0]: place})
        else:
            notes.log.append(f"{quoted(name)} has too many dimensions, and was left out.")
    return columns
