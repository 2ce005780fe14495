"""Time the editor in Chromium: until its page is ready, and from a move of the pointer to its figures."""

import json
import shutil
import subprocess
import tempfile
import time
from contextlib import contextmanager
from pathlib import Path
from statistics import median, quantiles

import yaml
from panels import roof_among_ten
from playwright.sync_api import sync_playwright
from speed import HERE, SUNPATH, run

EXAMPLES = HERE.parent / "obstructions"
MOVES = 60
# Each time from a move of the pointer until the page has drawn its answer.
WATCH = """() => {
  let moved = 0;
  addEventListener("pointermove", () => { moved = performance.now(); }, true);
  const read = Response.prototype.json;
  Response.prototype.json = async function () {
    const answer = await read.call(this);
    if (answer.view) setTimeout(() => setTimeout(() => window.answered?.(performance.now() - moved)));
    return answer;
  };
  window.nextAnswer = () => {
    window.waited = new Promise((resolve, reject) => {
      window.answered = resolve;
      setTimeout(() => reject(new Error("The move got no answer.")), 10000);
    });
  };
}"""
UNTIL_FRESH = """async () => {
  const start = performance.now();
  do await new Promise((resolve) => setTimeout(resolve, 10));
  while (document.querySelector(".answer.stale") || performance.now() - start < 50);
  return performance.now() - start;
}"""


def thing(number):
    left, shape = 85 + 9.5 * number, ("round", "cone", "box")[number % 3]
    kind = ("deciduous", "evergreen", "building")[number % 3]
    return {
        "name": f"Thing {number}",
        "kind": kind,
        "azimuth": [left, left + 14],
        "altitude": 14 + number * 7 % 26,
        "shape": shape,
    }


@contextmanager
def opened(browser, site):
    page, start = browser.new_page(viewport={"width": 1280, "height": 720}), time.perf_counter()
    command = [SUNPATH, "edit", site, "--no-browser"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as server:
        try:
            page.goto(server.stdout.readline().strip(), wait_until="commit")
            page.locator(".headline").wait_for()
            yield page, time.perf_counter() - start
        finally:
            page.close()
            server.terminate()


def drag_ms(page):
    page.locator("#stage image").wait_for()
    page.evaluate(WATCH)
    box = page.locator("#stage").get_by_label("Thing 10", exact=True).bounding_box()
    x, y, found = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2, []
    page.mouse.move(x, y)
    page.mouse.down()
    for move in range(1, MOVES + 1):
        page.evaluate("() => nextAnswer()")
        page.mouse.move(x + 4 * move + 4, y)
        found.append(page.evaluate("() => waited"))
    return found


def plan_drag_ms(page, name):
    """The times from a move to its shadows, and from letting go until the kWh are no longer stale."""
    page.get_by_role("button", name="Plan", exact=True).click()
    page.locator('body[aria-busy="false"]').wait_for()
    page.evaluate(WATCH)
    moves, drops = [], []
    for way in (1, -1, 1, -1, 1):
        box = page.locator("#stage").get_by_label(name, exact=True).bounding_box()
        x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
        page.mouse.move(x, y)
        page.mouse.down()
        for move in range(1, 9):
            page.evaluate("() => nextAnswer()")
            # Each move must be longer than the step that the plan snaps to.
            page.mouse.move(x + way * (7 * move + 1), y)
            moves.append(page.evaluate("() => waited"))
        page.mouse.up()
        drops.append(page.evaluate(UNTIL_FRESH))
        page.locator('body[aria-busy="false"]').wait_for()
    return moves, drops


def with_panels(folder):
    """Sites with a tree to drag: 24 panels on a drawn house, ten on a roof in lidar, and a ``kwp``."""
    tree = {"name": "Dragged", "kind": "deciduous", "position": [6, -10], "radius": 3, "height": 14}
    drawn = json.loads(roof_among_ten(folder, 16, 24)[2].read_text())
    drawn["obstructions"].append(tree)
    face = [[-6.63, 0.25, 2.01], [5.13, 4.53, 2.01], [6.83, -0.13, -1.86], [-4.93, -4.41, -1.86]]
    lidar = yaml.safe_load((folder / "street.yaml").read_text(encoding="utf-8"))
    lidar |= {"obstructions": [tree], "areas": [{"name": "Roof", "corners": face}], "panels": [{"count": 10}]}
    rated = {
        "place": "Berlin",
        "survey_height": 4,
        "collector": {"kwp": 4.3},
        "obstructions": [tree],
        "tariff": 0.3,
    }
    for title, site in (("24 panels", drawn), ("Lidar", lidar), ("A kwp", rated)):
        (folder / f"{title}.yaml").write_text(json.dumps(site), encoding="utf-8")
        yield title, folder / f"{title}.yaml"


with tempfile.TemporaryDirectory() as name, sync_playwright() as playwright:
    site = Path(shutil.copytree(EXAMPLES, Path(name) / "sites")) / "carport.yaml"
    things = "".join(f"  - {json.dumps(thing(number))}\n" for number in range(20))
    site.write_text(f"{site.read_text(encoding='utf-8')}obstructions:\n{things}", encoding="utf-8")
    quiet = ["--disable-background-networking", "--disable-component-update", "--disable-gpu"]
    browser, ready, chart = (
        playwright.chromium.launch(executable_path=shutil.which("chromium"), args=quiet),
        [],
        [],
    )
    for _ in range(5):
        chart.append(run([SUNPATH, "chart", site, "-o", site.with_name("chart.png")]).seconds)
        with opened(browser, site) as (page, seconds):
            ready.append(seconds)
    with opened(browser, site) as (page, _):
        times = drag_ms(page)
    print("| Twenty things and a photo | Time |\n|---|---|")
    print(
        f"| From a move of the pointer to its figures | {median(times):.0f} ms; nine in ten within "
        f"{quantiles(times, n=10)[-1]:.0f} |"
    )
    print(
        f"| From the command to a ready page | {median(ready):.2f} s, or "
        f"{median(ready) / median(chart):.2f} of `chart` |"
    )
    for title, path in with_panels(site.parent):
        with opened(browser, path) as (page, _):
            moves, drops = plan_drag_ms(page, "Dragged")
        print(
            f"| {title}: a move's shadows; the kWh after it | {median(moves):.0f} ms; {median(drops):.0f} ms "
            "|"
        )
