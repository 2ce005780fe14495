import os
import subprocess
import sys
from pathlib import Path

import pytest
from support import EXAMPLES

GARDEN = EXAMPLES / "garden.yaml"
PROGRAM = [sys.executable, "-m", "sunpath_plot"]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["assess", "missing.yaml"], "missing.yaml: there is no such site file"),
        (["assess", "."], "this is a folder"),
        (["assess", sys.executable], sys.executable),
        (["assess"], "Give a site file"),
        (["assess", "--lat", "95"], "--lat is 95"),
        (["assess", "--lat", "40", "--tilt", "120"], "tilt is 120"),
        (["assess", "--lat", "40", "--time", "clock"], "needs a longitude"),
        (["assess", "--lat", "40", "--sky", "ineichen"], "needs a longitude"),
        (["assess", "--lat", "40", "--json", "--csv"], "Choose one"),
        (["assess", "--lat", "40", "--jsno"], "--json"),
        (["assess", GARDEN, "--point", "Roof"], "no point called Roof"),
        (["assess", GARDEN, "--years", "-1"], "years is -1"),
        (["assess", GARDEN, "-o", "nowhere/out.csv"], "there is no folder"),
        (["chart", "--lat", "40", "-o", "chart.bmp"], "must end in .png"),
        (["chart", "--lat", "40", "--size", "big"], "11x7"),
        (["chart", "--lat", "40", "--size", "90x90", "--dpi", "2000"], "million pixels"),
        (["chart", "--lat", "40", "--kind", "months", "--energy"], "--energy does not apply"),
        (["report", "--lat", "40", "-o", "report.docx"], "must end in .pdf"),
        (["map", GARDEN], "no area"),
        (["sun", "--lat", "40", "--at", "2025-06-21"], "date and time"),
        (["sun", "--lat", "40", "--date", "1492-10-12"], "1900 to 2100"),
        (["sun", "--lat", "40", "--date", "2025-01-01", "--step", "0"], "step is 0"),
    ],
)
def test_bad_input_is_one_message_and_status_2(run, tmp_path, arguments, message):
    ran = run(*arguments)
    assert (ran.status, ran.out, ran.err.count("\n")) == (2, "", 1)
    assert message in ran.err and list(tmp_path.iterdir()) == []


def test_an_input_is_never_written_over(run, write, tmp_path):
    horizon, site = write("0 1\n120 2\n240 3", "skyline.csv"), write("latitude: 40\nhorizon: skyline.csv")
    os.link(horizon, tmp_path / "link.csv")
    for arguments in (
        ["convert", horizon, "-o", horizon],
        ["assess", site, "-o", "link.csv"],
        ["sun", site, "-o", site],
    ):
        assert "never written over" in run(*arguments).err
    assert horizon.read_text() == "0 1\n120 2\n240 3"


@pytest.mark.parametrize(
    ("fault", "status"), [(OSError(28, ("No space left on device")), 2), (KeyboardInterrupt(), 130)]
)
def test_a_write_that_fails_leaves_the_old_file_and_no_other(
    run, write, tmp_path, monkeypatch, fault, status
):
    old = write("old", "out.json")

    def half_written(path, data):
        with path.open("wb") as file:
            file.write(data[:10])
        raise fault

    monkeypatch.setattr(Path, "write_bytes", half_written)
    assert run("schema", "-o", old, "--force").status == status
    assert old.read_text() == "old" and list(tmp_path.iterdir()) == [old]


def test_a_closed_pipe_ends_quietly():
    reading, writing = os.pipe()
    os.close(reading)
    ended = subprocess.run([*PROGRAM, "schema"], stdout=writing, stderr=subprocess.PIPE)
    os.close(writing)
    assert (ended.returncode, ended.stderr) == (141, b"")


@pytest.mark.parametrize(("latitude", "status"), [("40", 0), ("95", 2)])
def test_the_installed_command_writes_all_and_tidies_up_before_it_leaves(run, latitude, status):
    script = "import atexit; from sunpath_plot.cli import main; atexit.register(print, 'Tidied'); main()"
    arguments = ["assess", "--lat", latitude, "--json"]
    buffered = os.environ | {"PYTHONUNBUFFERED": "", "PYTHONIOENCODING": "utf-8"}
    ended = subprocess.run(
        [sys.executable, "-c", script, *arguments], env=buffered, capture_output=True, encoding="utf-8"
    )
    usual = run(*arguments)
    assert (ended.returncode, ended.stdout, ended.stderr) == (status, f"{usual.out}Tidied\n", usual.err)


def test_any_console_time_zone_and_locale_give_the_same_numbers(run, write):
    site = write("name: Київ\nlat: 50\nlon: 30\nhorizon: [[0, 9], [120, 9], [240, 9]]")
    odd = os.environ | {"PYTHONIOENCODING": "ascii", "TZ": "Pacific/Apia", "LC_ALL": "C"}
    ended = subprocess.run([*PROGRAM, "assess", site], env=odd, capture_output=True, text=True, check=True)
    assert ended.stdout.startswith("\\u041a") and "kWh/m2" in ended.stdout
    rows = [line for line in run("assess", site).out.splitlines() if line.startswith(("  Year", "  21 "))]
    assert len(rows) == 13 and set(rows) <= set(ended.stdout.splitlines())


@pytest.mark.parametrize(
    ("arguments", "unwanted"),
    [
        (["assess", str(GARDEN), "--uncertainty", "--sky", "ashrae"], {"matplotlib", "pvlib", "pandas"}),
        (["chart", "--lat", "40"], {"matplotlib.pyplot", "pvlib"}),
        (["chart", "--help"], {"numpy", "yaml"}),
    ],
)
def test_commands_load_only_what_they_need(tmp_path, arguments, unwanted):
    script = (
        f"import sys; from sunpath_plot.cli import run; assert run({arguments}) == 0; print(*sys.modules)"
    )
    ended = subprocess.run(
        [sys.executable, "-c", script], cwd=tmp_path, capture_output=True, text=True, check=True
    )
    assert not unwanted & set(ended.stdout.split())


@pytest.mark.parametrize(
    "command",
    ["assess", "chart", "chart --kind months", "chart --kind calendar", "sun", "insolation", "convert"],
)
def test_a_plan_whose_origin_is_indoors_is_answered_for_its_area(run, write, command):
    site = write("""
        latitude: 40
        obstructions: [{name: House, footprint: [[-2, -2], [2, -2], [2, 2], [-2, 2]], height: 6}]
        area: {corners: [[3, 0], [5, 0], [5, 2]], spacing: 1}
    """)
    ran = run(*command.split(), site)
    assert ran.status == 0 and "Area" in ran.out + ran.err
    without_one = write(site.read_text().partition("area:")[0], "bare.yaml")
    assert "Survey point is inside House" in run(*command.split(), without_one).err


def test_an_export_never_replaces_a_survey(run, write):
    survey, skyline = (
        write("latitude: 40\nhorizon: [[0, 2], [180, 9]]\n"),
        write("0 1\n120 5\n240 2", "s.txt"),
    )
    assert "site file" in run("convert", skyline, "--to", "yaml", "-o", survey).err
    assert survey.read_text().startswith("latitude: 40")
    assert [run("convert", skyline, "-o", "export.yaml").status for _ in range(2)] == [0, 0]


def test_a_file_named_by_a_mistaken_site_is_still_an_input(run, write):
    named = write("0 1\n120 5\n240 2", "h.csv")
    sites = write("latitude: 40", "a.yaml"), write("latitude: [\nhorizon: h.csv", "b.yaml")
    assert "one of the inputs" in run("assess", *sites, "--csv", "-o", "h.csv").err
    assert named.read_text().startswith("0 1")


@pytest.mark.skipif(sys.platform == "win32", reason="needs a limit on file size")
def test_a_full_disk_with_unbuffered_output(tmp_path):
    import resource

    def fill_disk():
        resource.setrlimit(resource.RLIMIT_FSIZE, (1000, 1000))

    with (tmp_path / "out").open("w") as out:
        environment = os.environ | {"PYTHONUNBUFFERED": "1", "PYTHONDONTWRITEBYTECODE": "1"}
        ended = subprocess.run(
            [*PROGRAM, "schema"], stdout=out, stderr=subprocess.PIPE, env=environment, preexec_fn=fill_disk
        )
    assert ended.returncode == 2 and b"Cannot write" in ended.stderr


@pytest.mark.skipif(sys.platform == "win32", reason="no such names there")
def test_escape_codes_in_a_files_name_are_shown_as_text(run, write):
    missing, found = run("assess", "no\x1b[31m.yaml"), run("assess", write("latitude: 40", "a\x1b[2J.yaml"))
    assert "no\\x1b[31m" in missing.err and "a\\x1b[2J" in found.out


def test_sam_is_told_its_sky_diffuse_loss(run, write):
    site = write("latitude: 40\ncollector: {tilt: 0}\nhorizon: [[0, 11], [120, 11], [240, 11]]")
    assert "Enter 3.6 % as SAM's sky diffuse" in run("convert", site, "--to", "sam-azimuth-altitude").err


def test_a_report_on_one_point_leads_with_that_point(run):
    ran = run("report", EXAMPLES / "roof.yaml", "--point", "SE corner", "-o", "r.pdf")
    assert ran.out.startswith("6 kWp of panels would make about 6,300 kWh a year at SE corner")
