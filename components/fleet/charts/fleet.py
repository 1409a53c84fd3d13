"""One measure from a batch, compared between sites."""

from __future__ import annotations

import pandas as pd
import plotly.graph_objects as go

from ...charts.style import BLUE, finish, plain, tint

MAX_NAMED_SITES = 40


def by_site(summary: pd.DataFrame, measure: str) -> go.Figure:
    """Each site's mean with the middle 80% of its rows; a histogram of the means for a fleet.

    `summary` has a row per site with rows, mean, p10 and p90.
    """
    if len(summary) > MAX_NAMED_SITES:
        figure = go.Figure(go.Histogram(x=summary["mean"], marker_color=BLUE))
        title = f"{plain(measure)} at {len(summary):,} sites"
        return finish(figure, title, plain(measure), "Sites")
    ranked = summary.sort_values("mean")
    names = [plain(site) for site in ranked["site"]]
    figure = go.Figure(
        [
            go.Bar(
                y=names,
                base=ranked["p10"],
                x=ranked["p90"] - ranked["p10"],
                orientation="h",
                width=0.4,
                marker_color=tint(BLUE, 0.3),
                name="Middle 80% of the site's rows",
                hoverinfo="skip",
            ),
            go.Scatter(
                y=names,
                x=ranked["mean"],
                mode="markers",
                marker={"color": BLUE, "size": 11},
                name="Mean",
                xhoverformat=",.4~r",
            ),
        ]
    )
    if (ranked["rows"] == 1).all():
        figure = go.Figure(go.Bar(y=names, x=ranked["mean"], orientation="h", marker_color=BLUE))
    figure.update_yaxes(type="category")
    height = max(280, 120 + 28 * len(names))
    return finish(figure, f"{plain(measure)} by site", plain(measure), "Site", height)
