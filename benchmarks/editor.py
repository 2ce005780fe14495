"""Time the editor in Chromium: until its page is ready, and from a move of the pointer to its figures."""

import json
import shutil
import subprocess
import tempfile
import time
from contextlib import contextmanager
from pathlib import Path
from statistics import median, quantiles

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
  window.nextAnswer = () => { window.waited = new Promise((resolve) => { window.answered = resolve; }); };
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
            page.locator("#loss").wait_for()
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
