from dataclasses import dataclass

import numpy as np
import pytest

from core import InputError
from core.analyses import ANALYSES
from core.data import ReadOptions
from core.data.quality import QualitySettings
from core.settings import BaseSettings, option, options_of


@dataclass(frozen=True)
class Example(BaseSettings):
    share: float = option(0.5, "Share", "A share.", minimum=0, maximum=1)
    steps: tuple[int, ...] = option((1,), "Steps", "Some steps.", minimum=1)
    columns: tuple[str, ...] = option(
        (), "Columns", "Some columns.", kind="column", flag="--column"
    )
    method: str | None = option(None, "Method", "A method.", choices=("a", "b"))
    fast: bool = option(True, "Fast", "Whether to hurry.")


OPTIONS = {each.name: each for each in options_of(Example)}


@pytest.mark.parametrize(
    ("values", "message"),
    [
        ({"share": 2}, r"Share \(--share\) must be at most 1, but is 2"),
        ({"share": float("nan")}, "a finite number"),
        ({"share": 10**400}, "a finite number"),
        ({"share": True}, "a finite number"),
        ({"share": None}, "a finite number"),
        ({"steps": [1.5]}, "a whole number, but is 1.5"),
        ({"steps": [0]}, "at least 1"),
        ({"method": "c"}, "one of a, b, but is 'c'"),
        ({"fast": "yes"}, "true or false"),
        ({"shares": 1}, "'shares' is not a setting"),
    ],
)
def test_a_bad_value_is_refused_with_the_rule(values, message):
    with pytest.raises(InputError, match=message):
        Example.from_mapping(values)


def test_equal_settings_hash_alike_however_they_were_given():
    assert hash(Example(share=1, steps=np.array([2, 3]))) == hash(Example(share=1.0, steps=(2, 3)))


def test_numbers_are_split_on_commas_but_names_are_not():
    assert OPTIONS["steps"].parse(["1, 3", "6"]) == (1, 3, 6)
    assert OPTIONS["columns"].parse(["a,b", "c"]) == ("a,b", "c")


@pytest.mark.parametrize(
    ("name", "value"), [("share", 0.25), ("steps", (1, 30)), ("columns", ()), ("fast", False)]
)
def test_texts_parse_back(name, value):
    assert OPTIONS[name].parse(OPTIONS[name].texts(value)) == value


@pytest.mark.parametrize("command", ANALYSES)
def test_every_option_has_help_and_a_flag_of_its_own(command):
    groups = (ANALYSES[command].settings_type, ReadOptions, QualitySettings)
    options = [each for group in groups for each in options_of(group)]
    flags = [each.flag for each in options] + ["--out", "--settings", "--sites", "--workers"]
    assert len(set(flags)) == len(flags)
    assert all(each.label and each.help for each in options)
