from datetime import date, datetime

import numpy as np
import pytest
from looking import assert_labels_are_clear, assert_no_line_jumps, texts
from matplotlib.path import Path
from support import EXAMPLES, crowded_yaml

from sunpath_plot import (
    Site,
    Study,
    SunPathChart,
    calendar_chart,
    load_site,
    map_area,
    map_chart,
    months_chart,
    orientation_chart,
)
from sunpath_plot.base.choices import PROJECTIONS

LATITUDES = [*range(-90, 91, 10), 23.44, -23.44, 66.56, -66.56]


@pytest.mark.parametrize("projection", PROJECTIONS)
@pytest.mark.parametrize("latitude", LATITUDES)
def test_open_sky(latitude, projection):
    chart = SunPathChart(Site(latitude), projection=projection)
    names = assert_labels_are_clear(chart)
    assert_no_line_jumps(chart)
    left_out = [text.get_text() for text in chart.ax.texts if not text.get_visible()]
    assert [words for words in left_out if " 21" in words] == []
    assert {"12", "12:00"} & set(names) or latitude == 0


@pytest.mark.parametrize("size", [(6.83, 5.5), (6.83, 4.8), (6, 6), (11, 7)])
def test_a_name_never_stands_on_another_thing_alone(size):
    site = load_site(EXAMPLES / "garden.yaml")
    chart = SunPathChart(site, size=size, heading=False)
    boxes, seen = dict(texts(chart)), Study(site).silhouettes
    for name in (thing.name for thing in site.obstructions):
        middle = chart.ax.transData.inverted().transform(boxes[name].get_points().mean(axis=0))
        under = [one.obstruction.name for one in seen if one.cover(middle[:1], middle[1:]).any()]
        assert name in under or not under


@pytest.mark.parametrize("size", [(11, 7), (9, 6), (6.83, 5.5)])
def test_the_names_of_days_leave_an_outline_whole(size):
    chart = SunPathChart(load_site(EXAMPLES / "sydney.yaml"), size=size)
    walls = np.array(
        [(azimuth, altitude) for azimuth in (-15.2, 12.2) for altitude in np.arange(0.5, 38, 0.5)]
    )
    edges = [drawn for drawn in chart.ax.collections if 2 < drawn.zorder < 2.5]
    clip, to_pixels = edges[0].get_clip_path().get_transformed_path_and_affine()
    holes = [Path(ring) for ring in clip.to_polygons(to_pixels)[1:]]
    assert len(holes) > 20
    assert not any(hole.contains_points(chart.ax.transData.transform(walls)).any() for hole in holes)


@pytest.mark.parametrize(
    ("example", "size"), [("balcony", (11, 7)), ("balcony", (6.83, 3.2)), ("roof", (6.83, 2.65))]
)
def test_a_days_name_never_cuts_another_days_path_alone(example, size):
    study = Study(load_site(EXAMPLES / f"{example}.yaml"))
    chart = SunPathChart(study, size=size, heading=False)
    boxes = {name[:3]: box.padded(-2) for name, box in texts(chart) if name.endswith(" 21")}
    paths = {}
    for month in (12, 1, 2, 3, 4, 5, 6):
        day = date(2026, month, 21)
        path = study.curves.path(day)
        points = np.column_stack([path.azimuth_deg, path.altitude_deg])[path.altitude_deg > 0]
        paths[f"{day:%b}"] = chart.ax.transData.transform(points)
    assert set(boxes) == set(paths)
    for name, box in boxes.items():
        cut = [other for other, points in paths.items() if box.count_contains(points)]
        assert name in cut or not cut


def test_a_round_chart_outlines_an_edge_that_lies_due_north(load):
    site = load("latitude: 40\nobstructions: [{name: Wall, azimuth: [0, 40], altitude: 30}]")
    [outline] = [
        drawn
        for drawn in SunPathChart(site, projection="equidistant").ax.collections
        if 2 < drawn.zorder < 2.5
    ]
    assert sum(len(line) == 2 for line in outline.get_segments()) == 2


@pytest.mark.parametrize("projection", PROJECTIONS)
def test_twelve_crowded_obstructions_are_all_named(load, projection):
    chart = SunPathChart(load(crowded_yaml(12, "Neighbour {}")), projection=projection)
    assert {f"Neighbour {number}" for number in range(12)} <= set(assert_labels_are_clear(chart))
    assert_no_line_jumps(chart)


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        (
            {},
            [
                ("7.5 % of beam energy lost"),
                "Jan 21 · Nov 21",
                "Jun 21",
                "15:00",
                "Spruce",
                "In partial shade",
            ],
        ),
        ({"time": "clock"}, ["Daylight-saving hour, Dec to Jun", "Standard hour, Jun to Dec", "20:00"]),
        ({"time": "standard", "half": "jun-dec", "twelve_hour": True}, ["Oct 21", "3 pm", "Standard hour"]),
        ({"months": "all", "dates": [date(2026, 4, 5)]}, ["Feb 21", "Oct 21", "5 April 2026"]),
        ({"energy": True, "from_south": True, "title": "Mine"}, ["Mine", "−90°\nW", "800"]),
        ({"cells": True, "theme": "bw", "size": "letter"}, ["2.3"]),
        ({"size": (5, 3.5)}, ["Garage"]),
        ({"projection": "equidistant", "energy": True, "size": "a4"}, ["Garage", "N"]),
        ({"azimuth_limits": (100, 170), "altitude_limits": (0, 40)}, ["Oak", "Spruce"]),
    ],
)
def test_options(options, expected):
    chart = SunPathChart(load_site(EXAMPLES / "garden.yaml", sky="ashrae"), **options)
    chart.draw_sun(datetime(2026, 2, 1, 10))
    assert {*expected, "1 Feb\n" + ("10 am" if "twelve_hour" in options else "10:00") + " clock time"} <= set(
        assert_labels_are_clear(chart)
    )


@pytest.mark.parametrize(
    "draw",
    [calendar_chart, months_chart, orientation_chart, lambda site: map_chart(map_area(site, spacing_m=0.5))],
)
def test_the_other_charts(draw):
    assert any(
        name.startswith("South roof")
        for name in assert_labels_are_clear(draw(load_site(EXAMPLES / "roof.yaml")))
    )


def test_a_throng_is_numbered_with_a_key(load):
    names = assert_labels_are_clear(SunPathChart(load(crowded_yaml(20))))
    assert {str(number) for number in range(1, 21)} <= set(names)
    assert any(name.startswith("1: Thing 0; 2: Thing 1") for name in names)


def test_long_names_fit(load):
    name = "A very long name indeed for one obstruction {} " + "and more " * 12
    site = load(f"name: {'Long title ' * 18}\n" + crowded_yaml(20, name))
    for chart in (SunPathChart(site), calendar_chart(site)):
        assert any(text.endswith("…") for text in assert_labels_are_clear(chart))
