"""Four newcomers each reach a right answer in five actions or fewer."""

import re

import numpy as np
import pytest

from core.samples import load_sample
from tests.browser import harness

pytestmark = pytest.mark.browser


def arrive(tab, server, folder, **tables):
    for name, table in tables.items():
        table.to_csv(folder / f"{name}.csv")
    harness.visit(tab, server.url)
    harness.upload(tab, *(folder / f"{name}.csv" for name in tables))


def tile(tab, label):
    text = tab.get_by_test_id("stMetric").filter(has_text=label).first.inner_text()
    return float(re.search(r"[\d,.]+", text.splitlines()[-1])[0].replace(",", ""))


def test_a_pv_owner_with_only_power(tab, server, tmp_path):
    power = load_sample("golden_pv").series("power_w")["2012-04":"2012-09"]
    local = power.tz_convert("America/Denver").tz_localize(None)
    arrive(tab, server, tmp_path, roof=local.rename("AC Power (W)"))
    harness.type_into(tab, "Latitude (°N)", "39.74")
    harness.type_into(tab, "Longitude (°E)", "-105.18")
    tab.get_by_role("combobox", name="Time zone").fill("Mountain")
    tab.get_by_role("option").first.click()
    harness.settle(tab, 1000)
    harness.follow(tab, "Sky classes")
    assert tile(tab, "a day") == pytest.approx(power.mean() * 24 / 1000, rel=0.04)


def test_a_wind_analyst_with_a_mast_and_a_reanalysis(tab, server, tmp_path):
    reference = load_sample("mast_with_reference").frame.filter(like="merra2").tz_localize(None)
    arrive(tab, server, tmp_path, mast=load_sample("mast").frame.tz_localize(None), merra=reference)
    harness.follow(tab, "Long-term yield")
    # brightwind's answer from the mast's whole record.
    assert tile(tab, "Long-term mean at 80 m") == pytest.approx(7.592, rel=0.01)
    assert tile(tab, "P90, one year") < tile(tab, "P90, ten years") < tile(tab, "P50")


def test_an_operator_with_a_ramp_limit(tab, server, tmp_path):
    power = load_sample("graz").series("ghi")["2017-06"].clip(0).rename("pv_power_kw")
    arrive(tab, server, tmp_path, plant=power)
    harness.follow(tab, "Ramp limit and battery")
    harness.type_into(tab, "Capacity (unit of the data)", "1000")
    harness.type_into(tab, "Ramp limit (% of capacity)", "20")
    breaches = (power.diff().abs() > 200).sum() / (power.count() / 1440)
    assert tile(tab, "Breaches a day") == pytest.approx(breaches, rel=0.08)


def test_a_forecaster_with_weather_and_a_vendor_in_separate_files(tab, server, tmp_path):
    farm = load_sample("la_haute_borne").frame.loc["2014-01":"2014-06"].resample("h").mean()
    vendor = farm["power_kw"] + np.random.default_rng(0).choice([-200, 200], len(farm))
    weather = farm[["pressure_hpa", "temperature_c", "wind_speed_ms"]]
    forecast = vendor.rename("power_forecast_kw")
    arrive(tab, server, tmp_path, output=farm["power_kw"], weather=weather, vendor=forecast)
    harness.follow(tab, "Forecast robustness")
    assert tile(tab, "Error when stable") == tile(tab, "Error when unstable") == 200
    assert "No evidence" in tab.get_by_test_id("stMain").inner_text()
