"""The editor's page, in a real browser."""

import re
from pathlib import Path

import numpy as np
import pytest
from browsing import click_on_plan, drag, fill, large, middle, on_photo, on_plan, press, settled
from playwright.sync_api import expect
from scenes import draw, typed
from stand_ins import PLACE, map_servers
from support import pdf_pages

from sunpath_plot import load_site
from sunpath_plot.editor.downloads import Addresses


def saved_and_reported(page, run, file, name=None):
    """The saved file gives the figure that the page shows. Returns the report's first page."""
    shown = settled(page)
    press(page, "Save")
    if name:
        fill(page, "Name of the site", name)
    expect(page.locator("#status")).to_have_text("Saved")
    assert round(run("assess", file, "--json").json["year"]["beam_lost_percent"], 1) == shown == settled(page)
    press(page, "Download")
    settled(page)
    with page.expect_download() as started:
        press(page, "Download")
    first = pdf_pages(started.value.path())[0]
    assert f"{shown:.1f} %" in first
    return first


def test_from_nothing_to_a_report_by_drawing(visit, run):
    page = visit()
    fill(page, "Where is it?", "Zurrich")
    expect(page.locator("dialog .problem")).to_contain_text("Did you mean Zürich")
    assert fill(page, "Where is it?", "https://maps.example/@47.37,8.54,17z") == 0
    press(page, "+ Tree")
    planted = settled(page)
    taller = drag(page, middle(page, "Tree: top"), (0, -70))
    assert 0 < planted < taller != drag(page, middle(page, "Tree"), (90, 0))
    press(page, "Undo")
    assert settled(page) == taller
    press(page, "Redo")
    moved = settled(page)
    assert fill(page, "Top, °", "120") == moved
    expect(page.locator(".details .problem")).to_contain_text("must be at most 90")
    assert fill(page, "Top, °", "30") < moved
    press(page, "+ Building")
    page.get_by_label("Add a corner after corner 1").click()
    flat = settled(page)
    assert drag(page, middle(page, "Building: corner 2"), (0, -60)) > flat
    press(page, "+ Hills")
    settled(page)
    press(page, "Delete")
    everything = settled(page)
    page.get_by_label("Count Tree").uncheck()
    assert settled(page) < everything
    page.get_by_label("Count Tree").check()
    page.get_by_label("Date", exact=True).fill("354")
    page.get_by_label("Time", exact=True).fill("900")
    expect(page.locator("#moment")).to_contain_text("In the shade of Building from")
    page.once("dialog", lambda warning: warning.accept())
    page.reload()
    expect(page.locator("#status")).to_have_text("Unsaved changes")
    assert settled(page) == everything
    assert "My roof" in saved_and_reported(page, run, "my-roof.yaml", "My roof")
    assert "Hills" not in Path("my-roof.yaml").read_text()
    press(page, "Site file")
    page.get_by_label("The site file").fill(Path("my-roof.yaml").read_text() + "# half typed\n")
    expect(page.locator("#status")).to_have_text("Unsaved changes")
    page.once("dialog", lambda warning: warning.accept())
    page.reload()
    expect(page.get_by_label("The site file")).to_have_value(re.compile("# half typed"))


def test_from_a_photo_to_a_report(visit, run):
    page = visit()
    with page.expect_file_chooser() as chooser:
        press(page, "Open a file…")
    chooser.value.set_files("carport.jpg")
    expect(page.get_by_label("Where is it?")).to_have_value("47.4, 8.5")
    press(page, "Start")
    expect(page.get_by_label("What took it?")).to_have_value("sphere")
    settled(page)
    press(page, "Find the sky")
    expect(page.locator("#stage image")).to_have_count(2)
    found = settled(page)
    press(page, "Sun")
    page.mouse.click(*on_photo(page, 1076, 408, 3000))
    assert abs(settled(page) - found) < 0.2 < found
    press(page, "Not-sky brush")
    painted = drag(page, on_photo(page, 1500, 420, 3000), (60, 0))
    press(page, "Sky brush")
    assert painted > drag(page, on_photo(page, 1500, 420, 3000), (30, 0)) > found
    press(page, "Ring a tree")
    evergreen = drag(page, on_photo(page, 1170, 470, 3000), (85, 0), (85, 72), (0, 72))
    page.get_by_label("Kind").select_option("deciduous")
    assert fill(page, "Name", "Lime") < evergreen
    press(page, "Sky")
    expect(page.locator("#stage image")).to_have_count(1)
    assert "north was found from the sun" in saved_and_reported(
        page, run, "carport-roof.yaml", "Carport roof"
    )


def test_a_scheme_that_passes_by_keeping_enough_is_met_on_the_screen_as_in_the_report(visit, write):
    write("""
        latitude: 51.5
        longitude: -0.1
        areas: [{name: Garden, corners: [[-6, 0], [6, 0], [6, 9], [-6, 9]]}]
        obstructions:
          - {name: Terrace, footprint: [[-40, -8], [40, -8], [40, 0], [-40, 0]], height: 4}
          - {name: Storey, footprint: [[-40, -8], [40, -8], [40, 0], [-40, 0]], height: 4.3}
        rules: [bre-garden]
        report: {purpose: planning}
    """)
    page = visit("site.yaml")
    assert next(iter(large(page).values())) == "Not met"
    page.locator(".entries").get_by_text("Storey").click()
    page.get_by_label("Proposed").check()
    verdict, values, kept, *_ = large(page).values()
    before, after = map(float, values.removesuffix(" %").split(" → "))
    assert verdict == "Met" and after < before < 50 and float(kept) > 0.8
    expect(page.locator(".rules")).to_contain_text(f"{values} · Met")
    press(page, "Download")
    with page.expect_download() as started:
        press(page, "Download")
    assert "After the change, the sunlight test is met" in pdf_pages(started.value.path())[0]


def test_typed_lengths_copies_a_fences_ends_and_a_slopes_heights(visit, write):
    write("""
        latitude: 40
        areas: [{name: Bank, corners: [[0, 0, 0], [4, 0, 0], [4, 3, 0], [0, 3, 0]]}]
        obstructions: [{name: Fence, footprint: [[-6, -5], [0, -5], [0, -4.9], [-6, -4.9]], height: 1.8}]
        report: {purpose: garden}
    """)
    page = visit("site.yaml")
    settled(page)
    click_on_plan(page, -3, -4.95)
    fill(page, "Length, m", "8")
    page.locator("#stage").get_by_label("Fence: end 2").focus()
    for key in ("Shift+ArrowUp", "Control+c", "Control+v"):
        page.keyboard.press(key)
        settled(page)
    click_on_plan(page, 1, 1)
    page.get_by_text("4 corners").click()
    fill(page, "Corner 3: Height, m", "1")
    expect(page.locator(".problem")).to_contain_text("type the other heights")
    fill(page, "Corner 4: Height, m", "1")
    expect(page.locator(".problem")).to_have_count(0)
    press(page, "Save")
    expect(page.locator("#status")).to_have_text("Saved")
    site = load_site("site.yaml")
    fence, copy = (one.shape.plan() for one in site.obstructions)
    assert site.areas[0].tilt_deg == pytest.approx(18.4, abs=0.1) and site.obstructions[1].name == "Fence 2"
    assert np.ptp(fence, axis=0)[0] == pytest.approx(8, abs=0.1) and np.ptp(fence, axis=0)[1] > 1
    assert copy - fence == pytest.approx(np.tile([2, 0], (len(fence), 1)))


def test_open_play_a_restart_and_a_file_that_changes_on_disk(visit):
    page = visit(stops=True)
    page.get_by_role("button", name="balcony.yaml").click()
    expect(page.locator("dialog")).to_have_count(0)
    saved = settled(page)
    press(page, "Play")
    expect(page.locator(".sliders")).to_contain_text(re.compile(r"1[5-7]:\d\d"))
    press(page, "Pause")
    Path("balcony.yaml").write_text(Path("balcony.yaml").read_text().replace("name: ", "name: New ", 1))
    expect(page.locator("h1")).to_contain_text("New ")
    with page.expect_response(
        lambda answer: "api/keep" in answer.url and "name: Building" in answer.request.post_data
    ):
        press(page, "+ Building")
    unsaved = settled(page)
    page.editor.stop()
    page = visit("balcony.yaml")
    expect(page.locator("dialog")).to_contain_text("were not saved")
    press(page, "Carry on")
    expect(page.locator("#status")).to_have_text("Unsaved changes")
    assert settled(page) == unsaved
    with page.expect_response("**/api/keep"):
        press(page, "Undo")
    assert settled(page) == saved
    page.wait_for_timeout(500)
    assert not list(Path().glob(".*.unsaved"))


def test_the_first_save_keeps_the_name_from_settings(visit):
    page = visit()
    fill(page, "Where is it?", "40, -105")
    press(page, "Settings")
    fill(page, "Name", "Rose Cottage")
    press(page, "Save")
    expect(page.get_by_label("Name of the site")).to_have_value("Rose Cottage")
    press(page, "Save")
    expect(page.locator("#status")).to_have_text("Saved")
    assert load_site("rose-cottage.yaml").name == "Rose Cottage"


def test_a_download_first_says_what_it_sends_and_where(visit, write, monkeypatch):
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    write(f"latitude: {PLACE[0]}\nlongitude: {PLACE[1]}\nreport: {{purpose: garden}}\n")
    with map_servers() as server:
        page = visit(
            "site.yaml", addresses=Addresses(server.url, f"{server.url}/tiles", f"{server.url}/overpass")
        )
        open_field = large(page)
        press(page, "Plan")
        press(page, "Get terrain and buildings")
        expect(page.locator("dialog")).to_contain_text("(35.100010, -80.000000) to 127.0.0.1")
        assert server.queries == []
        press(page, "Send and download")
        expect(page.locator("#stage image")).to_have_count(1)
    assert large(page) != open_field
    expect(page.locator("#side")).to_contain_text("OpenStreetMap contributors")


def test_a_sweep_asks_for_its_second_mark(visit, write):
    draw(Path("sweep.png"), typed(40), "panorama", heading=180)
    write(
        "latitude: 40\nphotos: "
        "[{file: sweep.png, lens: panorama, marks: [{pixel: [200, 150], azimuth: 120, altitude: 5}]}]"
    )
    page = visit("site.yaml")
    press(page, "Photo")
    expect(page.locator(".photo-foot")).to_contain_text("A sweep needs a second mark")
    expect(page.get_by_role("button", name="Landmark")).to_have_attribute("aria-pressed", "true")
    assert large(page) == {}


def test_two_fingers_zoom_and_download_fits_a_phone(visit):
    page = visit("terrace.yaml", viewport={"width": 390, "height": 844}, has_touch=True)
    settled(page)
    button = page.get_by_role("button", name="Download").bounding_box()
    assert button["x"] + button["width"] <= 390
    (x, y), finger = on_plan(page, 0, 0), page.context.new_cdp_session(page)
    metre = on_plan(page, 1, 0)[0] - x
    for kind, apart in (("Start", [-20, 20]), ("Move", [-30, 30]), ("Move", [-60, 60]), ("End", [])):
        points = [{"x": x + away, "y": y, "id": number} for number, away in enumerate(apart)]
        finger.send("Input.dispatchTouchEvent", {"type": f"touch{kind}", "touchPoints": points})
    settled(page)
    assert on_plan(page, 1, 0)[0] - on_plan(page, 0, 0)[0] == pytest.approx(3 * metre, rel=0.05)
    expect(page.locator("#status")).to_have_text("Saved")


def test_a_photo_with_no_sun_counts_once_a_landmark_aims_it(visit, tmp_path):
    draw(tmp_path / "plain.png", typed(40), "sphere", mask=False, heading=180)
    page = visit("textbook.yaml")
    before = settled(page)
    with page.expect_file_chooser() as chooser:
        press(page, "+ Photo")
    chooser.value.set_files("plain.png")
    expect(page.get_by_label("What took it?")).to_be_visible()
    press(page, "Find the sky")
    expect(page.locator(".warnings")).to_contain_text("does not count yet")
    expect(page.locator("#stage image")).to_have_count(2)
    assert settled(page) is None
    press(page, "Landmark")
    page.mouse.click(*on_photo(page, 450, 225, 900))
    assert fill(page, "Its bearing, °", "S") > before
    expect(page.locator(".warnings")).to_have_count(0)


def test_by_keyboard_alone_in_the_sites_own_bearings(visit):
    page = visit("garden.yaml")
    before, text = (settled(page), page.locator(".months").inner_html()), Path("garden.yaml").read_text()
    for _ in range(30):
        page.keyboard.press("Tab")
        if page.evaluate("document.activeElement.getAttribute('aria-label')") == "Spruce":
            break
    for key in ("ArrowRight", "Shift+ArrowRight", "Control+s"):
        page.keyboard.press(key)
    expect(page.locator("#toast")).to_contain_text("Saved garden.yaml")
    assert (settled(page), page.locator(".months").inner_html()) != before
    assert Path("garden.yaml").read_text() == text.replace("[104, 124]", "[110, 130]")
    unnamed = (
        "[...document.querySelectorAll('input, select')].filter(one => !one.labels.length && !one.ariaLabel)"
    )
    assert page.evaluate(f"{unnamed}.length") == 0


def test_by_touch_on_a_tablet(visit):
    page = visit("terrace.yaml", viewport={"width": 820, "height": 1100}, has_touch=True)
    expect(page.locator(".rules")).to_contain_text("Met")
    before, (x, y), finger = (
        (settled(page), page.locator(".sentences").inner_text()),
        middle(page, "Garage"),
        page.context.new_cdp_session(page),
    )
    for kind, points in (
        ("Start", [(x, y)]),
        ("Move", [(x - 40, y + 40)]),
        ("Move", [(x - 150, y + 60)]),
        ("End", []),
    ):
        finger.send(
            "Input.dispatchTouchEvent",
            {"type": f"touch{kind}", "touchPoints": [{"x": a, "y": b} for a, b in points]},
        )
    expect(page.locator("#status")).to_have_text("Unsaved changes")
    assert (settled(page), page.locator(".sentences").inner_text()) != before
    assert page.evaluate("[document.body.scrollWidth, document.body.scrollHeight]") == [820, 1100]


def test_the_shape_does_not_wait_for_an_answer_and_the_last_answer_stands(visit):
    page, held = visit("sydney.yaml"), []
    settled(page)
    name = page.locator("#stage .thing").first.get_attribute("aria-label")
    x, y = middle(page, name)
    page.route("**/api/view", lambda route: held.append(route))
    page.mouse.move(x, y)
    page.mouse.down()
    page.mouse.move(x + 120, y, steps=12)
    page.evaluate("new Promise(requestAnimationFrame).then(() => new Promise(requestAnimationFrame))")
    assert abs(middle(page, name)[0] - x - 120) < 4 and len(held) == 1
    page.mouse.up()
    held[0].continue_()
    page.unroute("**/api/view")
    dragged = settled(page)
    page.get_by_label("Time", exact=True).fill("600")
    assert settled(page) == dragged and abs(middle(page, name)[0] - x - 120) < 4


def test_a_mistake_opens_with_its_message_and_markup_stays_text(visit, write):
    name = "<img src=x onerror=alert(1)>"
    thing = f"{{name: '{name}', azimuth: [150, 170], altitude: 300}}"
    text = f"name: {name}\nlatitude: 40\nobstructions:\n  - {thing}\n"
    write(text)
    page = visit("site.yaml")
    expect(page.locator(".mistakes")).to_contain_text(re.compile("Line 4 Altitude is 300"))
    settled(page)
    page.get_by_label("The site file").fill(text.replace("300", "30"))
    press(page, "Apply")
    expect(page.locator("h1")).to_have_text(name)
    press(page, "Sky")
    expect(page.locator("#stage .label.name")).to_have_text(name)
    assert page.locator("img").count() == 0


def test_settings_a_file_changed_meanwhile_and_a_stopped_server(visit):
    page = visit("roof.yaml", stops=True)
    first = large(page)
    press(page, "Sky")
    page.get_by_label("The point", exact=True).select_option("NE corner")
    assert large(page) != first and "at NE corner" in page.locator(".answer .lead").inner_text()
    page.keyboard.press("Escape")
    press(page, "Settings")
    fill(page, "Tilt, °", "6/12")
    Path("roof.yaml").write_text(theirs := Path("roof.yaml").read_text() + "# theirs\n")
    press(page, "Save")
    expect(page.locator("dialog")).to_contain_text("changed by something else")
    settled(page)
    press(page, "Cancel")
    assert Path("roof.yaml").read_text() == theirs
    page.editor.stop()
    expect(page.locator("#banner")).to_contain_text("The editor has stopped")
    with page.expect_download() as started:
        press(page, "Download my changes")
    assert "tilt: 6/12" in Path(started.value.path()).read_text()
    settled(page)
