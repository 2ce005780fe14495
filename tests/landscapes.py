"""Made-up files of heights and maps. Each is drawn in true east and north round a place, and then saved."""

import json

import laspy
import numpy as np
import pyproj
import rasterio

EARTH = pyproj.Geod(ellps="WGS84")
# This is on the central meridian of its system, where grid north is true north.
PLACE, SYSTEM = (48.00001, 9.0), 25832
GROUND, TREE, BUILDING = 2, 5, 6


def site_text(surroundings, more="", place=PLACE, height=0):
    return (
        f"latitude: {place[0]}\nlongitude: {place[1]}\nsurvey_height: {height}\n"
        f"surroundings: {surroundings}\n{more}"
    )


def box(east, north, x, y):
    return (east > x[0]) & (east < x[1]) & (north > y[0]) & (north < y[1])


def tower(east, north):
    """Level ground at 100, with a block that is 20 high and 20 wide. Its near side is 20 to the south."""
    return 100.0 + 20 * box(east, north, (-10, 10), (-30, -20))


def level(east, north):
    return np.full(east.shape, 100.0)


def places(place, system, cell, cells):
    """The x and y of a square of cells in a system, and their true east and north in metres."""
    to_system = pyproj.Transformer.from_crs(4326, system, always_xy=True)
    centre = to_system.transform(*place[::-1])
    steps = (np.arange(cells) - (cells - 1) / 2) * cell
    x, y = np.meshgrid(centre[0] + steps, centre[1] - steps)
    here = np.full(x.shape, place[1]), np.full(x.shape, place[0])
    azimuth, _, away = EARTH.inv(*here, *to_system.transform(x, y, direction="INVERSE"))
    return x, y, away * np.sin(np.radians(azimuth)), away * np.cos(np.radians(azimuth))


def grid(path, land=tower, place=PLACE, system=SYSTEM, cell=1.0, cells=240, unit=1.0, part=None, **layout):
    """A file of heights in the unit of so many metres. ``part`` is the rows and columns that it keeps."""
    x, y, east, north = (array[part or ...] for array in places(place, system, cell, cells))
    corner = rasterio.Affine(cell, 0, x[0, 0] - cell / 2, 0, -cell, y[0, 0] + cell / 2)
    layout = {"crs": pyproj.CRS(system).to_wkt(), "dtype": "float32", "count": 1} | layout
    with rasterio.open(path, "w", width=x.shape[1], height=x.shape[0], transform=corner, **layout) as file:
        file.write((land(east, north) / unit).astype(layout["dtype"]), 1)
    return path


def cloud(path, land, place=PLACE, system=SYSTEM, step=0.25, count=280, unit=1.0, is_named=True):
    """Lidar, from a function that gives heights and classes. Where the height is NaN there is no return."""
    x, y, east, north = (array.ravel() for array in places(place, system, step / unit, count))
    z, classes = land(east, north)
    header = laspy.LasHeader(version="1.4", point_format=6)
    header.offsets, header.scales = [x[0], y[0], 0], [0.001] * 3
    if is_named:
        header.add_crs(pyproj.CRS(system))
    data, kept = laspy.LasData(header), ~np.isnan(z)
    data.x, data.y, data.z, data.classification = x[kept], y[kept], z[kept] / unit, classes[kept]
    data.write(path)
    return path


def returns_file(path, parts, system=SYSTEM, unit=1.0, height_unit=None, keys=None, flags=()):
    """Lidar from parts that each have an east, a north, a height and a class. ``keys`` makes it LAS 1.2."""
    east, north, z, classes = (
        np.concatenate(one) for one in zip(*(np.broadcast_arrays(*p) for p in parts), strict=True)
    )
    x, y = pyproj.Transformer.from_crs(4326, system, always_xy=True).transform(*degrees(east, north))
    header = laspy.LasHeader(version="1.2" if keys else "1.4", point_format=1 if keys else 6)
    header.offsets, header.scales = [x[0] / unit, y[0] / unit, 0], [0.001] * 3
    if keys:
        numbers = [1, 1, 0, len(keys), *(part for key, value in keys.items() for part in (key, 0, 1, value))]
        header.vlrs.append(laspy.VLR("LASF_Projection", 34735, "", np.array(numbers, "<u2").tobytes()))
    else:
        header.add_crs(pyproj.CRS(system))
    data = laspy.LasData(header)
    data.x, data.y, data.z, data.classification = x / unit, y / unit, z / (height_unit or unit), classes
    for name, chosen in dict(flags).items():
        setattr(data, name, chosen(classes).astype(np.uint8))
    data.write(path)
    return path


def scanned(x=(-40, 40), y=(-40, 40), step=0.4):
    """The east and the north of a survey's returns over a rectangle."""
    east, north = np.meshgrid(np.arange(x[0] + step / 2, x[1], step), np.arange(y[0] + step / 2, y[1], step))
    return east.ravel(), north.ravel()


def street(east, north):
    """A terrace 24 long with a roof of 40°, whose south side is 2 south of the origin, and a tree."""
    rng = np.random.default_rng(0)
    is_house, is_tree = box(east, north, (-12, 12), (-2, 8)), np.hypot(east - 3, north + 14) < 4
    roof = 5 + np.tan(np.radians(40)) * (5 - np.abs(north - 3)) + rng.normal(0, 0.02, east.shape)
    # A third of the pulses pass through the tree to the ground.
    is_tree &= rng.random(east.shape) < 0.67
    heights = 100 + np.select([is_house, is_tree], [roof, 18 - rng.random(east.shape)])
    return heights, np.select([is_house, is_tree], [BUILDING, TREE], GROUND)


def degrees(east, north, place=PLACE):
    """The longitude and the latitude of a place that is so many metres east and north."""
    here = np.broadcast_arrays(*place[::-1], east)[:2] if np.ndim(east) else place[::-1]
    return EARTH.fwd(*here, np.degrees(np.arctan2(east, north)), np.hypot(east, north))[:2]


def ring(x, y, place=PLACE):
    return [degrees(x[i], y[j], place) for i, j in ((0, 0), (1, 0), (1, 1), (0, 1), (0, 0))]


def osm_text(*buildings, place=PLACE):
    """OpenStreetMap's XML. Each building is its range of east, its range of north and its tags."""
    nodes, ways = [], []
    for number, (x, y, tags) in enumerate(buildings, 1):
        ids = [10 * number + corner for corner in range(4)]
        nodes += [
            f'<node id="{id}" lon="{lon:.7f}" lat="{lat:.7f}"/>'
            for id, (lon, lat) in zip(ids, ring(x, y, place), strict=False)
        ]
        parts = [f'<nd ref="{id}"/>' for id in [*ids, ids[0]]]
        parts += [f'<tag k="{key}" v="{value}"/>' for key, value in ({"building": "yes"} | tags).items()]
        ways.append(f'<way id="{number}">{"".join(parts)}</way>')
    return "\n".join(['<?xml version="1.0"?>', '<osm version="0.6">', *nodes, *ways, "</osm>"])


def geojson_text(*buildings):
    features = [
        {"type": "Feature", "properties": tags, "geometry": {"type": "Polygon", "coordinates": [ring(x, y)]}}
        for x, y, tags in buildings
    ]
    return json.dumps({"type": "FeatureCollection", "features": features})


def altitudes(site, *azimuths):
    """The height of the skyline from the survey point."""
    from sunpath_plot.obstruction.silhouette import Silhouette

    eye = tuple(site.to_true(np.array((0, 0, site.survey_height_m), dtype=float)))
    tops = [Silhouette(one, eye).bands(np.array(azimuths, dtype=float))[1] for one in site.obstructions]
    return np.vstack([np.zeros(len(azimuths)), *tops]).max(axis=0).tolist()
