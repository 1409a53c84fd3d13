"""What a fitted model leaves unexplained."""

from __future__ import annotations

import numpy as np
import pandas as pd

from .models import Model


def describe(model: Model) -> dict[str, object]:
    """Information criteria, and the Ljung-Box test at lag min(12, T - 1) for T residuals."""
    from scipy.special import chdtrc
    from statsmodels.tsa.stattools import acf, q_stat

    row = {"order": model.order, "aic": model.aic, "aicc": model.aicc, "bic": model.bic}
    if not _varies(model):
        return row
    lag = min(12, len(model.residuals) - 1)
    statistic = q_stat(acf(model.residuals, nlags=lag)[1:], len(model.residuals))[0][-1]
    p_value = chdtrc(lag - model.arma_terms, statistic)
    return row | {"ljung_box_lag": lag, "ljung_box_q": statistic, "ljung_box_p_value": p_value}


def correlations(model: Model) -> pd.DataFrame:
    """The residuals' ACF and PACF to lag min(24, (T - 1) // 2), and the 95% band of pure noise."""
    from statsmodels.tsa.stattools import acf, pacf

    count = len(model.residuals)
    lags = min(24, (count - 1) // 2)
    blank = np.full(lags + 1, np.nan)
    plain = acf(model.residuals, nlags=lags) if _varies(model) else blank
    partial = pacf(model.residuals, nlags=lags, method="ldb") if _varies(model) else blank
    return pd.DataFrame(
        {
            "lag_months": np.arange(1, lags + 1),
            "acf": plain[1:],
            "pacf": partial[1:],
            "noise_band": 1.96 / np.sqrt(count),
        }
    )


def _varies(model: Model) -> bool:
    return bool(np.isfinite(model.log_likelihood) and np.ptp(model.residuals) > 1e-9)
