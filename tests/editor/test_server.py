import signal
import socket
import subprocess
import sys
from pathlib import Path
from urllib.parse import quote

import pytest
import yaml
from asking import done, send
from support import EXAMPLES, GREENSBORO, ROOT

from sunpath_plot import Study, load_site
from sunpath_plot.editor import uploads
from sunpath_plot.editor.requests import QUESTIONS


@pytest.mark.parametrize("name", sorted(path.name for path in EXAMPLES.glob("*.yaml")))
def test_opening_and_saving_an_example_changes_no_byte(serve, tmp_path, name):
    editor, before = serve(name), {path: path.read_bytes() for path in tmp_path.glob("*.*")}
    opened = send(editor, "/api/open", {})[1]
    assert done(editor, opened["document"])["view"]["entries"]
    assert send(editor, "/api/save", opened)[1] == opened
    assert {path: path.read_bytes() for path in tmp_path.glob("*.*")} == before


@pytest.mark.parametrize(
    "headers",
    [
        {"X-Token": ""},
        {"X-Token": "wrong"},
        {"Host": "evil.example"},
        {"Origin": "http://evil.example"},
        {"Origin": "null"},
    ],
)
def test_no_token_and_another_host_or_origin_are_refused(serve, headers):
    editor = serve("garden.yaml")
    for path, body in (
        ("/", None),
        *((f"/api/{one}", {}) for one in [*QUESTIONS, "progress"]),
        ("/api/upload?name=a.laz", b"x"),
    ):
        response, data = send(editor, path, body, **headers)
        assert response.status == 403 and b"Spruce" not in data
    assert "default-src 'none'" in send(editor, "/")[0].getheader("Content-Security-Policy")


@pytest.mark.parametrize("path", ["/garden.yaml", "/../server.py", "/..%2Fserver.py", "/api/workspace"])
def test_no_other_file_is_served(serve, path):
    assert send(serve("garden.yaml"), path, {} if "api" in path else None)[0].status == 404


@pytest.mark.parametrize(
    "line",
    [
        "horizon: {}",
        "weather: {}",
        "obstructions: [{}]",
        "photos: [{}]",
        "surroundings: {}",
        "report: {{logo: {}}}",
        "photos: [{{file: carport.jpg, heading: 0, mask: {}}}]",
    ],
)
def test_a_file_that_the_site_does_not_name_is_not_read(serve, write, line):
    editor = serve("carport.yaml")
    for name in ("private.csv", write("azimuth,altitude\n0,SECRET\n", "private.csv"), "../absent.csv"):
        (mistake,) = done(editor, {"text": f"latitude: 40\n{line.format(name)}"})["mistakes"]
        assert "reads only what the saved site names" in mistake["message"]


def test_uploads_get_safe_new_names_and_the_limits_of_files(serve, tmp_path, monkeypatch):
    editor, photo = serve("garden.yaml"), (EXAMPLES / "carport.jpg").read_bytes()
    address = f"/api/upload?kind=photo&name={quote('../../CarPort.JPG')}"
    assert send(editor, address, photo)[1]["file"] == "carport-2.jpg"
    before = set(tmp_path.iterdir())
    assert "not a picture" in send(editor, address, b"hello")[1]["refused"][0]["message"]
    assert "ends in" in send(editor, "/api/upload?kind=photo&name=run.sh", b"x")[1]["refused"][0]["message"]
    assert send(editor, address, b"x", **{"Content-Length": str(10**9)})[0].status == 413
    monkeypatch.setitem(uploads.KINDS, "photo", (100, (".jpg",)))
    assert send(editor, address, iter([b"x" * 80] * 2))[0].status == 413
    assert set(tmp_path.iterdir()) == before


def test_an_uploaded_weather_file_is_used(serve, run):
    editor = serve("garden.yaml")
    opened, file = (
        send(editor, "/api/open", {})[1],
        send(editor, "/api/upload?name=year.csv", GREENSBORO.read_bytes())[1]["file"],
    )
    answer = done(editor, opened["document"], do="set", path=["weather"], value=file)
    send(editor, "/api/save", opened | {"document": answer["document"]})
    kwh = run("assess", "garden.yaml", "--json").json["year"]["yield_kwh"]
    assert answer["view"]["headline"]["figures"][0]["value"] == f"{round(kwh, -2):,.0f} kWh"
    assert "TMY3" in answer["view"]["about"]


def test_gestures_are_written_in_the_sites_own_terms_and_the_rest_is_kept(serve, write):
    write("name,left,right,top\nPole,-5,5,30\n", "survey.csv")
    write("""
        latitude: 40
        units: ft
        bearings: west-of-south
        obstructions:
          - survey.csv
          - {name: Fir, azimuth: 10 to 20, height: 30, distance: 30}
          - {name: Elm, position: [10, -20], radius: 5 ft, height: 20}
    """)
    editor = serve("site.yaml")
    answer = done(editor, send(editor, "/api/open", {})[1]["document"])
    pole, fir, elm = answer["view"]["entries"]
    assert pole["path"] is None and fir["sky_handles"]["box"] == pytest.approx(
        {"left": 190, "right": 200, "top": 45, "base": 0}
    )
    box, spot = fir["sky_handles"]["box"], elm["plan_handles"]["spot"]
    answer = done(
        editor, answer["document"], do="resize", path=fir["path"], old=box, new=box | {"left": 175, "top": 60}
    )
    answer = done(
        editor,
        answer["document"],
        do="move_spot",
        path=elm["path"],
        old=spot,
        new=[spot[0] + 3.048, *spot[1:]],
    )
    assert answer["document"]["text"].splitlines()[-3:] == [
        "  - survey.csv",
        "  - {name: Fir, azimuth: [-5, 20], height: 52, distance: 30}",
        "  - {name: Elm, position: [20, -20], radius: 5 ft, height: 20}",
    ]


def test_a_first_save_never_replaces_a_file(serve):
    editor, before = serve(), Path("garden.yaml").read_bytes()
    answer = send(
        editor, "/api/save", {"document": {"text": "latitude: 1\n"}, "version": "", "name": "Garden"}
    )[1]
    assert "exists" in answer["refused"][0]["message"] and Path("garden.yaml").read_bytes() == before


def test_a_taken_port_is_one_clear_line(run):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        ran = run("edit", "--port", taken.getsockname()[1], "--no-browser")
    assert ran.status == 2 and "is taken" in ran.err and ran.err.count("\n") == 1


@pytest.mark.skipif(sys.platform != "linux", reason="elsewhere a browser would open")
def test_the_command_prints_its_address_says_if_there_is_no_browser_and_stops_with_ctrl_c(tmp_path):
    command, pipes = (
        [sys.executable, "-m", "sunpath_plot", "edit"],
        {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE},
    )
    options = {"cwd": tmp_path, "env": {"PYTHONPATH": str(ROOT), "PATH": ""}, "text": True, **pipes}
    with subprocess.Popen(
        command, preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL), **options
    ) as process:
        try:
            assert process.stdout.readline().startswith("http://127.0.0.1:")
            assert "Ctrl-C" in process.stderr.readline() and "No browser" in process.stderr.readline()
            process.send_signal(signal.SIGINT)
            assert process.wait(30) == 0 and process.stderr.read() == "Stopped.\n"
        finally:
            process.kill()


@pytest.mark.parametrize(
    ("spot", "position", "facing"),
    [([-4.3, 9], [-4.04, 9], 290), ([1, 6.5], [1, 5.96], 200), ([0, 13.5], [0, 13.04], 20)],
)
def test_a_window_goes_on_the_nearest_wall_and_faces_out(serve, spot, position, facing):
    editor = serve("terrace.yaml")
    document = send(editor, "/api/open", {})[1]["document"]
    answer = done(editor, document, do="add_on_plan", what="window", low=spot, high=spot)
    window = yaml.safe_load(answer["document"]["text"])["points"][-1]
    assert (window["position"][:2], window["collector"]["azimuth"]) == (position, facing)
    moved = done(editor, answer["document"], do="move_spot", path=["points", 2], old=position, new=[12.5, 8])
    window = yaml.safe_load(moved["document"]["text"])["points"][-1]
    assert (window["position"][:2], window["collector"]["azimuth"]) == ([12.04, 8], 110)


@pytest.mark.parametrize("name", ["terrace.yaml", "roof.yaml", "garden.yaml"])
def test_changing_the_units_keeps_the_site(serve, write, name):
    editor = serve(name)
    answer = done(editor, send(editor, "/api/open", {})[1]["document"], do="set", path=["units"], value="ft")
    before, after = load_site(name), load_site(write(answer["document"]["text"], "feet.yaml"))
    assert after.units == "ft"
    assert (after.elevation_m, after.survey_height_m) == pytest.approx(
        (before.elevation_m, before.survey_height_m), abs=0.002
    )
    for old, new in zip(before.obstructions, after.obstructions, strict=True):
        assert new.growth_m == pytest.approx(old.growth_m, abs=0.002)
        assert old.shape.plan() is None or new.shape.plan() == pytest.approx(old.shape.plan(), abs=0.005)
    assert Study(after).figures.beam_lost_percent == pytest.approx(
        Study(before).figures.beam_lost_percent, abs=0.02
    )


def test_light_let_through_is_typed_as_the_percentage_that_the_field_shows(serve):
    editor = serve("terrace.yaml")
    document = send(editor, "/api/open", {})[1]["document"]
    answer = done(editor, document, do="set", path=["obstructions", 2, "transmittance"], value="50")
    assert yaml.safe_load(answer["document"]["text"])["obstructions"][2]["transmittance"] == "50 %"


def test_a_new_site_may_begin_with_a_town():
    from sunpath_plot.editor.gestures import started

    text = started("naples fl", "solar", in_feet=False)
    assert "Naples, Florida, United States" in text
