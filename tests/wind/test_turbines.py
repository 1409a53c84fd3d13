import numpy as np
import pytest

from core import InputError, wind


@pytest.mark.parametrize("name", wind.TURBINES)
def test_no_bundled_turbine_exceeds_its_rating_in_dense_air(name):
    turbine = wind.reference_turbine(name)
    power = turbine.power(np.linspace(0, 40, 801), air_density=1.4)
    assert 0.99 * turbine.rated_kw < power.max() <= turbine.rated_kw
    assert power[0] == power[-1] == power.min() == 0


def test_the_nrel_turbine_has_its_published_points():
    turbine = wind.reference_turbine("nrel_5mw")
    assert list(turbine.power([2.9, 4, 20, 25.1])) == pytest.approx([0, 177.67, 5000, 0], abs=0.1)
    assert turbine.hub_height_m == 90


@pytest.mark.parametrize(
    "text",
    [
        "3,0\n8.5,1500\n",
        "\ufeffWind Speed [m/s],Power [kW],Cp [-]\r\n8.5,1500,0.4\r\n3,-2,0\r\n,,\r\n",
        "# maker's sheet\nLeistung (MW);ws\n0;3\n1,5;8,5\n",
        "speed\tpower_w\n3\t0\n8.5\t1500000",
    ],
)
def test_reads_a_curve_however_it_is_written(text):
    turbine = wind.parse_power_curve(text)
    assert (list(turbine.speeds_ms), list(turbine.powers_kw)) == ([3, 8.5], [0, 1500])
    assert turbine.rated_kw == 1500


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "has 0"),
        ("3,0\n4,n/a\n", "not two numbers"),
        ("3\n4\n", "not two numbers"),
        ("3,0\n3,5\n", "twice"),
        ("3,0\n4,0\n", "no power"),
        ("0,3\n2000,12\n", "0 to 100"),
    ],
)
def test_a_bad_curve_is_explained(text, message):
    with pytest.raises(InputError, match=message):
        wind.Settings(power_curve=text)
