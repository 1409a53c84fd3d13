import numpy as np
import pandas as pd
import pytest

from core.forecast.daylight import learned_daylight


@pytest.mark.parametrize("end", ["2023-05-02 12:45", "2023-05-02 03:00", "2023-05-02 23:45"])
def test_wherever_the_training_ends_summer_keeps_its_afternoons(end):
    times = pd.date_range("2022-09-01", end, freq="15min")
    training = pd.Series(np.where((times.hour >= 6) & (times.hour < 18), 100.0, 0), times)
    summer = pd.date_range("2023-05-03", "2023-08-31", freq="15min")
    assert list(learned_daylight(training, summer)) == list((summer.hour >= 6) & (summer.hour < 18))
