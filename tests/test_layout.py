"""What import-linter's contracts cannot say in one rule."""

import ast
from importlib import import_module
from importlib.util import resolve_name
from pathlib import Path

from core.analyses import ANALYSES

ROOT = Path(__file__).parents[1]


def test_an_analysis_is_used_only_through_its_public_names():
    analyses = {each.module_name.split(".")[0] for each in ANALYSES.values()}
    private = []
    for path in (ROOT / "core").rglob("*.py"):
        parts = path.relative_to(ROOT).parts
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.ImportFrom) and node.level:
                target = resolve_name("." * node.level + (node.module or ""), ".".join(parts[:-1]))
                if set(target.split(".")[1:2]) & (analyses - {parts[1]}):
                    public = getattr(import_module(target), "__all__", ())
                    private += [(path, a.name) for a in node.names if a.name not in public]
    assert private == []
