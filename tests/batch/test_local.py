import json
import shutil

import pandas as pd
import pytest

from core import InputError, sky
from core.batch import compare_sites, open_batch, run_batch
from core.cli import main
from core.data import ReadOptions, Upload
from core.output import Recipe
from tests.batch.conftest import FLEET
from tests.series import csv_of, sunshine

CLEARNESS = {name: site[0] for name, site in FLEET.items()}


def run(fleet, recipe=None, inputs=None, **options):
    options = {"sites": fleet.parent / "sites.csv", "workers": 1} | options
    return run_batch("sky", inputs or [fleet], fleet.parent / "out", recipe, **options)


def mean_clearness(fleet):
    daily = open_batch(fleet.parent / "out").tables["daily"]
    return compare_sites(daily, "k_d").set_index("site")["mean"].to_dict()


def test_each_site_gets_its_own_coordinates(fleet):
    assert run(fleet).computed == ("NA", "alpha", "beta")
    assert mean_clearness(fleet) == pytest.approx(CLEARNESS, abs=0.003)


def test_a_pattern_picks_files(fleet):
    summary = run(fleet, inputs=[str(fleet / "*a.csv")])
    assert summary.computed == ("alpha", "beta")
    assert summary.notes == ("In the sites table but not in the data: NA.",)


def test_a_subfolder_is_one_site(fleet):
    (fleet / "alpha.csv").unlink()
    (fleet / "alpha").mkdir()
    for day, rows in sunshine(3, step="5min").groupby(lambda row: row // 288):
        (fleet / "alpha" / f"{day}.csv").write_bytes(csv_of(rows))
    run(fleet)
    assert (open_batch(fleet.parent / "out").tables["daily"]["site"] == "alpha").sum() == 3


def test_a_site_column_with_a_zone_for_each_site(fleet):
    zones = {"alpha": "Europe/Vienna", "beta": "Africa/Johannesburg", "NA": "UTC"}
    parts, table = [], "site;lat;lon;timezone\n"
    for name, site in FLEET.items():
        rows = sunshine(3, *site, step="5min").assign(where=name)
        parts.append(rows.assign(time=rows["time"].dt.tz_convert(zones[name]).dt.tz_localize(None)))
        table += f"{name};{site[1]};{site[2]};{zones[name]}\n".replace(".", ",")
    (fleet.parent / "long.csv").write_bytes(csv_of(pd.concat(parts)))
    (fleet.parent / "sites.csv").write_text(table)
    summary = run(
        fleet, Recipe(reading=ReadOptions(site_column="where")), [fleet.parent / "long.csv"]
    )
    assert not summary.failures
    daily = open_batch(fleet.parent / "out").tables["daily"]
    assert mean_clearness(fleet) == pytest.approx(CLEARNESS, abs=0.003)
    # A clock that is an hour out would leave K_D alone, but not the steadiness.
    assert daily["pop_k_d"].min() > 0.95


def test_a_bad_file_is_listed_and_the_rest_finish(fleet, capsys):
    (fleet / "broken.csv").write_bytes(b"\x00\x01 not a table")
    out = fleet.parent / "out"
    words = ["batch", "sky", str(fleet), "--sites", str(fleet.parent / "sites.csv")]
    assert main([*words, "--out", str(out), "--workers", "2"]) == 1
    failures = pd.read_csv(out / "failures.csv")
    assert failures["site"].tolist() == ["broken"]
    assert failures["reason"][0] in capsys.readouterr().err
    assert mean_clearness(fleet) == pytest.approx(CLEARNESS, abs=0.003)

    (fleet / "broken.csv").unlink()
    assert main([*words, "--out", str(out)]) == 0
    assert pd.read_csv(out / "failures.csv").empty


def test_an_interrupted_run_resumes(fleet):
    def interrupt(done, doing):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        run(fleet, progress=interrupt)
    summary = run(fleet)
    assert (summary.resumed, summary.computed) == (("NA",), ("alpha", "beta"))
    assert not list((fleet.parent / "out").rglob("*.partial"))


def test_a_rerun_redoes_only_what_changed(fleet):
    run(fleet)
    assert run(fleet).computed == ()
    (fleet / "alpha.csv").write_bytes(csv_of(sunshine(3, 0.5, step="5min")))
    assert run(fleet).computed == ("alpha",)
    assert mean_clearness(fleet)["alpha"] == pytest.approx(0.5, abs=0.003)
    sites = fleet.parent / "sites.csv"
    sites.write_text(sites.read_text().replace("-33.0", "-33.1"))
    assert run(fleet).computed == ("beta",)
    next((fleet.parent / "out").rglob("NA-*.zip")).write_bytes(b"damaged")
    assert run(fleet).computed == ("NA",)
    assert len(run(fleet, Recipe({"sky": sky.Settings(pv_share=5)})).computed) == 3


def test_a_site_that_now_fails_leaves_no_stale_rows(fleet):
    run(fleet)
    (fleet / "alpha.csv").write_text("nothing")
    assert list(run(fleet).failures) == ["alpha"]
    assert set(mean_clearness(fleet)) == {"NA", "beta"}


def test_sites_with_different_columns_are_lined_up(fleet):
    (fleet / "alpha.csv").write_bytes(csv_of(sunshine(1, step="1h").assign(extra=7)))
    run_batch("inspect", [fleet], fleet.parent / "out", workers=1)
    data = open_batch(fleet.parent / "out").tables["data"]
    assert data.groupby("site")["extra"].count().to_dict() == {"NA": 0, "alpha": 24, "beta": 0}
    assert data["ghi"].notna().all()


@pytest.mark.parametrize(
    ("table", "message"),
    [("lat,lon\n1,2", "needs a column named site"), ("site,lat\na,1\na,2", "name of its own")],
)
def test_a_bad_sites_table_is_refused(fleet, table, message):
    (fleet.parent / "sites.csv").write_text(table)
    with pytest.raises(InputError, match=message):
        run(fleet)


def test_a_zipped_folder_opens_and_other_files_are_refused(fleet):
    run(fleet)
    archive = shutil.make_archive(fleet.parent / "packed", "zip", fleet.parent, "out")
    assert open_batch(archive).sites == ("NA", "alpha", "beta")
    with pytest.raises(InputError, match=r"has a summary\.json"):
        open_batch([Upload("daily.csv", b"site\na")])
    with pytest.raises(InputError, match="not written by"):
        open_batch([Upload("summary.json", b"[]")])
    with pytest.raises(InputError, match="format version 2"):
        open_batch([Upload("summary.json", json.dumps({"format_version": 2}).encode())])


def test_files_that_differ_only_in_their_suffix_keep_it(fleet):
    shutil.copy(fleet / "alpha.csv", fleet / "alpha.txt")
    summary = run(fleet, Recipe(reading=ReadOptions(lat=47, lon=15)), sites=None)
    assert summary.computed == ("NA", "alpha.csv", "alpha.txt", "beta")


def test_nodes_from_a_site_column_keep_their_names(tmp_path):
    times = pd.date_range("2020-06-01", periods=800, freq="h", tz="UTC")
    rows = pd.DataFrame({"time": times, "wind_speed": 1 + times.hour / 2})
    file = tmp_path / "long.csv"
    file.write_bytes(csv_of(pd.concat(rows.assign(station=name) for name in "ab")))
    run_batch("wind", [file], tmp_path / "out", workers=1)
    power = open_batch(tmp_path / "out").tables["seasonal_power_summary"]
    assert power["node_id"].tolist() == ["a", "b"]
