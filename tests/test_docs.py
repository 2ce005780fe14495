"""The examples in the README, the docs and the gallery are run."""

import re
import runpy
import shutil

import pytest
from support import EXAMPLES, GREENSBORO, ROOT, suneye_text
from tutorials import blocks, commands, follow, pictures

from sunpath_plot import cli

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
TUTORIALS = sorted((ROOT / "docs" / "tutorials").glob("*.md"))
GALLERY = ROOT / "gallery"


@pytest.mark.parametrize(
    ("language", "code"),
    [
        pytest.param(*block, id=f"{page.stem}-{number}")
        for page in PAGES
        for number, block in enumerate(blocks(page, "sh", "yaml", "python"))
        if block[0] != "sh" or commands(block[1])
    ],
)
def test_example(run, write, tmp_path, language, code):
    shutil.copytree(EXAMPLES, tmp_path / "obstructions")
    shutil.copy(GREENSBORO, tmp_path / "weather.csv")
    write(suneye_text(10, 20), "suneye.csv")
    write(blocks(PAGES[0], "yaml")[0][1], "garden.yaml")
    if language == "python":
        assert "sunpath_plot" in runpy.run_path(write(code, "example.py"))
    for arguments in {"sh": commands, "yaml": lambda text: [["assess", write(text)]], "python": lambda _: []}[
        language
    ](code):
        ran = run(*arguments)
        assert ran.status == 0, ran.err


@pytest.mark.parametrize("page", TUTORIALS, ids=lambda path: path.stem)
def test_a_tutorial_prints_what_it_quotes_and_draws_what_it_shows(run, tmp_path, page):
    def printed(arguments):
        ran = run(*arguments)
        assert ran.status == 0, ran.err
        assert "Warning" not in ran.err
        return ran.out

    shutil.copytree(EXAMPLES, tmp_path / "obstructions")
    assert follow(page, printed) == []
    assert all((tmp_path / name).exists() for name in pictures(page))


@pytest.mark.parametrize("script", sorted(GALLERY.glob("*.py")), ids=lambda path: path.stem)
def test_gallery_script(tmp_path, monkeypatch, script):
    monkeypatch.chdir(tmp_path)
    runpy.run_path(script)
    assert (tmp_path / f"{script.stem}.png").stat().st_size > 20_000
    assert script.with_suffix(".png").exists() and script.name in (GALLERY / "README.md").read_text(
        encoding="utf-8"
    )


def test_the_gallerys_commands_parse():
    lines = [words for _, code in blocks(GALLERY / "README.md", "sh") for words in commands(code)]
    assert len(lines) == len(list(GALLERY.glob("*.py")))
    for name, *arguments in lines:
        cli.sunpath.commands[name].make_context(name, arguments)


@pytest.mark.parametrize(
    "page", [*PAGES, *TUTORIALS, GALLERY / "README.md"], ids=lambda path: f"{path.parent.name}/{path.name}"
)
def test_links_lead_somewhere(page):
    for link in re.findall(r'(?:\]\(|src="|href=")([^)"]+)', page.read_text(encoding="utf-8")):
        file, _, anchor = link.partition("#")
        assert (page.parent / file).exists(), link
        if anchor:
            headings = re.findall("^#+ (.*)", (page.parent / file).read_text(encoding="utf-8"), re.MULTILINE)
            assert anchor in [heading.lower().replace(" ", "-") for heading in headings], link
