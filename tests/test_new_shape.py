"""A shape that the package has never heard of works everywhere, given only what `Shape` asks for."""

import numpy as np
import pytest

import sunpath_plot as sp
from sunpath_plot.obstruction.shape import Shape


class Hoarding(Shape):
    """It borrows its sums from a prism without being one, so that the right answers are known."""

    def __init__(self, height_m):
        self.block = sp.Prism(np.array([[-3.0, -6], [3, -6], [3, -5], [-3, -5]]), height_m=height_m)

    def bands(self, points_m, azimuth_deg):
        return self.block.bands(points_m, azimuth_deg)

    def span(self, points_m):
        return self.block.span(points_m)

    def landmarks(self, points_m):
        return self.block.landmarks(points_m)

    def with_top(self, reshape):
        return Hoarding(float(reshape(np.array(self.block.height_m))))

    def shadow(self, plane, azimuth_deg, altitude_deg):
        return self.block.shadow(plane, azimuth_deg, altitude_deg)

    def section(self, plane):
        return self.block.section(plane)

    def description(self, length):
        return f"A hoarding, {length(self.block.height_m)} high"


def site_with(shape):
    lawn = sp.Area(((-4, -4, 0), (4, -4, 0), (4, 4, 0), (-4, 4, 0)), spacing_m=1)
    return sp.Site(latitude_deg=45, obstructions=(sp.Obstruction("Sign", shape),), areas=(lawn,))


def test_it_has_the_figures_maps_and_shadows_of_its_twin(tmp_path):
    new, known = site_with(Hoarding(4)), site_with(Hoarding(4).block)
    assert sp.assess(new).year == sp.assess(known).year
    assert sp.map_area(new).values == pytest.approx(sp.map_area(known).values)
    shaded = [[moment.shaded_percent for moment in sp.cast_shadows(one).moments] for one in (new, known)]
    assert shaded[0] == pytest.approx(shaded[1]) and max(shaded[0]) > 20
    sp.write_report(new, tmp_path / "report.pdf", brief=True)
    assert (tmp_path / "report.pdf").read_bytes().startswith(b"%PDF")


def test_one_that_leaves_out_its_shadow_cannot_be_made():
    methods = {
        name: method for name, method in vars(Hoarding).items() if callable(method) and name != "shadow"
    }
    with pytest.raises(TypeError, match="shadow"):
        type("Shadowless", (Shape,), methods)(4)
