"""Tilted sensors and plants, made with other models of pvlib than those that undo them."""

from dataclasses import replace
from functools import cache
from pathlib import Path

import numpy as np
import pvlib
import pytest

from core import InputError, sky
from core.data import Dataset, ReadOptions, Site, read
from core.data.quality import screen
from tests.sky.skies import HOUR, run_command, sample

CASES = Path(__file__).parents[1] / "cases"
GREENSBORO = Site(36.1, -79.95)


@cache
def weather():
    file = Path(pvlib.__file__).parent / "data" / "723170TYA.CSV"
    year = pvlib.iotools.read_tmy3(file, coerce_year=2019)[0].tz_convert("UTC").rename_axis("time")
    sun = pvlib.solarposition.ephemeris(year.index - HOUR / 2, 36.1, -79.95).set_axis(year.index)
    return year.join(sun[["zenith", "azimuth"]])


def on_plane(tilt, azimuth):
    year = weather()
    light = (year[name] for name in ("zenith", "azimuth", "dni", "ghi", "dhi"))
    total = pvlib.irradiance.get_total_irradiance(
        tilt, azimuth, *light, 1361, albedo=0.2, model="reindl"
    )
    return total["poa_global"].fillna(0)


def on_tracker():
    turned = pvlib.tracking.singleaxis(weather()["zenith"], weather()["azimuth"], max_angle=60)
    return on_plane(turned["surface_tilt"], turned["surface_azimuth"])


def kilowatts(poa):
    """With heat, clipping and an inverter's own draw."""
    cells = pvlib.temperature.faiman(poa, weather()["temp_air"])
    return pvlib.pvsystem.pvwatts_dc(poa, cells, 10, -0.004).clip(upper=8) - 0.05


def data_of(values, quantity, name=None, unit=None):
    name = name or quantity
    return Dataset(
        values.to_frame(name),
        HOUR,
        "end",
        site=GREENSBORO,
        quantities={name: quantity},
        units={name: unit} if unit else {},
    )


def errors(result, truth=None):
    """The mean error of daily clearness, and the share of days of the right kind."""
    truth = truth or sky.analyse(data_of(weather()["ghi"], "ghi"))
    both = result.tables["daily"].merge(truth.tables["daily"], on="date")
    return (both["k_d_x"] - both["k_d_y"]).abs().mean(), (both["kind_x"] == both["kind_y"]).mean()


@pytest.mark.parametrize(("tilt", "azimuth"), [(25, 180), (60, 200), (90, 180), (40, 100)])
def test_a_plane_is_found_and_undone(tilt, azimuth):
    result = sky.analyse(data_of(on_plane(tilt, azimuth), "poa"))
    (site,) = result.details.values()
    assert site.record.light.estimated.plane[:2] == pytest.approx((tilt, azimuth), abs=5)
    assert errors(result)[0] < (0.025 if tilt < 90 else 0.04)
    assert ("typically off" in " ".join(result.notes)) == (tilt == 90)
    assert "converted from the tilted sensor" in result.findings[0]
    assert result.inputs[-1].basis == "inferred"


def test_a_short_tilted_record_asks_for_its_plane_and_takes_it(tmp_path):
    file = CASES / "plant/tilted_only.csv"
    with pytest.raises(InputError, match=r"is tilted irradiance.*--tilt"):
        sky.analyse(read(file, ReadOptions(lat=41, lon=0)))
    words = ("--lat", 41, "--lon", 0, "--tilt", 40, "--azimuth", 180)
    assert run_command(tmp_path, "sky", file, *words)("daily")["k_d"].between(0.55, 0.75).all()


def test_a_sensor_that_does_not_say_how_it_lies_is_checked():
    def doubts(values, **settings):
        result = sky.analyse(data_of(values, "ghi", "irradiance"), sky.Settings(**settings))
        return [each for each in result.warnings if "taken to lie flat" in each]

    assert "facing south" in doubts(on_plane(20, 180))[0]
    assert not doubts(weather()["ghi"]) and not doubts(on_plane(20, 180), tilt=20)


@pytest.mark.parametrize(
    "poa",
    [lambda: on_plane(30, 170), lambda: (on_plane(25, 90) + on_plane(25, 270)) / 2, on_tracker],
    ids=["south", "east and west", "tracker"],
)
def test_power_gives_kinds_of_day_but_no_classes(poa):
    result = sky.analyse(data_of(kilowatts(poa()), "power", unit="kW"))
    error, same = errors(result)
    assert error < 0.04 and same > 0.85
    assert result.tables["daily"]["sky_class"].isna().all() and "classes" not in result.tables
    assert all("estimate" in each.label for each in result.figures[1:3])


def test_energy_is_what_was_metered_and_an_outage_is_no_cloud():
    power = kilowatts(on_plane(30, 180)).clip(lower=0)
    power["2019-05-10 05:00":"2019-05-13 04:00"] = 0
    power["2019-08-02 15:00":"2019-08-02 19:00"] = np.nan
    # The logger sleeps through the night, and counts Wh.
    logged = 1000 * power[weather()["zenith"] < 88]
    result = sky.analyse(data_of(logged, "power", unit="Wh"))
    local = (logged / 1000).tz_convert("Etc/GMT+5")
    totals, months = local.groupby(local.index.month).sum(), result.tables["monthly_energy"]
    assert months["energy_kwh"].tolist() == pytest.approx(totals.tolist())
    assert months.query("not complete")["month"].dt.month.tolist() == [8]
    assert result.tables["left_out"]["reason"].str.contains("no output").sum() == 3
    whole = local.sum() - local["2019-08-02"].sum()
    assert f"Over 364 whole days, 'power' produced {whole:,.0f} kWh" in result.findings[0]
    assert result.figures[0].value == pytest.approx(whole / 364)
    most, least = totals.drop(8).max(), totals.min()
    assert f"most ({most:,.0f} kWh)" in result.findings[2]
    assert f"least ({least:,.0f} kWh)" in result.findings[2]


def test_power_without_a_unit_has_no_kwh_and_a_short_record_is_warned_of():
    result = sky.analyse(data_of(kilowatts(on_plane(30, 180))["2019-04":"2019-05"], "power"))
    assert "daily_energy" not in result.tables and "estimated from power" in result.findings[0]
    assert "may be off" in result.warnings[0]


def test_power_that_is_not_solar_is_refused():
    with pytest.raises(InputError, match="No column looks like"):
        sky.resolve(sample("la_haute_borne"), sky.Settings())
    with pytest.raises(InputError, match="does not rest at night"):
        sky.resolve(sample("la_haute_borne"), sky.Settings(column="power_kw"))


@pytest.mark.field
@pytest.mark.parametrize(
    ("column", "error", "same"),
    [("poa", 0.012, 0.965), ("array_small_w", 0.03, 0.85), ("array_large_w", 0.04, 0.8)],
)
def test_ashland_agrees_with_its_horizontal_sensor(field, column, error, same):
    data = read(field / "data/ashland_pv_5min.parquet", ReadOptions(lat=42.19, lon=-122.7))
    data = replace(data, label="end")
    found = errors(sky.analyse(data, sky.Settings(column=column)), sky.analyse(data))
    assert found[0] < error and found[1] > same


def test_an_outage_is_named_though_the_inverter_draws_power_and_its_month_is_not_ranked():
    power = kilowatts(on_plane(30, 180))
    out = power.mask(
        (power.index >= "2019-07-10 05:00Z") & (power.index < "2019-07-30 05:00Z"), -0.05
    )
    data = screen(data_of(out, "power", "pac", "kW"))
    assert any("dead" in each.text for each in data.caveats)
    said = " ".join(sky.analyse(data).findings)
    assert "That counts 20 days without output" in said
    assert "July 2019 the least" not in said
