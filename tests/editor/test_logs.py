"""A meter's log under the Sky tab."""

import re

import pytest
import yaml
from asking import ASKED, send
from browsing import drag, drop, middle, press, settled
from made_up_logs import site_data, watts
from playwright.sync_api import expect
from support import EXAMPLES

from sunpath_plot import compare, load_site
from sunpath_plot.results import log_text


def agreement(page):
    settled(page)
    return int(re.search(r"(\d+) %", page.locator(".log-key strong").inner_text())[1])


def test_a_dropped_log_shows_in_the_sky_and_a_tree_is_dragged_to_fit_it(visit):
    page = visit("metered.yaml")
    settled(page)
    drop(page, EXAMPLES / "metered.csv")
    expect(page.locator("#stage .log")).to_be_visible()
    fitted = agreement(page)
    cedar = middle(page, "Cedar")
    drag(page, cedar, (60, 0))
    assert agreement(page) < fitted - 5
    drag(page, (cedar[0] + 60, cedar[1]), (-60, 0))
    assert agreement(page) == fitted > 92
    press(page, "Hide the log")
    expect(page.locator("#stage .log")).to_have_count(0)


def test_a_log_with_two_likely_columns_asks_which(visit, write):
    rows = [f"{row},{row.split(',')[1]}" for row in (EXAMPLES / "metered.csv").read_text().splitlines()[1:]]
    page = visit("metered.yaml")
    settled(page)
    drop(page, write("\n".join(["Time,Roof PV (W),Shed PV (W)", *rows]), "two.csv"))
    expect(page.locator("dialog")).to_contain_text("Shed PV")
    press(page, "Show it")
    expect(page.locator("#stage .log")).to_be_visible()
    assert agreement(page) > 92


def test_only_a_log_that_was_dropped_is_read(serve):
    editor = serve("metered.yaml")
    sent = send(editor, "/api/open", {})[1] | {"asked": ASKED | {"log": {"files": ["metered.csv"]}}}
    assert "reads only" in send(editor, "/api/view", sent)[1]["view"]["log"]["words"]
    assert "reads only" in send(editor, "/api/picture", sent | {"of": "log"})[1]["refused"][0]["message"]
    assert send(editor, "/api/picture", sent | {"of": "log", "asked": ASKED})[0].status == 400


def test_a_table_is_told_to_be_a_log_or_either_or_neither(serve, tmp_path):
    editor, log = serve("metered.yaml"), (EXAMPLES / "metered.csv").read_bytes()
    assert send(editor, "/api/upload?name=a.csv", log)[1] == {"file": "a.csv", "kind": "log"}
    assert send(editor, "/api/upload?name=b.csv", log.replace(b"Power (W)", b"GHI"))[1]["may_be_log"]
    [mistake] = send(editor, "/api/upload?name=c.csv", b"a,b\n1,2\n")[1]["refused"]
    assert "neither weather nor" in mistake["message"] and not (tmp_path / "c.csv").exists()


BIRCH = {"Birch": (-50, 50, 80)}


@pytest.fixture
def dappled(serve, write):
    """A log, and a way to see it in the editor. A thin crown flattens it, as a limit on exports would."""
    made = 0.4 * watts(things={}, days=180) + 0.6 * watts(things=BIRCH, days=180)
    log = write(made.to_csv(), "dappled.csv")
    editor = serve(write(yaml.safe_dump(site_data(things={})), "dappled.yaml").name)
    uploaded = send(editor, "/api/upload?name=meter.csv", log.read_bytes())[1]

    def shown(site, **asked):
        asked = ASKED | {"log": {"files": [uploaded["file"]]}} | asked
        document = {"text": yaml.safe_dump(site)}
        return send(editor, "/api/view", {"document": document, "asked": asked})[1]["view"]["log"]

    return log, shown


def test_once_the_shade_is_drawn_the_log_is_read_as_the_command_reads_it(dappled):
    (log, shown), drawn = dappled, site_data(things=BIRCH)
    undrawn = shown(site_data(things={}))
    assert "held down" in undrawn["warnings"][0] and "thin crown" in undrawn["warnings"][0]
    assert shown(drawn, dragged="obstructions/0")["warnings"] == undrawn["warnings"]
    found, let_go = compare(load_site(drawn), log), shown(drawn)
    assert (let_go["words"], let_go["warnings"]) == (log_text.headline(found), [])
    assert let_go["key"] != undrawn["key"]


def test_points_in_one_place_each_read_the_log_with_their_own_shade(dappled):
    (log, shown), birch = dappled, site_data(things=BIRCH)["obstructions"]
    site = site_data(things={}) | {"points": [{"name": "Open"}, {"name": "Shaded", "obstructions": birch}]}
    assert "held down" in shown(site, point="Open")["warnings"][0]
    found, shaded = compare(load_site(site), log, point="Shaded"), shown(site, point="Shaded")
    assert (shaded["words"], shaded["warnings"]) == (log_text.headline(found), [])
