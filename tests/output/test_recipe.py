import shlex

import pytest

from core import InputError, sky
from core.analyses import ANALYSES
from core.data import ReadOptions
from core.output import Recipe, parse_recipe


def test_every_analysis_survives_a_round_trip():
    analyses = {command: each.settings_type() for command, each in ANALYSES.items()}
    reading = ReadOptions(timezone="Europe/Berlin", lat=1.5, lon=-2, unit=('a "b"=km/h',))
    recipe = Recipe(analyses, reading, sources=("a.csv",))
    assert parse_recipe(recipe.to_toml().encode()) == recipe


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"\xff\x00", "not valid UTF-8 TOML"),
        (b"[sky]", "format_version None"),
        (b"format_version = 2", "format_version 2.*upgrade"),
        (b"format_version = 1\n[skye]", "'skye'"),
        (b"format_version = 1\nsky = 3", "must be a section"),
        (b"format_version = 1\n[sky]\ncolumns = 'a'", r"\[sky\].*'columns' is not a setting"),
        (b"format_version = 1\n[input]\nlat = 95", r"\[input\].*at most 90"),
    ],
)
def test_a_bad_file_is_refused_with_the_cause(content, message):
    with pytest.raises(InputError, match=message):
        parse_recipe(content)


def test_the_command_line_means_the_same_in_every_shell():
    def line(column):
        reading = ReadOptions(lat=1, lon=-2.5)
        recipe = Recipe({"sky": sky.Settings(column=column)}, reading, sources=("my file.csv",))
        return recipe.command_line("sky")

    assert line("-G; (W/m²) & it's") == (
        'heliovane sky "my file.csv" --lat 1 --lon=-2.5 "--column=-G; (W/m²) & it\'s" --out results'
    )
    for expanded in ("$(x)", "%PATH%", '12" mast', "a`b"):
        assert shlex.split(line(expanded))[2:5] == ["my file.csv", "--settings", "settings.toml"]
