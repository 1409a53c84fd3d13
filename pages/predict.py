"""Next forecast: every step ahead, with its range."""

from functools import partial

from components.forecast import predict
from components.frame import page

METHOD = """
Add rows for the time to forecast, with the output left empty and the weather forecast filled in.
Those columns are then *known ahead*. Without any, the forecast rests on the series' own past and
reaches one cycle ahead.

1. A regression learns what output the known-ahead columns suggest, such as a power curve.
2. The phase regression adds the latest values, the usual cycle, holidays and any change of level.
3. A quantile forest learns how far such forecasts have missed in like conditions. Its quantiles
   are then shifted until they hold on data that it has not seen.

To check the method, all of this is fitted again without the last quarter of the record, and tried
on that quarter. A simple forecast is the best of the eight references of the Forecast error page.

Measured or reanalysed weather is better than any forecast of it. A method that has learned from
such weather looks better than it will be, and its ranges are too narrow.
"""

view = page.open_analysis("predict")
predict.headline(view)
tabs = {
    "Recent errors": predict.errors,
    "Each day": predict.days,
    "Each step": predict.steps,
    "Do the ranges hold?": predict.ranges,
    "Past forecasts": predict.past,
}
page.tabs(view, {title: partial(body, view) for title, body in tabs.items()}, METHOD)
