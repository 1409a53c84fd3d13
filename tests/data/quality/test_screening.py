import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from core import InputError
from core.data.quality import QualitySettings, screen, screening_of
from core.samples import catalogue, load_sample
from tests.data.quality.series import VIENNA, dataset_of, sunshine, turbine_power, wind


@pytest.fixture
def faulty():
    speed = wind()
    speed["2021-05-10":"2021-05-11"] = 6.5
    return dataset_of(speed, "wind_speed")


def test_a_fault_left_in_becomes_a_caveat_on_its_column(faulty):
    screened = screen(faulty)
    (caveat,) = screened.caveats
    assert screened.frame.equals(faulty.frame)
    assert caveat.column == "value"
    for told in ("288 samples (6.7%)", "stuck", "10 to 11 May 2021", "--clean stuck"):
        assert told in caveat.text


def test_a_rule_that_is_on_blanks_its_samples_and_logs_it(faulty):
    cleaned = screen(faulty, QualitySettings(clean=("stuck",)))
    assert list(np.flatnonzero(cleaned.frame["value"].isna())) == list(range(1_296, 1_584))
    assert not faulty.frame["value"].isna().any()
    assert not cleaned.caveats
    assert "Left out: 288 samples" in cleaned.log[-1]
    assert cleaned.digest != screen(faulty).digest
    assert len(screening_of(cleaned).assessment.rows("value")) == 288


def test_other_rules_leave_the_fault_alone(faulty):
    screened = screen(faulty, QualitySettings(clean=("limits", "dead", "clipping")))
    assert screened.frame.equals(faulty.frame)
    assert len(screened.caveats) == 1


def test_screening_again_repeats_nothing_and_drops_a_settled_caveat(faulty):
    stuck = QualitySettings(clean=("stuck",))
    once, twice = screen(faulty, stuck), screen(screen(screen(faulty), stuck), stuck)
    assert (once.digest, once.log, once.caveats) == (twice.digest, twice.log, ())


def test_a_slice_of_a_screened_dataset_is_assessed_afresh(faulty):
    early = replace(screen(faulty), frame=faulty.frame[:1_000])
    assert screening_of(early).assessment.faults == ()


def test_a_renamed_copy_still_knows_what_was_left_out(faulty):
    cleaned = screen(faulty, QualitySettings(clean=("stuck",)))
    assert len(screening_of(replace(cleaned, name="copy")).assessment.rows("value")) == 288
    assert replace(cleaned, quantities={}).screening is None


def test_one_gross_value_warns_but_one_slight_excess_does_not():
    speed = wind()
    speed.iloc[7] = -2
    assert not screen(dataset_of(speed, "wind_speed")).caveats
    speed.iloc[7] = 6_553.5
    assert "1 sample" in screen(dataset_of(speed, "wind_speed")).caveats[0].text


def test_rated_power_and_a_long_standstill_are_counted_without_a_warning():
    power = turbine_power(wind(90))
    power.iloc[3_000:5_500] = 0
    screened = screen(dataset_of(power, "power"))
    assert {fault.rule for fault in screening_of(screened).assessment.faults} == {
        "clipping",
        "dead",
    }
    assert not screened.caveats


def test_a_wrong_clock_warns_once_and_costs_no_sample():
    late = dataset_of(sunshine().shift(freq="5h"), "ghi", VIENNA)
    screened = screen(late, QualitySettings(clean=("limits", "dead")))
    (caveat,) = screened.caveats
    assert caveat.column is None
    assert "--timezone UTC+05:00" in caveat.text
    assert screened.frame.equals(late.frame)


def test_an_unknown_rule_is_refused():
    with pytest.raises(InputError, match="one of limits, stuck, dead, clipping"):
        QualitySettings(clean=("spikes",))


def test_graz_is_faulty_from_3_to_6_january():
    graz = load_sample("graz")
    (caveat,) = screen(graz).caveats
    assert "3 to 6 January 2017" in caveat.text
    cleaned = screen(graz, QualitySettings(clean=("limits", "dead"))).frame["ghi"]
    assert cleaned["2017-01-03":"2017-01-06"].between_time("07:30", "14:30").isna().all()
    assert cleaned["2017-01-07":"2017-03-31"].equals(graz.frame["ghi"]["2017-01-07":"2017-03-31"])


@pytest.mark.parametrize("key", [k for k, s in catalogue().items() if s.series and k != "graz"])
def test_the_other_samples_raise_no_warning(key):
    sample = load_sample(key)
    assert screen(sample).caveats == tuple(dict.fromkeys(sample.caveats))


def test_power_data_are_screened_without_pvlib():
    script = (
        "import sys; from core.samples import load_sample; from core.data.quality import screen;"
        "screen(load_sample('golden_pv')); print('pvlib' in sys.modules)"
    )
    root = Path(__file__).parents[3]
    said = subprocess.run([sys.executable, "-c", script], cwd=root, capture_output=True, text=True)
    assert said.stdout.strip() == "False", said.stderr
