"""Real lidar, elevation models and maps, against values that other methods found."""

import csv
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


def site_at(latitude, longitude, files, crs=None, **more):
    items = [
        {"file": str(FOLDER / name), "holds": HOLDS.get(name, "surface")} | ({"crs": crs} if crs else {})
        for name in files.split()
    ]
    return load_site(
        {"latitude": float(latitude), "longitude": float(longitude), "surroundings": items, **more},
        sky="ashrae",
    )


@pytest.mark.parametrize("row", table("cases.tsv"), ids=lambda row: row["case"])
def test_the_beam_lost_is_in_the_range_of_two_other_methods(row):
    more = {
        "survey_height": row["survey_height"],
        "collector": {key: row[key] for key in ("tilt", "azimuth")},
    }
    site = site_at(row["latitude"], row["longitude"], row["file"], row["crs"], **more)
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
