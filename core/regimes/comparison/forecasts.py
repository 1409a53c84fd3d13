"""The observed output and its forecasts, on the hours that all of them cover."""

from __future__ import annotations

from dataclasses import dataclass, field, replace

import pandas as pd

from ...data import Dataset, describe_duration
from ...errors import InputError
from ...forecast import MODELS, daylight_mask, own_forecasts, reference_forecasts
from ...stability.hourly import HOUR, HourlyClock, every_hour, own_step
from ...wording import amount
from ..columns import forecasts_of
from ..settings import Settings

_WATTS = {"W": 1.0, "kW": 1e3, "MW": 1e6, "GW": 1e9}
_RELATED = 0.3


@dataclass(frozen=True, eq=False)
class Forecasts:
    """One row per scored hour. `persistence` is the baseline of skill, and may have gaps.

    `unrelated` says of each forecast that hardly resembles the output that this is so.
    """

    observed: pd.Series
    predicted: pd.DataFrame
    persistence: pd.Series
    titles: dict[str, str]
    unit: str
    capacity: float
    notes: list[str]
    warnings: list[str]
    unrelated: dict[str, str] = field(default_factory=dict)

    @property
    def errors(self) -> pd.DataFrame:
        """Absolute errors, one column per model."""
        return self.predicted.sub(self.observed, axis=0).abs()


def gather_forecasts(
    stations: dict[str, Dataset], settings: Settings, clock: HourlyClock, labelled: pd.Index
) -> Forecasts:
    """The user's forecasts, the references, or both, on the `labelled` hours they all cover."""
    column = str(settings.observed)
    notes: list[str] = []
    warnings: list[str] = []
    hourly = _hourly_dataset(stations, settings, clock, notes, warnings)
    observed = hourly.frame[column]
    predicted = hourly.frame[list(settings.forecast)]
    titles = {name: name for name in settings.forecast}
    persistence = observed.shift(settings.lead_h)
    if settings.add_references or not settings.forecast:
        references = _references(hourly, settings, notes)
        persistence = references["persistence"]
        for name in references:
            key = f"{name}_reference" if name in titles else name
            predicted = predicted.assign(**{key: references[name]})
            titles[key] = MODELS[name].title

    if not settings.forecast and (unused := forecasts_of(next(iter(stations.values())), column)):
        warnings.append(
            f"Only references are scored. To score {unused[0]}, choose it as a forecast "
            "(--forecast)."
        )

    usable = observed.notna() & observed.index.isin(labelled) & _daylight(hourly, settings, notes)
    scored = usable & predicted.notna().all(axis=1)
    if not scored.any():
        raise InputError(
            f"No hour has weather, a value of {column!r} and every forecast at once. Check that "
            "the files cover the same period, or leave a forecast out."
        )
    times = observed.index[scored]
    notes.append(
        f"Every forecast is scored on the same {len(times):,} hours, from {times[0]:%Y-%m-%d} to "
        f"{times[-1]:%Y-%m-%d}, out of {usable.sum():,} with a regime and an observation. "
        f"Skill is measured against persistence over {settings.lead_h} h."
    )
    unit = hourly.unit(column)
    capacity = settings.capacity or float(observed.abs().max())
    if settings.capacity is None and settings.limit_pct:
        notes.append(f"Capacity is taken as the highest hourly output, {amount(capacity, unit)}.")
    observed, predicted = observed[scored], predicted[scored]
    own = predicted[list(settings.forecast)]
    unrelated = _unrelated(observed, own, column)
    warnings += [*_doubts(observed, own, settings), *unrelated.values()]
    return Forecasts(
        observed, predicted, persistence[scored], titles, unit, capacity, notes, warnings, unrelated
    )


def _hourly_dataset(
    stations: dict[str, Dataset],
    settings: Settings,
    clock: HourlyClock,
    notes: list[str],
    warnings: list[str],
) -> Dataset:
    column = str(settings.observed)
    reporting = [each for each in stations.values() if each.series(column).notna().any()]
    if not reporting:
        raise InputError(f"Column {column!r} has no values. Choose another (--observed).")
    reporting = [_at_one_lead(each, settings, notes) for each in reporting]
    first = reporting[0]
    quantity = "ghi" if first.quantities.get(column) == "ghi" else None
    unit = first.unit(column, quantity)
    columns = {}
    for name in dict.fromkeys([column, *settings.forecast]):
        if all(each.series(name).isna().all() for each in reporting):
            raise InputError(f"The forecast {name!r} has no values. Leave it out (--forecast).")
        if (step := own_step(first.series(name))) > HOUR:
            warnings.append(
                f"{name} has a value every {describe_duration(step)}. Each is taken to stand "
                "for one hour, and the hours between are not scored."
            )
        means = pd.DataFrame(
            dict(enumerate(clock.mean(each.series(name, quantity)) for each in reporting))
        )
        factor = _unit_factor(name, first.unit(name, quantity), unit, notes, warnings)
        columns[name] = factor * means.mean(axis=1, skipna=False)
    single = len(reporting) == 1
    if single:
        columns |= {name: clock.mean(first.series(name)) for name in first.find("zenith")[:1]}
    else:
        notes.append(f"Output is the mean over {len(reporting)} stations, when all of them report.")
    averaged = first.label == "instant" and own_step(first.series(column)) < HOUR
    return replace(
        first,
        frame=every_hour(pd.DataFrame(columns)),
        step=HOUR,
        label="start" if averaged else first.label,
        site=first.site if single else None,
        units={column: unit} if unit else {},
    )


def _at_one_lead(station: Dataset, settings: Settings, notes: list[str]) -> Dataset:
    """Of a forecast with many issues, the frame holds the latest, which would flatter it."""
    column = str(settings.observed)
    for name in (name for name in settings.forecast if name in station.issues):
        (values,) = own_forecasts(station, column, [name]).values()
        units = {key: unit for key, unit in station.units.items() if key != name}
        units |= {name: station.units[column]} if column in station.units else {}
        station = replace(station, frame=station.frame.assign(**{name: values}), units=units)
        notes += filter(None, [values.attrs.get("note")])
    return station


def _unit_factor(name: str, own: str, wanted: str, notes: list[str], warnings: list[str]) -> float:
    if not own or not wanted or own == wanted:
        return 1.0
    if own in _WATTS and wanted in _WATTS:
        notes.append(f"{name} is converted from {own} to {wanted}.")
        return _WATTS[own] / _WATTS[wanted]
    warnings.append(f"{name} is in {own} but the output is in {wanted}. It is scored as it stands.")
    return 1.0


def _references(hourly: Dataset, settings: Settings, notes: list[str]) -> pd.DataFrame:
    references = reference_forecasts(
        hourly, str(settings.observed), settings.lead_h, test_from=settings.test_from
    ).reindex(hourly.frame.index)
    notes.append(
        f"The references look {settings.lead_h} h ahead, are fitted on the earlier hours and "
        "scored on the later ones. They know no weather forecast."
    )
    seen: dict[bytes, str] = {}
    for name in list(references):
        twin = seen.setdefault(references[name].dropna().round(6).to_numpy().tobytes(), name)
        if twin != name:
            notes.append(f"The reference {name} equals {twin} here, and is left out.")
    return references[list(seen.values())]


def _daylight(hourly: Dataset, settings: Settings, notes: list[str]) -> pd.Series | bool:
    column = str(settings.observed)
    if settings.hours == "all":
        return True
    if settings.hours == "daylight":
        hourly = replace(hourly, quantities={**hourly.quantities, column: "ghi"})
    mask = daylight_mask(hourly, column)
    if mask is None:
        return True
    notes.append(mask.attrs["note"])
    return mask


def _doubts(observed: pd.Series, own: pd.DataFrame, settings: Settings) -> list[str]:
    doubts = []
    in_index = settings.observed in (*settings.weather_columns.values(), *settings.signs)
    if not settings.labels_at_issue and (
        in_index or settings.add_references or not settings.forecast
    ):
        doubts.append(
            "The change that makes an hour unstable is also what these forecasts miss, so larger "
            "errors in unstable hours are partly true by construction. For a fair test, label "
            "each forecast by the weather at its issue (--label-at issue)."
        )
    return doubts + [
        f"{name} equals the observed output. Check that it is a forecast."
        for name, values in own.items()
        if (values == observed).all()
    ]


def _unrelated(observed: pd.Series, own: pd.DataFrame, column: str) -> dict[str, str]:
    found = {}
    for name, values in own.items():
        varies = values.nunique() > 1 and observed.nunique() > 1
        smaller, larger = sorted([values.abs().mean(), observed.abs().mean()])
        if larger > 2 * smaller or (varies and values.corr(observed) < _RELATED):
            found[name] = (
                f"{name} hardly resembles {column}. Check that it forecasts that column, in the "
                "same unit, and is stamped at the time it is for."
            )
    return found
