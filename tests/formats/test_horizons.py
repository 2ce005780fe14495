import sys

import numpy as np
import pytest
from support import EXAMPLES, GREENSBORO, ROOT, SHARED, listed_files, numbers, suneye_text

from sunpath_plot import SunpathError, assess, convert, load_site

PAIRS = [(0, 2.5), (90, 10), (180, 20.5), (270, 5)]


def heights(path, **options):
    lines = convert(path, "csv", **options).text.splitlines()
    assert lines[0] == "azimuth,altitude" and [line.split(",")[0] for line in lines[1:]] == list(
        map(str, range(360))
    )
    return np.array([float(line.split(",")[1]) for line in lines[1:]])


def rows(template, pairs=PAIRS):
    return "".join(template.format(*pair) + "\n" for pair in pairs)


@pytest.mark.parametrize("row", listed_files("horizons"))
def test_real_files(row):
    expected = [float(row[f"altitude_at_{azimuth}"]) for azimuth in (90, 180, 270)]
    assert heights(SHARED / "horizons" / row["file"])[[90, 180, 270]] == pytest.approx(expected, abs=0.001)


@pytest.mark.parametrize(
    "text",
    [
        rows("{} {}"),
        rows("{:03d}\t{:+}  # a remark"),
        rows("{},{},,"),
        rows("{};{};;").replace(".", ","),
        rows("{}° {}°").replace(".", ","),
        rows('"{}","{}"').replace(".", ","),
        "My garden, 2026\n\n" + rows("{}, {}\n") + "Measured with a compass\n",
        "Azimuth (deg);Elevation (deg)\n" + rows("{};{}").replace(".", ","),
        "# altitude azimuth\n" + rows("{1} {0}"),
        "Survey\nid,elevation,Altitude,AZIMUTH,note\n" + rows("7,1600,{1},{0},a tree"),
        rows("{} {}", PAIRS[2:] + PAIRS[:2]),
        rows("{} {}", zip("NESW", [2.5, 10, 20.5, 5], strict=True)),
        "A horizon\n"
        + rows("{} {}", [(azimuth - 180, altitude) for azimuth, altitude in PAIRS]).replace("-", "−"),
        rows("{1}"),
        rows("{1}").replace(".", ","),
        "2.5,10,20.5,5",
        "2,5; 10; 20,5; 5",
        "A\t\tH_hor\t\tA_sun(w)\n"
        + rows("{}\t\t{}\t\t1", [(a - 180, h) for a, h in PAIRS])
        + "\nA: Azimuth (0 = S)\n",
    ],
)
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_one_skyline_in_many_layouts(write, text, encoding):
    assert heights(write(text.encode(encoding), "skyline.txt"))[::90].tolist() == [2.5, 10, 20.5, 5]


@pytest.mark.parametrize(
    ("text", "context", "question", "answer", "expected"),
    [
        (
            ("-180 1\n-90 2\n0 3\n90 4"),
            {"latitude_deg": -30},
            "south of the equator",
            {"bearings": "west-of-north"},
            [3, 2, 1, 4],
        ),
        (
            "azimuth,altitude\n-180,1\n-90,2\n0,3\n90,4",
            {},
            "negative azimuths",
            {"bearings": "west-of-south"},
            [1, 2, 3, 4],
        ),
        ("1 0\n2 90\n3 180\n4 270", {}, "look swapped", {"columns": "altitude-azimuth"}, [1, 2, 3, 4]),
        (
            "azimuth,horizon_height\n0,2\n90,1\n180,4\n270,3",
            {},
            "GRASS",
            {"bearings": "north-of-east"},
            [1, 2, 3, 4],
        ),
        (
            "azimuth,horizon_height\n0,0.1\n120,0.1\n240,0.1",
            {"bearings": "true"},
            "radians",
            {"angle_unit": "radians"},
            [5.73] * 4,
        ),
        (
            ("0 1\n90 2\n180 3\n270 4"),
            {"bearings": "magnetic"},
            "declination",
            {"declination_deg": 90},
            [4, 1, 2, 3],
        ),
    ],
)
def test_an_ambiguous_file_is_asked_about(write, text, context, question, answer, expected):
    path = write(text, "skyline.csv")
    with pytest.raises(SunpathError, match=question):
        convert(path, "csv", **context)
    assert heights(path, **context, **answer)[::90] == pytest.approx(expected, abs=0.001)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"\xd7\x04\x00\x01", "Export it from PVsyst as text"),
        (b"\x89PNG\r\n\x1a\n\x00\x00", "not a text file"),
        ("<horizon/>", "XML"),
        ("0 1\n9O 2\n180 3", ":2: '9O 2' is not all numbers"),
        ("NaN 1\n90 2\n180 3", ":1: 'NaN 1' is not all numbers"),
        ("az,alt\n#DIV/0!,1\n90,2\n180,3", ":2: "),
        ("0,1\nabout 90,2\n180,3", ":2: "),
        ("0 1\n90\n180 3", ":2: each line needs"),
        ("0 1\n90 2\n180 300\n270 4", ":3: altitude is 300"),
        ("azimuth,altitude,id\n0,1,1\n90,,2", ":3: a number is needed"),
        ('{"outputs": {}}', "not a PVGIS horizon"),
        ("[" * 50 + "hello", "no readings"),
        ("1 1\n" * 501_001, "at most 500,000"),
    ],
    ids=lambda value: repr(value[:20]),
)
def test_faults(write, content, message):
    with pytest.raises(SunpathError, match=message):
        convert(write(content, "skyline.hor"), "csv")


def test_a_site_says_what_it_read_and_its_own_bearings_do_not_cover_the_file(write, load):
    write(rows("{} {}"), "skyline.txt")
    site = load("latitude: 40\nbearings: east-of-south\nhorizon: skyline.txt")
    assert site.notes == (
        "Read skyline.txt as two columns: 4 points, azimuth assumed clockwise from true north.",
    )
    assert site.obstructions[0].shape.hidden(np.array([90.0]))[1] == 10


def test_suneye_skylines_become_points(write, load):
    path = write(suneye_text(10, 30), "suneye.csv")
    assert [heights(path, skyline=name)[0] for name in (None, "maximum", "sky01")] == [20, 30, 10]
    result = assess(load("horizon: {file: suneye.csv, skyline: each}"))
    assert (result.site.latitude_deg, str(result.site.timezone)) == (36.1, "UTC-05:00")
    assert ([point.name for point in result.points], result.worst_point) == (["Sky01", "Sky02"], "Sky02")


@pytest.mark.parametrize("example", ["isafjordur", "garden", "sydney"])
@pytest.mark.parametrize(
    "to", ["csv", "yaml", "pvgis", "forecast-solar", "pvsyst", "pvsol", "home-assistant"]
)
def test_each_skyline_export_reads_back(write, example, to):
    source = EXAMPLES / f"{example}.yaml"
    assert heights(write(convert(source, to).text, "export.txt")) == pytest.approx(heights(source), abs=0.001)


def test_export_layouts(write):
    path = write(rows("{} {}"), "skyline.txt")
    lines = {to: convert(path, to).text.splitlines() for to in ("pvsol", "pvsyst", "home-assistant", "pvgis")}
    assert (lines["pvsol"][0], lines["pvsol"][90], lines["pvsol"][-1].split()[0]) == (
        ("-180 2.5"),
        "-90 10",
        "179",
    )
    assert (lines["home-assistant"][0], lines["home-assistant"][-1]) == ("0\t2.5", "360\t2.5")
    assert "0 = south" in lines["pvsyst"][0] and len(lines["pvgis"]) == 360
    assert "-90 10" in convert(path, "pvsyst", latitude_deg=-30).text.splitlines()
    assert load_site(write(convert(path, "yaml", latitude_deg=1).text)).obstructions[0].name == "Horizon"


def test_an_export_keeps_upright_edges_and_says_what_it_simplified(write, load):
    source = write("latitude: 40\nobstructions: [{azimuth: [170.4, 181], altitude: 50}]", "post.yaml")
    again = load(convert(source, "yaml").text)
    assert assess(again).year.beam_lost_percent == pytest.approx(
        assess(load_site(source)).year.beam_lost_percent, abs=0.02
    )
    assert [text.rpartition(": ")[2] for text in convert(EXAMPLES / "garden.yaml", "pvgis").warnings] == [
        "Oak.",
        "Oak.",
    ]
    assert "left out: Balcony above" in convert(EXAMPLES / "balcony.yaml", "pvgis").warnings[0]


def test_a_hundred_thousand_points(write, load):
    write("".join(f"{index * 0.0036:.4f} 11\n" for index in range(100_000)), "dense.txt")
    dense, plain = (
        load("latitude: 40\nhorizon: dense.txt"),
        load("latitude: 40\nhorizon: [[0, 11], [120, 11], [240, 11]]"),
    )
    assert numbers(assess(dense).year) == pytest.approx(numbers(assess(plain).year), rel=1e-6)


@pytest.mark.parametrize(
    ("to", "table", "shape"),
    [("sam-azimuth-altitude", "azal", (92, 362)), ("sam-month-hour", "mxh", (12, 24))],
)
@pytest.mark.parametrize("site", ["benchmarks/site.yaml", "obstructions/garden.yaml"])
def test_sam_loses_the_same_beam(monkeypatch, site, to, table, shape):
    options = {
        "weather": GREENSBORO,
        "latitude_deg": 36.1,
        "longitude_deg": -79.95,
        "timezone": -5,
        "azimuth_deg": 180,
    }
    cells = np.loadtxt(convert(ROOT / site, to, **options).text.splitlines(), delimiter=",")
    assert cells.shape == shape and cells[1:, 1:].min() == 0 and cells[1:, 1:].max() == 100
    pytest.importorskip("PySAM")
    monkeypatch.setattr(sys, "path", [str(ROOT / "benchmarks/peers"), *sys.path])
    from sam_year import light_kwh_m2

    lost = 100 * (
        1 - light_kwh_m2(str(GREENSBORO), **{table: cells.tolist()})[0] / light_kwh_m2(str(GREENSBORO))[0]
    )
    assert lost == pytest.approx(assess(load_site(ROOT / site, **options)).year.beam_lost_percent, abs=0.5)


def test_averaged_skylines_and_a_far_survey_are_pointed_out(write, load):
    write(suneye_text(10, 30), "suneye.csv")
    far, averaged = load("lat: 36.1\nlon: -85\nhorizon: suneye.csv").warnings
    assert "458 km from the site" in far and "averaged" in averaged
    with pytest.raises(SunpathError, match="skyline: each"):
        load("horizon: suneye.csv\nreport: {min_tsrf: 75}")
