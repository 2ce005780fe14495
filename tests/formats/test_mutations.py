"""Whatever is done to a file, reading it gives a result or our own error."""

import os
import random
import re

import numpy as np
import pytest
from made_up_weather import epw, pvgis_csv, sam
from support import EXAMPLES, GREENSBORO, suneye_text

from sunpath_plot import SunpathError, assess, convert, load_site, to_json
from sunpath_plot.formats.weather.read_weather import parse_weather
from sunpath_plot.obstruction.silhouette import Silhouette

ROUNDS = int(os.environ.get("SUNPATH_MUTATIONS", "120"))
SCRAPS = [
    *"[]{}:,-#&*!|>'\"%@\t\n ;°?\0²",
    *[
        "",
        "0",
        "-1",
        "90",
        "180",
        "360",
        "1e99",
        "1e-99",
        "9" * 400,
        "nan",
        "inf",
        "[]",
        "{}",
        "~",
        "true",
        "*a",
        "&a ",
        "<<: ",
        "---\n",
        "0.0001",
        "-0",
    ],
]
HORIZONS = [
    "# az alt\n0 2\n90 10,5\n180 20\n270 5\n",
    "azimuth,altitude,distance (m)\n0,2,5\n90,10,5\n180,20,5\n270,5,5\n",
    "Latitude (deg.): 45\nLongitude (deg.): 8\nA\t\tH_hor\t\tx\n-180\t\t1\t\t0\n0\t\t9\t\t0\n90\t\t3\t\t0\n",
    '{"inputs": {"location": {"latitude": 4, "longitude": 8}}, "outputs": {"horizon_profile": [{"A": -90, '
    '"H_hor": 1}, {"A": 9, "H_hor": 4}]}}',
    "1,2,3,4,5,6",
    "horizon:\n  - [0, 1]\n  - [180, 4]\n",
    "\n".join((lines := suneye_text(10, 20).splitlines())[:6] + lines[6::60]),
    "LAT,LON,ALT,Bearing,Slope (%)\n4,8,52,0,5\n4,8,53,90,25\n4,8,52,200,9\n",
    "Azimuth,Height (m),Distance (ft)\n0,5,50\n90,8,40\n200,9,90\n",
]


def mutated(text, chance):
    pieces = re.findall(r"[\w.]+|\s+|.", text)
    for _ in range(chance.randint(1, 3)):
        numbers = [index for index, piece in enumerate(pieces) if piece[:1].isdigit()]
        at = chance.choice(numbers) if numbers and chance.random() < 0.6 else chance.randrange(len(pieces))
        scrap = chance.choice(SCRAPS if chance.random() < 0.7 else pieces)
        pieces[at] = scrap if chance.random() < 0.8 else pieces[at] + scrap
    return "".join(pieces)


def outcomes(text, attempt, rounds):
    """How many mutations gave a result, and how many our own error."""
    chance, results = random.Random(len(text)), 0
    for _ in range(rounds):
        changed = mutated(text, chance)
        try:
            attempt(changed)
            results += 1
        except SunpathError as error:
            assert all(one.file and "\n" not in str(one) for one in error.errors), changed[:2000]
        except Exception as error:
            error.add_note(changed[:2000])
            raise
    return results, rounds - results


@pytest.mark.parametrize("path", sorted(EXAMPLES.glob("*.yaml")), ids=lambda path: path.name)
def test_site_files(write, path):
    sites = []
    for named in ("carport.jpg", "carport-sky.png", "street.laz", "street-hills.tif"):
        write((EXAMPLES / named).read_bytes(), named)

    def attempt(text):
        site = load_site(write(text))
        point = site.assessed_points[-1]
        for thing in site.obstructions + point.obstructions:
            assert np.isfinite(Silhouette(thing, point.position_m).bands(np.arange(360.0))).all()
        sites.append(site)
        if len(sites) % 12 == 1 and not site.solid_around(site.point()):
            to_json(assess(site))

    assert min(outcomes(re.sub(" *#.*", "", path.read_text(encoding="utf-8")).lstrip(), attempt, ROUNDS)) > 0


@pytest.mark.parametrize("text", HORIZONS, ids=range(len(HORIZONS)))
def test_horizon_files(write, text):
    def attempt(changed):
        altitudes = np.loadtxt(convert(write(changed, "skyline.txt"), "pvgis").text.splitlines())
        assert ((altitudes >= 0) & (altitudes <= 90)).all()

    assert min(outcomes(text, attempt, ROUNDS)) > 0


@pytest.mark.parametrize(
    "make", [GREENSBORO.read_text, epw, sam, pvgis_csv], ids=["TMY3", "EPW", "SAM", "PVGIS"]
)
def test_the_start_of_a_weather_file_is_never_taken_for_a_year(make):
    start = "\n".join(line[:160] for line in make().splitlines()[:14])
    assert outcomes(start, lambda text: parse_weather(text, "weather.csv"), ROUNDS)[0] == 0
