"""Five people begin in an empty folder, and each gets the answer to their own question in large type.

The numbered comments count their steps. Each answer is then held against the command's, for the saved file.
"""

import os
import re
from pathlib import Path

import pytest
from browsing import (
    click_on_plan,
    drag,
    draw_on_plan,
    drop,
    fill,
    large,
    middle,
    on_photo,
    on_plan,
    press,
    saved,
    settled,
)
from PIL import Image, ImageDraw
from playwright.sync_api import expect
from support import EXAMPLES, pdf_pages

from sunpath_plot.results.amounts import rounded

SCREENS = {"wide": {"width": 1280, "height": 720}, "narrow": {"width": 390, "height": 844}}


@pytest.fixture
def page(request, visit, tmp_path):
    """An empty folder's first page. ``SUNPATH_SCREEN=narrow`` runs every journey on a phone's screen."""
    for path in tmp_path.glob("*.*"):
        path.unlink()
    screen = SCREENS[getattr(request, "param", os.environ.get("SUNPATH_SCREEN", "wide"))]
    page = visit(viewport=screen)
    expect(page.locator("dialog")).to_be_visible()
    settled(page)
    yield page
    assert page.evaluate("document.documentElement.scrollWidth") == screen["width"]


def first_page_of_the_report(page):
    press(page, "Download")
    with page.expect_download() as started:
        page.locator("dialog select").first.select_option("brief")
        press(page, "Download")
    return pdf_pages(started.value.path())[0]


def test_a_homeowner_sees_kwh_money_and_what_a_trim_wins(page, run):
    fill(page, "Where is it?", "Zurich")  # 1, 2
    drop(page, EXAMPLES / "carport.jpg")  # 3
    expect(page.locator("dialog")).to_be_visible()
    press(page, "Find the sky")  # 4
    expect(page.locator("#stage image")).to_have_count(2)
    fill(page, "Roof's slope, °", "30")  # 5
    fill(page, "The way it faces, °", "SE")  # 6
    fill(page, "Panels, at 430 W each", "12")  # 7
    fill(page, "Price a kWh", "0.30 CHF")  # 8
    press(page, "Ring a tree")  # 9
    (x, y), (right, bottom) = on_photo(page, 1170, 470, 3000), on_photo(page, 1450, 715, 3000)
    drag(page, (x, y), (right - x, 0), (right - x, bottom - y), (0, bottom - y))  # 10
    page.get_by_label("What if you").select_option(label="Lower it by half")  # 11
    shown = large(page)
    expect(page.locator("#stage .trimmed")).to_have_count(1)
    result = run("assess", saved(page, "Home"), "--json").json
    won = result["difference"]["yield_kwh"]
    assert won > 50 and "kwp: 5.16" in Path("home.yaml").read_text()
    assert list(shown.values())[:3] == [
        f"+{rounded(won)} kWh",
        f"{rounded(result['difference']['value'])}–{rounded(0.3 * won)} CHF",
        f"{rounded(result['year']['yield_kwh'])} kWh",
    ]
    assert page.locator(".answer .lead").inner_text() == result["answer"]["lead"]
    assert page.locator(".sentences").inner_text() in first_page_of_the_report(page)


def gardener(page):
    page.get_by_text("A garden", exact=True).click()  # 1
    fill(page, "Where is it?", "Bristol, UK")  # 2, 3
    draw_on_plan(page, "+ House", (-5, -3), (5, 4))  # 4, 5
    draw_on_plan(page, "+ Fence", (-12, -10), (2, -12))  # 6, 7
    draw_on_plan(page, "+ Tree", (8, -9))  # 8, 9
    draw_on_plan(page, "+ Bed", (-9, -9), (-3, -7))  # 10, 11
    draw_on_plan(page, "+ Bed", (-3, 4.5), (3, 6.5))  # 12, 13
    page.get_by_label("Months", exact=True).select_option(label="May")  # 14
    return large(page)


@pytest.mark.parametrize("page", SCREENS, indirect=True)
def test_a_gardener_sees_each_beds_hours_in_may(page, run):
    shown = gardener(page)
    beds = run("assess", saved(page, "Garden"), "--json").json["areas"]
    hours = {bed["name"]: bed["months"][4]["sun_hours_a_day"] for bed in beds}
    assert (
        shown == {name: f"{value:.1f} h" for name, value in hours.items()}
        and hours["Bed"] > hours["Bed 2"] + 2
    )
    click_on_plan(page, -8, -8)
    assert next(iter(large(page))) == "Bed"
    press(page, "Map of sun hours")
    settled(page)
    expect(page.locator(".map-key")).to_contain_text("Hours of sun a day, May")
    page.mouse.move(*on_plan(page, -4, -7.5))
    expect(page.locator("#stage .tip")).to_contain_text(re.compile(r"1\d\.\d h a day"))
    page.get_by_label("Months", exact=True).select_option(label="April")
    expect(page.locator(".map-key")).to_contain_text("6 hours")
    assert page.locator(".full-sun").last.get_attribute("d") and settled(page) is None


def test_a_house_can_be_drawn_from_the_corner_of_the_one_that_is_selected(page):
    page.get_by_text("A garden", exact=True).click()
    fill(page, "Where is it?", "Bristol, UK")
    draw_on_plan(page, "+ House", (-5, 2), (0, 8))
    draw_on_plan(page, "+ House", (0, 8), (5, 2))
    assert saved(page, "Terrace").read_text().count("footprint") == 2


def test_a_town_is_chosen_from_those_of_its_name(page):
    fill(page, "Where is it?", "Cambridge")
    press(page, "Cambridge, England, United Kingdom")
    expect(page.locator("#header")).to_contain_text("United Kingdom")


def drawn_plan(path):
    """A plan at 20 pixels a metre, with a scale bar of 10 m, whose north is 20° to the right of its top."""
    picture = Image.new("RGB", (1000, 800), "white")
    pen = ImageDraw.Draw(picture)
    for box, name in (
        ((420, 300, 580, 460), "Our garden"),
        ((380, 600, 620, 720), "No. 12"),
        ((420, 480, 580, 600), "Extension"),
    ):
        pen.rectangle(box, outline="black", width=3)
        pen.text((box[0] + 10, box[1] + 8), name, fill="black", font_size=20)
    pen.line((100, 400, 300, 400), fill="black", width=5)
    pen.text((175, 370), "10 m", fill="black", font_size=20)
    pen.line((800, 300, 834, 206), fill="black", width=4)
    pen.text((832, 175), "N", fill="black", font_size=24)
    picture.save(path)
    return path


def test_a_neighbour_sees_before_after_and_the_verdict(page, run, tmp_path_factory):
    page.get_by_text("A neighbour's plans").click()  # 1
    fill(page, "Where is it?", "Bristol, UK")  # 2, 3
    drop(page, drawn_plan(tmp_path_factory.mktemp("plans") / "plan.png"))  # 4
    expect(page.locator("#stage .tracing")).to_have_count(1)
    # Until it is scaled, the drawing is 40 m wide.
    click_on_plan(page, -16, 0)  # 5
    click_on_plan(page, -8, 0)  # 6
    fill(page, "The real distance, m", "10")  # 7
    drag(page, middle(page, "North"), (-68, 187), (10.26, -28.19))  # 8
    draw_on_plan(page, "+ Garden", (-4, -3), (4, 5))  # 9, 10
    draw_on_plan(page, "+ House", (-6, -16), (6, -10))  # 11, 12
    draw_on_plan(page, "+ Building", (-4, -10), (4, -4))  # 13, 14
    fill(page, "Height, m", "6")  # 15
    page.get_by_label("Proposed").check()  # 16
    shown, file = large(page), saved(page, "Ours")
    assert page.locator(".new-shadow").get_attribute("d")
    result = run("assess", file, "--json").json
    (before,), (after,) = result["rules"], result["against"]["rules"]
    assert list(shown.values())[:2] == [
        "Met" if after["met"] else "Not met",
        f"{before['value']:.1f} → {after['value']:.1f} %",
    ]
    assert after["value"] < before["value"]
    assert float(re.search(r"plan.png, width: ([\d.]+)", file.read_text())[1]) == pytest.approx(50, abs=1)
    assert float(re.search(r"plan_heading: (\d+)", file.read_text())[1]) == pytest.approx(340, abs=2)
    assert page.locator(".sentences").inner_text() in first_page_of_the_report(page)


def test_an_installer_sees_kwh_for_each_wiring(page, run):
    fill(page, "Where is it?", "Lyon, France")  # 1, 2
    press(page, "Plan")  # 3
    draw_on_plan(page, "+ House", (-4, -4.5), (4, 4.5))  # 4, 5
    draw_on_plan(page, "+ Chimney", (-2, -1))  # 6, 7
    click_on_plan(page, -2, 3)  # 8
    click_on_plan(page, 2, 3)  # 9
    fill(page, "Panels in all", "10")  # 10
    expect(page.locator("#stage .panel")).to_have_count(10)
    page.evaluate("scrollTo(0, 0)")
    page.locator("#stage .panel").first.click()  # 11
    settled(page)
    press(page, "Take this panel away")  # 12
    expect(page.locator("#stage .panel")).to_have_count(9)
    shown = large(page)
    strings = run("assess", saved(page, "Job"), "--json").json["panels"]
    assert sum(string["count"] for string in strings) == 9
    for wiring, words in (("string", "In plain strings"), ("per_panel", "With optimisers")):
        kwh = sum(
            round(one["unshaded_yield_kwh"] * (1 - one["electricity_lost_percent"][wiring] / 100))
            for one in strings
        )
        assert shown[words] == f"{kwh:,} kWh"
    (x, y), (right, down) = on_plan(page, 3.9, -4.3), on_plan(page, 5.9, -3.3)
    drag(page, (x, y), (right - x, down - y))
    expect(page.locator("#status")).to_have_text("Unsaved changes")
    expect(page.locator("#stage .panel")).to_have_count(9)


def test_someone_with_lidar_sees_a_faces_light_and_its_panels_kwh(page, run):
    drop(page, EXAMPLES / "street.laz")  # 1
    expect(page.locator("#stage image")).to_have_count(1)
    assert large(page) == {}
    # The site begins in the middle of the tile, which is 37 m south of the house.
    click_on_plan(page, 0, 37.2)  # 2
    expect(page.locator("#stage .found")).to_have_count(2)
    settled(page)
    page.locator("#stage .found").first.click()  # 3
    light = large(page)["Light"]
    fill(page, "Panels here", "10")  # 4
    shown = large(page)
    result = run("assess", saved(page, "Street"), "--json").json
    assert light == f"{result['areas'][0]['year']['shaded_total_kwh_m2']:,.0f} kWh/m²"
    assert result["areas"][0]["tilt_deg"] == pytest.approx(38, abs=1)
    assert next(iter(shown.values())) == f"{rounded(result['year']['yield_kwh'])} kWh"
