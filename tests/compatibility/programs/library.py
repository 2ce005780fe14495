"""A program written against release 0.1's functions, classes and fields."""

import json
from dataclasses import asdict, replace
from datetime import date, datetime
from pathlib import Path
from zoneinfo import ZoneInfo

import numpy as np
import pvlib

import sunpath_plot as sp
from sunpath_plot.light.clear_sky import ClearSky
from sunpath_plot.obstruction.angular import Edge, Patch
from sunpath_plot.obstruction.obstruction import Foliage, Obstruction
from sunpath_plot.obstruction.ranged import at_distance
from sunpath_plot.obstruction.solids import Crown, Prism
from sunpath_plot.site import Accuracy, Area, Point, ReportDetails

SITES = Path(__file__).parent.parent / "sites"
found = {}

garden = sp.load_site(SITES / "garden.yaml")
result = sp.assess(garden, time="solar", dates=[date(2026, 10, 10)], uncertainty=False, years=0, against=None)
assert isinstance(result, sp.Assessment) and garden.timezone == ZoneInfo("America/Denver")
found["year"] = asdict(result.year)
found["ranked"] = [[one.name, one.beam_regained_kwh_m2] for one in result.point().ranked_obstructions]
found["spells"] = [[spell.start, spell.end, spell.by] for spell in result.point().days[0].shaded]
found["steeper"] = json.loads(sp.to_json(sp.assess(replace(garden, collector=sp.Collector(45)))))["year"]

things = (
    Obstruction("Oak", Patch(120, 30, 30, 5, "round"), "deciduous", Foliage(0.1, 0.6, 5, 10)),
    Obstruction("Hills", Edge.horizon(np.array([0.0, 120, 240]), np.array([2.0, 6, 4])), kind="terrain"),
    Obstruction("Wall", at_distance(Patch(200, 30, 15), np.array([9.0]), (0, 0, 0), False)),
    Obstruction("House", Prism(np.array([[-14.0, -4], [-6, -4], [-6, 6], [-14, 6]]), 7.0)),
    Obstruction("Lime", Crown(9, -3, 2, 8, 2, "cone"), growth_m=0.3),
)
built = sp.Site(
    40,
    -105,
    1600,
    ZoneInfo("America/Denver"),
    "By hand",
    sp.Collector(tilt_deg=30, azimuth_deg=170, mount="fixed"),
    sky=ClearSky("ashrae-table"),
    obstructions=things,
    points=(Point("A", (0, 0, 1)), Point("B", (2, 1, 0), collector=sp.Collector(90, 200))),
    area=Area(((-2, -2, 0), (2, -2, 0), (2, 2, 0), (-2, 2, 0)), 1.0),
    accuracy=Accuracy(2, 1),
    report=ReportDetails(prepared_by="Example installer", dated=date(2026, 1, 1)),
)
found["built"] = [asdict(point.year) for point in sp.assess(built, years=5).points]
found["map"] = [asdict(cell) for cell in sp.map_area(built, metric="sun-hours", spacing_m=2).cells]

greensboro = sp.load_site(weather=Path(pvlib.__file__).parent / "data" / "723170TYA.CSV", tilt_deg=30)
found["weather"] = sp.insolation(greensboro).own.unshaded.months_kwh_m2_day
found["sun_at"] = sp.sun_at(garden, datetime(2026, 6, 21, 15), time="clock", point=None).azimuth_deg
found["through"] = [at.altitude_deg for at in sp.sun_through_day(garden, date(2026, 3, 1), step_min=240)]
found["sunset"] = sp.sun_days(garden, [date(2026, 6, 21)])[0].sunset.isoformat()
converted = sp.convert(SITES / "skyline.csv", "pvgis", bearings="true")
found["converted"] = [float(line) for line in converted.text.split()[::45]]

chart = sp.SunPathChart(garden, projection="stereographic", layers=False, size=(6, 6), theme="bw")
assert chart.draw_band() and chart.draw_obstructions(facecolor="tan") and chart.draw_months()
assert chart.draw_hours() and chart.draw_day(date(2026, 2, 1), color="purple") and chart.draw_cells()
assert chart.draw_energy() and chart.draw_sun(datetime(2026, 10, 10, 15, 30))
assert chart.site is garden and chart.ax.figure is chart.figure and chart.warnings == ()
chart.save("sky.svg", dpi=80)
for draw in (sp.calendar_chart, sp.months_chart, sp.orientation_chart):
    assert draw(built, point="B", title="Mine").to_bytes("png", dpi=30).startswith(b"\x89PNG")
sp.map_chart(sp.map_area(built)).save("map.pdf")
written = sp.write_report(garden, "report.pdf", paper="letter", point=None, time="solar")
found["report"] = written.assessment.year.beam_lost_percent
assert sp.write_sheet(garden, "sheet.pdf", paper="a4", date=date(2026, 5, 4)) == ()

try:
    sp.load_site(SITES / "skyline.csv")
except sp.SunpathError as error:
    found["error"] = [isinstance(error, ValueError), Path(error.file).name, error.line, bool(error.message)]
