"""Layouts of weather services, loggers and grid operators, with made-up values."""

import datetime as dt

import numpy as np
import pandas as pd
import pytest

from core.data import Site, Upload, read, regular
from tests.data.support import assert_values, column, doubts, hours, read_text, stamps, table
from tests.data.test_files import zipped
from tests.data.test_providers import DWD_WIND, EPW, PVGIS

NAN = np.nan
ERA5 = """valid_time,u100,v100,ssrd,latitude,longitude
2023-06-01 10:00:00,3,4,1800000,52.0,5.0
2023-06-01 11:00:00,-5,0,2160000,52.0,5.0
"""
CAMS = """# Latitude (positive North, ISO 19115): 55.5
# Longitude (positive East, ISO 19115): 12.5
# Time reference: Universal time (UT)
# Observation period;TOA;GHI
2020-06-01T12:00:00.0/2020-06-01T12:15:00.0;270.5;200.0000
2020-06-01T12:15:00.0/2020-06-01T12:30:00.0;270.1;150.0000
"""
SOLARGIS = """#Solargis time series
#Time - Time of measurement, time reference UTC+1, time format HH:MM
#GHI - Global horizontal irradiance [W/m2], no data value -9
Date;Time;GHI
01.01.2020;12:07;500
01.01.2020;12:22;-9
"""
ISD = """"STATION","DATE","WND","TMP"
"725300","2023-01-01T00:51:00","160,1,N,0046,1","-0044,1"
"725300","2023-01-01T01:51:00","999,9,9,9999,9","+9999,9"
"""
NINJA = """# Renewables.ninja Wind (Point API) - 52.000, 5.000 - Version: 1.3
# Units: time in UTC, local_time in Europe/Amsterdam, electricity in kW
time,local_time,electricity
2019-01-01 00:00,2019-01-01 01:00,0.512
2019-01-01 01:00,2019-01-01 02:00,0.25
"""
VORTEX = """Lat=52.5  Lon=14.5  Hub-Height=100  Timezone=01.0   ASL-Height(avg. 3km-grid)=68
VORTEX (www.vortexfdc.com)

YYYYMMDD HHMM  M(m/s) D(deg)
20030101 0100    7.5    133
20030101 0200    7.4    136
"""
DWD_PORTAL = """Produkt_Code,SDO_ID,Zeitstempel,Wert
OBS_DEU_PT1H_F,1048,2023-01-01T00:00:00,5.2
OBS_DEU_PT1H_F,1048,2023-01-01T01:00:00,5.4
"""
SWISS = """station_abbr;reference_timestamp;gre000h0
SMA;13.06.2023 10:00;800
SMA;13.06.2023 11:00;850
"""
HOBO = """"#","Date Time, GMT-05:00","Wind Speed, mph (LGR S/N: 123)"
1,06/13/23 12:00:00 PM,10
2,06/13/23 12:05:00 PM,20
"""
INMET = "Data;Hora UTC;RADIACAO GLOBAL (Kj/m²)\n2023/01/01;1200 UTC;1800\n2023/01/01;1300 UTC;360\n"
ZONED = {
    "ERA5": (ERA5, "ghi", [500, 600], "2023-06-01 10:00", "end", "reanalysis"),
    "components": (ERA5, "wind_speed", [5, 5], "2023-06-01 10:00", "end", "reanalysis"),
    "bearing": (ERA5, "wind_direction", [216.8699, 90], "2023-06-01 10:00", "end", "reanalysis"),
    "CAMS": (CAMS, "ghi", [800, 600], "2020-06-01 12:00", "start", "modelled"),
    "Solargis": (SOLARGIS, "ghi", [500, NAN], "2020-01-01 11:07", "instant", "modelled"),
    "ISD wind": (ISD, "wind_speed", [4.6, NAN], "2023-01-01 00:51", "instant", "measured"),
    "ISD air": (ISD, "temperature", [-4.4, NAN], "2023-01-01 00:51", "instant", "measured"),
    "ninja": (NINJA, "power", [0.512, 0.25], "2019-01-01 00:00", "start", "simulated"),
    "Vortex": (VORTEX, "wind_direction", [133, 136], "2003-01-01 00:00", "instant", "simulated"),
    "DWD portal": (DWD_PORTAL, "wind_speed", [5.2, 5.4], "2023-01-01 00:00", "instant", "measured"),
    "MeteoSwiss": (SWISS, "ghi", [800, 850], "2023-06-13 10:00", "end", "measured"),
    "HOBO": (HOBO, "wind_speed", [4.4704, 8.9408], "2023-06-13 17:00", "instant", "measured"),
    "INMET": (INMET, "ghi", [500, 100], "2023-01-01 12:00", "instant", "measured"),
}


@pytest.mark.parametrize(
    ("text", "quantity", "values", "first", "label", "origin"), ZONED.values(), ids=ZONED
)
def test_exports_give_their_zone_and_units(text, quantity, values, first, label, origin):
    dataset = read_text(text)
    assert_values(dataset.series(dataset.find(quantity)[0], quantity), values)
    assert (stamps(dataset)[0], dataset.label, dataset.origin) == (first, label, origin)
    assert dataset.timezone is not None


@pytest.mark.parametrize(
    ("header", "row", "quantity", "value"),
    [
        ("TIMESTAMP_START,TIMESTAMP_END,TA_F", "20140601{0}00,20140601{0}30,20", "temperature", 20),
        ("station,valid,sknt", "DSM,2023-01-01 {}:54,36", "wind_speed", 18.52),
        ("time,wspd,wpgt,tsun", "2023-01-01 {}:00,36,50,0", "wind_speed", 10),
        ("NUM_POSTE;AAAAMMJJHH;T;GLO", "75114001;20230601{};20.1;180", "ghi", 500),
        ("Date/Time (LST),Wind Dir (10s deg)", "2023-01-01 {}:00,27", "wind_direction", 270),
        ("Fecha,Presión (kPa)", "13 06 2023 {}:00,95", "pressure", 950),
    ],
)
def test_units_that_only_the_provider_implies(header, row, quantity, value):
    dataset = read_text("\n".join([header, row.format(10), row.format(11)]))
    assert_values(dataset.series(dataset.find(quantity)[0], quantity), [value] * 2)
    assert dataset.step == pd.Timedelta(hours=1)


@pytest.mark.parametrize("offset", [0.0, 0.1761, 0.5])
def test_pvgis_irradiance_is_placed_alike_in_both_formats(offset):
    # Its EPW file numbers 11:00 UTC as hour 12, and counts the offset from there.
    epw = EPW.replace("COMMENTS,", f"COMMENTS 2,Irradiance Time Offset (h):{offset - 1:.4f}", 1)
    csv = f"Irradiance Time Offset (h): {offset}\n{PVGIS}"
    moment = pd.Timestamp("2018-01-01 11:00Z") + pd.Timedelta(hours=offset)
    for placed in (read_text(epw).midpoints[0], read_text(csv).midpoints[1]):
        assert abs(placed - moment) <= pd.Timedelta(minutes=11)


def test_dwd_archives_place_their_stations():
    def archive(number, north):
        history = "Stations_id;Stationshoehe;Geogr.Breite;Geogr.Laenge;von_datum\n"
        history += f"{number};40.00; 50.0; 13.0;19480101\n{number};48.00; {north}; 13.4;19900101\n"
        product = DWD_WIND.replace("433", number)
        files = {"produkt_ff.txt": product, f"Metadaten_Geographie_{number}.txt": history}
        return Upload(f"{number}.zip", zipped(**files))

    assert read(archive("433", 52.5)).site == Site(52.5, 13.4, 48)
    both = read([archive("433", 52.5), archive("434", 53.5)])
    assert (both.site, both.sites) == (None, {"433": Site(52.5, 13.4), "434": Site(53.5, 13.4)})


def test_open_meteo_locations_keep_their_own_clocks():
    dataset = read_text(
        "location_id,latitude,longitude,elevation,utc_offset_seconds,timezone\n"
        "0,52.5,13.4,38.0,3600,Europe/Berlin\n1,35.7,139.7,40.0,32400,Asia/Tokyo\n\n"
        + table([f"{n},2023-01-01T{h}:00" for n in "01" for h in (10, 11)], "location_id,time,a")
    )
    assert dataset.sites["1"] == Site(35.7, 139.7)
    assert [stamps(dataset.one_site(n))[0][-5:] for n in "01"] == ["09:00", "01:00"]


def test_a_second_table_is_not_read_into_the_first():
    hourly = table(hours(30), "time,temperature")
    dataset = read_text(f"{hourly}\n{table(hours(3, '2024-04-01', 'D'), 'time,rain_sum')}")
    assert len(dataset.frame) == 30
    assert "other columns begins on line 33" in doubts(dataset)
    assert len(read_text(hourly + table(hours(3, "2024-04-01"), "time,temperature")).frame) == 33


def test_repeated_names_take_the_tier_above():
    names = pd.MultiIndex.from_product([["T1", "T2"], ["power", "speed"]])
    frame = pd.DataFrame(1.5, hours(3).rename("utc_time").tz_localize(None), names)
    dataset = read_text(frame.to_csv())
    assert list(dataset.frame) == ["T1 power", "T1 speed", "T2 power", "T2 speed"]
    assert dataset.timezone == "UTC"


def test_several_columns_together_name_a_site():
    kinds = ("sea,north", "land,north", "land,south")
    dataset = read_text(table([f"{t},{k}" for t in hours(4) for k in kinds], "time,kind,part,a"))
    assert dataset.site_names == ["land, north", "land, south", "sea, north"]
    assert_values(dataset.one_site("sea, north").frame["a"], [0.5, 3.5, 6.5, 9.5])


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        ("Zeit [CET/CEST]", [f"29.10.2023 {h}:00" for h in ("01", "2A", "2B", "03")]),
        (
            "Datum;von;Zeitzone von",
            [f"29.10.2023;0{c}" for c in ("1:00;CEST", "2:00;CEST", "2:00;CET", "3:00;CET")],
        ),
        (
            "DateTime;GMT Offset",
            [f"2023-10-29 0{c}" for c in ("0:00;1", "1:00;1", "1:00;0", "2:00;0")],
        ),
        (
            "time_utc;timezone",
            [f"{t:%Y-%m-%d %H:%M};Asia/Tokyo" for t in hours(4, "2023-10-28 23:00")],
        ),
    ],
)
def test_ways_to_mark_the_repeated_hour(header, cells):
    dataset = read_text(table(cells, f"{header};a", ";"))
    assert dataset.frame.index.equals(hours(4, "2023-10-28 23:00"))


@pytest.mark.parametrize(
    ("header", "cell", "step"),
    [
        (
            "Date,Hour,Interval",
            lambda t: f"{t:%Y-%m-%d},{t.hour + 1},{t.minute // 15 + 1}",
            "15min",
        ),
        ("Date,Hours", lambda t: f"{t:%Y-%m-%d},{t:%H} - {(t.hour + 1) % 24:02}", "h"),
        (
            "Datum,von",
            lambda t: f"{t:%d.%m.%Y},00:00" if t.time() == dt.time() else f",{t:%H:%M}",
            "5min",
        ),
    ],
)
def test_market_days(header, cell, step):
    times = hours(600, step=step)
    dataset = read_text(table(map(cell, times), f"{header},a") + "Total,,1\n", timezone="UTC")
    assert dataset.frame.index.equals(times)
    assert dataset.label == "start"


def test_a_last_column_of_midnight_ends_the_day():
    header = ",".join(f"{hour % 24}:00" for hour in range(1, 25))
    dataset = read_text(f"Date,{header}\n2024-03-13,{','.join(map(str, range(24)))}\n")
    assert (stamps(dataset)[-1], dataset.label) == ("2024-03-14 00:00", "end")
    assert_values(dataset.frame["value"], range(24))


def test_numbered_days_restart_with_each_turbine():
    rows = [f"{n},{when}" for n in (1, 2) for when in ("1,23:40", "1,23:50", "2,00:00")]
    dataset = read_text(table(rows, "TurbID,Day,Tmstamp,a"))
    assert stamps(dataset.one_site("1")) == stamps(dataset.one_site("2"))


def test_hours_of_solar_time_keep_one_row_each_on_the_grid():
    # The DWD's hourly radiation follows the sun, so its stamps drift by half an hour.
    minutes = np.rint(15 * np.sin(np.arange(2000) / 300))
    times = hours(2000) + pd.to_timedelta(minutes, "min")
    dataset = read_text(table(times))
    assert dataset.frame.index.equals(times)
    placed = regular(dataset.frame["value"], dataset.step)
    assert placed.index.equals(hours(2000) + pd.Timedelta(minutes=15))
    assert_values(placed, np.arange(2000) + 0.5)


def test_a_comment_may_state_the_label():
    text = "Time stamps indicate the end of the time step.\n" + column("a", [1, 2])
    assert read_text(text).label == "end"


def test_wind_in_the_thousands_is_generation():
    assert read_text(column("Wind", range(1000, 1010))).quantities == {"Wind": "power"}
    assert read_text(column("Wind", [3, 4, 999, 5])).quantities == {"Wind": "wind_speed"}
