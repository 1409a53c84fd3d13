import numpy as np
import pandas as pd
import pytest

from core.data import ReadOptions, ReadQuestion
from core.errors import InputError
from tests.data.support import assert_values, doubts, hours, read_text, stamps, table

EXPECTED = ["2024-03-13 23:00", "2024-03-14 00:00"]


@pytest.mark.parametrize(
    ("header", "first", "second"),
    [
        ("time", "2024-03-13T23:00:00.000", "2024-03-14T00:00:00.000"),
        ("time", "2024-03-13 23:00", "2024-03-14"),
        ("time", "2024-03-14T00:00+01:00", "2024-03-14T02:00+02:00"),
        ("time", "2024-03-13 18:00:00 -0500", "2024-03-13 19:00:00 -0500"),
        ("time", "2024-03-13 23:00:00 UTC", "2024-03-14 00:00:00 UTC"),
        ("time", "2024-03-14T00:00+01:00[Europe/Paris]", "2024-03-14T01:00+01:00[Europe/Paris]"),
        ("time", "2024/3/13 23:00", "2024/3/14 0:00"),
        ("time", "13.03.2024 23:00", "13.03.2024 24:00"),
        ("time", "13.03.24, 23:00 Uhr", "14.03.24, 00:00 Uhr"),
        ("time", "13/03/2024 23h00", "14/03/2024 00h00"),
        ("time", "3/13/2024 11:00 PM", "3/14/2024 12:00 AM"),
        ("time", "3/13/24 11 pm", "3/14/24 12 am"),
        ("time", "13-Mar-2024 23:00", "14-Mar-2024 00:00"),
        ("time", "13-Mar-24 23:00", "14-Mar-24 00:00"),
        ("time", "13MAR2024:23:00:00", "14MAR2024:00:00:00"),
        ("time", "13. März 2024 23:00", "14. März 2024 00:00"),
        ("time", "March 13, 2024 11:00 PM", "March 14, 2024 12:00 AM"),
        ("time", "Mar 13 2024 23:00", "Mar 14 2024 00:00"),
        ("time", "Wed, 13 Mar 2024 23:00:00 GMT", "Thu, 14 Mar 2024 00:00:00 GMT"),
        ("time", "Wed Mar 13 23:00:00 2024", "Thu Mar 14 00:00:00 2024"),
        ("time", "23:00 13/03/2024", "00:00 14/03/2024"),
        ("time", "2024031323", "2024031324"),
        ("time", "202403132300", "202403140000"),
        ("x", "20240313230000", "20240314000000"),
        ("time", "20240313T230000Z", "20240314T000000Z"),
        ("time", "20240313 2300", "20240314 0000"),
        ("time", "1710370800", "1710374400"),
        ("ts", "1710370800000", "1710374400000"),
        ("time", "1710370800000000000", "1710374400000000000"),
        ("time", "45364.958333", "45365"),
        ("time", "13.03.2024 23:00 - 14.03.2024 00:00", "14.03.2024 00:00 - 14.03.2024 01:00"),
        ("time", "2024-03-13T23:00Z/2024-03-14T00:00Z", "2024-03-14T00:00Z/2024-03-14T01:00Z"),
        ("time", "13.03.2024 - 23:00", "14.03.2024 - 00:00"),
        ("Datum;Uhrzeit", "13.03.2024;23:00", "14.03.2024;00:00"),
        ("time;date", "11:00:00 PM;3/13/2024", "12:00:00 AM;3/14/2024"),
        ("date;period", "2024-03-13;23:00 - 24:00", "2024-03-14;00:00 - 01:00"),
        ("Time;Time Zone", "2024-03-13 19:00;EDT", "2024-03-13 19:00;EST"),
        ("date;hour", "2024-03-13;23", "2024-03-14;0"),
        ("date;time", "20240313;2300", "20240314;0000"),
        ("date;time", "20240313;230000", "20240314;000000"),
        ("YEAR;MO;DY;HR", "2024;3;13;23", "2024;3;14;0"),
        ("Jahr;Monat;Tag;Stunde;Minute", "2024;Mär;13;23;0", "2024;Mär;14;0;0"),
        ("year;month;day;time", "2024;3;13;23:00", "2024;3;14;00:00"),
        ("Year;DOY;HHMM", "2024;73;2300", "2024;73;2400"),
        ("issued;valid", "2024-03-01 00:00;2024-03-13 23:00", "2024-03-01 00:00;2024-03-14 00:00"),
    ],
)
def test_spellings_of_time(header, first, second):
    dataset = read_text(table([first, second], f"{header};value", ";"))
    assert stamps(dataset) == EXPECTED
    assert dataset.frame.to_dict("list") == {"value": [0.5, 1.5]}


def test_an_epoch_beside_a_repeated_date_is_the_time():
    rows = ["2024-03-13,1710367200", "2024-03-13,1710370800"]
    assert stamps(read_text(table(rows, "date,timestamp,a")))[1] == EXPECTED[0]


def test_a_date_written_once_holds_for_its_day():
    rows = ["13.03.2024,22:00", ",23:00", "14.03.2024,00:00", ",01:00"]
    assert stamps(read_text(table(rows, "date,time,a")))[1:3] == EXPECTED


def test_a_first_row_without_a_time_is_reported():
    assert "In 1 row the time cannot be read" in doubts(read_text(table(["soon", *EXPECTED])))


def test_one_late_row_decides_the_date_order():
    days = pd.date_range("2024-01-01", periods=13)
    for spelling in ("%d/%m/%Y", "%m/%d/%Y"):
        assert stamps(read_text(table(days.strftime(spelling))))[1] == "2024-01-02 00:00"


@pytest.mark.parametrize(
    "dates", [["01/02/2024 10:00", "01/02/2024 11:00"], ["01/02/2024", "02/02/2024", "03/02/2024"]]
)
def test_an_open_date_order_is_asked_for(dates):
    with pytest.raises(ReadQuestion, match=r"Date order \(--date-order\)"):
        read_text(table(dates))
    assert stamps(read_text(table(dates), date_order="dmy"))[0].startswith("2024-02-01")
    assert stamps(read_text(table(dates), date_order="mdy"))[0].startswith("2024-01-02")
    assert stamps(read_text(table(dates, "Date (DD/MM/YYYY),a")))[0].startswith("2024-02-01")


def test_hours_across_midnight_settle_the_date_order():
    dataset = read_text(table(hours(60, "2024-02-01").strftime("%m/%d/%Y %H:%M")))
    assert dataset.frame.index.equals(hours(60, "2024-02-01"))
    assert "month first" in " ".join(dataset.log)


def test_hours_in_a_column_of_their_own_settle_it_too():
    times = pd.date_range("2023-11-01", periods=72, freq="h")
    dataset = read_text(table(times.strftime("%m/%d/%Y,%H:%M"), "date,time,value"))
    assert stamps(dataset) == list(times.strftime("%Y-%m-%d %H:%M"))


def test_numbered_days_take_the_time_of_day_beside_them():
    rows = ["1,00:00", "1,12:00", "2,00:00", "2,12:00"]
    dataset = read_text(table(rows, "Day,Tmstamp,power"), start_time="2021-02-28")
    assert stamps(dataset) == [
        "2021-03-01 00:00",
        "2021-03-01 12:00",
        "2021-03-02 00:00",
        "2021-03-02 12:00",
    ]


def test_numbered_days_keep_the_zone_of_their_start():
    text = table(["0,00:00", "0,12:00", "1,00:00"], "Day,Tmstamp,power")
    assert stamps(read_text(text, start_time="2021-03-01T00:00+01:00"))[0] == "2021-02-28 23:00"


def test_mixed_date_orders_are_refused():
    with pytest.raises(InputError, match="mix two orders"):
        read_text(table(["13/01/2024", "14/01/2024", "01/15/2024"]))


def test_an_unreadable_time_is_reported_and_many_are_refused():
    good = list(hours(20).strftime("%Y-%m-%d %H:%M"))
    dataset = read_text(table([*good[:5], "2024-02-30 00:00", *good[5:]]))
    assert len(dataset.frame) == 20
    assert "'2024-02-30 00:00'" in doubts(dataset)
    with pytest.raises(InputError, match="cannot be read"):
        read_text(table([*good, *["2024-03-14 99:00"] * 10]))


def test_elapsed_time():
    text = table([0, 2, 4], "elapsed_s,power")
    assert read_text(text).step == pd.Timedelta(seconds=2)
    assert read_text(text, timezone="UTC").timezone is None
    assert "arbitrary" in doubts(read_text(text))
    placed = read_text(text, start_time="2024-06-01 12:00", timezone="Europe/Berlin")
    assert placed.frame.index[1] == pd.Timestamp("2024-06-01 10:00:02Z")
    assert read_text(table([0, 5, 10], "time (min),a")).step == pd.Timedelta(minutes=5)
    assert read_text(table(["23:59:58", "23:59:59", "00:00:00"])).frame["value"].iloc[-1] == 2.5


def test_a_long_elapsed_time_is_no_spreadsheet_date():
    assert read_text(table(np.arange(0, 86_400, 600.5))).step == pd.Timedelta(seconds=600.5)
    assert stamps(read_text(table(["23:00:00", "25:00:00"])))[1] == "2000-01-02 01:00"


@pytest.mark.parametrize(("form", "step"), [("%y%m%d", "D"), ("%d%m%Y", "D"), ("%y%m%d%H%M", "h")])
def test_short_compact_dates(form, step):
    times = hours(90, "2021-03-01", step)
    assert read_text(table(times.strftime(form), "date,a")).frame.index.equals(times)


def test_dates_without_a_year():
    dataset = read_text(table(["3,13,23", "3,14,0"], "Month,Day,Hour,a"))
    assert stamps(dataset) == ["2001-03-13 23:00", "2001-03-14 00:00"]
    assert "no year" in doubts(dataset)


def test_the_time_column_can_be_chosen():
    text = table([f"2024-01-0{n},2023-06-0{n}" for n in (1, 2)], "a,b,value")
    assert stamps(read_text(text, time="B"))[0] == "2023-06-01 00:00"
    with pytest.raises(ReadQuestion, match="no column 'c'"):
        read_text(text, time="c")


def test_labels_from_the_file_or_the_user():
    ending = table([f"2024-03-13,{hour}" for hour in range(1, 25)], "date,hour,ghi")
    assert (read_text(ending).label, read_text(ending).report.label_basis) == ("end", "file")
    assert read_text(ending, label="start").label == "start"
    ranges = [f"2024-03-13,{h:02}:00-{h + 1:02}:00" for h in range(5)]
    assert read_text(table(ranges, "date,time,a")).label == "start"
    plain = read_text(table(EXPECTED, "time,ghi"))
    assert (plain.label, plain.report.label_basis) == ("instant", "assumed")
    assert "--label" in doubts(plain)


def test_no_zone_is_assumed():
    dataset = read_text(table(EXPECTED), lat=50, lon=5)
    assert dataset.timezone is None
    assert "--timezone" in doubts(dataset)
    with pytest.raises(InputError, match="time zone"):
        dataset.require_sun()


@pytest.mark.parametrize(
    ("zone", "first"),
    [("UTC+1", "22:00"), ("-05:30", "04:30"), ("europe/berlin", "22:00"), ("MST", "06:00")],
)
def test_given_zones(zone, first):
    dataset = read_text(table(EXPECTED), timezone=zone)
    assert stamps(dataset)[0].endswith(first)
    assert dataset.frame.index.tz_convert(dataset.timezone)[0].hour == 23


def test_an_unknown_zone_is_refused():
    with pytest.raises(InputError, match="Mars/Olympus"):
        ReadOptions(timezone="Mars/Olympus")


def test_the_files_zone_holds_unless_overruled():
    for text in (table([f"{t}Z" for t in EXPECTED]), table(EXPECTED, "Time (UTC),a")):
        assert stamps(read_text(text, timezone="UTC+2")) == EXPECTED
        overruled = read_text(text, timezone="UTC+2", override_timezone=True)
        assert stamps(overruled)[0] == "2024-03-13 21:00"


def local(times, zone):
    return list(times.tz_convert(zone).strftime("%Y-%m-%d %H:%M"))


@pytest.mark.parametrize(
    ("zone", "start"),
    [
        ("Europe/Berlin", "2024-03-30"),
        ("Europe/Berlin", "2024-10-26"),
        ("America/Denver", "2024-11-02"),
        ("America/Sao_Paulo", "2018-11-03"),
        ("America/Sao_Paulo", "2018-02-17"),
        ("America/Havana", "2024-11-02"),
        ("Australia/Lord_Howe", "2024-04-05"),
    ],
)
@pytest.mark.parametrize(("step", "order"), [("30min", 1), ("10min", -1)])
def test_clock_changes(zone, start, step, order):
    times = pd.date_range(start, periods=400, freq=step, tz="UTC", unit="us")
    dataset = read_text(table(local(times, zone)[::order]), timezone=zone)
    assert dataset.frame.index.equals(times)
    assert_values(dataset.frame["value"], (np.arange(400) + 0.5)[::order])
    assert not dataset.caveats


def test_a_gap_in_the_repeated_hour():
    times = hours(16, "2024-10-26 23:00", "15min").delete([4, 5])
    dataset = read_text(table(local(times, "Europe/Berlin")), timezone="Europe/Berlin")
    assert dataset.frame.index.equals(times)


def test_sites_each_pass_the_repeated_hour():
    times = hours(6, "2024-10-26 22:00")
    rows = [f"{stamp},{site}" for stamp in local(times, "Europe/Berlin") for site in "ab"]
    dataset = read_text(table(rows, "time,site,value"), timezone="Europe/Berlin")
    assert all(site.frame.index.equals(times) for site in dataset.by_site().values())


def test_stamps_may_name_summer_and_winter_time():
    times = hours(6, "2024-10-26 22:00")
    written = times.tz_convert("Europe/Berlin").strftime("%d.%m.%Y %H:%M %Z")
    assert read_text(table(written)).frame.index.equals(times)


def test_dates_in_a_zone_that_skips_midnight():
    dataset = read_text(
        table(["2018-11-03", "2018-11-04", "2018-11-05"]), timezone="America/Sao_Paulo"
    )
    assert stamps(dataset) == ["2018-11-03 03:00", "2018-11-04 03:00", "2018-11-05 02:00"]


@pytest.mark.parametrize(("start", "count"), [("2024-03-29 23:00", 71), ("2024-10-25 22:00", 73)])
def test_market_hours_run_to_23_and_25(start, count):
    begins = hours(count, start)
    days = pd.Series(begins.tz_convert("Europe/Madrid").strftime("%Y-%m-%d"))
    rows = days + "," + (days.groupby(days).cumcount() + 1).astype(str)
    dataset = read_text(table(rows, "date,hour,load"), timezone="Europe/Madrid")
    assert dataset.frame.index.equals(begins + pd.Timedelta(hours=1))


def test_settlement_periods():
    begins = hours(50, "2024-10-26 23:00", "30min")
    rows = [f"2024-10-27,{period}" for period in range(1, 51)]
    text = table(rows, "SETTLEMENT_DATE,SETTLEMENT_PERIOD,demand")
    assert read_text(text, timezone="Europe/London").frame.index.equals(begins)


def test_a_logger_on_standard_time_is_recognised():
    times = hours(72, "2024-03-30")
    text = table(local(times, "Etc/GMT-1"))
    dataset = read_text(text, timezone="Europe/Berlin")
    assert dataset.frame.index.equals(times)
    assert "standard time all year" in doubts(dataset)
    followed = read_text(text, timezone="Europe/Berlin", daylight_saving="followed")
    assert len(followed.frame) == 71
    assert "left out" in doubts(followed)


def test_standard_time_can_be_stated_and_is_suspected_in_autumn():
    times = hours(72, "2024-10-26")
    text = table(local(times, "Etc/GMT-1"))
    assert "--daylight-saving" in doubts(read_text(text, timezone="Europe/Berlin"))
    stated = read_text(text, timezone="Europe/Berlin", daylight_saving="ignored")
    assert stated.frame.index.equals(times)


def test_a_typical_year_goes_onto_one_year():
    year = pd.date_range("2001-01-01", "2001-12-31 18:00", freq="6h")
    sources = [2008, 1999, 2004, 1995, 2010, 2001, 1998, 2003, 2003, 1997, 2006, 2000]
    dataset = read_text(table([f"{sources[t.month - 1]}-{t:%m-%d %H:%M}" for t in year]))
    assert stamps(dataset) == list(year.strftime("2007-%m-%d %H:%M"))
    assert "typical year" in " ".join(dataset.log)


def test_months_from_several_years_are_not_a_typical_year():
    written = ["2018-09-01 00:00", "2023-01-01 00:00", "2023-06-01 00:00"]
    assert stamps(read_text(table(written))) == written


def test_jitter_is_removed():
    times = hours(300, step="min")
    shaken = times + pd.to_timedelta(np.random.default_rng(0).uniform(-3, 3, 300), "s").round("ms")
    dataset = read_text(table(shaken))
    assert dataset.frame.index.equals(times)
    assert dataset.step == pd.Timedelta(minutes=1)


def test_a_change_of_step_is_kept_said_and_used_for_energy():
    times = hours(48).append(hours(96, "2024-03-15", "15min"))
    rows = [f"{time},{100 if n < 48 else 25}" for n, time in enumerate(times)]
    dataset = read_text("\n".join(["time,energy_kwh", *rows]))
    assert dataset.frame.index.equals(times)
    assert "from 1 h to 15 min on 2024-03-15" in doubts(dataset)
    assert_values(dataset.series("energy_kwh", "power"), 100)


@pytest.mark.parametrize(
    ("policy", "kept"), [("first", 2), ("last", 4), ("mean", 3), ("drop", np.nan)]
)
def test_duplicates(policy, kept):
    rows = ["00:00Z,1", "00:00Z,1", "01:00Z,2", "02:00Z,", "01:00Z,4", "02:00Z,5"]
    dataset = read_text("time,a\n" + "".join(f"2024-03-13T{r}\n" for r in rows), duplicates=policy)
    assert_values(dataset.frame["a"], [1, kept, 5])
    found = dataset.report.duplicates
    assert (found.equal, found.conflicting) == (2, 1)
    assert list(found.rows.query("conflicting")["a"]) == [2, 4]
    assert "repeated with other values" in doubts(dataset)
