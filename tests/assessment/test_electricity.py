import json
import math
from dataclasses import replace

import numpy as np
import pvlib
import pytest
from roofs import CHIMNEY, NORTH, OAK, SOUTH, box, house
from support import GREENSBORO, SHARED, needs_shared

import sunpath_plot as sp

ROW = [[x, -1.1] for x in (-3, -1.8, -0.6, 0.6, 1.8, 3)]
LOW_CHIMNEY = CHIMNEY | {"footprint": box(0.3, -3, 0.3, 0.3), "height": 8}


def figures(string):
    lost = string.electricity_lost_percent
    return np.array([string.light_lost_percent, lost.string, lost.per_panel])


@needs_shared
@pytest.mark.parametrize("name", ["chimney", "parapet"])
def test_a_year_agrees_with_rays_and_pvmismatch(name):
    (string,) = sp.assess(sp.load_site(SHARED / "panels" / f"{name}.yaml")).panels
    right = json.loads((SHARED / "panels" / f"{name}.json").read_text())
    assert figures(string) == pytest.approx(list(right.values()), abs=0.3)


def hits_box(places, toward, low, high):
    """Whether rays from some places (rows) meet a box, by the method of slabs."""
    ends = (np.array([low, high])[:, None] - places) / toward
    near, far = ends.min(axis=0).max(axis=1), ends.max(axis=0).min(axis=1)
    return (near < far) & (far > 0)


@pytest.mark.parametrize(
    ("cells", "orientation"), [("full", "portrait"), ("half-cut", "portrait"), ("half-cut", "landscape")]
)
def test_a_year_agrees_with_rays_cast_to_every_cell(cells, orientation):
    positions = ROW if orientation == "portrait" else ROW[::2]
    site = house(
        LOW_CHIMNEY, albedo=0, panels=[{"positions": positions, "cells": cells, "orientation": orientation}]
    )
    (string,) = sp.assess(site).panels
    rows, corners = 18 if cells == "half-cut" else 9, np.array([panel.corners_m for panel in string.each])
    across, along = np.meshgrid((np.arange(12) + 0.5) / 12, (np.arange(36) + 0.5) / 36, indexing="ij")
    sides = corners[:, [1, 3] if orientation == "portrait" else [3, 1]] - corners[:, :1]
    places = (corners[:, :1] + np.column_stack([across.ravel(), along.ravel()]) @ sides).reshape(-1, 3)

    def reaching(toward):
        clear = ~hits_box(places, toward, [0, -3.3, 0], [0.6, -2.7, 8])
        return clear.reshape(-1, 6, 2, rows, 36 // rows).mean(axis=(2, 4))

    # Directions spread evenly over the disc of a panel's view are weighted as an even sky is.
    normal, spiral = string.collector.normal(48), np.arange(400) + 0.5
    x, y = np.sqrt(spiral / 400) * [np.cos(2.39996 * spiral), np.sin(2.39996 * spiral)]
    view = (
        np.outer(x, [1, 0, 0])
        + np.outer(y, np.cross(normal, [1, 0, 0]))
        + np.outer(np.sqrt(1 - x * x - y * y), normal)
    )
    sky = np.mean([reaching(toward) for toward in view[view[:, 2] > 0]], axis=0)
    exposure = sp.Study(site).exposure
    sampled = np.arange(0, exposure.beam.size, 211)
    beam, total = exposure.beam[sampled], exposure.unshaded.total[sampled]
    sun = np.array([reaching(toward) for toward in exposure.track.vectors.T[sampled]])
    share = (beam / total)[:, None, None, None]
    light = share * sun + (1 - share) * sky
    kept = [
        light.mean(axis=(1, 2, 3)),
        *(sp.array_power(light, cells, wiring) for wiring in ("string", "per-panel")),
    ]
    assert figures(string) == pytest.approx(100 - 100 * np.average(kept, axis=1, weights=total), abs=0.35)
    assert string.electricity_lost_percent.string > 2 * string.light_lost_percent


@pytest.mark.parametrize(
    ("weather", "tilt", "pvwatts"),
    [
        (GREENSBORO, 30, 1415),
        pytest.param(SHARED / "weather" / "phoenix_722780_tmy3.csv", 25, 1811, marks=needs_shared),
        pytest.param(SHARED / "weather" / "boulder_2012_leap.epw", 30, 1442, marks=needs_shared),
    ],
)
def test_unshaded_panels_agree_with_pvwatts(weather, tilt, pvwatts):
    top = 3 + 4 * math.tan(math.radians(tilt))
    roof = {"corners": [[0, 0, 3], [8, 0, 3], [8, 4, top], [0, 4, top]]}
    (string,) = sp.assess(
        sp.load_site({"weather": weather, "snow": False, "areas": [roof], "panels": [{"count": 5}]})
    ).panels
    assert string.yield_kwh / string.kwp == pytest.approx(pvwatts, rel=0.03)
    assert string.yield_kwh == string.unshaded_yield_kwh and not figures(string).any()


@pytest.mark.parametrize(("latitude", "tilt", "azimuth", "pitch"), [(48, 30, 180, 2.4), (-35, 25, 20, 2.0)])
def test_rows_on_racks_agree_with_pvlib(latitude, tilt, azimuth, pitch):
    """The middle of a long row behind another, in a sky with no diffuse light."""
    front, right = (np.array([np.sin(angle), np.cos(angle)]) for angle in np.radians([azimuth, azimuth + 90]))
    racks = {"tilt": tilt, "azimuth": azimuth, "orientation": "portrait", "performance_ratio": 1}
    long_row = [(pitch * front + 1.154 * step * right).tolist() for step in range(-25, 26)]
    site = sp.load_site(
        {
            "latitude": latitude,
            "longitude": 0,
            "albedo": 0,
            "sky": "ashrae",
            "areas": [{"corners": box(0, 0, 40, 40)}],
        }
        | {"panels": [racks | {"positions": [[0, 0]]}, racks | {"positions": long_row}]}
    )
    beam_alone = sp.Weather(
        "Beam", "hourly", latitude, 0, None, 0, 0, np.full(8760, np.nan), np.full(8760, 300.0), np.zeros(8760)
    )
    site = replace(site, sky=beam_alone)
    behind, ahead = sp.assess(site).panels
    exposure = sp.Study(site).open_field.exposure(behind.collector)
    track = exposure.track
    shaded = pvlib.shading.shaded_fraction1d(
        90 - track.altitude_deg, track.azimuth_deg, azimuth - 90, tilt, collector_width=1.722, pitch=pitch
    )
    assert behind.light_lost_percent == pytest.approx(
        100 * np.average(shaded, weights=exposure.beam), abs=0.25
    )
    assert behind.rows_take_percent == pytest.approx(behind.electricity_lost_percent.string, abs=0.01)
    assert (
        ahead.light_lost_percent < 0.01
        and behind.electricity_lost_percent.string > behind.light_lost_percent > 3
    )


@pytest.mark.parametrize("wiring", ["string", "per-panel"])
def test_each_cost_is_what_a_second_assessment_finds(wiring):
    hills = {"name": "Hills", "kind": "terrain", "outline": [[60, 3], [130, 14], [260, 6]]}
    keys = {"sky": "typical", "tariff": 0.25, "panels": [{"positions": ROW, "wiring": wiring}]}
    result = sp.assess(house(LOW_CHIMNEY, OAK, hills, **keys))
    costs = {found.name: found for found in result.obstructions}
    changed = [
        (costs["Chimney"], (OAK, hills)),
        (costs["Oak"], (LOW_CHIMNEY, hills)),
        (costs["Hills"], (LOW_CHIMNEY, OAK)),
        (costs["Oak"].trims[1], (LOW_CHIMNEY, OAK | {"height": 11.25}, hills)),
    ]
    for gain, things in changed:
        after = sp.assess(house(*things, **keys)).year
        more = after.yield_kwh - result.year.yield_kwh
        assert gain.yield_regained_kwh == pytest.approx(more, rel=0.03, abs=1) and more > 20
        assert gain.value_regained == pytest.approx(after.value - result.year.value, rel=0.04)
        assert gain.value_regained_range == pytest.approx(
            (gain.value_regained, 0.25 * gain.yield_regained_kwh)
        )
    assert result.point().ranked_by_light[0].yield_regained_kwh == result.obstructions[0].yield_regained_kwh


def test_far_shade_costs_both_wirings_the_same():
    (string,) = sp.assess(house(sky="typical", horizon=[[0, 15], [180, 20]], panels=[{"count": 8}])).panels
    light, in_string, alone = figures(string)
    assert (
        in_string == pytest.approx(alone, abs=1e-3)
        and in_string == pytest.approx(light, rel=0.15)
        and light > 5
    )


def test_the_json_adds_up():
    panels = [{"area": "South", "count": 7}, {"area": "North", "count": 3, "wiring": "optimisers"}]
    record = json.loads(
        sp.to_json(sp.assess(house(CHIMNEY, OAK, sky="typical", areas=[SOUTH, NORTH], panels=panels)))
    )
    assert record["year"]["yield_kwh"] == pytest.approx(sum(one["yield_kwh"] for one in record["panels"]))
    assert record["year"]["yield_kwh"] == pytest.approx(sum(month["yield_kwh"] for month in record["months"]))
    for string, area, wiring in zip(record["panels"], record["areas"], ("string", "per_panel"), strict=True):
        for parts in (string["each"], string["months"], [area["year"]]):
            assert string["yield_kwh"] == pytest.approx(sum(part["yield_kwh"] for part in parts))
        assert string["electricity_lost_percent"][wiring] == pytest.approx(
            100 * (1 - string["yield_kwh"] / string["unshaded_yield_kwh"]), abs=1e-4
        )


def test_a_clear_sky_gives_shares_but_no_kwh():
    record = json.loads(sp.to_json(sp.assess(house(CHIMNEY, panels=[{}]))))
    (string,) = record["panels"]
    assert [string["yield_kwh"], string["unshaded_yield_kwh"], string["each"][0]["yield_kwh"]] == [None] * 3
    assert record["obstructions"][0]["yield_regained_percent"] == pytest.approx(
        string["electricity_lost_percent"]["string"], abs=0.02
    )
    assert "needs a longitude" in sp.assess(house(sky=None, longitude=None, panels=[{}])).warnings[0]


@pytest.mark.parametrize("where", ["panels", "collector"])
def test_a_performance_ratio_replaces_the_models(where):
    keys = {
        "panels": [{"count": 10}],
        where: {"performance_ratio": 0.75} | ({"count": 10} if where == "panels" else {}),
    }
    result = sp.assess(house(sky="typical", **keys))
    assert result.year.yield_kwh == pytest.approx(0.75 * 4.3 * result.year.total_kwh_m2, rel=0.001)
    assert result.warnings == ()


@pytest.mark.parametrize(("latitude", "longitude"), [(69.6, 19), (1.3, 103.8), (-43.5, 172.6)])
def test_any_latitude_gives_sound_figures(latitude, longitude):
    site = house(
        CHIMNEY,
        OAK,
        latitude=latitude,
        longitude=longitude,
        sky="typical",
        areas=[SOUTH, NORTH],
        panels=[{"area": "South"}, {"area": "North"}],
    )
    result = sp.assess(site)
    for string, area in zip(result.panels, result.areas, strict=True):
        light, in_string, alone = figures(string)
        assert 0 <= 0.8 * light <= alone <= in_string < 40
        assert 0.7 < string.unshaded_yield_kwh / string.kwp / area.year.total_kwh_m2 < 0.92


def test_the_sites_tsrf_is_that_of_its_panels_and_the_faces_keep_their_own_light():
    fir = {"name": "Fir", "kind": "evergreen", "position": [-4, -8], "radius": 3, "height": 16}
    in_its_shade = {"area": "South", "positions": [[-4, -2.8], [-2.8, -2.8]], "wiring": "per-panel"}
    bare = sp.assess(house(fir, areas=[SOUTH, NORTH], sky="typical"))
    result = sp.assess(house(fir, areas=[SOUTH, NORTH], sky="typical", panels=[in_its_shade]))
    (string,), south = result.panels, result.point("South")
    assert string.tsrf_percent < south.year.tsrf_percent - 5
    assert string.tof_percent == pytest.approx(south.year.tof_percent, abs=0.1)
    assert result.year.tsrf_percent == pytest.approx(string.tsrf_percent)
    assert result.months[11].solar_access_percent < south.months[11].solar_access_percent
    assert [place.name for place in result.averaged] == ["South"]
    for with_panels, without in zip(result.areas, bare.areas, strict=True):
        light = {name: value for name, value in vars(without.year).items() if value is not None}
        assert light.items() <= vars(with_panels.year).items()


def test_the_totals_of_several_strings_are_weighted_by_their_kwp():
    strings = [{"area": "South", "count": 6}, {"area": "North", "count": 2}]
    result = sp.assess(house(areas=[SOUTH, NORTH], panels=strings))
    south, north = (string.tsrf_percent for string in result.panels)
    assert result.year.tsrf_percent == pytest.approx((6 * south + 2 * north) / 8)
