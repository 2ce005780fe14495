"""Real lidar, elevation models and maps, against values that other methods found."""

import csv
import re
from dataclasses import replace

import numpy as np
import pytest
import rasterio
from landscapes import EARTH
from support import SHARED, loss, needs_shared

from sunpath_plot import Collector, Point, assess, find_roofs, load_site, map_around

pytestmark = needs_shared
FOLDER = SHARED / "surroundings"
HOLDS = {"gothenburg_dem.tif": "terrain", "gothenburg_canopy.asc": "canopy"}


def table(name):
    lines = (FOLDER / name).read_text(encoding="utf-8").splitlines() if FOLDER.is_dir() else []
    return list(csv.DictReader(lines, delimiter="\t"))


def site_at(latitude, longitude, files, crs=None, of_each=(), **more):
    items = [
        {"file": str(FOLDER / name), "holds": HOLDS.get(name, "surface"), **dict(of_each)}
        | ({"crs": crs} if crs else {})
        for name in files.split()
    ]
    return load_site(
        {"latitude": float(latitude), "longitude": float(longitude), "surroundings": items, **more},
        sky="ashrae",
    )


@pytest.mark.parametrize("row", table("cases.tsv"), ids=lambda row: row["case"])
def test_the_beam_lost_is_in_the_range_of_two_other_methods(row, tmp_path):
    more = {
        "survey_height": row["survey_height"],
        "collector": {key: row[key] for key in ("tilt", "azimuth")},
    }
    # The references take crowns as solid. Of a map they count only the outlines of buildings, with flat tops.
    files, as_they_are_taken = row["file"], {"crown_base": 0, "tree_height": 0}
    if files.endswith(".osm"):
        text = re.sub('<tag k="(building:part|roof:[a-z]+)"[^>]*>', "", (FOLDER / files).read_text("utf-8"))
        (tmp_path / files).write_text(text, "utf-8")
        files = str(tmp_path / files)
    site = site_at(row["latitude"], row["longitude"], files, row["crs"], as_they_are_taken, **more)
    assert float(row["least"]) <= loss(site) <= float(row["most"])


@pytest.mark.parametrize(
    ("name", "crs", "latitude", "longitude"),
    [
        ("fairbanks_copernicus.tif", None, 64.8000, -147.7000),
        ("lamballe_ign_sparse.laz", None, 48.46460, -2.51678),
        ("helsinki.osm.pbf", None, 60.1700, 24.9445),
        ("delft_ahn3_2.laz", "EPSG:28992", 52.01169, 4.36810),
    ],
)
def test_the_other_files_open(name, crs, latitude, longitude):
    assert 0 < loss(site_at(latitude, longitude, name, crs, survey_height=1.5)) < 90


def test_delfts_faces_are_found():
    faces = find_roofs(site_at(52.0120, 4.3664, "delft_ahn3_1.laz", "EPSG:28992"), 70).faces
    found = 0
    for row in table("delft_faces.tsv"):
        place = float(row["longitude"]), float(row["latitude"])
        face = min(faces, key=lambda face: EARTH.inv(*place, face.longitude_deg, face.latitude_deg)[2])
        found += (
            max(abs(face.tilt_deg - float(row["tilt"])), abs(face.azimuth_deg - float(row["azimuth"]))) < 2
        )
    assert found >= 17


def test_gothenburgs_map_agrees_with_r_sun():
    site = site_at(57.7071, 11.9637, "gothenburg_dsm.tif")
    around = map_around(site, 200, metric="beam-lost", collector=Collector(tilt_deg=0))
    with rasterio.open(FOLDER / "gothenburg_rsun_beam_ratio.tif") as file:
        theirs = 100 - 100 * file.read(1, masked=True).filled(np.nan)
    assert np.nanmean(np.abs(around.on_the_grid(around.values) - theirs)) < 1.5


def test_a_faces_mean_is_that_of_points_all_over_it():
    site = site_at(52.01167, 4.36613, "delft_ahn3_1.laz", "EPSG:28992")
    face = max(find_roofs(site, 7).faces, key=lambda face: face.area_m2)
    site = site_at(
        52.01167, 4.36613, "delft_ahn3_1.laz", "EPSG:28992", areas=[{"corners": face.area.corners_m}]
    )
    places = site.areas[0].samples_m(30).T.tolist()
    points = tuple(Point(str(number), (x, y, z + 0.01)) for number, (x, y, z) in enumerate(places))
    alone = assess(replace(site, areas=(), points=points, collector=site.collector_on(site.areas[0])))
    exact = alone.year.solar_access_percent
    assert assess(site).year.solar_access_percent == pytest.approx(exact, abs=1)
    assert face.solar_access_percent == pytest.approx(exact, abs=1)


def test_helsinkis_tower_is_made_of_its_parts():
    more = {"survey_height": 1.5, "collector": {"tilt": 30, "azimuth": 180}}
    site = site_at(60.17208, 24.93805, "helsinki.osm.pbf", **more)
    assert loss(site) == pytest.approx(47, abs=2) and site.warnings == ()


def test_real_bare_earth_is_told_from_a_real_surface():
    def read(*names):
        files = [str(FOLDER / f"gothenburg_{name}.tif") for name in names]
        return load_site({"latitude": 57.70775513, "longitude": 11.96243323, "surroundings": files})

    assert "bare earth" in " ".join(read("dem").warnings)
    assert "bare earth" not in " ".join(read("dsm").warnings)
    assert [one.name for one in read("dem", "dsm").obstructions] == ["Terrain", "Buildings and trees"]
