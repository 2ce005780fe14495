"""What the examples in the docs and the gallery must print, draw or write.

A figure with a source beside it comes from that source. Those in ``BEAM_LOST_PERCENT`` are for a clear sky,
and are worked out again in ``test_example_figures.py``. The rest were recorded from this program, so they
only catch a change.
"""

from published import TABLE_4_2

BEAM_LOST_PERCENT = {
    "garden": 7.5,
    "sydney": 13.9,
    "balcony": 81.0,
    "isafjordur": 8.0,
    "back_garden": 13.5,
    "extension": 26.9,
}
# These are under the typical sky, which the examples have.
_LOST = {
    "garden": 8.6,
    "sydney": 13.6,
    "balcony": 82.8,
    "isafjordur": 5.8,
    "back_garden": 12.7,
    "extension": 25.9,
}
_HEADLINE = {name: f"{lost} % of beam energy lost" for name, lost in _LOST.items()}
_SENTENCE = {name: f"Shade takes {lost} % of the year's direct" for name, lost in _LOST.items()}
_GARDEN_CHART = [_HEADLINE["garden"], "762 h shaded a year", "worst in December", "Spruce", "Oak", "Garage"]
_GARDEN_CALENDAR = ["762 hours in shade", "of 4,156 with the sun in front", "clock time (America/Denver)"]
_README_GARDEN = ["about 2,800 kWh a year", "310 USD", "Shade takes 6.7 %"]
_TERRACE_PLANS = ["22 % → 23 % in shade", "0 % → 33 % in shade", "5 % → 64 % in shade", "Planned house"]


def _textbook_row(hour):
    """The fixed collectors of Masters's Table 4.2, at a solar hour from 8 to 12."""
    watts = [TABLE_4_2[tilt][hour - 8] for tilt in (0, 20, 30, 40, 50, 60, 90)]
    return " ".join([f"{hour:02d}:00", *map(str, watts)])


# Each key is a part of a command, a site file or a script. An example must show the words of every key in it.
IN_THE_DOCS = {
    "# left, right; top": _README_GARDEN,
    "Naples, Florida --kwp": ["Naples, Florida, United States", "about 7,100 kWh a year", "±10 %"],
    "# usable kWh": ["about 610 kWh a year, worth about 210 EUR", "would use about 97 % of it"],
    "--months Dec": ["about 24 Wh on a usual day, and 5 Wh on a dull one", "tilted 75°"],
    "name: Live oak": ["kWh a year, worth about", "The costliest obstruction is Live oak"],
    "sheet garden.yaml": ["Garden shed roof", "Solar hour"],
    "assess garden.yaml": [*_README_GARDEN, "Garage: it alone takes about 130 kWh (15 USD)"],
    "chart garden.yaml": ["6.7 % of beam energy lost", "corrected by +7.6°", "Oak", "Garage"],
    "report garden.yaml": _README_GARDEN,
    "assess obstructions/garden.yaml --date": [_SENTENCE["garden"], "7.5 to 9.4 %"],
    "assess obstructions/garden.yaml --uncertainty": [_SENTENCE["garden"], "7.5 to 9.4 %"],
    "assess obstructions/roof.yaml --years 10": ["In 10 years, shade takes 12.2 %", "today, it takes 9.2 %"],
    "--against obstructions/extension.yaml": [
        f"After the change, shade takes {_LOST['extension']} %",
        f"against {_LOST['back_garden']} % before",
    ],
    "obstructions/sydney.yaml --csv": ["Garden shed roof,Survey point,1378.", ",8.57", ",13.6"],
    "chart --lat 40": ["Sun paths at 40° N", "Jun 21", "Dec 21"],
    "--projection stereographic --time clock": [*_GARDEN_CHART, "Stereographic", "Daylight-saving hour"],
    "--kind calendar": _GARDEN_CALENDAR,
    "report obstructions/garden.yaml": [_SENTENCE["garden"], "118 of 1,378 kWh/m²"],
    "sheet --lat 40 --lon -105": ["40° N, 105° W", "Solar hour"],
    "map obstructions/back-garden.yaml": ["Best spot: 10.8 h", "0.25 m west, 3.75 m north", "560 cells"],
    # Masters works this example: 48.8° high, and 80.2° west of south.
    "--at 2026-06-21 15:00": ["Azimuth 260.18°", "Altitude 48.83°", "Hour angle 45.00°"],
    # At noon on the winter solstice the sun is 90 - 40 - 23.4 degrees high.
    "sun obstructions/garden.yaml": ["Solar noon 11:58 at altitude 26.6°", "Sunrise 07:18", "by Spruce"],
    "sun obstructions/isafjordur.yaml": ["2026-01-01,2026-01-01T12:01:", "2026-12-31,"],
    "insolation --lat 40": [_textbook_row(hour) for hour in range(8, 13)],
    "insolation --weather": ["36.1° N, 79.95° W", "Jan 2.42 3.30 3.71", "Jun 6.24 6.12 5.65"],
    "init mine.yaml": ["latitude: 40", "longitude: -105", "tilt: 30", "bearings: magnetic"],
    # The starter file has a round tree 30° high, and a roofline that begins at 18°.
    "convert mine.yaml": [" 29.9", " 17.9"],
    # The two made-up skylines are level, at 10° and 20°.
    "skyline: each": ["Shade takes 4.3 %", "The worst point is Sky02, which loses 7.3 %"],
    "convert suneye.csv": ["-180 15 -179 15", "-1 15 0 15 1 15"],
    # In January the spruce takes all of the hour from 7:00, and the bare oak takes 40 % of that from 9:00.
    "--to sam-month-hour": ["0,0,0,0,0,0,0,100,49.8", ",40,27.3"],
    "ranked_obstructions": ["8.57", "Garage 58.5", "Oak 33.0", "Spruce 24.9", '"tilt_deg": 45'],
    "felled = study.changed": [*_GARDEN_CALENDAR, "8.57", " 6.76"],
    "chart.draw_day": [*_GARDEN_CHART, "10 Oct 15:30 clock time", "21 December 2026"],
    "sunpath_plot.sun_paths(site)": ["azimuth_deg altitude_deg beam_share", "115.68"],
    # The skyline is typed as 14° at north and 5° at 20°, and is written for each degree between them.
    "sunpath_plot.sun_at(boulder": ["245.2", "2026-06-21 20:32:", "(4.75, 2.25, 5.625)", "14 13.55 13.1"],
    "photo obstructions/carport.jpg": ["The sun, at 1076, 408", "7.4 % of beam energy lost"],
    "--kind photo": ["4.2 % of beam energy lost"],
    "name: Vegetables": ["Shade takes 10.9 %", "All 3 sunlight tests are met", "met, with 33.6 %"],
    "--against obstructions/terrace-after.yaml": [*_TERRACE_PLANS, "21 Mar 12:00 0.0 % 33.2 %"],
    "--times 8,12:30,5pm": ['"time": "08:00", "azimuth_deg": 86.1', '"time": "12:30"', '"time": "17:00"'],
    "kwp: 5.2": ["Shade takes 6.5 %", "68 of 1,040 kWh/m²", "about 6,400 kWh a year"],
    "sheet -o survey.csv": ["Name,Kind,Shape,Left (deg),Right (deg),Top (deg)"],
    "name: Dormer": ["Shade takes 34.0 %", "The worst point is Bed, which loses 44.6 %"],
    "min_tsrf: 75": ["Nothing is in the way", "TSRF of at least 75 %: met"],
    "place: Lyon, France": [
        "would win about 610 kWh a year for 18 panels (7.74 kWp)",
        "As proposed",
        "South roof 37° S 1,501",
    ],
    "panels obstructions/house.yaml -o": ["13 panels (5.59 kWp) would make about 5,000 kWh", "positions: [["],
    "--area East face --csv": ["East face,1,4,5.55"],
    # PVMismatch gives 0.646 and 0.803.
    "sunpath_plot.array_power": ["string 0.65", "per-panel 0.8"],
    "five decimals place it": ["Shade takes 5.2 %", "The costliest obstruction is Trees"],
    "clear: [[[-11": ["As proposed"],
    "roofs obstructions/street.yaml": ["tilted 38°, facing 160°", "name: Face 1"],
    "--around 60": ["45,202 cells", "each cell on its own slope"],
    "--around 20": ["within 20 m", "Wrote street.tif"],
    # The example's log was made with a birch from 205° to 226°.
    "compare obstructions/metered.yaml": ["agree on sun or shade at 95 %", "At bearings 205° to 226°"],
    "comparison = sunpath_plot.compare": ["95 (1, 2, 3, 9, 10, 11, 12)", "Log and site agree at 95 %"],
    "schema -o": ['"$schema"', '"latitude"', '"obstructions"'],
}

IN_THE_GALLERY = {
    "before_and_after": [_HEADLINE["back_garden"], _HEADLINE["extension"], "Planned extension"],
    "best_tilt": ["TSRF is 86.1 %", "Best with no shade: tilted 31°, facing north"],
    "calendar_of_shade": _GARDEN_CALENDAR,
    "fisheye": [*_GARDEN_CHART, "Equidistant projection. Looking up"],
    "from_a_photo": ["4.2 % of beam energy lost", "Lime tree", "Next door"],
    "garden": _GARDEN_CHART,
    "garden_map": ["Best spot: 10.8 h direct sun a day", "April to September"],
    "isafjordur": [_HEADLINE["isafjordur"], "worst in February"],
    "measured": ["Log and site agree at 95 %", "Cedar", "Next door"],
    "midnight_sun": ["Sun paths at 80° N"],
    "neighbourhood": ["Example street", "each cell on its own slope"],
    "one_day": [*_GARDEN_CHART, "10 October 2026", "10 Oct 3:30 pm clock time"],
    "panels": ["About 5,000 kWh a year", "South face 9 panels", "Beech takes 280 kWh"],
    "phoenix": ["33.45° N, 112.07° W · standard time (America/Phoenix)"],
    "planning_report": ["12 Orchard Row", "87.7 %"],
    "pvlib_power": ["With nothing in the way: 15.4 kWh", "As it stands: 11.8 kWh"],
    "real_weather": ["6.3 % of beam energy lost", "solar access 93.4 %"],
    "report": ["South roof", "Shade takes 8.8 %", "The worst point is SW corner, which loses 17.0 %"],
    "roof_map": ["Best spot: 96.3 % solar access"],
    "shade_form": ["8.2 % of beam energy lost", "textbook formulas"],
    "shadow_plans": [*_TERRACE_PLANS, "92 % of the area loses the sun"],
    "singapore": [_HEADLINE["balcony"], "Balcony above"],
    "solar_and_clock_time": ["88.79° W · solar time", "88.79° W · clock time (America/Chicago)"],
    "sydney": [_HEADLINE["sydney"], "facing north", "worst in June"],
    "textbook_latitudes": [f"Sun paths at {latitude}° N" for latitude in (28, 36, 40, 48)],
    "which_branch": [*_GARDEN_CHART, "Beam on the collector with the sun there"],
}
