"""Each public name explains itself, and its example runs."""

import dataclasses
import doctest
import inspect
import runpy
import shutil

import numpy as np
import pandas as pd
import pytest
from support import EXAMPLES, ROOT

import sunpath_plot

PUBLIC = {name: getattr(sunpath_plot, name) for name in sunpath_plot.__all__}


def parameters(public):
    if dataclasses.is_dataclass(public):
        return [field.name for field in dataclasses.fields(public) if not field.name.startswith("_")]
    return [] if public is sunpath_plot.SunpathWarning else list(inspect.signature(public).parameters)


@pytest.mark.parametrize("name", PUBLIC)
def test_it_names_each_parameter_and_says_what_it_returns(name):
    text = inspect.getdoc(PUBLIC[name])
    assert [one for one in parameters(PUBLIC[name]) if f"{one}:" not in text] == []
    assert inspect.isclass(PUBLIC[name]) or "Returns:" in text


@pytest.mark.parametrize("name", PUBLIC)
def test_its_example_runs_and_prints_what_it_shows(name, tmp_path, monkeypatch):
    """Examples may use any public name, ``np`` and ``pd``, and the example sites."""
    shutil.copytree(EXAMPLES, tmp_path / "obstructions")
    monkeypatch.chdir(tmp_path)
    known = PUBLIC | {"np": np, "pd": pd}
    example = doctest.DocTestParser().get_doctest(inspect.getdoc(PUBLIC[name]), known, name, None, None)
    failed, tried = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(example)
    assert tried > 0 and failed == 0


def test_a_site_can_be_made_from_the_public_names_alone():
    shed = sunpath_plot.Prism(np.array([[-2.0, -6], [2, -6], [2, -4], [-2, -4]]), 3)
    site = sunpath_plot.Site(
        40,
        obstructions=(sunpath_plot.Obstruction("Shed", shed),),
        points=(sunpath_plot.Point("Bed", (0, 0, 0)),),
        areas=(sunpath_plot.Area(((0, 0, 0), (2, 0, 0), (2, 2, 0)), 1),),
    )
    typed = {"latitude": 40, "obstructions": [{"footprint": shed.footprint_m, "height": 3}]}
    assert sunpath_plot.assess(site).year == sunpath_plot.assess(sunpath_plot.load_site(typed)).year


@pytest.mark.parametrize("light", [np.zeros(100), np.full(8760, 9999.0)])
def test_weather_made_by_hand_is_refused_unless_it_is_a_whole_year_of_light(light):
    with pytest.raises(sunpath_plot.SunpathError, match="A Weather"):
        sunpath_plot.Weather("Made up", "hourly", 40, -105, None, -7, 0, light, None, None)


def test_the_reference_has_every_name_and_is_not_stale():
    tool = runpy.run_path(str(ROOT / "tools" / "reference.py"))
    page = tool["PAGE"].read_text(encoding="utf-8")
    assert page == tool["page_text"](), "Run: make generated"
    assert [name for name in PUBLIC if f"\n### {name}\n" not in page] == []
