"""Sky conditions: speed against pvlib and pandas, and the accuracy of all three analyses."""

from __future__ import annotations

import contextlib
import io
import tempfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd

from core import sky, solar
from core.cli import main
from core.data import Dataset, ReadOptions, Site, read
from core.output import csv_bytes
from core.samples import load_sample
from core.sky import day_ahead, synthetic
from core.stats import rmse

from . import sky_plant
from .measure import Row, best_seconds, field_file, in_fresh_process, peak_mb, print_rows

_FIELD = {
    "Golden": ("golden_ghi_1min", ReadOptions(lat=39.742, lon=-105.179, label="instant")),
    "Lyngby": ("lyngby_ghi_1min", ReadOptions(lat=55.79064, lon=12.52505, label="instant")),
    "De Bilt": ("de_bilt_ghi_cloud_hourly", ReadOptions(lat=52.1, lon=5.18, label="end")),
}
_MEASURES = ["k_d", "pop_k_d"]
# Days, mean K_D, mean POP, share inside the nonagon and mean POP of class 1, by pvlib's SPA.
_REFERENCES = {
    "Golden": (91, 0.567, 0.833, 0.978, 0.949),
    "Graz": (335, 0.461, 0.846, 0.910, 0.939),
}


def rows() -> Iterator[Row]:
    graz = load_sample("graz")
    yield from _speed(graz)
    yield _reference("Graz", graz)
    if golden := _field("Golden"):
        yield _reference("Golden", golden)
    yield from _synthetic("Graz", graz)
    if lyngby := _field("Lyngby"):
        yield from _synthetic("Lyngby", lyngby)
        yield _unseen_year(lyngby)
    yield from _day_ahead("Greensboro sample, modelled", load_sample("greensboro"), judged=False)
    if de_bilt := _field("De Bilt"):
        yield from _day_ahead("De Bilt, 3 years fitted and 2 tested", de_bilt, judged=True)
    yield from sky_plant.rows()


def _field(place: str) -> Dataset | None:
    name, options = _FIELD[place]
    path = field_file(f"{name}.parquet")
    return read(path, options) if path else None


def _pvlib_and_group_by(ghi: pd.Series, site: Site, method: str) -> pd.DataFrame:
    """The daily table as a notebook would make it."""
    import pvlib  # Not at the top, where it would count towards the command's memory.

    sun = getattr(pvlib.solarposition, method)(ghi.index, site.latitude, site.longitude)
    normal = pvlib.irradiance.get_extra_radiation(ghi.index, solar_constant=1361)
    solar_clock = ghi.index + pd.Timedelta(hours=site.longitude / 15)
    frame = pd.DataFrame(
        {"ghi": ghi.clip(lower=0), "eti": normal * np.cos(np.radians(sun["zenith"]))}
    )
    frame = frame.assign(date=solar_clock.floor("D")).query("eti > 0").dropna()
    change = (frame["ghi"] / frame["eti"]).round(1).groupby(frame["date"]).diff()
    days = frame.assign(steady=(change == 0).astype(float).where(change.notna())).groupby("date")
    return pd.DataFrame(
        {"k_d": days["ghi"].sum() / days["eti"].sum(), "pop": days["steady"].mean()}
    )


def _speed(graz: Dataset) -> Iterator[Row]:
    import pvlib

    site, ghi = graz.require_sun(), graz.series("ghi")
    ours = best_seconds(lambda: sky.analyse(graz).tables["daily"], 5)
    peer, exact = (
        best_seconds(partial(_pvlib_and_group_by, ghi, site, method), 2)
        for method in ("ephemeris", "spa_python")
    )
    yield Row(
        "Sky: a year of 1-minute GHI to the daily table (Graz)",
        f"{ours:.3f} s ({peer / ours:.0f} times faster; {exact / ours:.0f} times SPA)",
        f"{peer:.2f} s, pvlib's ephemeris and a pandas group-by; {exact:.2f} s with its SPA",
        "20 times faster than SPA",
        exact / ours >= 20,
    )
    spa = pvlib.solarposition.spa_python(ghi.index, site.latitude, site.longitude)["zenith"]
    error = float(np.abs(solar.zenith(ghi.index, site) - spa).max())
    quick = pvlib.solarposition.ephemeris(ghi.index, site.latitude, site.longitude)["zenith"]
    yield Row(
        "Sky: largest zenith error in that year, against SPA",
        f"{error:.4f}°",
        f"{np.abs(quick - spa).max():.4f}°, pvlib's ephemeris",
        "0.02°",
        error <= 0.02,
    )
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder) / "ten.csv"
        years = [graz.frame.shift(365 * year + year // 4, freq="D") for year in range(10)]
        file.write_bytes(csv_bytes(pd.concat(years).reset_index()))
        peak = in_fresh_process(_peak_of_command, file)
    measure = "Sky: peak memory, the command on a CSV of ten 1-minute years (Graz repeated)"
    yield Row(measure, f"{peak:.0f} MB", "", "600 MB", peak < 600)


def _peak_of_command(file: Path) -> float:
    with contextlib.redirect_stdout(io.StringIO()):
        if main(["sky", str(file), "--lat=47.05", "--lon=15.44", f"--out={file.parent}"]):
            raise RuntimeError("heliovane sky failed")
    return peak_mb()


def _reference(place: str, data: Dataset) -> Row:
    daily = sky.analyse(data, sky.Settings(drop_suspect=False)).tables["daily"]
    expected = _REFERENCES[place]
    means = daily[["k_d", "pop_k_d", "inside_nonagon"]].mean()
    ours = (len(daily), *means, daily.query("sky_class == 1")["pop_k_d"].mean())
    allowed = (2, 0.003, 0.003, 2 / len(daily), 0.003)
    layout = "{}, {:.3f}, {:.3f}, {:.1%}, {:.3f}"
    return Row(
        f"Sky, {place}: days, mean K_D, mean POP, inside the nonagon, POP of class 1",
        layout.format(*ours),
        layout.format(*expected) + " with SPA",
        "0.003, and 2 days",
        bool((np.abs(np.subtract(ours, expected)) <= allowed).all()),
    )


def _synthetic(place: str, data: Dataset) -> Iterator[Row]:
    result = synthetic.analyse(data)
    table, daily = (
        result.tables["comparison"].set_index(["method", "measure"]),
        result.details.daily,
    )
    resampled = _distance(_resampled(daily, daily), daily)
    worst = table.abs().groupby("method").max()
    for column, words, unit, limit in (
        ("class_total_variation_pct", "total variation of class shares", " points", 5),
        ("mean_difference_pct", "larger error of the annual means", "%", 2),
        ("over_pct", "larger OVER", "%", 1),
    ):
        joint, independent = worst.loc[["joint", "independent"], column]
        yield Row(
            f"Synthetic years, {place}: {words}",
            f"{joint:.1f}{unit}",
            f"{independent:.1f}{unit}, independent"
            + (f"; {resampled:.1f}, resampling the days" if unit == " points" else ""),
            f"{limit}{unit}",
            bool(joint < limit),
        )


def _resampled(learned: pd.DataFrame, wanted: pd.DataFrame) -> pd.DataFrame:
    """For each wanted month, 100 times its days, drawn from the month nearest in its two means."""
    months = [days for _, days in learned.groupby(learned["date"].dt.to_period("M"))]
    means = np.array([days[_MEASURES].mean() for days in months])
    return pd.concat(
        months[((means - days[_MEASURES].mean().to_numpy()) ** 2).sum(axis=1).argmin()].sample(
            100 * len(days), replace=True, random_state=0
        )
        for _, days in wanted.groupby(wanted["date"].dt.to_period("M"))
    )


def _distance(drawn: pd.DataFrame, observed: pd.DataFrame) -> float:
    ours, theirs = (
        pd.Series(sky.sky_class(each["k_d"], each["pop_k_d"])).value_counts(normalize=True)
        for each in (drawn, observed)
    )
    return 50 * ours.sub(theirs, fill_value=0).abs().sum()


def _unseen_year(lyngby: Dataset) -> Row:
    daily = sky.analyse(lyngby).tables["daily"]
    first, second = (daily[daily["date"].dt.year == year] for year in (2016, 2017))
    means = second.groupby(second["date"].dt.month)[["k_d", "pop_k_d"]].mean()

    def distance(method: str) -> float:
        years = synthetic.generate_years(first, means["k_d"], means["pop_k_d"], 100, method)
        return _distance(years, second)

    return Row(
        "Synthetic years, Lyngby 2017 from its monthly means and the days of 2016: total variation",
        f"{distance('joint'):.1f} points",
        f"{distance('independent'):.1f} points, independent; "
        f"{_distance(_resampled(first, second), second):.1f}, resampling the nearest month",
    )


def _regressions(daily: pd.DataFrame) -> dict[str, float]:
    """The test days' RMSE of two regressions fitted on the same earlier days."""
    from sklearn.ensemble import HistGradientBoostingRegressor

    turn = 2 * np.pi * daily["date"].dt.day_of_year / 365.25
    inputs = np.c_[daily["cover"], daily["pop_cover"], np.cos(turn), np.sin(turn)]
    k_d, tested = daily["k_d"].to_numpy(), daily["tested"].to_numpy()
    cubic = np.polynomial.Polynomial.fit(inputs[~tested, 0], k_d[~tested], 3)
    trees = HistGradientBoostingRegressor(max_depth=3, learning_rate=0.05, random_state=0)
    estimates = {
        "a cubic in cover": cubic(inputs[tested, 0]),
        "boosted trees with the season": trees.fit(inputs[~tested], k_d[~tested]).predict(
            inputs[tested]
        ),
    }
    return {name: rmse(each, k_d[tested]) for name, each in estimates.items()}


def _day_ahead(place: str, data: Dataset, judged: bool) -> Iterator[Row]:
    tables = day_ahead.analyse(data).tables
    scores = tables["scores"].query("level == 'all'").set_index("method")
    peers = "; ".join(
        f"{error:.4f}, {name}" for name, error in _regressions(tables["daily"]).items()
    )
    fitted, published = scores.loc["fitted"], scores.loc[list(day_ahead.PUBLISHED_METHODS)]
    yield Row(
        f"Day-ahead, observed cover ({place}): RMSE of K_D",
        f"{fitted['rmse']:.4f}",
        f"{peers}; "
        f"{published['rmse'].min():.4f} to {published['rmse'].max():.4f}, published methods",
        "lower than all five published" if judged else "",
        bool(fitted["rmse"] < published["rmse"].min()) if judged else None,
    )
    yield Row(
        f"Day-ahead, observed cover ({place}): days in the 95% band",
        f"{fitted['hit_rate']:.1%}",
        f"{published['hit_rate'].min():.1%} to {published['hit_rate'].max():.1%}",
        "93 to 97%" if judged else "",
        bool(0.93 <= fitted["hit_rate"] <= 0.97) if judged else None,
    )


if __name__ == "__main__":
    print_rows(rows())
