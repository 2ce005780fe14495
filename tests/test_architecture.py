"""Data flows one way: each part imports only from those before it."""

import ast
import re
import subprocess
import sys
from graphlib import TopologicalSorter
from importlib.util import resolve_name

import pytest
from support import ROOT

import sunpath_plot
from sunpath_plot import cli
from sunpath_plot.light.sky import Sky
from sunpath_plot.obstruction.shape import Shape

PACKAGE = ROOT / "sunpath_plot"
ORDER = [
    "base", "geometry", "photo", "obstruction", "light", "electrical", "site", "assessment", "formats",
    "sitefile", "results", "render", "report", "jobs", "editor", "cli",
]  # fmt: skip
FILES = {"pathlib", "os", "io", "csv", "json", "yaml", "urllib"}
NEVER = {
    "geometry": FILES | {"matplotlib"},
    "obstruction": FILES | {"matplotlib", "sunpath_plot.geometry"},
    "photo": FILES | {"matplotlib", "sunpath_plot.geometry"},
    "light": FILES | {"matplotlib"},
    "electrical": FILES | {"matplotlib"},
    "assessment": FILES | {"matplotlib"},
    "formats": {"matplotlib", "erfa", "pvlib", "sunpath_plot.assessment"},
    "sitefile": {"matplotlib", "erfa", "pvlib", "sunpath_plot.assessment"},
    "results": (FILES - {"io", "csv", "json"})
    | {
        "matplotlib",
        "erfa",
        "pvlib",
        "sunpath_plot.formats",
        "sunpath_plot.sitefile",
        "sunpath_plot.base.saving",
    },
    "render": {"erfa", "pvlib", "matplotlib.pyplot", "sunpath_plot.formats", "sunpath_plot.sitefile"},
    "report": {"erfa", "pvlib", "matplotlib.pyplot"},
    "editor": {"erfa", "pvlib", "sunpath_plot.light", "sunpath_plot.geometry.sun"},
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


def module_name(path):
    return ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__")


def test_no_files_import_each_other_in_a_circle():
    """Imports inside functions, and those for type checking alone, count like any other."""
    modules = {module_name(path): path for path in PACKAGE.rglob("*.py")}
    graph = {
        module: {name if name in modules else name.rpartition(".")[0] for name in imports(path)}
        & set(modules)
        for module, path in modules.items()
    }
    assert graph["sunpath_plot.assessment.study"] >= {"sunpath_plot.assessment.panels.array"}
    assert len(list(TopologicalSorter(graph).static_order())) == len(modules)


def test_no_modules_of_the_page_import_each_other_in_a_circle():
    """Imports of types in comments count like any other."""
    graph = {
        path.name: set(re.findall(r'"\./(\w+\.js)"', path.read_text(encoding="utf-8")))
        for path in PACKAGE.glob("editor/page/*.js")
    }
    assert graph["photo.js"] >= {"tabs.js", "store.js"}
    assert set(TopologicalSorter(graph).static_order()) == set(graph)


def descendants(base):
    return {base.__name__}.union(*map(descendants, base.__subclasses__()))


@pytest.mark.parametrize(("base", "home"), [(Shape, "obstruction"), (Sky, "light")])
def test_shapes_and_skies_are_never_asked_for_their_class(base, home):
    for name in sunpath_plot.__all__:
        getattr(sunpath_plot, name)
    classes = descendants(base) - {base.__name__} | ({"Masked"} if base is Shape else set())
    for path in set(PACKAGE.rglob("*.py")) - set(PACKAGE.glob(f"{home}/*.py")):
        for call in ast.walk(ast.parse(path.read_bytes())):
            if isinstance(call, ast.Call) and ast.unparse(call.func) == "isinstance":
                assert not classes & set(re.findall(r"\w+", ast.unparse(call.args[1]))), path


def test_nothing_asks_which_purpose_a_site_has():
    """Each purpose answers for itself. The site alone knows that a garden is on the ground."""
    asking = re.compile(r'purpose(\.name)? ([=!]==?|in) |[=!]==? "(garden|planning)"')
    sources = [*PACKAGE.rglob("*.py"), *PACKAGE.rglob("*.js")]
    assert {path.name for path in sources if asking.search(path.read_text(encoding="utf-8"))} <= {"site.py"}


def test_a_shape_that_does_not_say_what_shadow_it_casts_cannot_be_made():
    silent = type("Silent", (Shape,), dict.fromkeys(["bands", "span", "landmarks", "with_top"], print))
    with pytest.raises(TypeError, match="shadow"):
        silent()


PHYSICS = ("geometry", "obstruction", "light", "electrical", "assessment")
# Results, the calendar's constants, and the shapes whose fields are described.
HANDED = re.compile(
    r"assessment\.(results\.\w+|study\.Study|\w+\.timetable\.(NIGHT|BEHIND|SUN)|\w+\.area_map\.(AreaMap|Cell)"
    r"|around\.\w+\.(AroundMap|Roofs|RoofFace)|\w+\.(curves|extent)\.\w+|\w+\.sun_tables\.Sun\w+|\w+\.(insolation|shadows|shadow_plan)\.[A-Z]\w+)"
    r"|assessment\.measured\.comparison\.[A-Z]\w+|geometry\.year\.[A-Z_]+|geometry\.distance\.place_in_words|light\.collector\.Collector"
    r"|obstruction\.\w+\.[A-Z]\w+"
)
# A public function that draws or reports takes a site, and so must ask for the result that it shows.
ASKED = {
    "results": set(),
    "render": {"assessment.areas.shadows.cast_shadows", "assessment.areas.shadows.through_the_day"},
    "report": {
        "assessment.assess.assess",
        "assessment.whatif.at_point",
        "assessment.areas.area_map.map_area",
        "assessment.areas.shadows.cast_shadows",
    },
}


@pytest.mark.parametrize("part", ["results", "render", "report"])
def test_words_and_pictures_do_no_physics(part):
    for path in PACKAGE.glob(f"{part}/**/*.py"):
        names = {name.removeprefix("sunpath_plot.") for name in imports(path)}
        physics = {name for name in names if name.startswith(PHYSICS) and not HANDED.fullmatch(name)}
        assert physics <= ASKED[part], path.name
        source = path.read_text(encoding="utf-8")
        assert not re.search(
            r"site\.(sun(?!\.time_basis)|silhouettes)\b|\.(hides|covers)\(|(SunCurves|Silhouette)\(", source
        ), path.name


def test_each_command_has_its_own_file_and_each_part_says_what_it_is_for():
    assert {command.callback.__module__ for command in cli.sunpath.commands.values()} == {
        f"sunpath_plot.cli.{name}" for name in cli.sunpath.commands
    }
    assert all(ast.get_docstring(ast.parse(path.read_bytes())) for path in PACKAGE.rglob("__init__.py"))


def test_the_map_of_an_area_does_not_wait_for_scipy():
    code = "import sys, sunpath_plot.render.plan; print('scipy' in sys.modules)"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "False"
