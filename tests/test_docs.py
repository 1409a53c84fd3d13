import re
from pathlib import Path

import pytest

from core.analyses import ANALYSES
from core.samples import catalogue

ROOT = Path(__file__).resolve().parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_to_files(page):
    targets = re.findall(r"\]\((?!https?:)([^)#]+)", page.read_text(encoding="utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_the_manual_names_every_command_and_sample():
    manual = "\n".join(page.read_text(encoding="utf-8") for page in PAGES)
    samples = [key for key, sample in catalogue().items() if sample.series]
    assert [name for name in (*ANALYSES, *samples) if f"`{name}`" not in manual] == []
