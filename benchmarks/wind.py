"""Wind resource and outlook: fits against SciPy, the radar case, and accuracy on buoys."""

from __future__ import annotations

import contextlib
import io
import os
import tempfile
import time
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd

from core import cli, wind
from core.data import Dataset, from_frame
from core.samples import load_sample
from core.wind import outlook

from .measure import Row, best_seconds, field_file, in_fresh_process, peak_mb, print_rows

_LOWER, _UPPER = wind.RADAR_LIMITS_MS
_RADAR_NODES, _RADAR_ROWS, _RADAR_WEEKS = 56, 1_200_000, 12 * 52
_BUOY_HEIGHT_M = 5


def rows() -> Iterator[Row]:
    reanalysis = load_sample("reanalysis_wind")
    yield from _fits(reanalysis.frame.loc["2015":].reset_index())
    yield from _radar_case()
    radar = wind.analyse(load_sample("radar_wind")).tables["censoring_errors"]
    yield from _censoring("radar-style sample", radar, judged=False)
    yield from _outlook("reanalysis sample", reanalysis, outlook.Settings())
    yield _annual_totals(reanalysis)
    if path := field_file("buoys_wind_hourly.parquet"):
        buoys = pd.read_parquet(path)
        yield from _censored_buoys(buoys)
        yield _part_years(buoys)
        yield _reporting_rate(buoys)
        settings = outlook.Settings(height=_BUOY_HEIGHT_M, surface="sea")
        yield from _backtest(
            "buoys", outlook.analyse(from_frame(buoys), settings).tables["backtest"]
        )


def _fits(frame: pd.DataFrame) -> Iterator[Row]:
    """Both sides start from the speeds and each one's month and season, numbered from 0."""
    from scipy import stats

    speeds, stamps = frame["wind_speed_ms"].to_numpy(), frame["time"].dt
    month = stamps.year * 12 + stamps.month
    splits = [
        frame.groupby(["node_id", period], observed=True).ngroup().to_numpy()
        for period in (month, month // 3)
    ]

    def together() -> np.ndarray:
        below, above = speeds < _LOWER, speeds > _UPPER
        inside = ~below & ~above
        fits = [
            wind.fit_weibull(
                speeds[inside],
                groups=groups[inside],
                below=np.bincount(groups, below),
                above=np.bincount(groups, above),
                lower_limit=_LOWER,
                upper_limit=_UPPER,
            )
            for groups in splits
        ]
        return np.hstack([[fit.shape, fit.scale] for fit in fits]).T

    def alone(group: pd.Series) -> tuple[float, float]:
        data = stats.CensoredData(
            group[group.between(_LOWER, _UPPER)],
            left=np.full((group < _LOWER).sum(), _LOWER),
            right=np.full((group > _UPPER).sum(), _UPPER),
        )
        shape, _, scale = stats.weibull_min.fit(data, floc=0)
        return shape, scale

    ours, start = best_seconds(together, 5), time.perf_counter()
    expected = [alone(group) for by in splits for _, group in pd.Series(speeds).groupby(by)]
    peer = time.perf_counter() - start
    yield Row(
        f"Wind: {len(expected)} monthly and seasonal censored Weibull fits (reanalysis, 2015-19)",
        f"{ours:.3f} s ({peer / ours:.0f} times faster)",
        f"{peer:.1f} s, a loop over SciPy's fit with CensoredData",
        "50 times faster",
        peer / ours >= 50,
    )
    gap = float(np.abs(together() / expected - 1).max())
    yield Row(
        "Wind: largest difference in shape or scale", f"{gap:.4%}", "SciPy", "0.1%", gap <= 0.001
    )


def _radar_frame() -> pd.DataFrame:
    """Simulated hourly reports in the radar layout, from scattered weeks of twelve years."""
    rng, count = np.random.default_rng(0), -(-_RADAR_ROWS // _RADAR_NODES)
    weeks = np.sort(rng.choice(_RADAR_WEEKS, count // 168 + 1, replace=False))
    hours = np.tile((weeks[:, None] * 168 + np.arange(168)).ravel()[:count], _RADAR_NODES)
    speeds = 9 * rng.weibull(2, len(hours))
    classes = np.digitize(speeds, wind.RADAR_LIMITS_MS)
    chances = rng.gamma(0.5 + 4 * np.eye(3)[classes])
    chances /= chances.sum(axis=1, keepdims=True)
    names = np.array(["below", "in", "above"])
    return pd.DataFrame(
        {
            "timestamp": pd.Timestamp("2011-01-01", tz="UTC") + pd.to_timedelta(hours, "h"),
            "node_id": np.repeat([f"node_{n:02}" for n in range(_RADAR_NODES)], count),
            "pred_wind_speed": speeds.clip(_LOWER, _UPPER),
            "pred_range_label": names[chances.argmax(axis=1)],
            **{f"prob_range_{name}": chances[:, at] for at, name in enumerate(names)},
        }
    )


def _run_command(path: Path) -> tuple[float, float]:
    start = time.perf_counter()
    with contextlib.redirect_stdout(io.StringIO()):
        if cli.main(["wind", str(path), "--out", str(path.with_name("out"))]):
            raise RuntimeError("The wind command failed on the radar case.")
    return time.perf_counter() - start, peak_mb()


def _radar_case() -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "radar.parquet"
        _radar_frame().to_parquet(path)
        seconds, peak = in_fresh_process(_run_command, path)
    case = "Wind: 56 nodes, 1.2 million radar rows (simulated), from Parquet to every table on disk"
    yield Row(case, f"{seconds:.1f} s", "", "10 s", seconds < 10)
    yield Row("Wind: peak memory of that run", f"{peak:.0f} MB", "", "600 MB", peak < 600)


def _censoring(place: str, errors: pd.DataFrame, judged: bool) -> Iterator[Row]:
    by_method = errors.set_index("method")
    ours, fitted, plain = (by_method.loc[n] for n in ("reported", "weibull", "kaplan_meier"))
    for name in ("capacity_factor", "power_density"):
        column = f"{name}_mae_pct"
        yield Row(
            f"Wind, {place}, {ours['seasons']:.0f} seasons: mean absolute error of "
            + name.replace("_", " "),
            f"{ours[column]:.2f}%",
            f"{fitted[column]:.2f}%, a censored Weibull fit; {plain[column]:.1f}%, plain "
            f"Kaplan-Meier",
            "2%" if judged else "",
            bool(ours[column] <= 2) if judged else None,
        )


def _censored_buoys(buoys: pd.DataFrame) -> Iterator[Row]:
    decade = from_frame(buoys[buoys["time"].dt.year.between(2000, 2009)])
    for hub in (90, _BUOY_HEIGHT_M):
        settings = wind.Settings(
            surface="sea",
            height=_BUOY_HEIGHT_M,
            hub_height=hub,
            lower_limit=_LOWER,
            upper_limit=_UPPER,
        )
        errors = wind.analyse(decade, settings).tables["censoring_errors"]
        place = f"buoys of 2000-09 censored at the radar limits, hub at {hub} m"
        yield from _censoring(place, errors, judged=True)
    worst = max(
        wind.analyse(decade, replace(settings, turbine=name, hub_height=None))
        .tables["censoring_errors"]
        .set_index("method")
        .at["reported", "capacity_factor_mae_pct"]
        for name in wind.TURBINES
    )
    measure = "Wind, the same buoys: that error of capacity factor for the worst bundled turbine"
    yield Row(measure, f"{worst:.2f}%", "", "2%", bool(worst <= 2))


def _part_years(buoys: pd.DataFrame) -> Row:
    def trends(frame: pd.DataFrame, **settings: float) -> pd.Series:
        result = wind.analyse(from_frame(frame), wind.Settings.from_mapping(settings))
        return result.tables["variation_summary"]["trend_ms_per_year"]

    years = wind.analyse(from_frame(buoys)).tables["annual_slices"].query("in_trend")
    keys = pd.MultiIndex.from_arrays([buoys["station"], buoys["time"].dt.year])
    whole = trends(buoys[keys.isin(pd.MultiIndex.from_frame(years[["node_id", "year"]]))])
    ours, naive = (
        (each - whole).abs().max() for each in (trends(buoys), trends(buoys, min_year_coverage=0))
    )
    return Row(
        "Wind, buoys: most that the part years move a trend",
        f"{ours:.4f} m/s a year",
        f"{naive:.4f} m/s a year, with every year",
        "0",
        bool(ours < 1e-4),
    )


def _reporting_rate(buoys: pd.DataFrame) -> Row:
    year = buoys[(buoys["station"] == "42040") & (buoys["time"].dt.year == 2016)]
    ours = wind.analyse(from_frame(year)).tables["annual_slices"]["mean_ms"].item()
    speeds = year.set_index("time")["wind_speed_ms"].dropna()
    shares = 1 / speeds.groupby(speeds.index.floor("h")).transform("size")
    hourly = np.average(speeds, weights=shares * (speeds >= 0.5))
    return Row(
        "Wind, buoy 42040 in 2016, hourly and then every 10 minutes: mean in-range speed",
        f"{ours:.2f} m/s",
        f"{speeds[speeds >= 0.5].mean():.2f} m/s, the mean of the rows",
        f"{hourly:.2f} m/s, with each hour counted once",
        bool(abs(ours - hourly) < 0.02),
    )


def _outlook(place: str, data: Dataset, settings: outlook.Settings) -> Iterator[Row]:
    # Imports are paid once beforehand; the workers' own start is part of the parallel time.
    outlook.analyse(data, replace(settings, site=data.site_names[0], order_search="stepwise"))
    serial = best_seconds(lambda: outlook.analyse(data, replace(settings, processes=1)), 1)
    start = time.perf_counter()
    scores = outlook.analyse(data, settings).tables["backtest"]
    yield Row(
        f"Outlook, {place}: {len(data.site_names)} nodes of 15 years on {os.cpu_count()} cores",
        f"{time.perf_counter() - start:.1f} s",
        f"{serial:.1f} s in one process",
    )
    yield from _backtest(place, scores)


def _annual_totals(data: Dataset) -> Row:
    """Each later year is forecast from the years before it alone."""
    settings, held = outlook.Settings(order_search="stepwise"), []
    real = wind.analyse(data).tables["monthly_power_timeseries"]
    energy = real["turbine_mean_power_kw"] * real["period_start"].dt.days_in_month * 24 / 1000
    by_year = energy.groupby([real["period_start"].dt.year, real["node_id"]]).sum()
    for year in sorted(set(data.frame.index.year))[5:]:
        earlier = replace(data, frame=data.frame[data.frame.index.year < year])
        total = outlook.analyse(earlier, settings).tables["outlook_total"].set_index("node_id")
        held += list(by_year[year].between(total["lower_mwh"], total["upper_mwh"]))
    return Row(f"Outlook: {len(held)} annual totals in their 90% interval", f"{np.mean(held):.0%}")


def _backtest(place: str, scores: pd.DataFrame) -> Iterator[Row]:
    for row in scores.itertuples():
        yield Row(
            f"Outlook, {place}, {outlook.MODEL_NAMES[row.model]}: backtest RMSE, share in the 90% "
            "interval, segments won",
            f"{row.rmse_kw:.0f} kW, {row.interval_coverage:.1%}, {row.segments_won}",
        )


if __name__ == "__main__":
    print_rows(rows())
