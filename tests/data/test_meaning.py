"""The values' vote. Names here are in no language, or say too little, on purpose."""

import numpy as np
import pandas as pd
import pytest
from pvlib import irradiance, location

from core import InputError, forecast, sky, wind
from core.data import ColumnQuestion, ReadOptions, from_frame
from core.plant import choose_columns
from tests.data.support import assert_values, column, hours, read_text

RNG = np.random.default_rng(0)
TIME = hours(24 * 20)
MEAN = 7 * RNG.weibull(2, len(TIME)) + 0.2
PLACE = {"lat": 50, "lon": 0, "label": "instant"}


def dataset(columns, time=TIME, **options):
    return from_frame(pd.DataFrame(columns, time), ReadOptions(**options))


def between(low, high):
    return RNG.uniform(low, high, len(TIME))


@pytest.fixture(scope="module")
def sun():
    time = hours(24 * 20, "2024-01-05")
    place = location.Location(50, 0)
    clear, position = place.get_clearsky(time), place.get_solarposition(time)
    plane = irradiance.get_total_irradiance(
        45, 180, position.zenith, position.azimuth, clear.dni, clear.ghi, clear.dhi
    )
    return clear.assign(poa=plane.poa_global.fillna(0))


def test_a_gust_a_lull_a_deviation_and_a_component_are_told_from_the_mean():
    speeds = dataset(
        {
            "qa (m/s)": MEAN * between(1.2, 1.7),
            "qb (m/s)": MEAN * between(0.4, 0.8),
            "qs (m/s)": MEAN * between(0.08, 0.2),
            "qd (m/s)": between(-0.4, 0.4),
            "qe (m/s)": MEAN,
        }
    )
    statistics = [speeds.meaning(name).statistic for name in speeds.frame]
    assert statistics == ["max", "min", "std", "mean", "mean"]
    assert speeds.quantities["qd (m/s)"] == "vertical_wind"
    assert speeds.measured("wind_speed") == ["qe (m/s)"]


def test_a_gust_is_found_without_any_unit_or_known_word():
    result = wind.analyse(dataset({"qa": MEAN * between(1.2, 1.6), "qb": MEAN}))
    assert result.settings.column == ("qb",)
    assert result.inputs[0].basis == "assumed"


def test_numbered_anemometers_are_neither_gusts_nor_heights():
    speeds = dataset({f"ws{n}": MEAN * (1 + n / 5) for n in (1, 2, 12)})
    assert [(m.statistic, m.height_m) for m in speeds.meanings.values()] == [("mean", None)] * 3


@pytest.mark.parametrize(
    ("name", "height", "boom"),
    [
        ("Spd80mN", 80, "N"),
        ("Ch2_Anem_85.00m_S_Avg_m/s", 85, "S"),
        ("WS80", 80, None),
        ("Wind speed 164 ft", 49.99, None),
        ("100米风速", 100, None),
        ("wind_speed_10min", None, None),
        ("Turbine 12 wind speed", None, None),
    ],
)
def test_heights_in_names(name, height, boom):
    meaning = dataset({name: MEAN}).meaning(name)
    assert (meaning.quantity, meaning.height_m, meaning.boom) == ("wind_speed", height, boom)


@pytest.mark.parametrize(
    ("above", "name", "below", "unit", "height"),
    [
        ("", "wind-speed-miles-per-hour", "", "mph", None),
        ("", "WindSpeedKnots", "", "knots", None),
        ("", "Скорость ветра, км/ч", "", "km/h", None),
        ("Units: km/h\nAnemometer height (m): 30\n", "speed", "", "km/h", 30),
        (
            "Channel # 1\nDescription: Anemometer\nHeight: 40 m\nUnits: mph\n",
            "CH1Avg",
            "",
            "mph",
            40,
        ),
        ("", "speed", ";knots\nHeight;25\n", "knots", 25),
    ],
)
def test_units_and_heights_wherever_the_file_states_them(above, name, below, unit, height):
    header, rows = column(name, [4.5, 5.5, 6.5], ";").split("\n", 1)
    meaning = read_text(f"{above}{header}\n{below}{rows}").meaning(name)
    assert (meaning.quantity, meaning.unit, meaning.height_m) == ("wind_speed", unit, height)


def test_a_unit_in_a_column_or_in_the_cells():
    assert read_text(column("speed,unit", ["4,mph", "5,mph"])).units == {"speed": "mph"}
    cells = read_text(column("wind", ["8.14 ms", "7.5 ms"]))
    assert_values(cells.series("wind", "wind_speed"), [8.14, 7.5])


def test_speeds_converted_from_whole_knots_show_their_unit():
    knots = (MEAN * 1.2).round()
    speeds = dataset({"wind": (knots * 1.852).round(1)})
    assert (speeds.units["wind"], speeds.meaning("wind").unit_basis) == ("km/h", "inferred")
    assert not dataset({"wind": MEAN.round(1)}).units


@pytest.mark.parametrize(
    "columns",
    [
        {"wind": MEAN / 0.44704},
        {"wind (m/s)": MEAN * 3.6},
        {"wind": MEAN, "air temperature (°F)": between(50, 70)},
        {"wind": (MEAN * 1.5).round()},
        {"wind gust (m/s)": MEAN},
    ],
)
def test_a_doubtful_wind_is_a_question(columns):
    with pytest.raises(ColumnQuestion) as asked:
        wind.analyse(dataset(columns))
    assert asked.value.column == next(iter(columns))


def test_the_answer_settles_it():
    result = wind.analyse(dataset({"wind": MEAN / 0.44704}, unit=("wind=mph",)))
    assert result.figures[0].value == pytest.approx(MEAN.mean(), rel=0.02)
    assert (result.inputs[0].unit, result.inputs[0].basis) == ("mph", "given")


def test_a_dew_point_and_a_daily_summary_do_not_stand_in():
    air = between(5, 20)
    daily = np.where(TIME.hour == 23, MEAN + 3, np.nan)
    weather = dataset(
        {
            "temp a": air - RNG.exponential(4, len(TIME)),
            "temp b": air,
            "day wind speed": daily,
            "ws": MEAN,
        }
    )
    assert weather.measured("temperature") == ["temp b"]
    assert weather.measured("wind_speed") == ["ws"]


def test_tilted_diffuse_and_long_wave_light_are_told_from_the_global(sun):
    light = dataset(
        {"qa W/m2": sun.poa, "qb W/m2": 300 + sun.ghi / 9, "qs W/m2": sun.dhi, "qd W/m2": sun.ghi},
        sun.index,
        **PLACE,
    )
    assert light.measured("ghi") == ["qd W/m2"]
    assert light.quantities["qa W/m2"] == "poa"


def test_a_wrong_clock_does_not_make_a_sensor_tilted(sun):
    shifted = dataset({"irradiance": sun.ghi.to_numpy()}, sun.index + pd.Timedelta("3h"), **PLACE)
    assert shifted.quantities == {"irradiance": "ghi"}


@pytest.mark.parametrize("factor", [3.6, 0.01])
def test_sunshine_that_cannot_be_is_a_question(sun, factor):
    with pytest.raises(ColumnQuestion, match="another unit"):
        sky.analyse(dataset({"ghi": factor * sun.ghi}, sun.index, **PLACE))


def test_two_sensors_that_disagree_are_a_question(sun):
    noisy = 0.8 * sun.ghi * between(0.6, 1.4)
    with pytest.raises(InputError, match="may both be global"):
        sky.analyse(dataset({"irradiance a": sun.ghi, "irradiance b": noisy}, sun.index, **PLACE))


def test_sunlight_is_never_wind(sun):
    for name in ("value", "poa_irradiance"):
        with pytest.raises(InputError, match=r"not wind|is tilted"):
            wind.analyse(dataset({name: sun.poa / 50}, sun.index))


def test_in_a_plants_file_the_output_is_forecast_and_the_rest_is_named(sun):
    plant = dataset({"irradiance": sun.ghi, "qa (kW)": sun.poa / 100}, sun.index)
    result = forecast.analyse(plant, forecast.Settings(models=("persistence",)))
    assert (result.inputs[0].role, result.inputs[0].column) == ("column", "qa (kW)")
    assert any("could also be 'irradiance'" in note for note in result.notes)


AMOUNTS = pd.Series(RNG.uniform(0.5, 3, len(TIME)).round(2), TIME)


@pytest.mark.parametrize(
    "readings",
    [
        AMOUNTS.cumsum() + 15_000,
        AMOUNTS.groupby(TIME.date).cumsum(),
        AMOUNTS.groupby(TIME.month).cumsum(),
        (AMOUNTS.cumsum() + 9_700) % 10_000,
        (AMOUNTS.cumsum() + 65_000) % 65_536,
    ],
    ids=["lifetime", "daily", "monthly", "rollover", "16 bits"],
)
@pytest.mark.parametrize("name", ["qa (kWh)", "qa"])
def test_counters_are_differenced(readings, name):
    meter = dataset({name: readings})
    assert_values(meter.frame[name][1:], AMOUNTS[1:])
    assert "is a counter" in " ".join(meter.log)


def test_a_counters_gap_and_dropout_make_no_spike():
    readings = AMOUNTS.cumsum() + 15_000
    readings.iloc[100:103] = 0
    kept = readings.drop(TIME[200:210])
    found = dataset({"qa (kWh)": kept}, kept.index).frame["qa (kWh)"].dropna()
    assert len(found) == len(TIME) - 1 - 4 - 11
    assert_values(found, AMOUNTS[found.index])


def test_each_site_has_its_own_counter():
    rows = [
        AMOUNTS.cumsum().add(start).to_frame("e_kwh").assign(site=s)
        for s, start in (("a", 9), ("b", 7e4))
    ]
    assert from_frame(pd.concat(rows)).frame["e_kwh"].max() == pytest.approx(AMOUNTS[1:].max())


def test_power_a_row_number_and_a_declared_sum_are_no_counters(sun):
    columns = {"e (kWh)": sun.poa, "qa": np.arange(len(sun)), "qb (kWh)": sun.poa.cumsum()}
    plant = dataset(columns, sun.index, column_statistic=("qb (kWh)=sum",))
    assert_values(plant.frame, pd.DataFrame(columns))


def test_a_total_must_be_the_sum_sample_by_sample():
    first, second = MEAN * between(0.95, 1.05), MEAN * between(0.95, 1.05)
    units = {"inv1_kw": first, "inv2_kw": second}
    large = dataset(units | {"inv3_kw": 2 * MEAN * between(0.95, 1.05)})
    assert choose_columns(large) == ("inv1_kw", "inv2_kw", "inv3_kw")
    assert choose_columns(dataset(units | {"grid_kw": 0.98 * (first + second)})) == tuple(units)
    assert choose_columns(large, list(large.frame)) == tuple(large.frame)


def test_a_coarse_counter_yields_to_a_fine_one(sun):
    kwh = sun.ghi.to_numpy() / 100
    both = {"Gesamtertrag [MWh]": (12 + kwh.cumsum() / 1000).round(2), "Ertrag [kWh]": kwh.cumsum()}
    data = dataset(both, sun.index)
    assert data.pick(None, "power") == "Ertrag [kWh]"
    assert "steps of 0.01 MWh" in " ".join(str(each) for each in data.caveats)


def test_of_strings_phases_and_loads_the_production_is_the_output(sun):
    dc = sun.ghi.to_numpy() * 5
    columns = {
        "Netzbezug [W]": between(300, 900),
        "Ppv1(W)": dc / 2,
        "Ppv2(W)": dc / 2,
        "Ppv(W)": dc,
        "PacR(W)": 0.32 * dc,
        "Pac(W)": 0.96 * dc,
    }
    assert dataset(columns, sun.index).pick(None, "power") == "Pac(W)"


def test_a_date_in_three_columns_of_any_language():
    rows = [
        f"2016,6,{day},{hour:02}:00,{day + hour / 100}" for day in range(1, 9) for hour in (1, 2)
    ]
    data = read_text("Vuosi,Kuukausi,Päivä,Aika,x\n" + "\n".join(rows))
    assert list(data.frame) == ["x"]
    assert data.frame.x[pd.Timestamp("2016-06-03 02:00Z")] == pytest.approx(3.02)


def test_morning_and_evening_in_one_letter():
    times = ["11:30 a", "12:00 p", "12:30 p", "1:00 p"]
    data = read_text("Date,Time,x\n" + "\n".join(f"9/13/17,{t},1" for t in times))
    assert list(data.frame.index) == list(
        pd.date_range("2017-09-13 11:30Z", periods=4, freq="30min")
    )
