"""Downloads of terrain and buildings, from stand-ins for their servers on loopback."""

import time
from email.utils import formatdate

import pytest
from landscapes import altitudes
from stand_ins import CLIFF_DEG, PLACE, map_servers

from sunpath_plot import load_site
from sunpath_plot.jobs import fetch_surroundings

SITE = f"latitude: {PLACE[0]}\nlongitude: {PLACE[1]}\nsurvey_height: 0\n"


@pytest.fixture
def server(monkeypatch):
    monkeypatch.setattr(fetch_surroundings, "BUSY_WAITS_S", (0.01,))
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    with map_servers() as server:
        yield server


@pytest.fixture
def fetch(run, write, server):
    addresses = ("--terrain-url", f"{server.url}/tiles", "--overpass-url", f"{server.url}/overpass")
    return lambda text=SITE: run("fetch", write(text), "--surroundings", *addresses)


def test_the_printed_lines_give_the_hill_the_house_and_their_credits(fetch, write, server):
    server.overpass.insert(0, (429, "Too many requests"))
    site = load_site(write(SITE + fetch().out))
    assert altitudes(site, 180, 90, 0) == pytest.approx([CLIFF_DEG, 26.6, 0], abs=0.5)
    assert "Mapzen" in site.surroundings.credits[0] and "OpenStreetMap" in site.surroundings.credits[1]
    assert "around:400,35.100010,-80.000000" in server.queries[-1] and site.warnings == ()
    assert 'way["building:part"]' in server.queries[-1] and "--force" in fetch().err


@pytest.mark.parametrize("as_a_date", [False, True])
def test_a_server_is_left_alone_for_as_long_as_it_asks(fetch, server, monkeypatch, as_a_date):
    waits = []
    monkeypatch.setattr("sunpath_plot.jobs.downloading.time.sleep", waits.append)
    server.overpass.insert(0, (429, "", formatdate(time.time() + 40, usegmt=True) if as_a_date else "40"))
    assert fetch().status == 0 and 30 < max(waits) <= 40


def test_a_long_wait_is_told_and_not_waited_for(fetch, server):
    server.overpass.insert(0, (503, "", "3600"))
    assert "a wait of 60 minutes" in fetch().err and len(server.queries) == 1


@pytest.mark.parametrize(
    ("answer", "words"),
    [
        ((504, "Gateway timeout"), "busy"),
        ((400, "Bad request"), "refused"),
        ((200, "<html></html>"), "not a map"),
        ((200, "<osm><remark>runtime error: Query timed out</remark></osm>"), "gave up"),
    ],
)
def test_a_failure_writes_nothing(fetch, server, tmp_path, answer, words):
    server.overpass[:] = [answer]
    assert words in fetch().err and [path.name for path in tmp_path.iterdir()] == ["site.yaml"]


def test_a_tile_that_is_no_picture_writes_nothing(fetch, server, tmp_path):
    server.tile = lambda zoom, row: b"<Error/>"
    assert "--terrain-url" in fetch().err and len(list(tmp_path.iterdir())) == 1


def test_open_country_gets_its_terrain_and_a_warning(fetch, server):
    server.overpass[:] = [(200, "<osm></osm>")]
    ran = fetch()
    assert "no buildings" in ran.err and "terrain.tif" in ran.out and ".osm" not in ran.out


def test_nothing_is_asked_for_a_towns_centre(fetch, server):
    assert "centre" in fetch("place: Naples, Florida").err and server.queries == []
