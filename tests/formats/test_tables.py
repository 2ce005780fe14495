"""Skylines and obstructions from tables, whose columns go by name and unit."""

import zipfile

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import loss, suneye_text, workbook

from sunpath_plot import SunpathError, convert

PLACE = "latitude: 47\nlongitude: 8\nsky: ashrae\n"
AZIMUTHS = np.arange(0, 360, 45)
ALTITUDES = np.array([3, 6, 14, 9, 4, 11, 18, 5])
SLOPES, DISTANCES = np.tan(np.radians(ALTITUDES)), np.array([80, 60, 25, 40, 120, 30, 20, 70])
STEADY = 52 + np.arange(8) % 3 / 4
SKYLINES = {
    "a phone's log": {
        "LAT": [47.0] * 8,
        "LON": [8.0] * 8,
        "ALT": STEADY,
        "AZIMUTH": AZIMUTHS,
        "ELEVATION": ALTITUDES,
    },
    "GIS": {"latitude": [47.0] * 8, "elevation": STEADY, "azimuth": AZIMUTHS, "altitude": ALTITUDES},
    "no place": {"Altitude": STEADY, "Heading": AZIMUTHS, "Elevation": ALTITUDES},
    "percent": {"Bearing": AZIMUTHS, "Slope (%)": 100 * SLOPES},
    "percent signs": {"Bearing": AZIMUTHS, "Clinometer": [f"{100 * one:.3f}%" for one in SLOPES]},
    "heights": {
        "Azimuth (deg)": AZIMUTHS,
        "Height (m)": SLOPES * DISTANCES,
        "Distance_ft": DISTANCES / 0.3048,
    },
    "other names": {
        "No.": range(8),
        "True Azimuth (deg)": AZIMUTHS,
        "Horizon (deg)": ALTITUDES,
        "Remark": "abcdefgh",
    },
    "radians": {"az_rad": np.radians(AZIMUTHS), "Zenith angle [°]": 90 - ALTITUDES},
}
SURVEY = {
    "Name": ["Maple", "Shed", "Fir"],
    "Kind": ["deciduous", "building", "evergreen"],
    "Shape": ["box", "", "box"],
    "Leaf months": ["May-Oct", "", ""],
    "Left": [118, 200, 250],
    "Right": [141, 226, 262],
    "Top": [33, 17, 41],
    "Distance (m)": ["", 9, ""],
    "Notes": ["by the gate", "", ""],
}


def rows(columns):
    return [list(columns), *map(list, zip(*columns.values(), strict=True))]


def csv(columns):
    return "\n".join(",".join(map(str, row)) for row in rows(columns))


def heights(path, **options):
    return np.loadtxt(convert(path, "csv", **options).text.splitlines()[1:], delimiter=",")[::45, 1]


@settings(max_examples=60)
@given(st.sampled_from(list(SKYLINES)), st.randoms(use_true_random=False))
def test_a_skyline_under_any_names_in_any_order(write, name, chance):
    columns = dict(chance.sample(list(SKYLINES[name].items()), len(SKYLINES[name])))
    assert heights(write(csv(columns), "s.csv")) == pytest.approx(ALTITUDES, abs=0.002)


def test_two_columns_that_could_be_the_angle_are_asked_about(write, load, run):
    path = write(
        csv({"Lat": [47] * 8, "Az": AZIMUTHS, "Altitude": ALTITUDES[::-1] * 4, "Elevation": ALTITUDES}),
        "s.csv",
    )
    with pytest.raises(SunpathError, match="Altitude or Elevation could be the angle"):
        heights(path)
    assert heights(path, columns={"altitude": "Elevation"}) == pytest.approx(ALTITUDES)
    assert "\n45,6\n" in run("convert", path, "--columns", "altitude=Elevation").out
    assert loss(load(PLACE + "horizon: {file: s.csv, columns: {altitude: elevation}}")) < 5
    with pytest.raises(SunpathError, match="ALT may be metres"):
        heights(write(csv({"LAT": [47] * 8, "ALT": STEADY, "AZIMUTH": AZIMUTHS}), "s.csv"))


@pytest.mark.parametrize("header", ["Azimuth,Height (m)", "Where,Up (%)"])
def test_two_columns_that_are_not_degrees_are_not_read_as_degrees(write, header):
    with pytest.raises(SunpathError, match="Its columns are"):
        heights(write(f"{header}\n0,4\n120,6\n240,9", "s.csv"))


def test_separate_things_are_not_a_horizon(write):
    with pytest.raises(SunpathError, match=r"separate things.*obstructions: w\.csv"):
        heights(write("Name,Azimuth,Width,Altitude\nMaple,129.5,23,33", "w.csv"))


def test_a_suneye_file_cut_short_or_with_a_blank_skyline(write):
    lines = suneye_text(10, 30).splitlines()
    with pytest.raises(SunpathError, match="truncated"):
        heights(write("\n".join(lines[:290]), "s.csv"))
    path = write("\n".join(lines).replace(",10,30", ",,30"), "s.csv")
    assert heights(path, skyline="Sky02")[0] == 30 and "Sky01 is blank" in convert(path, "csv").warnings[0]


def test_a_horizon_below_level_is_kept_where_the_format_allows(write):
    path = write("0 -3\n120 -3\n180 9\n240 -3", "s.txt")
    assert heights(path)[[0, 4]].tolist() == [-3, 9] and convert(path, "pvgis").text.startswith("0\n")


@settings(max_examples=10)
@given(st.permutations(list(SURVEY)))
def test_a_survey_with_its_columns_in_any_order(write, load, order):
    write(csv({name: SURVEY[name] for name in order}), "survey.csv")
    site = load(PLACE + "obstructions: survey.csv")
    assert loss(site) == pytest.approx(9.0, abs=0.05) and "ignored: 'Notes'" in site.notes[0]


@pytest.mark.parametrize(
    ("text", "keys"),
    [
        ("Name,Azimuth,Width,Altitude\nMaple,129.5,23,33", ""),
        ("Objekt;Azimut links;Azimut rechts;Höhenwinkel\nAhorn;118;141;33,0", ""),
        ("Survey of the plot\n\nWhat,a,b,c\nMaple,118,141,33", ", columns: {left: a, right: b, top: c}"),
        ('Left,Right,Top,Notes\n°,°,°,-\n118,141,33,"by the\ngate"', ""),
        ("Left,Right,Height (ft),Distance (ft)\n118,141,64.94,100", ""),
        (
            'Kind and shape,"Left edge or corner, °","Right edge, °","Top (%)"\ntree box,118,141,64.94',
            "",
        ),
    ],
)
def test_other_surveys(write, load, text, keys):
    write(text.encode("cp1252"), "survey.csv")
    typed = "  - {azimuth: [200, 226], altitude: 17}\n"
    site = load(
        f"{PLACE}bearings: magnetic\ndeclination: 9\nobstructions:\n{typed}  - {{file: survey.csv{keys}}}"
    )
    right = load(
        f"{PLACE}obstructions: [{{azimuth: [209, 235], altitude: 17}}, {{azimuth: [127, 150], altitude: 33}}]"
    )
    assert loss(site) == pytest.approx(loss(right), abs=0.01)


def test_rows_of_corners_make_one_roofline(write, load):
    write("Name,Kind,Left,Right,Top\nGarage,house,150,,15\n,,180,,28\nGarage,,210,,17\n", "survey.csv")
    right = load(PLACE + "obstructions: [{corners: [[150, 15], [180, 28], [210, 17]]}]")
    assert loss(load(PLACE + "obstructions: survey.csv")) == loss(right) > 1


def test_mistakes_give_their_rows_and_columns(write, load):
    write("Name,Left,Right,Top\nA,118,141,high\nB,200,,17\nC,400,262,41\n", "survey.csv")
    with pytest.raises(SunpathError) as raised:
        load(PLACE + "obstructions: survey.csv")
    places = ["row 2, column D (Top)", "row 3, column C (Right)", "row 4, column B (Left)"]
    assert [
        error.message[: len(place)] for error, place in zip(raised.value.errors, places, strict=True)
    ] == places
    write("Ding,Anfang,Ende,Winkel\nA,1,2,3", "survey.csv")
    with pytest.raises(SunpathError, match="'Ding', 'Anfang', 'Ende', 'Winkel'"):
        load(PLACE + "obstructions: survey.csv")


def test_the_blank_sheet_can_be_filled_in_and_is_never_replaced(run, write, load, tmp_path):
    assert run("sheet", write(PLACE + "units: ft\nobstructions: survey.csv"), "-o", "survey.csv").status == 0
    write((tmp_path / "survey.csv").read_text() + "Fir,conifer,cone,170,190,,,50,50,tall\n", "survey.csv")
    assert load(PLACE + "obstructions: survey.csv").obstructions[0].shape.distances_m[0] == pytest.approx(
        15.24
    )
    assert run("sheet", "-o", "survey.csv").status == 2


@pytest.mark.parametrize("suffix", ["xlsx", "ods"])
def test_workbooks(tmp_path, load, suffix):
    workbook(tmp_path / f"survey.{suffix}", rows(SURVEY), cover=True)
    assert loss(load(f"{PLACE}obstructions: survey.{suffix}")) == pytest.approx(9.0, abs=0.05)
    path = workbook(tmp_path / f"s.{suffix}", rows(SKYLINES["other names"]))
    assert heights(path, sheet="readings") == pytest.approx(ALTITUDES)


@pytest.mark.parametrize(
    ("member", "xml", "message"),
    [
        ("xl/workbook.xml", '<c r="XFD1048576"><v>1</v></c>', "5,000,000 cells"),
        (
            "content.xml",
            '<table:table-row table:number-rows-repeated="999999">'
            '<table:table-cell table:number-columns-repeated="999" office:value="1"/>',
            "5,000,000 cells",
        ),
        ("xl/workbook.xml", " " * 101, "once unpacked"),
    ],
    ids=["far cell", "repeated cell", "large"],
)
def test_a_workbook_too_large_to_unpack_is_refused(tmp_path, member, xml, message):
    with zipfile.ZipFile(tmp_path / "s.xlsx", "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr(member, xml * (1_000_000 if xml.isspace() else 1))
    with pytest.raises(SunpathError, match=message):
        heights(tmp_path / "s.xlsx")


@pytest.mark.parametrize(
    ("columns", "keys"),
    [
        ({"Percent slope": 100 * SLOPES}, ""),
        ({"% grade": 100 * SLOPES}, ""),
        ({"Percent": 100 * SLOPES}, ""),
        ({"Altitude (grads)": ALTITUDES / 0.9}, ""),
        ({"Altitude (mrad)": 1000 * np.radians(ALTITUDES)}, ""),
        ({"Height (in)": SLOPES * DISTANCES * 36, "Distance (yd)": DISTANCES}, ""),
        ({"Height (in ft)": SLOPES * DISTANCES * 5280, "Distance (miles)": DISTANCES}, ""),
        ({"Height above eye (m)": SLOPES * DISTANCES, "Distance (m)": DISTANCES}, "survey_height: 1.6"),
    ],
)
def test_a_skyline_in_other_units(write, load, columns, keys):
    write(csv({"Azimuth": AZIMUTHS, "Altitude": ALTITUDES}), "right.csv")
    write(csv({"Azimuth": AZIMUTHS} | columns), "s.csv")
    site = load(f"{PLACE}horizon: s.csv\n{keys}")
    assert loss(site) == pytest.approx(loss(load(PLACE + "horizon: right.csv")), abs=0.02)
    assert not site.warnings


@pytest.mark.parametrize(
    ("key", "text"),
    [
        ("horizon", csv({"Azimuth": AZIMUTHS, "Slope": 100 * SLOPES})),
        ("horizon", csv({"Azimuth": AZIMUTHS, "Elevation": SLOPES * DISTANCES, "Distance": DISTANCES})),
        ("horizon", csv({"Azimuth": AZIMUTHS, "Altitude": STEADY, "Up": ALTITUDES})),
        ("obstructions", "Left,Right,Slope\n118,141,65"),
        ("obstructions", "Lat,Lon,Left,Right,Elevation\n47,8,118,141,52"),
        ("obstructions", "Azimuth,Width,Height,Distance\n180,8,6,10"),
    ],
)
def test_a_column_that_may_not_be_degrees_draws_a_warning(write, load, key, text):
    write(text, "t.csv")
    assert "was taken for degrees" in load(f"{PLACE}{key}: t.csv").warnings[0]


def test_a_stated_angle_unit_settles_a_slope(write):
    path = write(csv({"Azimuth": AZIMUTHS, "Slope": 100 * SLOPES}), "s.csv")
    assert heights(path, angle_unit="percent") == pytest.approx(ALTITUDES)
    assert not convert(path, "csv", angle_unit="percent").warnings


@pytest.mark.parametrize(
    "text",
    [
        "Name,Left,Right,Top\n,deg,deg,%\nA,118,141,64.94",
        "Left,Right,Top,Distance\n[°],[°],[ft],[m]\n118,141,21.31,10",
        "Left,Right,Height (ft),Distance (yd)\n118,141,19.48,10",
        "Lat,Lon,Alt,Left,Right,Angle\n47,8,52,118,141,33",
        "Altitude,Left,Right,Elevation (deg)\n52,118,141,33",
        "Azimuth,Crown width,Top,Distance\n129.5,4.07,33,10",
    ],
)
def test_a_surveys_units_and_rival_columns(write, load, text):
    write(text, "survey.csv")
    site = load(PLACE + "obstructions: survey.csv")
    right = load(PLACE + "obstructions: [{azimuth: [118, 141], altitude: 33}]")
    assert loss(site) == pytest.approx(loss(right), abs=0.01) and not site.warnings


@pytest.mark.parametrize(
    ("key", "text", "message"),
    [
        ("horizon", "Azimuth,Height (m asl),Distance (m)\n0,900,4000\n180,700,3000", "above the sea"),
        ("obstructions", "Left,Right,Height above sea level,Distance (m)\n1,9,900,4000", "above the sea"),
        ("obstructions", "Left,Right,Altitude,Elevation\n118,141,52,33", "Altitude or Elevation could be"),
        ("obstructions", "Name,Left,Right,Top\nHouse,SE,SW,high\nShed,200,226,17", r"row 2, column D"),
    ],
)
def test_a_table_that_would_be_misread_is_refused(write, load, key, text, message):
    write(text, "t.csv")
    with pytest.raises(SunpathError, match=message):
        load(f"{PLACE}{key}: t.csv")


def test_a_row_left_out_as_a_remark_is_named(write, load):
    write("Name,Left,Right,Top\n# 1 maple,118,141,33\n# by the gate\nShed,200,226,17", "survey.csv")
    (warning,) = load(PLACE + "obstructions: survey.csv").warnings
    assert "survey.csv:2: this row begins with #" in warning


def test_heights_with_no_unit_are_in_the_sites_own(write, load):
    write("azimuth,height,distance\n90,15,10\n180,15,10\n270,15,10\n", "skyline.csv")
    site = load("latitude: 47\nunits: ft\nsurvey_height: 5\nhorizon: skyline.csv")
    assert site.obstructions[0].shape.tops_deg == pytest.approx(45)
