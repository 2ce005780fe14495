"""Print the tables of docs/validation.md: ``validation.py [PHOENIX_TMY2_FILE]``."""

import sys
from dataclasses import replace
from datetime import date, datetime
from pathlib import Path

import numpy as np
import pandas as pd
import pvlib

import sunpath_plot

HERE = Path(__file__).parent
sys.path += [str(HERE / "peers"), str(HERE.parent / "tests")]
WEATHER = str(Path(pvlib.__file__).parent / "data" / "723170TYA.CSV")


def table(title: str, header: list[str], rows: list[list[object]]) -> None:
    print(f"\n{title}\n")
    for row in (header, ["---"] * len(header), *rows):
        print(
            "| " + " | ".join(f"{cell:.2f}" if isinstance(cell, float) else str(cell) for cell in row) + " |"
        )


def sun_position() -> None:
    random, worst = np.random.default_rng(1), 0.0
    for _ in range(200):
        site = sunpath_plot.load_site(
            latitude_deg=random.uniform(-90, 90), longitude_deg=random.uniform(-180, 180), timezone=0
        )
        seconds = random.uniform(
            datetime(1950, 1, 2).timestamp(), datetime(2090, 1, 1).timestamp(), 50
        ).round()
        ours = site.sun.track(seconds)
        spa = pvlib.solarposition.spa_python(
            pd.to_datetime(seconds, unit="s", utc=True), site.latitude_deg, site.longitude_deg, delta_t=69
        )
        across = ((ours.azimuth_deg - spa["azimuth"] + 180) % 360 - 180) * np.cos(
            np.radians(spa["elevation"])
        )
        worst = max(worst, np.hypot(across, ours.geometric_altitude_deg - spa["elevation"]).max())
    print(f"Largest angle from pvlib's SPA, at 10,000 places and moments from 1950 to 2090: {worst:.5f}°")


def textbook() -> None:
    from published import TABLE_4_2

    site = sunpath_plot.load_site(latitude_deg=40, textbook=True)
    rows = []
    for column in sunpath_plot.insolation(site, date=date(2025, 1, 21)).columns:
        key = column.collector.tilt_deg if column.collector.mount == "fixed" else column.collector.mount
        if key in TABLE_4_2:
            *book, book_sum = TABLE_4_2[key]
            ours = [hour.total_w_m2 for hour in column.unshaded.hours]
            miss = float(np.abs(np.array(ours) - (book + book[-2::-1])).max())
            rows.append([key, book[-1], f"{ours[4]:.0f}", book_sum, column.unshaded.hourly_sum_kwh_m2, miss])
    table("Table 4.2", ["Collector", "Noon, book", "Ours", "Sum, book", "Ours", "Worst cell, W/m²"], rows)


def phoenix(file: str) -> None:
    from published import PHOENIX_30_YEARS

    rows = []
    columns = sunpath_plot.insolation(sunpath_plot.load_site(weather=file)).columns
    for (name, (*months, year)), column in zip(PHOENIX_30_YEARS.items(), columns, strict=False):
        miss = 100 * np.abs(np.array(column.unshaded.months_kwh_m2_day) / months - 1).max()
        rows.append([name, f"{year:.1f}", column.unshaded.year_kwh_m2_day, f"{miss:.1f} %"])
    table("Phoenix", ["Tilt", "NREL, kWh/m² a day", "Ours", "Worst month"], rows)


def shaded_site() -> None:
    import pvlib_year
    import sam_year

    site = sunpath_plot.load_site(HERE / "site.yaml", weather=WEATHER)
    ours, clear = (
        sunpath_plot.assess(site).year,
        sunpath_plot.assess(replace(site, sky=sunpath_plot.Site(0).sky)).year,
    )
    beam, total = sam_year.light_kwh_m2(WEATHER)

    def sam_loss(**shading: list[list[float]]) -> float:
        return 100 * (1 - sam_year.light_kwh_m2(WEATHER, **shading)[0] / beam)

    def exported(to: str) -> list[list[float]]:
        text = sunpath_plot.convert(HERE / "site.yaml", to, weather=WEATHER).text
        return [[float(cell) for cell in line.split(",")] for line in text.splitlines()]

    rows = [
        ["Clear sky: ours", clear.beam_lost_percent, clear.total_kwh_m2],
        ["Clear sky: pvlib by the minute", *map(float, pvlib_year.beam_lost_percent("nrel_numpy"))],
        ["Weather: ours", ours.beam_lost_percent, ours.total_kwh_m2],
        ["Weather: pvlib by the minute", *map(float, pvlib_year.beam_lost_percent("nrel_numpy", WEATHER))],
        ["Weather: SAM by the hour", sam_loss(azal=sam_year.scene_table()), total],
        ["SAM given our `sam-azimuth-altitude`", sam_loss(azal=exported("sam-azimuth-altitude")), ""],
        ["SAM given our `sam-month-hour`", sam_loss(mxh=exported("sam-month-hour")), ""],
    ]
    table("The shaded site", ["", "Beam lost, %", "Unshaded light, kWh/m²"], rows)


if __name__ == "__main__":
    sun_position()
    textbook()
    if sys.argv[1:]:
        phoenix(sys.argv[1])
    shaded_site()
