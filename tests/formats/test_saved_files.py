"""Files in each released format. Every release must open them, so they are never regenerated."""

import json
import tomllib
import zipfile
from pathlib import Path

import pytest

from core.batch import compare_sites, open_batch
from core.output import parse_recipe

HERE = Path(__file__).parent


def test_settings_of_version_1_keep_every_value():
    content = (HERE / "settings-v1.toml").read_bytes()
    recipe = parse_recipe(content)
    opened = {"input": recipe.reading, "quality": recipe.quality, **recipe.analyses}
    sections = {k: v for k, v in tomllib.loads(content.decode()).items() if isinstance(v, dict)}
    assert opened.keys() == sections.keys()
    for name, section in sections.items():
        saved = {k: tuple(v) if isinstance(v, list) else v for k, v in section.items()}
        assert {key: getattr(opened[name], key) for key in saved} == saved


def test_a_batch_of_version_1_opens_whole():
    batch = open_batch(HERE / "batch-v1.zip")
    with zipfile.ZipFile(HERE / "batch-v1.zip") as archive:
        lengths = json.loads(archive.read("summary.json"))["tables"]
    assert {name: len(table) for name, table in batch.tables.items()} == lengths
    assert batch.tables["failures"]["site"].tolist() == ["broken"]
    means = compare_sites(batch.tables["daily"], "k_d").set_index("site")["mean"].to_dict()
    assert means == pytest.approx({"bright": 0.7, "dull": 0.3}, abs=0.003)
