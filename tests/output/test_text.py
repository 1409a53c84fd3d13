import pytest
from markdown_it import MarkdownIt

from core.output import escape_markdown, safe_file_name


@pytest.mark.parametrize(
    "text",
    [
        "![x](http://localhost/x.png)",
        "<img src=x>",
        "**a** _b_ `c` ~~d~~ $e$ &amp; \\",
        "# title",
        "- item",
        "1. item",
        "12. item",
        "wind_speed_ms at 12:00:30",
    ],
)
def test_escaped_text_renders_as_one_run_of_the_same_text(text):
    opening, inline, _ = MarkdownIt().enable("strikethrough").parse(escape_markdown(text))
    assert opening.type == "paragraph_open"
    assert [(each.type, each.content.replace("\u2060", "")) for each in inline.children] == [
        ("text", text)
    ]


def test_a_file_name_cannot_leave_its_folder():
    assert safe_file_name("../../etc/pass wd") == "etc-pass-wd"
    assert safe_file_name("..") == "data"
