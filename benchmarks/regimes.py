"""Weather regimes: reference figures, calibration of the verdict, and speed beside stock calls."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
from scipy import signal, stats

from benchmarks.measure import Row, best_seconds, field_file, in_fresh_process, peak_mb, print_rows
from core import regimes
from core.data import Dataset, ReadOptions, from_frame, read
from core.regimes import robustness
from core.samples import load_sample

GERMAN_WEATHER: dict[str, Any] = {
    "pressure": "pressure_msl_hpa",
    "temperature": "temperature_c",
    "humidity": "humidity_pct",
    "wind_speed": "wind_speed_ms",
    "rain": "precipitation_mm",
}
NLME_ESTIMATES = np.array([1.01520, 0.05687, 1.13322, 2.59072, 0.15775, 0.65192])
NLME_PHI, NLME_LOG_LIKELIHOOD = 0.84221, -7240.322
TRIALS = 1000
_NOISE_YEARS = 60
PLANTED_PCT = 30
TWILIGHT_MW = 15
_WEEK_H = 168
_YEAR = pd.date_range("2021-01-01", periods=8760, freq="h", tz="UTC")


def _autoregressive(rng: np.random.Generator, phi: float) -> np.ndarray:
    noise = rng.standard_normal(len(_YEAR) + 1000)
    return signal.lfilter([np.sqrt(1 - phi**2)], [1, -phi], noise)[-len(_YEAR) :]


def simulated_year(rng: np.random.Generator) -> tuple[pd.Series, pd.Series]:
    """Labels in spells of 33 h and 22 h on average, and absolute errors unrelated to them.

    The errors carry over 0.9 from hour to hour, and their size has a daily cycle and drifts over
    days.
    """
    lengths = rng.geometric([1 / 33, 1 / 22], size=(400, 2)).ravel()
    unstable = np.repeat(np.arange(len(lengths)) % 2 == 1, lengths)[-len(_YEAR) :]
    size = np.exp(0.3 * _autoregressive(rng, 0.98)) * (1 + 0.2 * np.sin(_YEAR.hour * np.pi / 12))
    errors = np.abs(_autoregressive(rng, 0.9)) * size.to_numpy()
    return pd.Series(errors, _YEAR), pd.Series(unstable, _YEAR)


def _mann_whitney_p(errors: pd.Series, unstable: pd.Series) -> float:
    return stats.mannwhitneyu(errors[unstable], errors[~unstable], alternative="greater").pvalue


def calibrate(trials: int = TRIALS, seed: int = 0) -> pd.Series:
    """How often the verdict is positive without and with a planted increase, and is covered."""
    rng = np.random.default_rng(seed)
    outcomes = []
    for trial in range(trials):
        errors, unstable = simulated_year(rng)
        planted = errors * (1 + PLANTED_PCT / 100 * unstable)
        null, found = (
            regimes.compare_errors(each, unstable, seed=trial).iloc[0] for each in (errors, planted)
        )
        outcomes.append(
            {
                "false_alarms": null.significant,
                "mann_whitney_false_alarms": _mann_whitney_p(errors, unstable) < 0.05,
                "found": found.significant,
                "covered": found.rpd_low_pct <= PLANTED_PCT <= found.rpd_high_pct,
            }
        )
    return pd.DataFrame(outcomes).mean()


def _calibration_rows() -> Iterator[Row]:
    rates = calibrate()
    trials = f"({TRIALS} simulated years)"
    yield Row(
        f"Regimes: positive verdicts with no effect {trials}",
        f"{rates.false_alarms:.1%}",
        f"Mann-Whitney {rates.mann_whitney_false_alarms:.1%}",
        "at most 8%",
        bool(rates.false_alarms <= 0.08),
    )
    for measure, rate, target in (
        (f"planted {PLANTED_PCT}% increase found", rates.found, 0.8),
        ("95% interval covers the true increase", rates.covered, 0.9),
    ):
        met = bool(rate >= target)
        yield Row(f"Regimes: {measure} {trials}", f"{rate:.1%}", "", f"at least {target:.0%}", met)


def _noise_rows() -> Iterator[Row]:
    """The whole default analysis, on weather without regimes and an output that is its wind."""
    rng, said = np.random.default_rng(1), []
    for _ in range(_NOISE_YEARS):
        wind = 8 + 1.5 * _autoregressive(rng, 0.95)
        columns = {
            "pressure_hpa": 1010 + 8 * _autoregressive(rng, 0.99),
            "temperature_c": 10 + 3 * _autoregressive(rng, 0.95),
            "wind_speed_ms": wind,
            "power_kw": 100 * wind,
        }
        result = robustness.analyse(from_frame(pd.DataFrame(columns, _YEAR)))
        is_separated = result.tables["surrogates"]["beyond_surrogates"].any()
        said.append((is_separated, result.findings[0].startswith("Errors are larger")))
    for claim, rate in zip(
        ("distinct regimes", "larger errors"), np.mean(said, axis=0), strict=True
    ):
        measure = f"Regimes: {claim} claimed in {_NOISE_YEARS} years of weather without regimes"
        yield Row(measure, f"{rate:.1%}", "", "at most 8%", bool(rate <= 0.08))


def _germany() -> Dataset | None:
    path = field_file("germany_weather_generation_hourly.parquet")
    return read(path, ReadOptions(label="start")) if path else None


def with_twilight(germany: Dataset, timeline: pd.DataFrame) -> pd.Series:
    """The solar verdict on every hour with output above the nights' few megawatts."""
    unstable = timeline.set_index("time")["unstable"]
    lit = germany.frame.loc[unstable.index].query(f"solar_mw > {TWILIGHT_MW}")
    errors = (lit["solar_forecast_mw"] - lit["solar_mw"]).abs()
    table = regimes.compare_errors(errors, unstable)
    return table.assign(mann_whitney_p=_mann_whitney_p(errors, unstable[lit.index])).iloc[0]


def false_alarms_on_real_errors(hours: pd.DataFrame) -> tuple[float, float]:
    """How often the verdict and Mann-Whitney are positive with labels moved by whole weeks."""
    errors, outcomes = hours.set_index("time")["abs_error"], []
    for weeks in range(2, len(hours) // _WEEK_H - 1):
        moved = pd.Series(np.roll(hours["unstable"], weeks * _WEEK_H), errors.index)
        verdict = regimes.compare_errors(errors, moved, resamples=1)["significant"][0]
        outcomes.append((verdict, _mann_whitney_p(errors, moved) < 0.05))
    return tuple(np.mean(outcomes, axis=0))


def _german_rows(dataset: Dataset) -> Iterator[Row]:
    def tables(output: str) -> Any:
        columns: dict[str, Any] = {"observed": f"{output}_mw", "forecast": f"{output}_forecast_mw"}
        return regimes.analyse(dataset, regimes.Settings(**GERMAN_WEATHER, **columns)).tables

    wind, solar = tables("wind_onshore"), tables("solar")
    spells, months = wind["regimes"]["mean_spell_h"], wind["monthly"]["unstable_share"]
    onshore, sun = wind["robustness"].iloc[0], solar["robustness"].iloc[0]
    lit = with_twilight(dataset, solar["timeline"])
    share = f"{wind['regimes']['share'][1]:.0%} ({months.min():.0%} to {months.max():.0%})"
    for measure, ours, reference in (
        ("unstable hours (by month)", share, "40% (33% to 56%)"),
        ("stable and unstable spells", f"{spells[0]:.0f} h, {spells[1]:.0f} h", "33 h, 22 h"),
        ("silhouette", f"{wind['separation']['value'][0]:.3f}", "0.53"),
        ("onshore", f"{onshore.rpd_pct:+.1f}%, p {onshore.p_value:.4f}", "+39%, p 0.001"),
        ("onshore at equal output", f"{onshore.rpd_equal_level_pct:+.1f}%", "+9%"),
        ("solar, daylight", f"{sun.rpd_pct:+.1f}%, p {sun.p_value:.2f}", "+8.5%, p 0.4"),
        (
            f"solar with twilight (over {TWILIGHT_MW} MW)",
            f"{lit.rpd_pct:+.1f}%, p {lit.p_value:.2f}, Mann-Whitney {lit.mann_whitney_p:.1g}",
            "+8.5%, p 0.4, Mann-Whitney 0.0003",
        ),
    ):
        yield Row(f"Regimes, Germany: {measure}", ours, f"reference {reference}")
    verdict, ranked = false_alarms_on_real_errors(wind["errors"])
    measure = "Regimes, Germany: positive verdicts with the labels moved by weeks"
    yield Row(measure, f"{verdict:.0%}", f"Mann-Whitney {ranked:.0%}")


def _mixed_model_rows() -> Iterator[Row]:
    if (path := field_file("mixed_model_input.csv")) is None:
        return
    fit = regimes.fit_mixed_model(pd.read_csv(path))
    for measure, distance, limit in (
        ("coefficients", (fit.coefficients["estimate"] - NLME_ESTIMATES).abs().max(), 0.005),
        ("φ", abs(fit.phi - NLME_PHI), 0.002),
        ("log-likelihood", abs(fit.log_likelihood - NLME_LOG_LIKELIHOOD), 0.05),
    ):
        met = bool(distance <= limit)
        yield Row(f"Mixed model against nlme: {measure}", f"{distance:.1g}", "", f"{limit}", met)


def _workload() -> tuple[str, Dataset, regimes.Settings]:
    """Two hourly years with four forecasts: the output 1, 3, 6 and 24 hours earlier."""
    if germany := _germany():
        name, frame, output, weather = "Germany", germany.frame, "wind_onshore_mw", GERMAN_WEATHER
    else:
        name, output, weather = "La Haute Borne", "power_kw", {}
        frame = load_sample("la_haute_borne").frame.resample("h").first()
    lagged = {f"lag_{hours}": frame[output].shift(hours) for hours in (1, 3, 6, 24)}
    dataset = from_frame(frame.assign(**lagged), ReadOptions(label="start"))
    settings = regimes.Settings(**weather, observed=output, forecast=tuple(lagged))
    return name, dataset, regimes.resolve(dataset, settings)


def _ours(dataset: Dataset, settings: regimes.Settings) -> list[pd.DataFrame]:
    tables = regimes.analyse(dataset, settings).tables
    return [tables[name] for name in ("timeline", "separation", "tests", "robustness", "pairwise")]


def _stock(dataset: Dataset, settings: regimes.Settings) -> list[str]:
    """The same work by the usual calls, vectorised, in batches that keep memory in bounds."""
    from hmmlearn.hmm import GaussianHMM
    from sklearn.metrics import silhouette_score
    from sklearn.mixture import GaussianMixture

    frame = dataset.frame
    weather = pd.DataFrame({key: frame[name] for key, name in settings.weather_columns.items()})
    index = regimes.stability_index(regimes.weather_features(weather))
    wsi = regimes.window_statistics(index)["wsi"].dropna()
    points = wsi.to_numpy()[:, None]
    for components in (1, 2, 3):
        GaussianMixture(components, random_state=0).fit(points).bic(points)
    model = GaussianHMM(2, n_iter=100, random_state=0).fit(points)
    labels = pd.Series(model.predict(points) == model.means_.argmax(), wsi.index)
    silhouette_score(points, labels)

    def increase(high: np.ndarray, low: np.ndarray, axis: int = -1) -> np.ndarray:
        return high.mean(axis) / low.mean(axis) - 1

    errors = frame[list(settings.forecast)].sub(frame[settings.observed], axis=0).abs()
    errors = errors.reindex(wsi.index).dropna()
    unstable, increases = labels[errors.index], {}
    common = {"vectorized": True, "batch": 200, "rng": 0}
    for name, error in errors.items():
        groups = error[unstable].to_numpy(), error[~unstable].to_numpy()
        stats.mannwhitneyu(*groups, alternative="greater")
        stats.ttest_ind(*groups, equal_var=False, alternative="greater")
        stats.spearmanr(wsi[errors.index], error, alternative="greater")
        stats.permutation_test(groups, increase, n_resamples=10_000, **common)
        stats.bootstrap(groups, increase, n_resamples=1000, method="percentile", **common)
        increases[name] = float(increase(*groups))
    return sorted(increases, key=increases.__getitem__)


def _measure(stock: bool) -> tuple[str, float, float]:
    _, dataset, settings = workload = _workload()
    # Two months are enough to load every library, so that neither side is charged for imports.
    _ours(replace(dataset, frame=dataset.frame.iloc[:1440]), settings)
    before = peak_mb()
    work = _stock if stock else _ours
    seconds = best_seconds(lambda: work(dataset, settings), 1 if stock else 3)
    return workload[0], seconds, peak_mb() - before


def _speed_rows() -> Iterator[Row]:
    name, seconds, megabytes = in_fresh_process(_measure, False)
    _, stock_seconds, stock_megabytes = in_fresh_process(_measure, True)
    what = f"Regimes: index, labels, tests, bootstrap and ranking (2 years, 4 models; {name})"
    yield Row(
        what,
        f"{seconds:.2f} s ({stock_seconds / seconds:.0f} times faster)",
        f"SciPy and scikit-learn {stock_seconds:.1f} s",
        "5 times faster",
        stock_seconds >= 5 * seconds,
    )
    yield Row(
        "Regimes: memory for that, beyond imports",
        f"{megabytes:.0f} MB",
        f"{stock_megabytes:,.0f} MB",
        "under 400 MB",
        megabytes < 400,
    )


def rows() -> Iterator[Row]:
    if germany := _germany():
        yield from _german_rows(germany)
    yield from _mixed_model_rows()
    yield from _calibration_rows()
    yield from _noise_rows()
    yield from _speed_rows()


if __name__ == "__main__":
    print_rows(rows())
