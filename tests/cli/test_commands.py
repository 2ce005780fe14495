import csv
import io
import json
from datetime import datetime
from pathlib import Path

import click
import pytest
from PIL import Image
from support import EXAMPLES

from sunpath_plot import cli, load_site

GARDEN = EXAMPLES / "garden.yaml"
FIGURES = {
    "beam_kwh_m2",
    "total_kwh_m2",
    "beam_lost_kwh_m2",
    "beam_lost_percent",
    "solar_access_percent",
    "sunpath_access_percent",
    "sun_hours",
    "sun_hours_lost",
}


def table(ran):
    return list(csv.DictReader(io.StringIO(ran.out)))


def test_the_summary_leads_with_the_answer_and_states_its_assumptions(run):
    ran = run("assess", GARDEN)
    assert ran.out.startswith("Garden shed roof: 2 kWp of panels would make about 2,800 kWh a year")
    ran = run("assess", GARDEN, "--sky", "ashrae")
    assert ran.out.startswith("Garden shed roof: Shade takes 7.5 % of the year's direct sunlight")
    for words in (
        "declination 7.6° E",
        "Survey height 0 m",
        "20 % in leaf",
        "overstate",
        "not modelled",
        "clock time",
    ):
        assert words in " ".join(ran.out.split())


def test_the_json_contract_of_assess(run):
    ran = run("assess", GARDEN, "--json", "--uncertainty", "--against", GARDEN, "--date", "2025-12-21")
    result = ran.json
    assert (result["format"], result["time"], result["warnings"], result["worst_point"]) == (
        1,
        "clock",
        [],
        "Survey point",
    )
    assert set(result["site"]) >= {
        "name",
        "latitude_deg",
        "longitude_deg",
        "timezone",
        "magnetic_declination_deg",
    }
    assert set(result["year"]) >= FIGURES | {"tof_percent", "tsrf_percent", "beam_lost_range_percent"}
    assert [month["month"] for month in result["months"]] == list(range(1, 13)) and set(
        result["months"][0]
    ) >= FIGURES
    (point,) = result["points"]
    assert point["days"][0]["shaded"][0] == {"from": "07:21", "to": "08:11", "by": ["Spruce"]}
    assert (point["days"][0]["date"], point["days"][0]["first_sun"]) == ("2025-12-21", "08:11")
    assert set(point["obstructions"][0]) >= {"name", "beam_regained_kwh_m2"}
    assert result["against"]["year"] == result["year"] and result["difference"]["beam_lost_percent"] == 0
    assert "declination" in ran.err


def test_a_batch_goes_on_past_a_bad_file_and_keeps_names_as_text(run, write):
    good, bad = (
        write(("name: =SUM(A1)\nlatitude: 40\npoints: [{name: '@x'}]"), "good.yaml"),
        write("latitude: 400", "bad.yaml"),
    )
    ran = run("assess", good, bad, "missing.yaml", EXAMPLES / "roof.yaml", "--csv")
    assert ran.status == 2
    assert [(row["site"], row["point"]) for row in table(ran)][:2] == [
        ("'=SUM(A1)", "'@x"),
        ("South roof", "SW corner"),
    ]
    assert len(table(ran)) == 5 and set(table(ran)[0]) >= FIGURES
    assert (
        ("bad.yaml:1: latitude is 400") in ran.err
        and "Assessing 4 sites" in ran.err
        and "Assessed 2 of 4" in ran.err
    )
    assert [
        json.loads(line)["site"]["latitude_deg"]
        for line in run("assess", good, good, "--json").out.splitlines()
    ] == [40, 40]


def test_options_override_the_file(run):
    result = run(
        "assess",
        EXAMPLES / "roof.yaml",
        "--point",
        "ne CORNER",
        "--lat",
        "44 S",
        "--sky",
        "ashrae",
        "--azimuth",
        "NE",
        "--tz",
        "-8",
        "--json",
    ).json
    (point,) = result["points"]
    assert (result["site"]["latitude_deg"], result["site"]["timezone"]) == (-44, "UTC-08:00")
    assert (point["name"], point["collector"]["azimuth_deg"], point["collector"]["tilt_deg"]) == (
        "NE corner",
        45,
        27,
    )


def test_chart_needs_only_a_latitude(run):
    assert run("chart", "--lat", "40").out == "Wrote sunpath-chart.png\n"
    with Image.open("sunpath-chart.png") as picture:
        assert picture.size == (1650, 1050)


def test_sun_at_a_moment(run):
    result = run("sun", GARDEN, "--at", "2025-12-21 09:30", "--json").json
    assert (result["clock_time"], result["solar_time"][:16]) == (
        "2025-12-21T09:30:00-07:00",
        "2025-12-21T09:31",
    )
    assert (result["in_sun"], result["shaded_by"], result["transmittance"]) == (False, ["Oak"], 0.6)
    assert all(
        datetime.fromisoformat(result[key]).tzinfo
        for key in ("solar_time", "sunrise", "solar_noon", "sunset")
    )
    assert set(result) >= {
        "azimuth_deg",
        "altitude_deg",
        "geometric_altitude_deg",
        "declination_deg",
        "equation_of_time_min",
        "day_length_h",
    }
    assert "-80.19°" in run("sun", "--lat", "40", "--textbook", "--at", "2025-06-21 15:00").out
    assert "happens twice" in run("sun", GARDEN, "--at", "2025-11-02 01:30").err


def test_sun_tables(run):
    assert len(table(run("sun", GARDEN, "--date", "2025-03-09", "--step", "30", "--csv"))) == 46
    days = table(run("sun", EXAMPLES / "isafjordur.yaml", "--year", "2028", "--csv"))
    assert (len(days), days[0]["first_sun"], days[0]["sunrise"][:10]) == (366, "", "2028-01-01")
    assert days[90]["first_sun"] > days[90]["sunrise"][11:16]
    assert "Polar night" in run("sun", "--lat", "80", "--date", "2025-12-21").out


def test_insolation(run):
    arguments = (
        "insolation",
        "--lat",
        "40",
        "--date",
        "2025-01-21",
        "--textbook",
        "--air-mass",
        "flat",
        "--albedo",
        "0",
    )
    result = run(*arguments, "--json").json
    assert list(result["hours"][0]) == [
        "time",
        "beam_normal_w_m2",
        "beam_w_m2",
        "diffuse_w_m2",
        "reflected_w_m2",
        "total_w_m2",
    ]
    assert (result["hourly_sum_kwh_m2"], result["day_kwh_m2"]) == pytest.approx((5.71, 5.69), abs=0.03)
    assert "12:00 515 761 852 919 958 968 832 919" in " ".join(run(*arguments).out.split())
    assert ("a tilt of 40.4° S faces the sun") in run(
        "insolation", "--lat", "32.1", "--date", "2025-03-01", "--textbook"
    ).out
    shaded = table(run("insolation", GARDEN, "--csv"))
    assert len(shaded) == 12 and float(shaded[11]["shaded_kwh_m2_day"]) < 0.8 * float(
        shaded[11]["kwh_m2_day"]
    )
    assert run("insolation", "--lat", "80", "--date", "2025-12-21", "--json").json["hours"] == []


def test_map_as_data(run):
    arguments = ("map", EXAMPLES / "back-garden.yaml", "--spacing", "2")
    result = run(*arguments, "--json").json
    assert len(result["cells"]) == 35 and result["best"] in result["cells"]
    assert result["cells"][0] == {
        "position": [-4, -6, 0],
        "beam_lost_percent": None,
        "solar_access_percent": None,
        "sun_hours_a_day": None,
        "light_kwh_m2": None,
        "area": "Lawn",
    }
    assert [row["x_m"] for row in table(run(*arguments, "--csv"))][:2] == ["-4.0", "-2.0"]


@pytest.mark.parametrize(
    "options",
    [
        [],
        ["--lat", "-34", "--name", 'A "b": #1'],
        ["--lat", "40", "--lon", "-105", "--azimuth", "170", "--declination", "9W"],
    ],
)
def test_init_writes_a_file_that_runs_and_never_overwrites(run, tmp_path, options):
    assert run("init", *options).status == 0
    result = run("assess", "site.yaml", "--json").json
    assert result["year"]["beam_lost_percent"] > 1
    (warning,) = result["warnings"]
    assert "made-up Example tree and Example house" in warning
    assert result["points"][0]["collector"]["azimuth_deg"] == (
        170 if "170" in options else 0 if "-34" in options else 180
    )
    before = (tmp_path / "site.yaml").read_bytes()
    assert run("init", "--lat", "1").status == 2 and (tmp_path / "site.yaml").read_bytes() == before


def test_init_asks_about_feet_and_keeps_the_elevation(run, monkeypatch):
    answers = iter(["Shed", "40", "", "0"])
    monkeypatch.setattr("sys.stdin.isatty", lambda: True)
    monkeypatch.setattr(click, "prompt", lambda *_, **__: next(answers))
    monkeypatch.setattr(click, "confirm", lambda question, **_: "feet" in question)
    assert run("init", "--elevation", "1600").status == 0
    site = load_site("site.yaml")
    assert (site.units, site.elevation_m) == ("ft", pytest.approx(1600, abs=0.01))


def test_init_asks_at_a_terminal_until_it_understands(run, monkeypatch):
    answers = iter(["Shed", "north 5 or so", "51.5", "0.1 W", "0"])
    monkeypatch.setattr("sys.stdin.isatty", lambda: True)
    monkeypatch.setattr(click, "prompt", lambda *_, **__: next(answers))
    monkeypatch.setattr(click, "confirm", lambda *_, **__: False)
    assert "must be degrees" in run("init").err
    site = load_site("site.yaml")
    assert (site.name, site.latitude_deg, site.longitude_deg, site.collector.tilt_deg) == (
        "Shed",
        51.5,
        -0.1,
        0,
    )


@pytest.mark.parametrize("command", [[], *([name] for name in cli.sunpath.commands)], ids=str)
def test_each_help_has_an_example(run, command):
    assert f"Example:\n    sunpath {''.join(command)}" in run(*command, "--help").out


def test_the_textbooks_working_is_shown(run):
    ran = run(
        "insolation",
        "--lat",
        "33.7",
        "--textbook",
        "--date",
        "2025-05-21",
        "--tilt",
        "52",
        "--azimuth",
        "S20E",
    )
    words = " ".join(ran.out.split())
    assert "n = 141, A = 1104 W/m², k = 0.197" in words and "12:00 76.4° 1.029 902 39.5°" in words
    assert "S20E" in run("insolation", "--lat", "33.7", "--textbook", "--azimuth", "20").err


def test_what_ifs_are_named_wherever_they_show(run, write):
    roof = EXAMPLES / "roof.yaml"
    assert run("chart", roof, "--years", "10", "-o", "later.svg").status == 0
    assert "South roof: SW corner, in 10 years" in Path("later.svg").read_text(encoding="utf-8")
    assert table(run("assess", roof, "--years", "10", "--csv"))[0]["years_grown"] == "10.0"
    felled = write("name: Garden shed roof\nlatitude: 40", "felled.yaml")
    told = " ".join(run("assess", GARDEN, "--against", felled).out.split())
    assert "After the change, shade takes 0.0 %" in told and "After: felled.yaml" in told


def test_a_map_with_no_distances_has_no_best_spot(run, write):
    site = write(
        "latitude: 40\nhorizon: [[0, 9], [120, 9], [240, 9]]\narea: {corners: [[0, 0], [2, 0], [0, 2]], "
        "spacing: 1}"
    )
    ran = run("map", site, "-o", "map.svg")
    assert "every cell is the same" in ran.err and "Every cell is alike" in ran.out
    assert "Best spot" not in Path("map.svg").read_text(encoding="utf-8")


def test_an_outputs_name_picks_its_format(run):
    assert run("convert", GARDEN, "-o", "garden.hor").status == 0
    assert "0 = south" in Path("garden.hor").read_text()
    assert run("assess", GARDEN, "-o", "garden.xlsx").status == 2 and not Path("garden.xlsx").exists()
