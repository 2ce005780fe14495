import subprocess
import sys

import pytest
from PIL import Image
from pypdf import PdfReader
from support import EXAMPLES, crowded_yaml, pdf_pages

from sunpath_plot import SunpathError, load_site, write_report, write_sheet

AWKWARD = "Lot $5 & $6 #2 *east* [/b]"


def test_the_report_has_the_figures_of_assess(run):
    site = EXAMPLES / "garden.yaml"
    result = run("assess", site, "--json", "--uncertainty", "--sky", "ashrae").json
    assert run("report", site, "--sky", "ashrae", "-o", "report.pdf").status == 0
    first, *rest = pdf_pages("report.pdf")
    year, body = result["year"], " ".join(rest)
    for key in ("beam_lost_percent", "solar_access_percent", "tof_percent", "tsrf_percent"):
        assert f"{year[key]:.1f} %" in first
    assert "{:.1f} to {:.1f} %".format(*year["beam_lost_range_percent"]) in first
    assert f"{year['sun_hours_lost']:.0f}" in first and "Spruce" in first
    for month in result["months"]:
        assert (
            f"{month['beam_kwh_m2']:.1f} {month['beam_lost_kwh_m2']:.1f} {month['beam_lost_percent']:.1f} %"
        ) in body
    for found in result["points"][0]["obstructions"]:
        assert (
            f"{found['name']} {found['light_regained_kwh_m2']:.1f} "
            f"{found['beam_regained_kwh_m2']:.1f}" in body
        )
    for spell in result["points"][0]["days"][11]["shaded"]:
        assert f"{spell['from']}–{spell['to']}" in body
    assert (
        "From 104° to 124°; top 34°; a cone" in body and "From 111.6° to 131.6°" in body and "WMM2025" in body
    )
    assert not any(title in body for title in ("Point by point", "Across the area", "Before and after"))
    assert "See the warning under" in first and "No yield in kWh is given" in body
    assert not any(page.images for page in PdfReader("report.pdf").pages)


def test_the_command_writes_what_the_library_does(tmp_path, write):
    site = write("""
        latitude: 45
        obstructions:
          - {name: Elm, azimuth: [150, 200], altitude: 35}
          - {name: Shed, footprint: [[3, 0], [6, 0], [6, 3], [3, 3]], height: 3}
        area: {corners: [[-2, -2], [2, -2], [0, 2]], spacing: 1}
    """)
    command = [sys.executable, "-m", "sunpath_plot", "report", site, "-o", tmp_path / "command.pdf"]
    told = subprocess.run(command, check=True, capture_output=True, text=True).stderr
    alone = write_report(load_site(site), tmp_path / "one.pdf")
    assert pdf_pages(tmp_path / "command.pdf") == pdf_pages(tmp_path / "one.pdf")
    assert any("Elm" in warning for warning in alone.warnings)
    assert all(warning in " ".join(told.split()) for warning in alone.warnings)


def test_points_map_growth_thresholds_logo_and_users_text(tmp_path, load):
    Image.new("RGB", (60, 20), "teal").save(tmp_path / "logo.png")
    site = load(f"""
        name: '{AWKWARD}'
        latitude: 45
        units: ft
        obstructions: [{{name: Ελιά Берёза, kind: tree, position: [0, -30],
          radius: 8, height: 30, growth: 1}}]
        points: [{{name: Near, position: [0, -10]}}, {{name: Far, position: [0, 60]}}]
        area: {{corners: [[-9, -9], [9, -9], [0, 9]], spacing: 3}}
        report: {{prepared_by: '#panic("x") Þórður', logo: logo.png, min_tsrf: 20, min_solar_access: 95}}
    """)
    written = write_report(site, tmp_path / "report.pdf", paper="letter", years=5)
    first, *rest = pdf_pages(tmp_path / "report.pdf")
    worst = written.assessment.point("Near").year
    assert AWKWARD in first and '#panic("x") Þórður' in first and "Ελιά Берёза" in first
    assert f"TSRF of at least 20 %: met ({worst.tsrf_percent:.1f} % at the worst point, Near)" in first
    assert "Solar access of at least 95 %: not met" in first
    for words in (
        "Place by place",
        "Mean of 2 points",
        "Across the area",
        "Before and after",
        "In 5 years",
        "60 ft north",
    ):
        assert words in " ".join(rest)
    page = PdfReader(tmp_path / "report.pdf").pages[0]
    assert (page.mediabox.width, written.warnings) == (612, ())
    assert (60, 20) in [picture.image.size for picture in page.images]


def test_an_open_site_in_polar_night_leaves_no_gap(tmp_path, load):
    warnings = write_report(load("name: Hut \U00016ea0\nlatitude: -85"), tmp_path / "report.pdf").warnings
    found = pdf_pages(tmp_path / "report.pdf")
    assert len(found) == 3 and "Nothing is in the way" in found[0]
    assert "What casts the shade" not in " ".join(found) and "nan" not in " ".join(found).split()
    assert "U+16EA0" in warnings[0]


def test_sixty_long_names_keep_page_one_to_itself(tmp_path, load):
    text = crowded_yaml(60, "The tall thing beside the long north boundary fence, number {}.")
    site = load(
        f"name: {'Long title ' * 15}\naccuracy: {{compass: 0, protractor: 0}}\nreport: "
        f"{{notes: {'Word ' * 400}}}\n{text}"
    )
    write_report(site, tmp_path / "report.pdf")
    found = pdf_pages(tmp_path / "report.pdf")
    assert (
        "Hours shaded" in found[0]
        and ("Azimuth from true north") in found[0]
        and found[1].startswith("Notes")
    )
    assert all(" ".join(found).count(f"number {number}.") >= 2 for number in range(60))


@pytest.mark.parametrize(
    ("content", "message"), [(b"hello", "must be a PNG"), (b"\x89PNG broken", "cannot be read")]
)
def test_a_bad_logo_is_our_error_and_writes_nothing(tmp_path, write, load, content, message):
    write(content, "logo.png")
    with pytest.raises(SunpathError, match=message):
        write_report(load("latitude: 40\nreport: {logo: logo.png}"), tmp_path / "report.pdf")
    assert not (tmp_path / "report.pdf").exists()


def test_the_sheet_has_a_blank_chart_a_table_and_a_protractor(tmp_path):
    write_sheet(load_site(EXAMPLES / "garden.yaml"), tmp_path / "sheet.pdf")
    chart, table, protractor = pdf_pages(tmp_path / "sheet.pdf")
    assert "Magnetic declination 7.6° E" in chart and "Jun 21" in chart and "Spruce" not in chart
    assert "Distance" in table and "plumb line" in protractor


def test_a_solar_report_with_a_yield_leads_with_it_and_prices_each_tree(run):
    assert run("report", EXAMPLES / "garden.yaml", "-o", "report.pdf").status == 0
    first, *rest = pdf_pages("report.pdf")
    assert "about 2,800 kWh a year, worth about 450 USD" in first and "±10 %" in first
    assert "Electricity, kWh 110 140" in first
    assert "Oak 67 11" in " ".join(rest) and "MERRA-2" in " ".join(rest)
