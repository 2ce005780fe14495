"""Data flows one way: each part imports only from those before it."""

import ast
from importlib.util import resolve_name

import pytest
from support import ROOT

import sunpath_plot

PACKAGE = ROOT / "sunpath_plot"
ORDER = [
    "choices",
    "errors",
    "arrays",
    "saving",
    "geometry",
    "obstruction",
    "light",
    "site",
    "arguments",
    "assessment",
    "formats",
    "results",
    "export",
    "render",
    "report",
    "cli",
]
FILES = {"pathlib", "os", "io", "csv", "json", "yaml", "urllib"}
NEVER = {
    "geometry": FILES | {"matplotlib"},
    "obstruction": FILES | {"matplotlib", "sunpath_plot.geometry"},
    "light": FILES | {"matplotlib"},
    "assessment": FILES | {"matplotlib"},
    "formats": {"matplotlib", "erfa", "pvlib"},
    "render": {"erfa", "pvlib", "matplotlib.pyplot"},
    "report": {"erfa", "pvlib", "matplotlib.pyplot"},
    "cli": {"numpy", "matplotlib", "erfa", "pvlib"},
}


def imports(path):
    package = ".".join(path.relative_to(ROOT).parent.parts)
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            module = resolve_name("." * node.level + (node.module or ""), package)
            yield from (f"{module}.{alias.name}" for alias in node.names)


def test_every_part_has_its_place():
    assert {path.relative_to(PACKAGE).parts[0].removesuffix(".py") for path in PACKAGE.rglob("*.py")} == {
        *ORDER,
        "__init__",
        "__main__",
    }


@pytest.mark.parametrize("part", ORDER)
def test_imports(part):
    banned = NEVER.get(part, set()) | {f"sunpath_plot.{later}" for later in ORDER[ORDER.index(part) + 1 :]}
    paths = [*PACKAGE.glob(f"{part}/**/*.py"), *PACKAGE.glob(f"{part}.py")]
    assert [
        (path.name, name)
        for path in paths
        for name in imports(path)
        for one in banned
        if f"{name}.".startswith(f"{one}.")
    ] == []


@pytest.mark.parametrize("name", sunpath_plot.__all__)
def test_the_public_names_load_and_are_documented(name):
    assert len(getattr(sunpath_plot, name).__doc__) > 40
    assert name in (ROOT / "docs/library.md").read_text(encoding="utf-8")
