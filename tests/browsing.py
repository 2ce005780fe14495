"""Using the editor's page as a person does."""

import base64
import os
from pathlib import Path

from playwright.sync_api import expect

# Playwright's own waits look less and less often, which would add up to a second to every step.
UNTIL_STILL = """async () => {
  for (let tries = 0; tries < 3000; tries++) {
    await new Promise((resolve) => setTimeout(resolve, 20));
    if (document.body.getAttribute("aria-busy") === "false") return true;
  }
}"""


def settled(page):
    """The loss, once every answer is in."""
    page.wait_for_load_state()
    assert page.evaluate(UNTIL_STILL), "the page is still busy"
    if folder := os.environ.get("SUNPATH_SCREENSHOTS"):
        page.wait_for_timeout(200)
        page.screenshot(path=Path(folder) / f"{len(list(Path(folder).iterdir())):02d}.png")
    return (
        float(page.locator("#loss").inner_text().removesuffix(" %"))
        if page.locator("#loss").count()
        else None
    )


def press(page, name):
    (page.locator("dialog") if page.locator("dialog").count() else page).get_by_role(
        "button", name=name, exact=True
    ).first.click()


def fill(page, label, text):
    field = page.get_by_label(label, exact=True)
    field.fill(text)
    field.press("Enter")
    return settled(page)


def middle(page, label):
    box = page.locator("#stage").get_by_label(label, exact=True).bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


def drag(page, start, *offsets):
    page.mouse.move(*start)
    page.mouse.down()
    for x, y in offsets:
        page.mouse.move(start[0] + x, start[1] + y, steps=4)
    page.mouse.up()
    return settled(page)


def large(page):
    """The figures in large type, by their names, once every answer is in."""
    settled(page)
    pairs = page.locator(".headline p").all()
    return {pair.locator("small").inner_text(): pair.locator("output").inner_text() for pair in pairs}


def drop(page, path):
    script = """([name, data]) => {
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File([Uint8Array.from(atob(data), (letter) => letter.charCodeAt(0))], name));
      dispatchEvent(Object.assign(new Event("drop"), { dataTransfer }));
    }"""
    with page.expect_response(lambda response: "/api/" in response.url and "progress" not in response.url):
        page.evaluate(script, [Path(path).name, base64.b64encode(Path(path).read_bytes()).decode()])


def on_plan(page, x, y):
    """Where a place on the plan, in metres, is on the screen."""
    page.evaluate("scrollTo(0, 0)")
    script = """async (at) => {
      const [x, y] = (await import("./plan_scale.js")).viewport.toPage(at);
      const box = document.getElementById("stage").getBoundingClientRect();
      return [box.x + x, box.y + y];
    }"""
    return page.evaluate(script, [x, y])


def on_photo(page, x, y, width):
    page.evaluate("scrollTo(0, 0)")
    box = page.locator("#stage image").first.bounding_box()
    return box["x"] + x * box["width"] / width, box["y"] + y * box["width"] / width


def click_on_plan(page, x, y):
    page.mouse.click(*on_plan(page, x, y))
    return settled(page)


def draw_on_plan(page, tool, start, end=None):
    """Take a tool, and click or drag with it. That is two steps."""
    press(page, tool)
    settled(page)
    if end is None:
        return click_on_plan(page, *start)
    (x, y), (right, down) = on_plan(page, *start), on_plan(page, *end)
    return drag(page, (x, y), (right - x, down - y))


def saved(page, name):
    """Save a new site under a name, and return its file."""
    press(page, "Save")
    fill(page, "Name of the site", name)
    expect(page.locator("#status")).to_have_text("Saved")
    return Path(f"{name.lower()}.yaml")
