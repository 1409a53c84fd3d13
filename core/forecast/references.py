"""Reference forecasts and daylight for other analyses, and for notebooks."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import pandas as pd

from ..data import Dataset
from ..errors import InputError
from .daylight import is_solar, sun_is_up, zenith_column
from .defaults import resolve, without_strays
from .models import MODELS, OPERATORS
from .prepare import prepare
from .settings import Settings


def reference_forecasts(
    dataset: Dataset,
    column: str,
    horizon_steps: int,
    models: Sequence[str] = OPERATORS,
    test_from: str | None = None,
) -> pd.DataFrame:
    """Forecasts of a single site's `column`, one column per model, by target time.

    The index is the dataset's regular grid, less the middle of very long gaps. Rows are NaN where
    issued before the end of training, and where a model lacks an input. Irradiance is in W/m²;
    anything else keeps the column's unit. Nights are included: see `daylight_mask`.
    """
    dataset, _ = without_strays(dataset.one_site(None))
    wanted = Settings(column, horizons=(horizon_steps,), models=tuple(models), test_from=test_from)
    settings = resolve(dataset, replace(wanted, average_minutes=0, find_forecasts=False))
    series = prepare(dataset, settings).series
    forecasts = pd.DataFrame(
        {
            name: next(MODELS[name].forecast(series, settings.horizons, settings.seed))
            for name in models
        },
        index=series.times,
    )
    forecasts.iloc[: series.train_end - 1 + horizon_steps] = float("nan")
    return forecasts.iloc[:-horizon_steps]


def daylight_mask(dataset: Dataset, column: str) -> pd.Series | None:
    """True on the rows of a single site where the sun is up; None if `column` is not solar.

    Daylight is a zenith angle under 85°, from a zenith column or else the site. With neither,
    nights are found from the column itself. `attrs["note"]` says which, in a sentence.
    """
    dataset = dataset.one_site(None)
    values = dataset.series(column).set_axis(dataset.midpoints)
    if values.isna().all():
        raise InputError(f"Column {column!r} has no values. Choose another.")
    if not is_solar(dataset, dataset.column(column), values):
        return None
    name = zenith_column(dataset)
    angles = dataset.series(name, "zenith").to_numpy() if name else None
    up, note = sun_is_up(dataset, dataset.midpoints, angles, values)
    mask = pd.Series(up, dataset.frame.index, name="daylight")
    mask.attrs["note"] = note.replace("the training data", "the data")
    return mask
