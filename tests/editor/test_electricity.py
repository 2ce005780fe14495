"""The inverter, the home, the battery and chosen months, in the editor."""

import os
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from browsing import drop, fill, large, press, settled
from playwright.sync_api import expect
from support import pdf_pages

SCREENS = {"wide": {"width": 1280, "height": 720}, "narrow": {"width": 390, "height": 844}}
BALCONY = """place: Leipzig
collector: {tilt: 60, azimuth: S, kwp: 1760 W}
obstructions:
  - {name: Lime, kind: deciduous, position: [-9, -12], radius: 4, height: 16}
"""


@pytest.fixture
def page(visit, tmp_path):
    (tmp_path / "kit.yaml").write_text(BALCONY, encoding="utf-8")
    page = visit("kit.yaml", viewport=SCREENS[os.environ.get("SUNPATH_SCREEN", "wide")])
    settled(page)
    return page


def lead_of_the_saved_file(page, run, *options):
    press(page, "Save")
    expect(page.locator("#status")).to_have_text("Saved")
    return run("assess", "kit.yaml", "--json", *options).json["answer"]["lead"]


def test_a_kit_is_priced_with_its_limit_its_battery_and_a_meters_file(page, run, tmp_path):
    expect(page.get_by_label("Used a year, kWh")).to_have_count(0)
    fill(page, "Price a kWh", "0.35 EUR")
    assert "–" in large(page)["Worth"] and "assumed use" in page.locator(".answer .lead").inner_text()
    fill(page, "Used a year, kWh", "2200")

    press(page, "Settings")
    fill(page, "Export price", "0")
    assert "–" not in large(page)["Worth"]
    page.get_by_label("Inverter's limit").fill("800")
    page.keyboard.press("Enter")
    expect(page.locator(".problem")).to_contain_text("watts or kilowatts")
    fill(page, "Inverter's limit", "800 W")
    fill(page, "Battery, kWh", "1.6")
    page.get_by_label("Snow").select_option(label="Is cleared off them")
    settled(page)
    expect(page.locator(".sentences")).to_contain_text("limit of 800 W cuts off about")

    hours = pd.date_range("2023-01-01", periods=8760, freq="h")
    (folder := tmp_path / "downloads").mkdir()
    pd.DataFrame({"Time": hours, "Usage kWh": np.where(hours.hour > 17, 0.6, 0.1)}).to_csv(
        folder / "use.csv", index=False
    )
    drop(page, folder / "use.csv")
    expect(page.locator(".sentences")).to_contain_text("of its 1,971 kWh")
    settled(page)
    assert page.locator(".answer .lead").inner_text() == lead_of_the_saved_file(page, run)
    assert {"inverter: 800 W", "battery: 1.6", "consumption: use.csv", "snow: false"} <= set(
        Path("kit.yaml").read_text(encoding="utf-8").splitlines()
    )


def test_a_chosen_month_gives_its_days_and_its_best_tilt(page, run):
    page.get_by_label("Months of the answer").select_option(label="December")
    expect(page.locator(".answer .lead")).to_contain_text("In December")
    assert list(large(page))[:2] == ["A usual day", "A dull day"] and "Best tilt" in large(page)
    lead = run("assess", "kit.yaml", "--json", "--months", "Dec").json["answer"]["lead"]
    assert page.locator(".answer .lead").inner_text() == lead
    press(page, "Download")
    with page.expect_download() as started:
        page.locator("dialog select").first.select_option("brief")
        press(page, "Download")
    assert lead in pdf_pages(started.value.path())[0]
    page.get_by_label("Months of the answer").select_option(label="The whole year")
    expect(page.locator(".answer .lead")).to_contain_text("kWh a year")
