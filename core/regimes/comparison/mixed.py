"""A linear mixed model of absolute errors, with a random level per day and AR(1) residuals."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import pandas as pd

from ...errors import InputError

_COLUMNS = ["day", "hour", "model", "wsi", "abs_error"]
_LEVELS = ("season", "site")
_LARGEST_PHI = 0.999


@dataclass(frozen=True, eq=False)
class MixedModel:
    """A maximum-likelihood fit. The first model is the baseline of `coefficients`.

    `slopes` gives each model's own rise in error per unit of the index.
    """

    coefficients: pd.DataFrame
    slopes: pd.DataFrame
    day_variance: float
    residual_variance: float
    phi: float
    log_likelihood: float
    observations: int

    @property
    def icc(self) -> float:
        """The share of the unexplained variance that is common to a day."""
        return self.day_variance / (self.day_variance + self.residual_variance)

    @property
    def aic(self) -> float:
        return -2 * self.log_likelihood + 2 * self._parameters

    @property
    def bic(self) -> float:
        return -2 * self.log_likelihood + float(np.log(self.observations)) * self._parameters

    @property
    def _parameters(self) -> int:
        return len(self.coefficients) + 3

    def summary(self) -> pd.DataFrame:
        """The variances and the measures of fit, in one row."""
        names = ["day_variance", "residual_variance", "icc", "phi", "log_likelihood", "aic", "bic"]
        return pd.DataFrame([{name: getattr(self, name) for name in [*names, "observations"]}])


class _Series:
    """One model's rows at one site: (1, wsi, levels, error), and those of the row before."""

    def __init__(self, rows: pd.DataFrame, model: int, levels: list[str]) -> None:
        self.model = model
        self.day = rows["day"].to_numpy()
        self.values = np.column_stack([np.ones(len(rows)), rows[["wsi", *levels, "abs_error"]]])
        self.previous = np.roll(self.values, 1, axis=0)
        self.continues = np.diff(self.day, prepend=-1) == 0
        self.hours_since = np.where(self.continues, np.diff(rows["hour"], prepend=0), 1)

    def whitened(self, phi: float) -> tuple[np.ndarray, float]:
        """The columns with the AR(1) taken out, and the log-determinant of its correlation."""
        carried = np.where(self.continues, phi**self.hours_since, 0.0)
        variance = 1 - carried**2
        white = (self.values - carried[:, None] * self.previous) / np.sqrt(variance)[:, None]
        return white, float(np.log(variance).sum())


class _Profile:
    """The likelihood at one φ, with coefficients and residual variance solved for.

    Columns are each model's intercept and slope, the levels, then the error. After whitening, a
    day's random level is a rank-one term, so daily sums are all that its variance needs.
    """

    def __init__(self, series: list[_Series], days: int, phi: float) -> None:
        own = 2 * (series[-1].model + 1)
        size = own + series[0].values.shape[1] - 2
        self.n = sum(len(each.day) for each in series)
        self.products = np.zeros((size, size))
        self.daily = np.zeros((days, size))
        self.log_determinant = 0.0
        for each in series:
            white, log_determinant = each.whitened(phi)
            columns = [2 * each.model, 2 * each.model + 1, *range(own, size)]
            self.products[np.ix_(columns, columns)] += white.T @ white
            for column, values in zip(columns, white.T, strict=True):
                self.daily[:, column] += np.bincount(each.day, white[:, 0] * values, days)
            self.log_determinant += log_determinant
        self.weight = self.daily[:, :own:2].sum(axis=1)

    def solve(self, icc: float) -> tuple[float, np.ndarray, np.ndarray, float]:
        """-2 log-likelihood, coefficients, their information matrix, and the residual variance."""
        day_ratio = icc / (1 - icc)
        shrink = day_ratio / (1 + day_ratio * self.weight)
        products = self.products - (self.daily.T * shrink) @ self.daily
        estimates = np.linalg.solve(products[:-1, :-1], products[:-1, -1])
        variance = (products[-1, -1] - estimates @ products[:-1, -1]) / self.n
        if not variance > 1e-12 * self.products[-1, -1] / self.n:
            raise InputError("The mixed model needs errors that vary, but these leave no residual.")
        log_determinant = self.log_determinant + np.log1p(day_ratio * self.weight).sum()
        deviance = self.n * (np.log(2 * np.pi * variance) + 1) + log_determinant
        return float(deviance), estimates, products[:-1, :-1], float(variance)

    def best(self) -> tuple[float, float]:
        """The ICC with the lowest deviance, and that deviance."""
        from scipy.optimize import minimize_scalar

        found = minimize_scalar(
            lambda icc: self.solve(icc)[0], bounds=(0, 0.9999), options={"xatol": 1e-7}
        )
        return float(found.x), float(found.fun)


def fit_mixed_model(rows: pd.DataFrame) -> MixedModel:
    """Fit abs_error ~ wsi × model from the columns day, hour, model, wsi and abs_error.

    Residuals of one day and model correlate as φ^(hours apart), so a gap is not bridged. Models
    keep their order of appearance. Standard errors are scaled by n / (n - terms), as in R's nlme.
    Columns `season` and `site`, if there, add a fixed level for each of their values.
    """
    from scipy.optimize import minimize_scalar

    rows = _checked(rows)
    models = list(rows["model"].unique())
    rows = rows.assign(day=pd.factorize(rows["day"])[0]).sort_values(["day", "hour"], kind="stable")
    levels = _level_columns(rows)
    rows = pd.concat([rows, levels], axis=1)
    series = [
        _Series(own, number, list(levels))
        for number, model in enumerate(models)
        for _, own in rows[rows["model"] == model].groupby("site")
    ]
    days = int(rows["day"].max()) + 1
    phi = minimize_scalar(
        lambda phi: _Profile(series, days, phi).best()[1],
        bounds=(-_LARGEST_PHI, _LARGEST_PHI),
        options={"xatol": 1e-6},
    ).x
    profile = _Profile(series, days, phi)
    icc = profile.best()[0]
    deviance, estimates, information, variance = profile.solve(icc)
    freedom = len(rows) - len(estimates)
    covariance = np.linalg.inv(information) * variance * len(rows) / freedom

    def table(name: str, contrasts: dict[str, np.ndarray]) -> pd.DataFrame:
        return _contrast_table(name, contrasts, estimates, covariance, max(freedom - days + 1, 1))

    unit = np.eye(len(estimates))
    intercepts = dict(zip(models, unit[: 2 * len(models) : 2], strict=True))
    slopes = dict(zip(models, unit[1 : 2 * len(models) : 2], strict=True))
    terms = {"intercept": unit[0], "wsi": unit[1]}
    terms |= {f"model[{name}]": intercepts[name] - unit[0] for name in models[1:]}
    terms |= {f"wsi:model[{name}]": slopes[name] - unit[1] for name in models[1:]}
    terms |= dict(zip(levels, unit[2 * len(models) :], strict=True))
    return MixedModel(
        table("term", terms),
        table("model", slopes),
        variance * icc / (1 - icc),
        variance,
        float(phi),
        -deviance / 2,
        len(rows),
    )


def _level_columns(rows: pd.DataFrame) -> pd.DataFrame:
    """An indicator for each season and site but the first, which is the baseline."""
    columns = {
        f"{name}[{level}]": (rows[name] == level).astype(float)
        for name in _LEVELS
        for level in rows[name].unique()[1:]
    }
    return pd.DataFrame(columns, rows.index)


def _checked(rows: pd.DataFrame) -> pd.DataFrame:
    if missing := [name for name in _COLUMNS if name not in rows]:
        raise InputError(f"The mixed model needs the columns {_COLUMNS}, but lacks {missing}.")
    rows = rows.assign(**{name: "" for name in _LEVELS if name not in rows})
    rows = rows[[*_COLUMNS, *_LEVELS]].dropna().reset_index(drop=True)
    if (rows["hour"] % 1 != 0).any() or rows.duplicated([*_COLUMNS[:3], "site"]).any():
        raise InputError("The mixed model needs whole hours, each once per day and model.")
    by_model = rows.groupby("model", observed=True)["wsi"]
    if rows["day"].nunique() < 3 or (by_model.nunique() < 3).any():
        raise InputError("The mixed model needs three days or more, and an index that varies.")
    return rows.astype({"hour": "int64"})


def _contrast_table(
    name: str,
    contrasts: dict[str, np.ndarray],
    estimates: np.ndarray,
    covariance: np.ndarray,
    freedom: int,
) -> pd.DataFrame:
    from scipy.stats import t

    matrix = np.array(list(contrasts.values()))
    values, errors = matrix @ estimates, np.sqrt(np.diag(matrix @ covariance @ matrix.T))
    return pd.DataFrame(
        {
            name: list(contrasts),
            "estimate": values,
            "std_error": errors,
            "t_value": values / errors,
            "p_value": 2 * t.sf(np.abs(values / errors), freedom),
        }
    )
