"""Maps are read as Simple 3D Buildings and RFC 7946 say."""

import gzip
import json
import re
import tracemalloc

import landscapes as made
import numpy as np
import pytest
from landscapes import altitudes, site_text

from sunpath_plot import SunpathError
from sunpath_plot.formats import limits
from sunpath_plot.formats.surroundings.entry import Entry
from sunpath_plot.formats.surroundings.maps import Map
from sunpath_plot.formats.surroundings.systems import Origin
from sunpath_plot.obstruction.silhouette import Silhouette

BLOCK = (-10, 10), (-30, -20)
PART = {"building": "no", "building:part": "yes"}


def heights_due_south(site, *norths):
    return site.surroundings.relief.heights("top", np.zeros(len(norths)), np.array(norths, float)).tolist()


def band_due_south(site):
    lower, upper = Silhouette(site.obstructions[0], (0, 0, 0)).bands(np.array([180.0]))
    return lower[0, 0], upper[0, 0]


@pytest.fixture(params=["osm", "pbf", "geojson"])
def mapped(request, load, write, tmp_path):
    def of(*buildings):
        if request.param == "geojson":
            return load(site_text(write(made.geojson_text(*buildings), "a.geojson").name))
        path = write(made.osm_text(*buildings), "a.osm")
        if request.param == "pbf":
            import osmium

            with osmium.SimpleWriter(str(tmp_path / "a.pbf"), overwrite=True) as writer:
                for item in osmium.FileProcessor(str(path)):
                    writer.add(item)
        return load(site_text(f"a.{request.param}"))

    return of


@pytest.mark.parametrize("outline", [{"height": 60}, {"building:levels": 1}, {}])
def test_parts_take_the_place_of_their_outline(mapped, outline):
    site = mapped(
        (*BLOCK, {"building": "yes"} | outline),
        ((-10, 10), (-25, -20), PART | {"height": 4}),
        ((-10, 10), (-30, -25), PART | {"height": 60}),
    )
    assert heights_due_south(site, -22, -28) == [4, 60] and "guessed" not in " ".join(site.warnings)


def test_what_its_parts_leave_of_a_building_stays(mapped):
    site = mapped((*BLOCK, {"building": "yes", "height": 12}), ((-10, 10), (-30, -25), PART | {"height": 40}))
    assert heights_due_south(site, -22, -28) == [12, 40]


@pytest.mark.parametrize("tags", [{"min_height": 12}, {"building:min_level": 4}])
def test_light_passes_under_a_raised_building(mapped, tags):
    band = band_due_south(mapped((*BLOCK, {"building": "bridge", "height": 15} | tags)))
    assert band == pytest.approx(np.degrees(np.arctan2([12, 15], [30, 20])), abs=0.3)


@pytest.mark.parametrize(
    ("tags", "eaves", "ridge"),
    [
        ({"building:levels": 1, "roof:height": 5}, 8, 8),
        ({"building:levels": 2, "roof:levels": 2, "roof:shape": "gabled"}, 6, 12),
        ({"height": 10, "roof:height": 4, "roof:shape": "hipped"}, 6, 10),
        ({"building:levels": 2, "roof:angle": 45, "roof:shape": "gabled"}, 6, 11),
        ({"height": 10, "roof:height": 4, "roof:shape": "gabled", "roof:orientation": "across"}, 10, 10),
        ({"height": 10, "roof:height": 4, "roof:shape": "skillion", "roof:direction": "N"}, 6, 8),
    ],
)
def test_a_roof_has_its_height_and_its_shape(load, write, tags, eaves, ridge):
    write(made.osm_text((*BLOCK, tags)), "a.osm")
    assert heights_due_south(load(site_text("a.osm")), -20.25, -25) == pytest.approx([eaves, ridge], abs=0.35)


@pytest.mark.parametrize("tags", [{"location": "underground"}, {"layer": -1}, {"building:levels": 0}])
def test_what_is_underground_casts_no_shade(mapped, tags):
    site = mapped((*BLOCK, {"building": "parking"} | tags))
    assert altitudes(site, 180) == [0] and "underground (1)" in " ".join(site.notes)


@pytest.mark.parametrize(
    ("keys", "band"),
    [
        ("", (2.5, 10)),
        (", tree_height: 16", (4, 16)),
        (", crown_base: 0", (0, 10)),
        (", tree_height: 0", None),
    ],
)
def test_a_tree_with_no_height_gets_one_and_has_light_under_it(load, write, keys, band):
    longitude, latitude = made.degrees(0, -20)
    tags = '<tag k="natural" v="tree"/><tag k="diameter_crown" v="8"/>'
    write(f'<osm><node id="1" lat="{latitude}" lon="{longitude}">{tags}</node></osm>', "a.osm")
    site = load(site_text(f"{{file: a.osm{keys}}}"))
    if band:
        shape = f"base_height: {band[0]}, height: {band[1]}, shape: {'round' if band[0] else 'box'}"
        drawn = f"{{kind: tree, position: [0, -20], radius: 4, {shape}}}"
        exact = band_due_south(load(f"latitude: 48\nobstructions: [{drawn}]"))
        assert band_due_south(site) == pytest.approx(exact, abs=0.5)
    assert bool(site.obstructions) == bool(band) and "trees with no height" in " ".join(site.notes)


def test_xml_may_be_out_of_order_or_numbered_by_an_editor(load, write):
    start, root, *nodes, way, end = made.osm_text((*BLOCK, {"height": 20})).split("\n")
    write(re.sub('(id|ref)="', r'\1="-', "\n".join([start, root, way, *nodes, end])), "a.osm")
    assert altitudes(load(site_text("a.osm")), 180) == pytest.approx([45], abs=0.2)


def test_a_multipolygon_keeps_its_courtyard(load, write):
    def member(role, reach):
        corners = made.ring((-reach, reach), (-reach, reach))
        nodes = "".join(f'<nd lon="{lon}" lat="{lat}"/>' for lon, lat in corners)
        return f'<member type="way" ref="{reach}" role="{role}">{nodes}</member>'

    tags = '<tag k="type" v="multipolygon"/><tag k="building" v="yes"/><tag k="height" v="20"/>'
    write(f'<osm><relation id="1">{member("outer", 30)}{member("inner", 20)}{tags}</relation></osm>', "a.osm")
    assert altitudes(load(site_text("a.osm")), 180, 0) == pytest.approx([45, 45], abs=0.2)


WHOLE = json.loads(made.geojson_text((*BLOCK, {"height": 20}), ((20, 24), (20, 24), {"height": 3})))
LINES = "\n".join(map(json.dumps, WHOLE["features"]))


@pytest.mark.parametrize(
    "data",
    [
        pytest.param(json.dumps({"name": "Houses < 50 m", "crs": None} | WHOLE).encode(), id="crs of null"),
        pytest.param(LINES.encode(), id="one to a line"),
        pytest.param(("\x1e" + LINES.replace("\n", "\n\x1e")).encode(), id="RFC 8142"),
        pytest.param(gzip.compress(LINES.encode()), id="packed"),
        pytest.param(json.dumps(WHOLE["features"][0]).encode(), id="one feature"),
        pytest.param(json.dumps(WHOLE, indent=2).encode("utf-16"), id="UTF-16"),
        pytest.param(
            json.dumps(WHOLE).replace('"height": 3', '"building": "shed"').encode(), id="one is tagged"
        ),
    ],
)
def test_every_form_of_geojson_is_read(load, write, data):
    write(data, "download")
    assert altitudes(load(site_text("{file: download}")), 180) == pytest.approx([45], abs=0.2)


def test_geojson_in_feet_has_its_heights_in_feet(load, write):
    x, y = (part[0, 0] for part in made.places((44.05, -120.5), 2992, 1, 1)[:2])
    ring = [[x + dx, y + dy] for dx, dy in ((-30, -90), (30, -90), (30, -60), (-30, -60), (-30, -90))]
    feature = {"properties": {"height": 60}, "geometry": {"type": "Polygon", "coordinates": [ring]}}
    write(json.dumps({"features": [feature], "crs": {"properties": {"name": "EPSG:2992"}}}), "a.geojson")
    assert altitudes(load(site_text("a.geojson", place=(44.05, -120.5))), 180) == pytest.approx([45], abs=0.5)


def test_heights_under_another_name_are_used_or_asked_about(load, write):
    write(made.geojson_text((*BLOCK, {"roof_height_ft": 65.6, "ground_height_ft": 300})), "a.geojson")
    assert altitudes(load(site_text("a.geojson")), 180) == pytest.approx([45], abs=0.2)
    write(made.geojson_text((*BLOCK, {"HeightRoof": 65.6})), "a.geojson")
    with pytest.raises(SunpathError, match="height_field: heightroof"):
        load(site_text("a.geojson"))
    site = load(site_text("{file: a.geojson, height_field: HeightRoof, height_unit: ft}"))
    assert altitudes(site, 180) == pytest.approx([45], abs=0.2)
    with pytest.raises(SunpathError, match="Did you mean heightroof"):
        load(site_text("{file: a.geojson, height_field: height_roof}"))


def test_an_outline_that_may_be_no_building_is_counted(load, write):
    write(
        made.geojson_text((*BLOCK, {}), ((20, 24), (20, 24), {"building": "shed", "height": 3})), "a.geojson"
    )
    assert "1 of the map's outlines" in " ".join(load(site_text("a.geojson")).warnings)


def test_the_limit_is_on_what_a_gzip_holds(load, write, monkeypatch):
    monkeypatch.setattr(limits, "MAP_BYTES", 1_000_000)
    write(gzip.compress(made.osm_text((*BLOCK, {})).encode() + b" " * 1_000_000), "a.osm.gz")
    with pytest.raises(SunpathError, match="at most 1 MB"):
        load(site_text("a.osm.gz"))


@pytest.mark.parametrize("text", [made.osm_text, made.geojson_text])
def test_far_houses_take_next_to_no_memory(write, text, monkeypatch):
    monkeypatch.setattr("sunpath_plot.formats.surroundings.geojson._AT_ONCE", 10_000)
    far = [((x, x + 8), (9000, 9008), {"name": f"House {x}"}) for x in range(0, 15_000, 10)]
    peaks = []
    for houses in (far[:10], far[:10], far):
        path = write(text((*BLOCK, {}), *houses), "a.map")
        tracemalloc.start()
        (file := Map(Entry(path))).read(Origin(*made.PLACE))
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
    assert len(file.things) == 1 and peaks[2] - peaks[1] < 250 * len(far)
