"""What the releases promised: their site files open whole, and the programs in their docs run.

``as_released.json`` has what release 0.3 found in each site file. Add each release's example sites and
programs to this folder, and edit what is here only to correct a wrong result.
"""

import json
import runpy
import shutil
from pathlib import Path

import pytest
import yaml
from support import EXAMPLES

from sunpath_plot import assess, load_site

HERE = Path(__file__).parent
AS_RELEASED = json.loads((HERE / "as_released.json").read_text(encoding="utf-8"))
# What each program printed in its release, or else the file that it wrote.
SHOWN = {
    "library_1": "Garage",
    "library_2": "8.57",
    "library_3": "solstice.png",
    "library_4": "115.68",
    "library_5": "(4.75, 2.25, 5.625)",
    "logs_1": "95 (1, 2, 3, 9, 10, 11, 12)",
    "panels_1": "string 0.65",
}


@pytest.fixture
def examples(tmp_path, monkeypatch):
    """A folder with the photos, lidar and logs that the sites name."""
    monkeypatch.chdir(tmp_path)
    return Path(shutil.copytree(EXAMPLES, "obstructions"))


def with_the_released_defaults(keys, is_south):
    """Take the changelog's steps, which keep a stored site's figures as they were."""
    if not {"sky", "place", "panels"} & set(keys):
        keys["sky"] = "ashrae"
    for place in (keys, *keys.get("points", [])):
        for one in place.get("obstructions", []):
            if isinstance(one, dict) and {"azimuth", "position"} & set(one):
                one.setdefault("shape", "box")
            if isinstance(one, dict) and "position" in one:
                one.setdefault("base_height", 0)
            if isinstance(one, dict) and one.get("kind") == "deciduous" and "transmittance" not in one:
                one.setdefault("leaf_months", ["Nov", "Apr"] if is_south else ["May", "Oct"])
    for file in keys.get("surroundings", []):
        file["crown_base"] = 0
    return keys


@pytest.mark.parametrize("name", AS_RELEASED)
def test_a_released_site_opens_whole_and_the_upgrade_steps_keep_its_figures(examples, name):
    shutil.copytree((HERE / name).parent, examples, dirs_exist_ok=True)
    path, then = examples / Path(name).name, AS_RELEASED[name]
    site = load_site(path)
    assert [one.name for one in site.all_obstructions] == then["obstructions"]
    assert [area.size_m2 for area in site.areas] == pytest.approx(then["areas_m2"], abs=0.01)

    for sheet in examples.glob("survey.csv"):
        heading, *rows = sheet.read_text(encoding="utf-8").splitlines()
        sheet.write_text("\n".join([f"{heading},Shape", *(f"{row},box" for row in rows)]), encoding="utf-8")
    keys = yaml.load(path.read_text(encoding="utf-8"), yaml.BaseLoader)
    path.write_text(yaml.safe_dump(with_the_released_defaults(keys, site.latitude_deg < 0)), encoding="utf-8")
    result = assess(load_site(path))
    assert len(result.warnings) == then["warnings"]
    assert [string.count for string in result.panels] == then["panels"]
    assert [rule.value for rule in result.rules] == pytest.approx(then["rules"], abs=0.01)
    lost = {place.name: place.year.beam_lost_percent for place in result.points}
    assert lost == pytest.approx(then["beam_lost_percent"], abs=0.01)
    assert result.year.shaded_total_kwh_m2 == pytest.approx(then["light_kwh_m2"], abs=0.1)


@pytest.mark.parametrize("program", sorted((HERE / "programs").glob("*.py")), ids=lambda path: path.stem)
def test_a_program_from_the_released_docs_still_runs(examples, capsys, program):
    shutil.copytree(HERE / "sites_0_3", examples, dirs_exist_ok=True)
    runpy.run_path(str(program))
    shown = SHOWN[program.stem]
    assert shown in capsys.readouterr().out or Path(shown).exists()
