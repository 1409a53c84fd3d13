from dataclasses import replace

import pytest

from core import sky
from core.sky.steadiness import class_agreement
from tests.sky.skies import MINUTE, read_field, sample


def agreement(data, minutes):
    step = minutes * MINUTE
    slow = replace(data, frame=data.frame.resample(step).mean(), step=step, label="start")
    result = sky.analyse(slow)
    both = result.tables["daily"].merge(sky.analyse(data).tables["daily"], on="date")
    assert f"at least {class_agreement(step):.0%} of days" in result.findings[1]
    return (both["sky_class_x"] == both["sky_class_y"]).mean()


@pytest.mark.parametrize(("minutes", "least"), [(3, 0.85), (5, 0.8), (15, 0.7)])
def test_slower_data_keep_most_days_in_their_class(minutes, least):
    assert agreement(sample("graz"), minutes) > least


@pytest.mark.field
@pytest.mark.parametrize("minutes", [5, 10, 15])
def test_the_stated_agreement_holds_at_a_station_that_was_not_fitted(field, minutes):
    found = agreement(read_field(field, "golden_ghi_1min"), minutes)
    assert found > class_agreement(minutes * MINUTE) - 0.03
