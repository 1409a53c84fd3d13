"""The headline and tabs of the next-forecast page."""

from __future__ import annotations

import pandas as pd
import streamlit as st

from core import InputError
from core.forecast import describe_horizon
from core.forecast.predict import Check, SiteForecast
from core.output import csv_bytes

from ..frame import show
from ..frame.downloads import download_button
from ..frame.view import View
from .charts import predict as charts
from .charts.forecast_models import label_of

_FIRST_SPAN = pd.Timedelta(days=10)


def headline(view: View) -> None:
    place, sites = st.container(), view.result.details.sites
    with st.container(horizontal=True, vertical_alignment="bottom"):
        if len(sites) > 1:
            help = "The site that the charts and tabs show."
            st.selectbox("Site", list(sites), key=view.key("site"), width=220, help=help)
        table = view.result.tables["forecast"]
        download_button("This forecast (CSV)", lambda: csv_bytes(table), "forecast.csv")
    with place:
        name = _name(view) if len(sites) > 1 else ""
        show.chart(charts.fan(_site(view), view.result.settings.column, name), "predict.headline")


def days(view: View) -> None:
    if (daily := _site(view).daily) is None or daily["p50"].isna().all():
        raise InputError("A day's energy needs power or irradiance at steps shorter than a day.")
    caption = "Errors within a day partly cancel, so a day's range is not the sum of its steps'."
    show.chart(charts.daily_energy(daily), "predict.days", caption)


def steps(view: View) -> None:
    site = _site(view)
    unit = f" ({site.unit})" if site.unit else ""
    titles = {"time": f"Time ({site.timezone or 'as written'})", "horizon_steps": "Steps ahead"}
    titles |= {f"p{each:g}": f"P{each:g}{unit}" for each in view.result.settings.quantiles}
    clock = site.forecast["time"].dt.tz_convert(site.timezone or "UTC").dt.tz_localize(None)
    show.table(site.forecast.assign(time=clock), titles)
    st.caption("The outcome should be below P10 one time in ten, and above P90 as often.")


def errors(view: View) -> None:
    scores = _check(view).scores
    show.chart(
        charts.error_by_horizon(scores),
        "predict.errors",
        "The method was fitted again, to the earlier data alone, and tried on what followed.",
    )
    shown = scores.assign(
        horizon=scores["horizon_hours"].map(describe_horizon),
        reference=scores["reference"].map(label_of),
        **{name: 100 * scores[name] for name in ("nrmse", "coverage", "skill")},
    )
    titles = {"horizon": "Horizon", "nrmse": "RMSE (% of the mean)", "crps": "CRPS"}
    titles |= {"coverage": "80% range held (%)", "skill": "Skill (%)", "reference": "Over"}
    show.table(shown, titles)


def ranges(view: View) -> None:
    check = _check(view)
    caption = "On the diagonal, the quantiles mean what they say."
    show.chart(charts.reliability(check.reliability), "predict.reliability", caption)
    st.markdown("**The 80% range, from the lowest fifth of the forecasts to the highest**")
    titles = {"from": "Forecast from", "to": "To", "coverage": "Held (%)", "width": "Width"}
    show.table(check.by_level.assign(coverage=100 * check.by_level["coverage"]), titles)


def past(view: View) -> None:
    site, rows = _site(view), _check(view).past
    times = pd.DatetimeIndex(rows["time"])
    first, last = show.time_range(times, view.key("span"), max(_FIRST_SPAN, 60 * site.step))
    lead = describe_horizon(rows["horizon_steps"].iloc[0] * site.step / pd.Timedelta(hours=1))
    figure = charts.past_forecasts(
        rows[rows["time"].between(first, last)], view.result.settings.column, site.unit, lead
    )
    show.chart(figure, "predict.past")


def _name(view: View) -> str:
    return st.session_state.get(view.key("site")) or next(iter(view.result.details.sites))


def _site(view: View) -> SiteForecast:
    return view.result.details.sites[_name(view)]


def _check(view: View) -> Check:
    if (check := _site(view).check) is None:
        raise InputError("The record is too short to check the method on.")
    return check
