"""An answer for chosen months."""

from dataclasses import replace

import numpy as np
import pytest
from roofs import house
from support import GREENSBORO, pdf_pages

import sunpath_plot as sp
from sunpath_plot.results.amounts import daily

VAN = ["--lat", "57.195", "--lon", "-3.826", "--tilt", "0", "--kwp", "200W"]


def test_a_van_in_december_is_told_its_days_in_wh_with_snow_and_without_and_its_best_tilt(run):
    record = run("assess", *VAN, "--months", "Dec", "--json").json
    period, december = record["period"], record["months"][11]
    assert (
        period["yield_kwh_a_day"]
        == december["yield_kwh_a_day"]
        == pytest.approx(december["yield_kwh"] / 31, abs=1e-6)
    )
    clear = run("assess", *VAN, "--no-snow", "--json").json["months"][11]
    assert period["kept_clear"] == pytest.approx({key: clear[key] for key in period["kept_clear"]}, abs=2e-6)
    assert 65 < period["best"]["tilt_deg"] < 80 and period["best_kwh_a_day"] == pytest.approx(0.073, rel=0.1)
    usual, dull = (f"{1000 * period[key]:.0f} Wh" for key in ("yield_kwh_a_day", "dull_day_kwh"))
    lead = f"In December, 200 W of panels would make about {usual} on a usual day, and {dull} on a dull one."
    assert record["answer"]["lead"] == lead
    assert [one["unit"] for one in record["answer"]["figures"]] == ["Wh", "Wh", "Wh", "°"]
    text = " ".join(run("assess", *VAN, "--months", "Dec").out.split())
    assert (
        lead in text
        and f"Kept clear of snow, they would make {1000 * clear['yield_kwh_a_day']:.0f} Wh" in text
    )
    assert (
        run("report", *VAN, "--months", "12", "-o", "van.pdf").status == 0 and lead in pdf_pages("van.pdf")[0]
    )


def test_a_dull_day_is_the_mean_of_the_dullest_fifth():
    site = sp.load_site({"weather": GREENSBORO, "collector": {"tilt": 30, "kwp": 1, "performance_ratio": 1}})
    study = sp.Study(site)
    june = np.bincount(study.exposure.track.day_of_year, study.exposure.unshaded.total)[152:182] / 60_000
    assert study.months[5].dull_day_kwh == pytest.approx(np.sort(june)[:6].mean(), rel=0.01)


def test_the_best_tilt_beats_its_neighbours_in_those_months_and_allows_for_shade():
    wall = {"name": "Wall", "kind": "building", "azimuth": [90, 175], "altitude": 40}
    site = sp.load_site({"latitude": 47, "longitude": 8, "collector": {"kwp": 1}, "obstructions": [wall]})
    period = sp.assess(site, months=[11, 12, 1]).period

    def a_day(tilt, azimuth):
        months = sp.Study(replace(site, collector=sp.Collector(tilt, azimuth, kwp=1))).months
        return sum(months[index].yield_kwh for index in (10, 11, 0)) / 92

    tilt, azimuth = period.best.tilt_deg, period.best.azimuth_deg
    assert azimuth > 195 and period.best_kwh_a_day == pytest.approx(a_day(tilt, azimuth))
    assert period.best_kwh_a_day > max(a_day(tilt - 15, azimuth), a_day(90, azimuth), a_day(tilt, 180))


def test_turning_is_never_advised_for_less():
    pines = {"name": "Pines", "kind": "evergreen", "azimuth": [120, 240], "altitude": 15}
    site = sp.load_site(
        {"latitude": 57.2, "longitude": -3.8, "collector": {"tilt": 0, "kwp": 0.2}, "obstructions": [pines]}
    )
    result = sp.assess(site, months=[12])
    assert result.period.best_kwh_a_day >= result.months[11].yield_kwh_a_day
    assert "nothing to gain" in " ".join(sp.answer_of(result).details)


@pytest.mark.parametrize(
    ("site", "months", "lead"),
    [
        (lambda: sp.load_site(latitude_deg=40), [6, 7, 8], "From June to August, shade takes 0.0 %"),
        (
            lambda: sp.load_site({"latitude": 40, "report": {"purpose": "garden"}}),
            [5],
            "In May under a cloudless sky",
        ),
        (lambda: house(sky="typical", panels=[{"count": 4}]), [12, 1], "In December and January, 4 panels"),
        (
            lambda: sp.load_site(place="Tromsø", kwp=1),
            [12],
            "In December, 1 kWp of panels would make about 0 Wh",
        ),
    ],
)
def test_every_kind_of_site_answers_for_the_months(site, months, lead):
    assert sp.answer_of(sp.assess(site(), months=months)).lead.startswith(lead)


@pytest.mark.parametrize("months", [[0], [13], [1.5], "Dec"])
def test_a_month_that_is_none_is_refused(months):
    with pytest.raises(sp.SunpathError, match="from 1 to 12"):
        sp.assess(sp.Site(40), months=months)


@pytest.mark.parametrize(
    ("kwh", "text"),
    [(0.0354, "35 Wh"), (0.734, "730 Wh"), (0.998, "1.0 kWh"), (4.26, "4.3 kWh"), (23.4, "23 kWh")],
)
def test_a_small_day_is_in_wh(kwh, text):
    assert daily(kwh) == text


def test_the_best_tilt_is_steep_enough_to_shed_snow_where_that_makes_more():
    site = sp.load_site(latitude_deg=45, longitude_deg=-93.3, kwp=1)
    snowy, clear = (sp.assess(replace(site, snow=snow), months=[2]).period for snow in (True, False))
    assert clear.best.tilt_deg < 68 and snowy.best.tilt_deg == 75
    assert 0.95 * clear.best_kwh_a_day < snowy.best_kwh_a_day < clear.best_kwh_a_day
