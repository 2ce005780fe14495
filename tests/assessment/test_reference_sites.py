"""Whole sites, against a separate brute-force calculation with pvlib's SPA and ray casting."""

import json
from dataclasses import replace
from datetime import date

import pytest
from support import SHARED, assert_spells, needs_shared

from sunpath_plot import Collector, assess, load_site


@needs_shared
@pytest.mark.parametrize("name", ["garden", "sydney", "singapore", "tromso", "eave", "yard", "phoenix"])
def test_reference_site(name):
    expected = json.loads((SHARED / "reference/expected.json").read_text())[name]
    result = assess(
        load_site(SHARED / f"reference/{name}.yaml"), dates=[date.fromisoformat(expected[0]["date"])]
    )
    # The reference's hours are those of a level surface.
    level = assess(load_site(SHARED / f"reference/{name}.yaml", tilt_deg=0, mount="fixed"))
    for point, on_the_level, wanted in zip(result.points, level.points, expected, strict=True):
        for key, value in wanted["year"].items():
            tolerance = (
                {"abs": 0.3 if name == "phoenix" else 0.15} if key.endswith("percent") else {"rel": 0.005}
            )
            found = on_the_level if key.startswith("sun_hours") else point
            assert getattr(found.year, key) == pytest.approx(value, **tolerance), key
        assert [month.beam_lost_percent for month in point.months] == pytest.approx(
            wanted["monthly_beam_lost_percent"], abs=0.5
        )
        regained = {found.name: found.beam_regained_kwh_m2 for found in point.obstructions}
        assert regained == pytest.approx(wanted["beam_regained_kwh_m2"], rel=0.005, abs=0.2)
        assert_spells(point.days[0], wanted["shaded_clock_time"], tolerance_min=2)


def test_the_garden_without_the_shared_folder(load):
    site = load("""
        latitude: 40
        longitude: -105
        sky: ashrae
        collector: {tilt: 30}
        obstructions:
          - {azimuth: [112, 132], altitude: 34, shape: cone}
          - {azimuth: [130, 160], altitude: 31, shape: round, transmittance: {in_leaf: 0.2, bare: 0.6}}
          - {corners: [[206, 15], [228, 22], [256, 17]]}
          - {outline: [[235, 0], [255, 5], [275, 8], [295, 6], [320, 2]]}
    """)
    year = assess(site).year
    assert (year.beam_lost_percent, year.solar_access_percent) == pytest.approx((7.1, 92.74), abs=0.02)
    assert (year.beam_kwh_m2, year.total_kwh_m2) == pytest.approx((2152.2, 2466.2), abs=0.2)
    level = assess(replace(site, collector=Collector(tilt_deg=0)))
    assert level.year.sun_hours_lost == pytest.approx(832.4, abs=0.2)
