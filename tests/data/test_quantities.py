import numpy as np
import pytest

from core.data import QUANTITIES, UNIT_CHOICES, ReadOptions, is_forecast
from core.data.names.columns import guess_quantity, guess_unit
from core.errors import InputError
from tests.data.support import assert_values, column, doubts, read_text

NAMES = {
    "ghi": "GHI|Global CM3 (cor) [W/m^2]|G(h)|Globalstrahlung|ALLSKY_SFC_SW_DWN|ssrd",
    "clear_sky": "Clearsky GHI|ghi_clear_rest2|CLRSKY_SFC_SW_DWN",
    "zenith": "Solar Zenith Angle",
    "wind_speed": "WSPD|Spd80mN|Windgeschwindigkeit|windsnelheid|Vitesse du vent|wind_ms|WS10M",
    "wind_direction": "wind_dir_deg|Dir78mS|Windrichtung|WD10m",
    "pressure": "pressure_msl_hpa|Luftdruck|PRES",
    "temperature": "T2m|Dry-bulb (C)|Température|temp_air",
    "humidity": "RH2m|relative_humidity|Luftfeuchte",
    "rain": "precipitation_mm|Niederschlag|PrcpTot",
    "cloud": "TotCld (tenths)|cloud_okta|sky_cover",
    "power": "wind_onshore_mw|solar_mw|load|Wind Onshore [MWh]|Wirkleistung|turbine_7_kw",
    "poa": "poa_global|GlobInc [W/m2]|Tilted irradiance|Einstrahlung Modulebene",
    "dni": "DNI|Gb(n)|Direct normal (W/m2)",
    "dhi": "dhi|Diffusstrahlung",
    "dew_point": "dew_point_c|Taupunkt",
    "module_temperature": "Module temp",
    "vertical_wind": "90m Z-wind (m/s)",
    "price": "Day-ahead price (EUR/MWh)",
    None: "ETR (W/m^2)|Clearsky DNI|prob_range_in|latitude|height_m|"
    "ghi_flag|Spd80mNStd|Rotor speed (RPM)|Reactive power (kvar)|s2",
}


@pytest.mark.parametrize(("quantity", "names"), NAMES.items())
def test_names(quantity, names):
    names = names.split("|")
    assert {name: guess_quantity(name) for name in names} == dict.fromkeys(names, quantity)


def test_a_last_letter_is_a_unit_only_where_it_fits():
    assert [guess_unit(n) for n in ("temp_c", "power_c", "speed_w", "G(h)")] == [
        "°C",
        None,
        None,
        None,
    ]


def test_the_plain_measurement_comes_first():
    speeds = read_text(column("wind_speed_forecast,wind_gust,wind_speed", ["1,2,3"] * 2))
    assert speeds.find("wind_speed") == ["wind_speed", "wind_gust", "wind_speed_forecast"]
    assert speeds.measured("wind_speed") == ["wind_speed"]
    powers = read_text(column("turbine_1_kw,load_kw,power_kw", ["1,2,3"] * 2))
    assert powers.find("power")[0] == "power_kw"
    assert is_forecast("Prognose Wind")
    assert not is_forecast("pred_wind_speed")


@pytest.mark.parametrize(
    ("name", "quantity", "value", "expected", "unit"),
    [
        ("wind (km/h)", "wind_speed", 36, 10, "m/s"),
        ("wind [kt]", "wind_speed", 10, 5.144444, "m/s"),
        ("wind_mph", "wind_speed", 10, 4.4704, "m/s"),
        ("wind (0.1 m/s)", "wind_speed", 55, 5.5, "m/s"),
        ("temp (K)", "temperature", 293.15, 20, "°C"),
        ("temp °F", "temperature", 68, 20, "°C"),
        ("pressure_pa", "pressure", 101_325, 1013.25, "hPa"),
        ("Q (J/cm2)", "ghi", 180, 500, "W/m²"),
        ("ghi (kWh/m²)", "ghi", 0.5, 500, "W/m²"),
        ("cloud_okta", "cloud", 9, 1, "fraction"),
        ("cloud (%)", "cloud", 25, 0.25, "fraction"),
        ("rain (in)", "rain", 1, 25.4, "mm"),
        ("power (MW)", "power", 3, 3, "MW"),
        ("pressure", "pressure", 101_325, 1013.25, "hPa"),
        ("temperature", "temperature", 293.15, 20, "°C"),
        ("humidity", "humidity", 0.8, 80, "%"),
    ],
)
def test_conversion(name, quantity, value, expected, unit):
    dataset = read_text(column(name, [value, value]))
    assert dataset.find(quantity) == [name]
    assert_values(dataset.frame[name], value)
    assert_values(dataset.series(name, quantity), expected)
    assert dataset.unit(name, quantity) == unit
    assert value == expected or "converted" in dataset.unit_note(name, quantity)


def test_energy_per_interval_becomes_power():
    dataset = read_text("time,E [MWh]\n2024-01-01 00:00,5\n2024-01-01 00:15,10\n")
    assert_values(dataset.series("E [MWh]", "power"), [20, 40])
    assert dataset.unit("E [MWh]", "power") == "MW"


def test_a_unit_of_something_else_is_refused():
    with pytest.raises(InputError, match="is in kW, which is not a unit of wind speed"):
        read_text(column("p (kW)", [1, 2])).series("p (kW)", "wind_speed")


def test_a_missing_unit_is_noted_and_an_implausible_size_doubted():
    assert "taken to be in m/s" in read_text(column("ws", [5, 6])).unit_note("ws", "wind_speed")
    assert "not plausible" in doubts(read_text(column("temperature", [170, 185])))


def test_units_and_quantities_can_be_chosen():
    dataset = read_text(column("x", [36, 72]), unit=("X=kph",), column_quantity=("x=wind_speed",))
    assert_values(dataset.series(dataset.find("wind_speed")[0], "wind_speed"), [10, 20])
    assert not read_text(column("ghi", [1, 2]), column_quantity=("ghi=none",)).quantities
    with pytest.raises(InputError, match="not a column"):
        read_text(column("x", [1, 2]), unit=("y=kW",))
    with pytest.raises(InputError, match="furlongs"):
        ReadOptions(unit=("x=furlongs",))


@pytest.mark.parametrize("quantity", QUANTITIES)
def test_every_offered_unit_converts(quantity):
    for unit in UNIT_CHOICES[quantity]:
        dataset = read_text(column("x", [1, 2]), unit=(f"x={unit}",))
        assert dataset.units == {"x": unit}
        assert np.diff(dataset.series("x", quantity))[0] > 0
