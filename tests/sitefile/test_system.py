"""An inverter, a battery and a home's use, as they are typed, and a meter's file."""

import numpy as np
import pandas as pd
import pytest
from support import SHARED, needs_shared

from sunpath_plot import MeteredLoad, Site, SunpathError, assess, load_site

HOME = "latitude: 52.5\nlongitude: 13.4\ncollector: {tilt: 35, kwp: 2}\n"
QUARTERS = pd.date_range("2023-01-01", "2024-01-01", freq="15min", inclusive="left")
# The load has a step for each hour of the clock, and rises through the year.
KW = (0.2 + 0.1 * (QUARTERS.hour * 7 % 5) + QUARTERS.month / 100).to_numpy()


@pytest.mark.parametrize(
    ("line", "field", "value"),
    [
        *(
            (f"inverter: {typed}", "inverter_kw", 0.8)
            for typed in ("800 W", "800VA", "0,8", "0.8 kW", "0.8 kVA")
        ),
        ("inverter: 1.500 W", "inverter_kw", 1.5),
        *((f"battery: {typed}", "battery_kwh", 1.6) for typed in ("1.6", "1,6 kWh", "1600 Wh", "1,600Wh")),
        ("battery: none", "battery_kwh", 0),
        *(
            (f"consumption: {typed}", "consumption", 3650)
            for typed in (
                "3650",
                "3,650",
                "3.650",
                "3 650 kWh",
                "3.65 MWh",
                "3650 kWh/a",
                "10 kWh a day",
                "10000 Wh/day",
            )
        ),
        ("consumption: 300 kWh per month", "consumption", 3600),
        ("snow: no", "snow", False),
    ],
)
def test_sizes_are_read_as_people_type_them(load, line, field, value):
    assert getattr(load(HOME + line), field) == pytest.approx(value)


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("inverter: 800", "watts or kilowatts"),
        ("inverter: 1,500", "Write 1500W or 1.5kW"),
        ("inverter: 800 kW", "Is it 800 W"),
        ("inverter: 0.8 W", "Is it 0.8 kW"),
        ("inverter: 0", "leave it out"),
        ("inverter: -800 W", "negative"),
        ("inverter: 5 kWh", "must be a power"),
        ("inverter: 16 A", "must be a power"),
        ("battery: 1600", "Wh or kWh"),
        ("battery: 1600 kWh", "Is it 1600 Wh"),
        ("battery: 1.6 Wh", "Is it 1.6 kWh"),
        ("battery: 5 kW", "usable energy"),
        ("battery: 100 Ah", "by its volts"),
        ("battery: -1", "negative"),
        ("consumption: -2500", "negative"),
        ("consumption: 9", "9 kWh a day"),
        ("consumption: 400 W", "kWh used in a year"),
        ("consumption: meter.csv", "there is no file"),
        ("tariff: {price: 0.3, export_price: none yet}", "or same"),
    ],
)
def test_a_wrong_size_is_refused_at_its_line(load, line, words):
    with pytest.raises(SunpathError, match=words) as refused:
        load(HOME + line)
    assert refused.value.line == 4


@pytest.mark.parametrize(
    "fields",
    [
        {"consumption": -1},
        {"consumption": "meter.csv"},
        {"battery_kwh": -1},
        {"inverter_kw": 0},
        {"snow": "no"},
    ],
)
def test_the_library_refuses_the_same(fields):
    with pytest.raises(SunpathError):
        Site(40, **fields)


@pytest.mark.parametrize("kw", [np.ones(100), np.ones(365), -np.ones(8760), np.full(8760, np.nan), "load"])
def test_a_metered_load_must_be_a_whole_year(kw):
    with pytest.raises(SunpathError, match="MeteredLoad"):
        MeteredLoad(kw)


def test_the_options_say_what_the_keys_do(run, write):
    keys = "inverter: 800 W\nconsumption: 2500\nbattery: 1.6\nsnow: false\n"
    keys += "tariff: {price: 0.35 EUR, export_price: 0.08}"
    options = ["--inverter", "800W", "--consumption", "2500", "--battery", "1600Wh", "--no-snow"]
    options += ["--price", "0.35 EUR", "--export-price", "8ct"]
    typed = run("assess", write(HOME + keys), "--json").json
    asked = run("assess", write(HOME + "battery: 9\ntariff: 0.2"), *options, "--json").json
    assert asked == typed and typed["year"]["clipped_kwh"] > 100
    assert "needs the price" in run("assess", write(HOME), "--export-price", "0.1").err


def table(values, heading="Consumption (kW)", times=QUARTERS, **options):
    return pd.DataFrame({"Time": times, heading: np.round(values, 5)}).to_csv(index=False, **options)


def metered(load, write, text, key="meter.csv"):
    write(text, "meter.csv")
    return load(f"{HOME}consumption: {key}")


def in_utc():
    moments = pd.date_range("2023-01-01", "2024-01-01", freq="15min", inclusive="left", tz="Europe/Berlin")
    kw = 0.2 + 0.1 * (moments.hour * 7 % 5) + moments.month / 100
    return table(kw.to_numpy() / 4, "Import kWh", moments.tz_convert("UTC"))


SAVED = {
    "kW": lambda: table(KW),
    "watts with no unit": lambda: table(1000 * KW, "power"),
    "German": lambda: table(KW / 4, "Verbrauch [kWh]", sep=";", decimal=",", date_format="%d.%m.%Y %H:%M"),
    "a running total": lambda: table(9000 + np.cumsum(np.append(0, KW[:-1])) / 4, "Meter reading kWh"),
    "stamped at the end": lambda: table(250 * KW, "Usage Wh", QUARTERS + pd.Timedelta("15min")).replace(
        "Time", "End time"
    ),
    "a unit in two words": lambda: table(KW / 4, "Consumption (K Wh)"),
    "two rates": lambda: pd.DataFrame(
        {
            "time": QUARTERS,
            "Import T1 kWh": KW / 4 * (QUARTERS.hour < 7),
            "Import T2 kWh": KW / 4 * (QUARTERS.hour >= 7),
            "Export T1 kWh": 0,
        }
    ).to_csv(index=False),
    "beside the meter's number": lambda: pd.DataFrame(
        {"MPRN": 1001, "Value (kW)": KW, "Time": QUARTERS}
    ).to_csv(index=False),
    "three rates": lambda: pd.DataFrame(
        {"time": QUARTERS} | {f"{rate} usage (kWh)": KW / 12 for rate in ("Peak", "Off-peak", "Shoulder")}
    ).to_csv(index=False),
    "in UTC": in_utc,
    "newest first": lambda: table(KW[::-1], times=QUARTERS[::-1]),
    "beside the panels": lambda: pd.DataFrame(
        {"time": QUARTERS, "pv_kw": KW[::-1], "Grid import kW": KW / 2, "load_kw": KW, "Gas use kW": KW * 3}
    ).to_csv(index=False),
}


@pytest.mark.parametrize("form", SAVED)
def test_a_meters_file_gives_the_same_load_however_it_is_saved(load, write, form):
    site = metered(load, write, SAVED[form]())
    assert np.mean(np.abs(site.consumption.kw - KW) < 1e-3) > 0.999
    assert site.warnings == () and site.files[-1].name == "meter.csv"


def test_gaps_and_codes_are_filled_from_nearby_weeks_and_peaks_are_kept(load, write):
    kw = KW.copy()
    kw[500::1000] = 7
    written = np.where(np.arange(kw.size) % 3000 == 7, -9999, kw)
    kept = (QUARTERS < "2023-05-10") | (QUARTERS >= "2023-05-24")
    site = metered(load, write, table(written[kept], times=QUARTERS[kept]))
    assert site.consumption.kw.max() == 7 and site.consumption.kwh_a_year == pytest.approx(
        kw.sum() / 4, rel=0.002
    )
    assert "Gaps in 4 % of its year" in site.notes[-1]


def test_of_two_years_from_any_month_the_later_is_taken(load, write):
    hours = pd.date_range("2022-07-01", "2024-07-01", freq="h", inclusive="left")
    site = metered(load, write, table(np.where(hours < "2023-07-01", 0.3, 0.5), times=hours))
    assert site.consumption.kw == pytest.approx(0.5)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (lambda: table(KW[:2880], times=QUARTERS[:2880]), "too short: it covers 3[01] days"),
        (lambda: table(KW[:20000], times=QUARTERS[:20000]), "too short"),
        (lambda: table(KW[::96] * 24, "Usage kWh", QUARTERS[::96]), "too coarse"),
        (lambda: table(KW - 0.4), "negative"),
        (lambda: table(-KW), "negative"),
        (lambda: table(KW, "PV production (kW)"), "nothing in it is recognised as what the home used"),
        (lambda: table(KW, "Consumption"), "does not say its unit"),
        (lambda: table(KW, "Load (W)"), "Is its unit right"),
        (lambda: table(0 * KW), "nothing is used"),
    ],
)
def test_a_file_that_is_no_years_load_is_refused_with_the_cause(load, write, text, words):
    with pytest.raises(SunpathError, match=words) as refused:
        metered(load, write, text())
    assert "meter.csv" in str(refused.value)


def test_a_column_and_a_unit_can_be_named(load, write):
    text = pd.DataFrame({"Time": QUARTERS, "One": KW, "Two": KW / 4}).to_csv(index=False)
    site = metered(load, write, text, "{file: meter.csv, unit: kWh, columns: {energy: Two}}")
    assert site.consumption.kw == pytest.approx(KW)


def test_a_meter_behind_panels_draws_a_warning(load, write):
    site = metered(load, write, table(np.where(QUARTERS.hour.isin(range(10, 16)), 0, KW), "Import (kW)"))
    assert "next to nothing at midday" in site.warnings[0]


def test_a_load_at_night_takes_nothing_of_the_panels_without_a_battery(run, write):
    write(table(np.where(QUARTERS.hour < 3, 2, 0)), "meter.csv")
    without, stored = (
        run("assess", write(HOME), "--consumption", "meter.csv", "--battery", kwh, "--json").json
        for kwh in (0, 8)
    )
    assert without["year"]["self_use_percent"] == 0 and stored["year"]["self_use_percent"] > 60
    assert "Readings every 15 minutes" in without["answer"]["caveats"][0]


@needs_shared
def test_a_real_meters_file_is_read_whole():
    path = SHARED / "electricity" / "ausgrid12_30min.csv"
    site = load_site(place="Sydney, Australia", kwp=2 * 1296 / 1.04 / 1450, tilt_deg=25, consumption=path)
    assert site.consumption.kwh_a_year == pytest.approx(5938 * 365 / 366, rel=0.002) and not site.warnings
    # With the home's own measured panels, scaled to about as many kWh, the share is 71.7 %.
    assert assess(site).year.self_use_percent == pytest.approx(71.7, abs=3)
