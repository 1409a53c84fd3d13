"""The quality rules and the clock check: known faults, false alarms, and speed."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from benchmarks.measure import Row, best_seconds, field_file, print_rows
from core.data import Dataset, ReadOptions, Site, read
from core.data.quality import assess, check_clock, screen
from core.samples import load_sample
from core.solar import cos_zenith

_FIELD_SITES = {
    "golden_ghi_1min": (39.742, -105.179, "instant", "America/Denver"),
    "lyngby_ghi_1min": (55.79064, 12.52505, "instant", "Europe/Copenhagen"),
    "condat_ghi_1min_faulty": (45.1248, 1.2324, "instant", "Europe/Paris"),
    "de_bilt_ghi_cloud_hourly": (52.1, 5.18, "end", "Europe/Amsterdam"),
    "germany_weather_generation_hourly": (51.0, 10.4, "start", "Europe/Berlin"),
}
_SAMPLE_ZONES = {
    "graz": "Europe/Vienna",
    "golden_pv": "America/Denver",
    "greensboro": "America/New_York",
}


def rows() -> Iterator[Row]:
    records = {key: (load_sample(key), zone) for key, zone in _SAMPLE_ZONES.items()}
    for name, (lat, lon, label, zone) in _FIELD_SITES.items():
        if path := field_file(f"{name}.parquet"):
            records[name] = (read(path, ReadOptions(lat=lat, lon=lon, label=label)), zone)
    graz = records["graz"][0]
    share = _flagged_daylight(graz, "2017-01-03", "2017-01-06")
    yield Row("Graz, 3-6 January: daylight flagged", f"{share:.1%}", "", "found", share > 0.5)
    yield Row("Graz, the rest: daylight flagged", f"{_flagged_daylight(graz, '2017-01-07'):.2%}")
    if "lyngby_ghi_1min" in records:
        condat = records["condat_ghi_1min_faulty"][0]
        for fault, first, last in (("stuck", "10-05", "10-07"), ("dead", "10-08", "11-26")):
            share = _flagged_daylight(condat, f"2020-{first}", f"2020-{last}")
            yield Row(
                f"Condat, {fault}: daylight flagged", f"{share:.1%}", "", "found", share > 0.5
            )
        share = _flagged_daylight(records["lyngby_ghi_1min"][0])
        yield Row("Lyngby: daylight flagged", f"{share:.2%}", "", "under 1%", share < 0.01)
    basis = "samples and field data" if len(records) > len(_SAMPLE_ZONES) else "samples only"
    yield from _clock_rows(list(records.values()), f"{len(records)} records, {basis}")
    yield from _speed_rows(graz)


def _flagged_daylight(dataset: Dataset, first: str | None = None, last: str | None = None) -> float:
    assert dataset.site is not None
    flagged = pd.Series(False, dataset.frame.index)
    flagged.iloc[assess(dataset).rows("ghi")] = True
    counted = (cos_zenith(flagged.index, dataset.site) > 0) & dataset.frame["ghi"].notna()
    return float(flagged[counted].loc[first:last].mean())


def _clock_rows(records: list[tuple[Dataset, str]], basis: str) -> Iterator[Row]:
    outcomes: dict[str, list[tuple[bool, ...]]] = {}
    for dataset, zone in records:
        for mistake, wrong, undo in _mistakes(dataset, zone):
            (check,) = check_clock(wrong)
            right = [undo.items() <= _described(fix.changes).items() for fix in check.fixes]
            found = (check.verdict == "wrong", any(right), any(right[:1]))
            outcomes.setdefault(mistake, []).append(found)
    for mistake, results in outcomes.items():
        noticed, offered, first = np.sum(results, axis=0)
        told = f"{noticed} of {len(results)} noticed; fix offered {offered}, first {first}"
        yield Row(f"Clock, {mistake} ({basis})", told)
    for days in (3, 30, 365):
        verdicts = [v for dataset, _ in records for v in _verdicts_on_pieces(dataset, days)]
        alarms = f"{verdicts.count('wrong')} of {len(verdicts) - verdicts.count('unchecked'):,}"
        yield Row(f"Clock, false alarms on {days}-day pieces ({basis})", alarms)


def _described(changes: Mapping[str, Any]) -> dict[str, object]:
    """A fix, with any zone that has summer time reduced to its offset in January."""
    described = dict(changes)
    if zone := described.get("timezone"):
        described["winter"] = pd.Timestamp("2021-01-15", tz=zone).utcoffset()
        described["summer_time"] = "/" in zone
    return described


def _mistakes(dataset: Dataset, zone: str) -> Iterator[tuple[str, Dataset, dict[str, object]]]:
    assert dataset.site is not None
    winter = pd.Timestamp("2021-01-15", tz=zone).utcoffset()
    standard = f"Etc/GMT{-int(winter.total_seconds() // 3_600):+d}"
    fixed = {"winter": winter, "summer_time": False}
    yield "standard time read as UTC", _misread(dataset, standard, "UTC"), fixed
    yield "UTC read as standard time", _misread(dataset, "UTC", standard), {"timezone": "UTC"}
    yield "summer time missed", _misread(dataset, zone, standard), fixed | {"summer_time": True}
    yield "summer time wrongly applied", _misread(dataset, standard, zone), fixed
    mirrored = replace(dataset, site=Site(dataset.site.latitude, -dataset.site.longitude))
    yield "longitude's sign", mirrored, {"lon": dataset.site.longitude}
    if dataset.label != "instant":
        opposite = replace(dataset, label="start" if dataset.label == "end" else "end")
        yield "start and end swapped, hourly", opposite, {"label": dataset.label}
        unlabelled = replace(dataset, label="instant")
        yield "hourly means read as instants", unlabelled, {"label": dataset.label}


def _misread(dataset: Dataset, written_in: str, read_as: str) -> Dataset:
    wall = dataset.frame.index.tz_convert(written_in).tz_localize(None)
    times = wall.tz_localize(read_as, ambiguous="NaT", nonexistent="NaT").tz_convert("UTC")
    frame = dataset.frame.set_axis(times)[times.notna() & ~times.duplicated()].sort_index()
    report = replace(dataset.report, timezone_basis="given")
    return replace(dataset, frame=frame, timezone=read_as, report=report)


def _verdicts_on_pieces(dataset: Dataset, days: int) -> Iterator[str]:
    for _, piece in dataset.frame.groupby(pd.Grouper(freq=f"{days}D")):
        if len(piece) > 1:
            yield check_clock(replace(dataset, frame=piece))[0].verdict


def _speed_rows(graz: Dataset) -> Iterator[Row]:
    seconds = best_seconds(lambda: screen(graz))
    yield Row("Screening a year of 1-minute irradiance", f"{seconds:.2f} s")
    frame = pd.DataFrame({f"sensor {n}": graz.frame["ghi"] + n / 10 for n in range(50)})
    wide = replace(graz, frame=frame, quantities=dict.fromkeys(frame, "ghi"), units={})
    yield Row("The same with 50 columns", f"{best_seconds(lambda: screen(wide), 1):.1f} s")


if __name__ == "__main__":
    print_rows(rows())
