import re

import pytest

from core.batch import run_batch
from core.data import ReadOptions
from core.output import Recipe, zip_bytes
from tests.pages.driver import charts_of, checked, open_page, text_of
from tests.series import csv_of, sunshine


@pytest.fixture(scope="module")
def zipped_batch(tmp_path_factory):
    fleet, out = tmp_path_factory.mktemp("fleet"), tmp_path_factory.mktemp("out")
    for name, clearness in {"dull": 0.3, "=[bright](x)": 0.7}.items():
        (fleet / f"{name}.csv").write_bytes(csv_of(sunshine(3, clearness, step="5min")))
    (fleet / "broken.csv").write_text("nothing")
    run_batch("sky", [fleet], out, Recipe(reading=ReadOptions(lat=47, lon=15)), workers=1)
    return zip_bytes({f"out/{p.name}": p.read_bytes() for p in out.iterdir() if p.is_file()})


def test_the_page_opens_on_a_labelled_sample():
    app = open_page("fleet")
    assert "reanalysis" in text_of(app)
    assert "4 of 4 finished sites" in text_of(app)
    assert charts_of(app)


def test_a_site_has_the_figure_of_its_own_page_and_unlike_heights_are_named():
    app = open_page("fleet")
    on_its_page = {each.label: each.value for each in open_page("wind").metric}
    assert app.metric[0].value == on_its_page["Capacity factor"]
    assert not app.warning
    checked(app.sidebar.selectbox[1].select("mean_speed_ms").run())
    assert "Mean speed at 100 m" in text_of(app)
    checked(app.sidebar.selectbox[0].select("power_by_season").run())
    assert "Capacity factor, mean of the rows: highest at California offshore" in text_of(app)


def test_a_batch_is_compared_and_outlasts_a_wrong_file(zipped_batch):
    app = open_page("fleet")
    checked(app.file_uploader(key="batch_files.0").upload("out.zip", zipped_batch).run())
    checked(app.file_uploader(key="batch_files.1").upload("x.csv", b"a,b\n1,2").run())
    assert "these files have none" in text_of(app)
    said = text_of(checked(app.sidebar.selectbox[0].select("daily").run()))
    found = re.search(r"highest at =\[bright\]\(x\) \((.+?)\) and lowest at dull \((.+?)\)", said)
    assert list(map(float, found.groups())) == pytest.approx([0.7, 0.3], abs=0.003)
    assert app.dataframe[0].value["site"].tolist() == ["broken"]
