import io
import zipfile
from dataclasses import replace

import openpyxl
import pandas as pd
import pytest

from components.report import (
    Chapter,
    archive,
    build_section,
    report_html,
    report_workbook,
    report_zip,
)
from core import sky
from core.analyses import ANALYSES
from core.data import ReadOptions, Upload, read
from core.output import Recipe, parse_recipe
from tests.series import csv_of, sunshine

HOSTILE = "=1+1</script><img src=x>"


@pytest.fixture(scope="module")
def chapter():
    reading = ReadOptions(lat=47, lon=15)
    content = csv_of(sunshine(6).rename(columns={"ghi": HOSTILE}))
    dataset = read([Upload("roof.csv", content)], reading)
    result = sky.analyse(dataset, sky.Settings(column=HOSTILE))
    recipe = Recipe({"sky": result.settings}, reading, sources=("roof.csv",))
    section = build_section(ANALYSES["sky"], result, recipe.command_line("sky"))
    inspect = ANALYSES["inspect"]
    return Chapter(
        HOSTILE, dataset, recipe, (section,), inspect.run(dataset, inspect.settings_type())
    )


def test_the_html_has_every_part_and_keeps_names_as_text(chapter):
    body = report_html([chapter]).partition("<body>")[2]
    for part in (
        "0.70",
        "Plotly.newPlot",
        "How the data were read",
        "format_version = 1",
        pd.__version__,
    ):
        assert part in body
    assert "=1+1&lt;/script&gt;&lt;img src=x&gt;" in body
    assert "<img" not in body


def test_the_zip_has_the_tables_and_settings_that_restore_the_run(chapter):
    with zipfile.ZipFile(io.BytesIO(report_zip([chapter]))) as archive:
        assert parse_recipe(archive.read("settings.toml")) == chapter.recipe
        daily = pd.read_csv(archive.open("sky/daily.csv"))
    assert daily["k_d"].to_numpy() == pytest.approx([0.7] * 6, abs=0.003)


def test_the_workbook_holds_no_formula(chapter):
    book = openpyxl.load_workbook(io.BytesIO(report_workbook([chapter])))
    assert book["findings"]["B2"].value == HOSTILE
    assert book["sky daily"].max_row == 7
    assert not [cell for sheet in book for row in sheet for cell in row if cell.data_type == "f"]


def test_a_workbook_of_samples_alone_is_smaller_and_lists_what_it_leaves_out(chapter, monkeypatch):
    monkeypatch.setattr(archive, "_CELLS_OF_SAMPLES", 20)
    for source, has_sheet in (("roof.csv", True), ("sample:graz", False)):
        own = replace(chapter, recipe=replace(chapter.recipe, sources=(source,)))
        book = openpyxl.load_workbook(io.BytesIO(report_workbook([own])))
        assert ("sky daily" in book.sheetnames) == has_sheet
        assert ("sky daily", 6) in [row[:2] for row in book["contents"].values]
