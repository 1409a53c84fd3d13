"""Fit on the earlier days and score on the later ones."""

from __future__ import annotations

from dataclasses import dataclass, field

import pandas as pd

from ...stats import first_test_time
from ...wording import counted
from ..record import Record
from . import scoring
from .conversion import PUBLISHED_METHODS, ClearnessModel, SteadinessModel
from .fitting import FEWEST_DAYS, fit_clearness, fit_steadiness
from .settings import Settings
from .stages import stage_errors

_COVER = ["cover", "pop_cover"]
_OBSERVED_COVER = ["observed_cover", "observed_pop_cover"]
_NARROW_COVER = 0.5


@dataclass(frozen=True, eq=False)
class Models:
    """The conversions by name. `fitted` is among them where the history allows."""

    clearness: dict[str, ClearnessModel] = field(default_factory=lambda: dict(PUBLISHED_METHODS))
    steadiness: dict[str, SteadinessModel] = field(
        default_factory=lambda: {"published": SteadinessModel()}
    )

    @property
    def preferred(self) -> str:
        """`fitted`, or else the method that the dissertation found best."""
        return "fitted" if "fitted" in self.clearness else "method_5"


@dataclass(eq=False)
class Evaluation:
    models: Models = field(default_factory=Models)
    tables: dict[str, pd.DataFrame] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    # The cover that the curve was fitted on, named "observed_cover" or "cover".
    fitted_on: pd.Series | None = None


def evaluate(record: Record, cover: pd.DataFrame, settings: Settings) -> Evaluation:
    """`cover` is the table of a `CoverHistory`."""
    observed = record.daily.set_index("date")[["k_d", "pop_k_d", "sky_class"]]
    days = observed.join(cover).dropna(subset=_COVER)
    if len(days) < 2:
        raise record.shortage(
            f"Fitting and testing need at least 2 days with both irradiance and cloud cover, and "
            f"best a year or more, but the data give {len(days)}. A day needs cover at least "
            f"every {settings.longest_gap:g} hours (--longest-gap) while the sun is over 10° high, "
            "and a forecast must be issued before the deadline."
        )
    start = first_test_time(days.index.tz_localize("UTC"), settings.test_from).tz_localize(None)
    train, test = days[days.index < start], days[days.index >= start]
    done = Evaluation()
    if lost := len(observed) - len(days):
        done.notes.append(
            f"Left out: {counted(lost, 'day')} without enough cloud cover while the sun was "
            "over 10° high, or with under two hours of such sun."
        )
    done.notes.append(
        f"The {counted(len(train), 'day')} before {test.index[0]:%Y-%m-%d} are for fitting, and "
        f"the {counted(len(test), 'day')} from then on are scored."
    )
    _fit(train, done)
    clearness = {name: each.estimate(test["cover"]) for name, each in done.models.clearness.items()}
    steadiness = {
        name: each.estimate(test["pop_cover"]) for name, each in done.models.steadiness.items()
    }
    k_d, pop_k_d = (
        scoring.tabulate(
            estimates | scoring.baselines(observed[measure], train.index, test.index), test, measure
        )
        for measure, estimates in (("k_d", clearness), ("pop_k_d", steadiness))
    )
    done.tables.update(
        scores=scoring.score(k_d),
        pop_scores=scoring.score(pop_k_d),
        class_scores=scoring.score_classes(k_d, pop_k_d),
        estimates=k_d,
        pop_estimates=pop_k_d,
        distributions=scoring.distributions({"k_d": k_d, "pop_k_d": pop_k_d}),
        daily=days.assign(tested=days.index >= start).reset_index(),
    )
    if len(checked := test.dropna(subset=_OBSERVED_COVER)):
        models = done.models
        done.tables["stage_errors"] = stage_errors(
            checked, models.clearness, models.steadiness, settings.has_forecast
        )
    if settings.has_forecast and days["observed_cover"].notna().any():
        done.tables["cover_bias"] = scoring.cover_bias(days)
    return done


def constants(models: Models) -> pd.DataFrame:
    """The published and fitted constants side by side."""
    columns = {}
    for name, method in (("published", "method_3"), ("fitted", "fitted")):
        if method in models.clearness:
            curve, line = models.clearness[method], models.steadiness[name]
            columns[name] = {
                "box_cox_power": curve.power,
                "k_d_slope": curve.slope,
                "k_d_intercept": curve.intercept,
                **dict(zip(("bias_high", "bias_medium", "bias_low"), curve.biases, strict=True)),
                "k_d_band_lower": curve.band[0],
                "k_d_band_upper": curve.band[1],
                "k_d_margin_lower": curve.margin[0],
                "k_d_margin_upper": curve.margin[1],
                "pop_range_scale": line.scale,
                "pop_range_offset": line.offset,
                "pop_slope": line.slope,
                "pop_intercept": line.intercept,
                "pop_band_lower": line.band[0],
                "pop_band_upper": line.band[1],
            }
    return pd.DataFrame(columns).reset_index(names="constant")


def _fit(train: pd.DataFrame, done: Evaluation) -> None:
    if len(train) < FEWEST_DAYS:
        done.warnings.append(
            f"Refitting the conversion needs {FEWEST_DAYS} days before the test period, but there "
            f"are {len(train)}. Only the published methods, made for Golden, Colorado, are shown."
        )
        return
    complete = train.dropna(subset=_OBSERVED_COVER)
    done.fitted_on = complete["observed_cover"]
    if len(complete) < FEWEST_DAYS:
        done.fitted_on = train["cover"]
        complete = train.assign(
            observed_cover=train["cover"], observed_pop_cover=train["pop_cover"]
        )
        done.notes.append(
            "There is too little observed cover to measure the forecast's bias, so the curve was "
            "fitted to the forecast cover itself, which absorbs it."
        )
    elif lacking := len(train) - len(complete):
        done.notes.append(f"Not fitted on: {counted(lacking, 'day')} without observed cover.")
    least, most = complete["observed_cover"].agg(["min", "max"])
    if most - least < _NARROW_COVER:
        done.warnings.append(
            f"The days fitted on have only {least:.0%} to {most:.0%} cover, so for other skies the "
            "fitted curve is a guess. Check the cover column and its unit, or load more days."
        )
    done.models.clearness["fitted"] = fit_clearness(complete)
    done.models.steadiness["fitted"] = fit_steadiness(complete)
