import pytest

import sunpath_plot as sp
from sunpath_plot.formats.towns import find_town


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("Naples, Florida", "Naples, Florida, United States"),
        ("naples fl", "Naples, Florida, United States"),
        ("Napoli", "Naples, Italy"),
        ("MÜNCHEN", "Munich, Germany"),
        ("Monaco di Baviera", "Munich, Germany"),
        ("Wien", "Vienna, Austria"),
        ("Cologne", "Köln, Germany"),
        ("Rome", "Rome, Italy"),
        ("sao paulo", "São Paulo, Brazil"),
        ("Tromso", "Tromsø, Norway"),
        ("Perth, UK", "Perth, Scotland, United Kingdom"),
        ("Portland OR", "Portland, Oregon, United States"),
        ("London, CA", "London, Ontario, Canada"),
        ("Saint Louis, Missouri, USA", "St. Louis, Missouri, United States"),
        ("Paris", "Paris, France"),
        ("東京", "Tokyo, Japan"),
        ("Boulder, CO 80302", "Boulder, Colorado, United States"),
        ("80331 München", "Munich, Germany"),
        ("Oxford OX1 2JD, UK", "Oxford, England, United Kingdom"),
        ("1012 AB Amsterdam", "Amsterdam, The Netherlands"),
        ("Perth WA 6000", "Perth, Western Australia, Australia"),
        ("Pune, Maharashtra", "Pune, India"),
        ("München, Bayern", "Munich, Germany"),
        ("Curitiba, PR", "Curitiba, Brazil"),
        ("Milano (MI)", "Milan, Italy"),
        ("Reading, Berkshire", "Reading, England, United Kingdom"),
        ("Córdoba, Andalusia", "Córdoba, Spain"),
        ("Canterbury, Kent", "Canterbury, England, United Kingdom"),
        ("Basingstoke, Hants", "Basingstoke, England, United Kingdom"),
        ("Zion, IL", "Zion, Illinois, United States"),
        ("Salem, IL", "Salem, Illinois, United States"),
        ("Ontario, California", "Ontario, California, United States"),
        ("Ontario, CA", "Ontario, California, United States"),
        ("Dublin 4", "Dublin, Ireland"),
        ("00184 Roma RM", "Rome, Italy"),
        ("London N6A 3K7", "London, Ontario, Canada"),
        ("Melbourne 32901", "Melbourne, Florida, United States"),
        ("New York", "New York City, New York, United States"),
        ("Singapore", "Singapore, Singapore"),
        ("Zurich", "Zürich, Switzerland"),
    ],
)
def test_a_town_is_found_however_it_is_typed(typed, meant):
    assert find_town(typed).full_name == meant
    assert find_town(meant).full_name == meant


@pytest.mark.parametrize(
    ("typed", "words"),
    [
        ("Springfield", "several towns.*Missouri.*Illinois"),
        ("Portland", "Oregon.*Maine"),
        ("Edinbrugh", "Did you mean Edinburgh"),
        ("Naples, Ohio", "no Naples is known there.*Florida"),
        ("Naples, Narnia", "Narnia is not a country"),
        ("Salem, IN", "several towns.*India.*Indiana"),
        ("Arizona", "is a state.*Name a town there"),
        ("Florida, USA", "is a state"),
        ("Maharashtra", "is a state"),
        ("Mexico", "is a country.*Mexico, Philippines"),
        ("UK", "is a country"),
        ("80302", "not a town that is known"),
        ("qqqqzzz", "not a town that is known"),
        (",", "not a town that is known"),
    ],
)
def test_a_name_that_is_not_one_towns_is_refused_with_those_that_might_be_meant(typed, words):
    with pytest.raises(sp.SunpathError, match=words):
        sp.load_site(place=typed)


def test_a_town_fills_in_only_what_the_numbers_leave_out():
    centre = sp.load_site({"place": "Boulder"})
    assert (centre.latitude_deg, centre.longitude_deg) == pytest.approx((40.01, -105.27), abs=0.02)
    assert (str(centre.timezone), centre.sky) == ("America/Denver", sp.TypicalSky())
    house = sp.load_site({"place": "Springfield", "latitude": 39.8, "longitude": -89.6, "timezone": -6})
    assert (house.latitude_deg, house.place) == (39.8, "Springfield, Illinois, United States")
    assert house.warnings == ()


def test_numbers_far_from_the_town_win_with_a_warning():
    site = sp.load_site({"place": "Boulder", "latitude": 40, "longitude": 105.27})
    assert (site.longitude_deg, site.place) == (105.27, "")
    assert "km from Boulder" in site.warnings[0]


def test_an_unknown_village_does_not_stop_a_site_that_has_coordinates():
    site = sp.load_site({"place": "Little Snoring", "latitude": 52.86, "longitude": 0.9})
    assert "place is not used" in site.warnings[0]


def test_the_option_replaces_the_files_place():
    site = sp.load_site({"latitude": 40, "longitude": -105, "timezone": "America/Denver"}, place="Oslo")
    assert (round(site.latitude_deg), str(site.timezone), site.warnings) == (60, "Europe/Oslo", ())


def test_init_writes_the_town_and_the_typical_sky(run, tmp_path):
    assert run("init", tmp_path / "mine.yaml", "--place", "naples fl", "--kwp", "4.8").status == 0
    site = sp.load_site(tmp_path / "mine.yaml")
    assert (site.place, site.sky, site.collector.kwp) == (
        "Naples, Florida, United States",
        sp.TypicalSky(),
        4.8,
    )
    assert run("init", tmp_path / "sea.yaml", "--lat", "-30", "--lon", "-130").status == 0
    assert sp.load_site(tmp_path / "sea.yaml").sky.is_cloudless
