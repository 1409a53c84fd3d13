"""Each provider's layout, with made-up values; and real exports where they are at hand."""

from importlib.resources import files

import numpy as np
import pandas as pd
import pytest

from core.data import ReadOptions, Site, read
from tests.data.support import assert_values, column, read_text, stamps

NASA = """-BEGIN HEADER-
NASA/POWER CERES/MERRA2 Native Resolution Hourly Data
Dates (month/day/year): 06/01/2020 through 06/01/2020 in LST
Location: Latitude  39.7   Longitude -105.2
Elevation from MERRA-2: Average for 0.5 x 0.625 degree lat/lon region = 2100.5 meters
The value for missing source data that cannot be computed: -999
Parameter(s):
ALLSKY_SFC_SW_DWN     CERES SYN1deg All Sky Surface Shortwave Downward Irradiance (Wh/m^2)
PS                    MERRA-2 Surface Pressure (kPa)
-END HEADER-
YEAR,MO,DY,HR,ALLSKY_SFC_SW_DWN,PS
2020,6,1,10,700.5,79.1
2020,6,1,11,-999,79.2
"""
DWD = """STATIONS_ID;MESS_DATUM;QN_592;FG_LBERG;ZENIT;MESS_DATUM_WOZ;eor
       1048;2024060110:05;    1;  180.0;   31.20;2024060111:00;eor
       1048;2024060111:05;    1;   -999;   29.10;2024060112:00;eor
"""
DWD_WIND = """STATIONS_ID;MESS_DATUM;QN_3;   F;   D;eor
        433;2024060110;    3;   4.2; 990;eor
        433;2024060111;    3;-999;  90;eor
"""
TOOLKIT = """SiteID,1234,Site Timezone,-7,Data Timezone,0,Longitude,-105.2,Latitude,39.7
Year,Month,Day,Hour,Minute,wind speed at 100m (m/s),air pressure at 100m (Pa)
2012,1,1,0,30,8.5,80000
2012,1,1,1,30,9.5,80010
"""
TOOLKIT_WITH_A_ROW_OF_NAMES = """SiteID,Site Timezone,Data Timezone,Longitude,Latitude
1234,-7,-7,-105.2,39.7
Year,Month,Day,Hour,Minute,wind speed at 100m (m/s)
2012,1,1,0,30,8.5
2012,1,1,1,30,9.5
"""
GREENBYTE = """# This file was exported by Greenbyte at 2022-01-27 10:33:05.
#
# Turbine: Hill 1
# Time zone: UTC
# Time interval: 2016-01-01 00:00:00 - 2017-01-01 00:00:00 (366 days)
#
# Date and time,"Wind speed, Standard deviation (m/s)",Wind speed (m/s),Power (kW)
2016-01-03 00:00:00,0.5,7.5,900
2016-01-03 00:10:00,NaN,NaN,NaN
"""
KNMI = """# STN         LON(east)   LAT(north)  ALT(m)      NAME
# 260         5.180       52.100      1.90        De Bilt
# FH        : Uurgemiddelde windsnelheid (in 0.1 m/s)
# STN,YYYYMMDD,   HH,   FH,    Q,   RH
  260,20000101,   23,   30,   36,   -1
  260,20000101,   24,     ,    0,   12
"""
NDBC = """#YY  MM DD hh mm WDIR WSPD  WVHT   PRES
#yr  mo dy hr mn degT m/s      m    hPa
2016 01 01 00 50  99  5.5 99.00  999.0
2016 01 01 01 50 999 99.0  1.20 9999.0
"""
NSRDB = """Source,Location ID,Latitude,Longitude,Time Zone,Elevation,Local Time Zone,GHI Units
NSRDB,1,40.5,-108.5,0,2168,-7,w/m2
Year,Month,Day,Hour,Minute,Clearsky GHI,DNI,GHI
2023,1,1,19,0,500,800,450
2023,1,1,19,30,510,810,460
"""
PVGIS = """Latitude (decimal degrees):\t45.000
Longitude (decimal degrees):\t8.000
Elevation (m):\t250

time,G(h),T2m,SP
20180101:1000,165.0,2.04,99870.0
20180101:1100,140.0,2.5,99800.0

G(h): Global irradiance on the horizontal plane (W/m2)
PVGIS (c) European Union
"""
OPEN_METEO = """latitude,longitude,elevation,utc_offset_seconds,timezone,timezone_abbreviation
53.5,10.0,11.0,7200,Europe/Berlin,GMT+2

time,wind_speed_10m (km/h)
2023-01-01T00:00,36
2023-01-01T01:00,18
"""
CAMPBELL = """"TOA5","mast","CR1000","1","CR1000.Std.22","CPU:mast.CR1","2","Table1"
"TIMESTAMP","RECORD","WS_Avg","WS_Std"
"TS","RN","meters/second","meters/second"
"","","Avg","Std"
"2016-01-09 15:30:00",0,8.5,1.2
"2016-01-09 15:40:00",1,"NAN","NAN"
"""
SURFRAD = " Somewhere\n   37.70  105.92 2317 m version 1\n" + "".join(
    f" 2016   1  1  1 19  {minute} 19.000  61.65 {ghi} 0" + "   1.5 0" * 19 + "\n"
    for minute, ghi in ((0, 500.5), (1, -9999.9))
)
EPW = "LOCATION,Town,-,-,TMY,1,45.0,8.0,1,250\n" + "COMMENTS,\n" * 6 + "DATA PERIODS,1\n"
EPW += "".join(
    f"2018,1,1,{hour},60,?,2,1,90,99870,0,0,280,{ghi}" + ",0" * 21 + "\n"
    for hour, ghi in ((12, 140), (13, 9999))
)
NAN = np.nan
COLORADO = Site(39.7, -105.2)
CASES = {
    "NASA POWER": (
        NASA,
        "ghi",
        [700.5, NAN],
        "2020-06-01 17:00",
        "start",
        Site(39.7, -105.2, 2100.5),
    ),
    "NASA pressure": (
        NASA,
        "pressure",
        [791, 792],
        "2020-06-01 17:00",
        "start",
        Site(39.7, -105.2, 2100.5),
    ),
    "DWD": (DWD, "ghi", [500, NAN], "2024-06-01 10:05", "end", None),
    "DWD wind": (DWD_WIND, "wind_direction", [NAN, 90], "2024-06-01 10:00", "end", None),
    "WIND Toolkit": (TOOLKIT, "wind_speed", [8.5, 9.5], "2012-01-01 00:30", "instant", COLORADO),
    "WIND Toolkit, local": (
        TOOLKIT_WITH_A_ROW_OF_NAMES,
        "wind_speed",
        [8.5, 9.5],
        "2012-01-01 07:30",
        "instant",
        COLORADO,
    ),
    "Greenbyte": (GREENBYTE, "wind_speed", [7.5, NAN], "2016-01-03 00:00", "start", None),
    "KNMI": (KNMI, "wind_speed", [3, NAN], "2000-01-01 23:00", "end", Site(52.1, 5.18, 1.9)),
    "KNMI rain": (KNMI, "rain", [0, 1.2], "2000-01-01 23:00", "end", Site(52.1, 5.18, 1.9)),
    "NDBC": (NDBC, "wind_direction", [99, NAN], "2016-01-01 00:50", "instant", None),
    "NSRDB": (NSRDB, "ghi", [450, 460], "2023-01-01 19:00", "instant", Site(40.5, -108.5, 2168)),
    "PVGIS": (PVGIS, "pressure", [998.7, 998], "2018-01-01 10:00", "instant", Site(45, 8, 250)),
    "Open-Meteo": (
        OPEN_METEO,
        "wind_speed",
        [10, 5],
        "2022-12-31 22:00",
        "instant",
        Site(53.5, 10, 11),
    ),
    "SURFRAD": (SURFRAD, "ghi", [500.5, NAN], "2016-01-01 19:00", "end", Site(37.7, -105.92, 2317)),
    "EPW": (EPW, "ghi", [140, NAN], "2018-01-01 11:00", "end", Site(45, 8, 250)),
}


@pytest.mark.parametrize(
    ("text", "quantity", "values", "first", "label", "site"), CASES.values(), ids=CASES
)
def test_providers_need_no_typing(text, quantity, values, first, label, site):
    dataset = read_text(text)
    assert_values(dataset.series(dataset.find(quantity)[0], quantity), values)
    assert (stamps(dataset)[0], dataset.label, dataset.site) == (first, label, site)
    assert dataset.timezone is not None


def test_campbell_states_units_but_no_zone():
    dataset = read_text(CAMPBELL)
    assert (dataset.timezone, dataset.label) == (None, "end")
    assert dataset.find("wind_speed") == ["WS_Avg"]
    assert_values(dataset.frame["WS_Avg"], [8.5, NAN])


def test_tmy3_agrees_with_pvlib():
    from pvlib.iotools import read_tmy3

    path = files("pvlib") / "data" / "723170TYA.CSV"
    expected, about = read_tmy3(path, coerce_year=1987)
    dataset = read(path)
    assert (dataset.frame.index == expected.index).all()
    assert_values(dataset.frame["GHI (W/m^2)"], expected["ghi"])
    assert dataset.site == Site(about["latitude"], about["longitude"], about["altitude"])
    assert dataset.origin == "modelled"


@pytest.mark.parametrize(
    "lines",
    [
        "Latitude: -33.5\nLongitude: -70.25\n",
        "# lat=33.5 S, lon=70.25 W\n",
        "Latitude,33°30'S\nLongitude,70°15'W\n",
    ],
)
def test_coordinates_above_any_table(lines):
    text = lines + column("ghi", [1, 2])
    assert read_text(text).site == Site(-33.5, -70.25)
    assert read_text(text, lon=70.25).site == Site(-33.5, 70.25)


@pytest.mark.field
def test_real_exports(field):
    for row in pd.read_csv(field / "files" / "expected.csv", keep_default_na=False).itertuples():
        dataset = read(
            field / "files" / row.file, ReadOptions(timezone=row.timezone_to_give or None)
        )
        values = dataset.frame[row.column]
        assert values.count() == row.valid_values, row.file
        assert values.mean() == pytest.approx(row.mean, abs=1e-4), row.file
        assert values.index[0] == pd.Timestamp(row.first_stamp), row.file
        assert dataset.timezone is not None, row.file


@pytest.mark.field
def test_field_measurements_keep_every_row_and_value(field):
    for path in sorted((field / "data").glob("*.parquet")):
        stored, dataset = pd.read_parquet(path), read(path)
        if dataset.issues or dataset.report.duplicates.conflicting:
            continue  # Several rows share each stamp.
        counts = stored.drop(columns="time").count()
        assert dataset.frame[counts.index].count().to_dict() == counts.to_dict()
        assert (dataset.site_column == "station") == ("station" in stored), path.name


def test_isd_calms_are_zero_and_erroneous_values_are_missing():
    winds = [
        "160,1,N,0046,1",
        "999,9,C,9999,9",
        "999,9,9,0000,1",
        "999,9,9,9999,9",
        "160,1,N,0800,3",
    ]
    rows = [f'1,2024-03-13T0{hour}:00:00,"{wind}"' for hour, wind in enumerate(winds)]
    dataset = read_text("\n".join(["STATION,DATE,WND", *rows]))
    assert_values(dataset.series("wind_speed", "wind_speed"), [4.6, 0, 0, np.nan, np.nan])


@pytest.mark.parametrize(("year", "warned"), [(1990, True), (2020, False)])
def test_early_hourly_dwd_data_may_not_be_in_utc(year, warned):
    rows = "".join(f"1;{year}01010{hour};3.5;eor\n" for hour in (1, 2))
    dataset = read_text("STATIONS_ID;MESS_DATUM;F;eor\n" + rows)
    assert any("MEZ" in caveat.text for caveat in dataset.caveats) == warned
