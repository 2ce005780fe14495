"""Grids are read by all that they state, in any order, and never from the network."""

import threading
from http.server import BaseHTTPRequestHandler, HTTPServer

import landscapes as made
import numpy as np
import pytest
import rasterio
from landscapes import altitudes, site_text
from support import loss

from sunpath_plot import SunpathError

DRAWN = "obstructions: [{footprint: [[-10, -30], [10, -30], [10, -20], [-10, -20]], height: 20}]"


def test_a_grid_of_one_metre_has_no_bias(load, tmp_path):
    exact = loss(load(f"latitude: {made.PLACE[0]}\nlongitude: 9\n{DRAWN}"))
    found = []
    for shift in (-0.375, -0.125, 0.125, 0.375):
        made.grid(
            tmp_path / "a.tif", lambda east, north, by=shift: made.tower(east - by, north - by), cells=80
        )
        found.append(
            loss(load(site_text("a.tif").replace(str(made.PLACE[0]), f"{made.degrees(0, shift)[1]}")))
        )
    assert np.mean(found) == pytest.approx(exact, abs=0.3)


@pytest.mark.parametrize("earth_cell", [0.5, 1, 2])
@pytest.mark.parametrize("order", ["[a.tif, b.tif]", "[b.tif, a.tif]"])
def test_bare_earth_never_hides_a_surface(load, tmp_path, order, earth_cell):
    made.grid(tmp_path / "a.tif", made.level, cell=earth_cell, cells=round(240 / earth_cell))
    made.grid(tmp_path / "b.tif")
    site = load(site_text(order))
    assert altitudes(site, 180) == pytest.approx([45], abs=0.3) and site.warnings == ()


@pytest.mark.parametrize("order", ["[a.tif, b.tif]", "[b.tif, a.tif]"])
def test_of_two_surfaces_as_fine_the_higher_counts(load, tmp_path, order):
    made.grid(tmp_path / "a.tif")
    made.grid(tmp_path / "b.tif", lambda east, north: made.tower(north, east))
    assert altitudes(load(site_text(order)), 180, 270) == pytest.approx([45, 45], abs=0.3)


def test_bare_earth_is_said_to_be_so_and_carries_a_maps_buildings(load, write, tmp_path):
    made.grid(tmp_path / "a.tif", lambda east, north: 100 + np.sin(east / 30))
    site = load(site_text("a.tif"))
    assert "no houses or trees" in site.warnings[0] and "buildings and trees" not in " ".join(site.notes)
    assert load(site_text("{file: a.tif, holds: terrain}")).warnings == ()
    write(made.osm_text(((-10, 10), (-30, -20), {"height": 20})), "a.osm")
    assert altitudes(load(site_text("[a.tif, a.osm]")), 180) == pytest.approx([45], abs=0.3)


def test_a_surface_that_is_named_as_bare_earth_keeps_its_house(load, tmp_path):
    made.grid(tmp_path / "dem.tif")
    assert load(site_text("dem.tif")).warnings == ()


@pytest.mark.parametrize(
    ("unit", "size"), [("cm", 0.01), ("millimetres", 0.001), ("US survey foot", 0.3048), ("dm", 0.1)]
)
def test_a_bands_unit_is_used(load, tmp_path, unit, size):
    with rasterio.open(made.grid(tmp_path / "a.tif", unit=size, cells=80), "r+") as file:
        file.units = (unit,)
    assert altitudes(load(site_text("a.tif")), 180) == pytest.approx([45], abs=0.3)


def test_centimetres_that_nothing_states_are_asked_about(load, tmp_path):
    made.grid(tmp_path / "a.tif", lambda *at: made.tower(*at) - 100, unit=0.01, cells=80)
    with pytest.raises(SunpathError, match="height_unit: cm"):
        load(site_text("a.tif"))
    assert altitudes(load(site_text("{file: a.tif, height_unit: cm}")), 180) == pytest.approx([45], abs=0.3)


def test_zeros_in_high_land_are_no_data(load, tmp_path):
    made.grid(tmp_path / "a.tif", lambda east, north: (200 + made.tower(east, north)) * (east < 30), cells=80)
    assert altitudes(load(site_text("a.tif")), 180) == pytest.approx([45], abs=0.3)


def test_a_heading_gives_the_unit_of_x_y_and_z(load, write):
    x, y, east, north = made.places(made.PLACE, made.SYSTEM, 1, 70)
    rows = zip(x.ravel(), y.ravel(), made.tower(east, north).ravel() / 0.3048, strict=True)
    write("X,Y,Z (ft)\n" + "".join(f"{a:.2f},{b:.2f},{c:.2f}\n" for a, b, c in rows), "a.csv")
    assert altitudes(load(site_text("{file: a.csv, crs: 25832}")), 180) == pytest.approx([45], abs=0.3)


def test_crs_keeps_the_unit_of_heights_that_the_file_states(load, tmp_path):
    made.grid(tmp_path / "a.tif", place=(44.05, -123.07), system="EPSG:2992+5703", cell=3, cells=80)
    site = load(site_text("{file: a.tif, crs: 2992}", place=(44.05, -123.07)))
    assert altitudes(site, 180) == pytest.approx([45], abs=1)


@pytest.mark.parametrize(
    ("heading", "columns", "between", "point"), [("", [0, 1, 2], " ", "."), ("Y;X;Z\n", [1, 0, 2], ";", ",")]
)
def test_lines_of_x_y_and_z_may_be_in_any_order(load, write, heading, columns, between, point):
    x, y, east, north = made.places(made.PLACE, made.SYSTEM, 1, 70)
    rows = np.random.default_rng(0).permutation(
        np.column_stack([one.ravel() for one in (x, y, made.tower(east, north))])
    )
    lines = (between.join(f"{number:.2f}" for number in row) for row in rows[:, columns])
    write(heading + "\n".join(lines).replace(".", point), "a.xyz")
    assert altitudes(load(site_text("{file: a.xyz, crs: 25832}")), 180) == pytest.approx([45], abs=0.3)


def test_our_own_map_is_never_read_as_heights(run, write, load, tmp_path):
    made.grid(tmp_path / "a.tif", cells=80)
    site = write(site_text("'*.tif'"))
    before = loss(load(site_text("'*.tif'")))
    for _ in range(2):
        assert run("map", site, "--around", 10, "-o", "map.tif").status == 0
    assert loss(load(site_text("'*.tif'"))) == before
    with pytest.raises(SunpathError, match="map of light"):
        load(site_text("map.tif"))


@pytest.mark.parametrize(("place", "system", "skyline"), [(made.PLACE, 25832, 0), ((31.5, 35.4), 32636, 35)])
def test_the_seas_surface_counts_but_land_below_it_stays(load, tmp_path, place, system, skyline):
    made.grid(tmp_path / "a.tif", lambda _, north: np.where(north < 0, 0.5, -21.0), place, system, 30, 40)
    assert altitudes(load(site_text("a.tif", place=place)), 180) == pytest.approx([skyline], abs=1.1)


@pytest.mark.parametrize("longitude", [179.99, -179.99])
@pytest.mark.parametrize("left", [179.9, -180.1])
def test_terrain_runs_on_past_the_180th_meridian(load, write, tmp_path, longitude, left):
    heights = np.zeros((200, 200), np.float32)
    heights[:, :70] = heights[:, 130:] = 500
    layout = {"width": 200, "height": 200, "count": 1, "dtype": "float32", "crs": "EPSG:4326"}
    with rasterio.open(
        tmp_path / "a.tif", "w", transform=rasterio.Affine(1e-3, 0, left, 0, -1e-3, -16.7), **layout
    ) as file:
        file.write(heights, 1)
    write(made.osm_text(((-5, 5), (-30, -20), {"height": 20}), place=(-16.8, longitude)), "a.osm")
    found = altitudes(load(site_text("[a.tif, a.osm]", place=(-16.8, longitude))), 90, 270, 180)
    near_deg, far_deg = np.degrees(np.arctan2(500, np.array([0.0205, 0.0405]) * 106_600))
    assert [*sorted(found[:2]), found[2]] == pytest.approx([far_deg, near_deg, 45], abs=0.4)


def listed(name, relative=0):
    x, y = (part[0, 0] for part in made.places(made.PLACE, made.SYSTEM, 1, 80)[:2])
    return (
        f'<VRTDataset rasterXSize="80" rasterYSize="80"><SRS>EPSG:25832</SRS><GeoTransform>{x - 0.5},1,0,'
        f'{y + 0.5},0,-1</GeoTransform><VRTRasterBand dataType="Float32" band="1"><SimpleSource>'
        f'<SourceFilename relativeToVRT="{relative}">{name}</SourceFilename></SimpleSource></VRTRasterBand>'
        "</VRTDataset>"
    )


def test_a_list_of_local_tiles_is_read(load, write, tmp_path):
    made.grid(tmp_path / "in.tif", cells=80)
    write(listed("in.tif", 1), "a.vrt")
    assert altitudes(load(site_text("a.vrt")), 180) == pytest.approx([45], abs=0.3)


def test_no_file_sends_anything_to_the_network(load, write, tmp_path):
    asked = []

    class Noting(BaseHTTPRequestHandler):
        def log_message(self, *_):
            asked.append(self.path)

    with HTTPServer(("127.0.0.1", 0), Noting) as server:
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        address = f"http://127.0.0.1:{server.server_port}/tile.tif"
        made.grid(tmp_path / "beside.tif", cells=80)
        files = {
            "curl.vrt": listed(f"/vsicurl/{address}"),
            "plain.tif": listed(address),
            "nested.vrt": listed("plain.tif", 1),
            "service.xml": f"<GDAL_WMTS><GetCapabilitiesUrl>{address}</GetCapabilitiesUrl></GDAL_WMTS>",
            "beside.tif.msk": listed(address),
        }
        for name, text in files.items():
            write(text, name)
            with pytest.raises(SunpathError):
                load(site_text(name.removesuffix(".msk")))
        server.shutdown()
    assert asked == []


def test_zeros_round_a_lone_tower_are_the_ground(load, tmp_path):
    made.grid(tmp_path / "a.tif", lambda *at: 3 * (made.tower(*at) - 100), cells=80)
    assert altitudes(load(site_text("a.tif")), 180) == pytest.approx([np.degrees(np.arctan(3))], abs=0.3)
