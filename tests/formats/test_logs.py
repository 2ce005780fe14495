"""One made-up roof's log, laid out as each maker exports it, must always read as the same watts."""

import json
import random

import numpy as np
import pandas as pd
import pytest
from made_up_logs import watts
from support import SHARED, needs_shared

from sunpath_plot import SunpathError
from sunpath_plot.formats.logs.read_meter import read_meter
from sunpath_plot.light.meter import Log

# These days take in the start of daylight saving, and begin on a date that could be read either way round.
WATTS = watts(minutes=15, days=100)["2023-03-01":"2023-04-05"].round()
CLOCK, UTC = WATTS.index.tz_localize(None), WATTS.index.tz_convert(None)
WH = WATTS / 4
STEP_S = 900


def table(header, stamps, *columns, delimiter=","):
    rows = (delimiter.join(map(str, row)) for row in zip(stamps, *columns, strict=True))
    return "\n".join([header, *rows]) + "\n"


def with_commas(numbers):
    return [f"{number:.4f}".replace(".", ",") for number in numbers]


def enphase():
    header = "Date/Time,Energy Produced (Wh),Energy Consumed (Wh),Exported to Grid (Wh)"
    return table(header, WATTS.index.strftime("%Y-%m-%d %H:%M:%S %z"), WH, WH + 70, WH / 2) + "Total,9,9,9\n"


def sma():
    header = (
        "sep=;\nVersion CSV1|Tool SE|Linebreaks CR/LF|Delimiter semicolon|Decimalpoint comma|Precision 3\n\n"
        ";SN: 21;SN: 21\n;SB 5000TL-21;SB 5000TL-21\n;21;21\n;Total yield;Power\n;Counter;Analog\n"
        "dd.MM.yyyy HH:mm:ss;kWh;kW"
    )
    columns = with_commas(9000 + WH.cumsum() / 1000), with_commas(WATTS / 1000)
    return table(header, CLOCK.strftime("%d.%m.%Y %H:%M:%S"), *columns, delimiter=";")


def fronius():
    header = "Datum und Uhrzeit;Energie | Symo 5.0-3-M (1);Verbrauch\n[dd.MM.yyyy HH:mm];[Wh];[Wh]"
    return table(header, CLOCK.strftime("%d.%m.%Y %H:%M"), with_commas(WH), WH + 5, delimiter=";")


def solaredge():
    stamps = CLOCK.strftime("%Y-%m-%d %H:%M:%S")
    values = [
        {"date": date, "value": wh} if wh else {"date": date} for date, wh in zip(stamps, WH, strict=True)
    ]
    meters = [{"type": "Consumption", "values": values[::-1]}, {"type": "Production", "values": values}]
    return json.dumps({"energyDetails": {"timeUnit": "QUARTER_OF_AN_HOUR", "unit": "Wh", "meters": meters}})


def solaredge_power():
    values = [{"date": str(date), "value": one or None} for date, one in zip(CLOCK, WATTS, strict=True)]
    return json.dumps({"power": {"timeUnit": "QUARTER_OF_AN_HOUR", "unit": "W", "values": values}})


def home_assistant():
    stamps = UTC.strftime("%Y-%m-%dT%H:%M:%S.000Z")
    states = ["unavailable" if index % 50 == 7 else one for index, one in enumerate(WATTS)]
    rows = [f"sensor.house_load_power,412,{stamp}" for stamp in stamps]
    rows += [f"sensor.solar_power,{state},{stamp}" for state, stamp in zip(states, stamps, strict=True)]
    return "\n".join(["entity_id,state,last_changed", *rows])


def home_assistant_json():
    rows = [{"state": str(one), "last_changed": time.isoformat()} for time, one in WATTS.items()]
    return json.dumps([[{"entity_id": "sensor.pv_power", **rows[0]}, *rows[1:]]])


def american():
    thousands = [f'"{one:,.0f}"' for one in WATTS]
    return table("Date,Time,AC Power (W)", CLOCK.strftime("%m/%d/%Y"), CLOCK.strftime("%I:%M %p"), thousands)


def unix_seconds():
    return table("timestamp,pv_kw", (UTC - pd.Timestamp(0)) // pd.Timedelta(seconds=1), WATTS / 1000)


def no_header():
    return table("", CLOCK, WATTS).lstrip()


def running_total():
    return table("time,Total yield (kWh)", CLOCK, (500 + WH.cumsum().shift(1) / 1000).round(5))


# Each has its times in UTC or not, and its power a number of steps after its stamps.
LAYOUTS = {
    enphase: (True, 0.5),
    sma: (False, -0.5),
    fronius: (False, 0.5),
    solaredge: (False, 0.5),
    solaredge_power: (False, 0),
    home_assistant: (True, 0),
    home_assistant_json: (True, 0),
    american: (False, 0),
    unix_seconds: (True, 0),
    no_header: (False, 0),
    running_total: (False, 0.5),
}


def assert_is_the_roof(paths, has_zone=False, steps_after=0, columns=None):
    log = Log.of(read_meter(paths, columns or {}))
    stamps_s = ((UTC if has_zone else CLOCK) - pd.Timestamp(0)) / pd.Timedelta(seconds=1)
    true = pd.Series(WATTS.to_numpy(), stamps_s + steps_after * STEP_S)
    read = pd.Series(log.means * (log.meter.unit_size or 1), log.middles_s)[log.means > 0]
    assert log.meter.has_zone == has_zone and read.size > 0.97 * np.count_nonzero(true)
    assert read.to_numpy() == pytest.approx(true[read.index].to_numpy(), abs=0.5)


@pytest.mark.parametrize("layout", LAYOUTS, ids=lambda layout: layout.__name__)
def test_an_export_is_read(write, layout):
    assert_is_the_roof([write(layout().encode(), "log.txt")], *LAYOUTS[layout])


def test_a_workbook_is_read(tmp_path):
    WATTS.set_axis(CLOCK).rename("Power (W)").rename_axis("Time").to_excel(tmp_path / "log.xlsx", startrow=2)
    assert_is_the_roof([tmp_path / "log.xlsx"])


def test_files_may_overlap_and_come_in_any_order_and_unit(write):
    later = write(table("Time,Power (kW)", CLOCK[1500:], WATTS[1500:] / 1000), "b.csv")
    earlier = write(table("Time,Power (W)", CLOCK[:1600], WATTS[:1600]), "a.csv")
    assert_is_the_roof([later, earlier])


def test_two_likely_columns_are_not_guessed_between(write):
    path = write(table("When,East PV (W),West PV (W)", CLOCK, WATTS / 2, WATTS), "log.csv")
    with pytest.raises(SunpathError, match=r"several things.*East PV.*West PV.*--columns"):
        read_meter([path], {})
    assert_is_the_roof([path], columns={"power": "West PV (W)", "time": "When"})


@pytest.mark.parametrize(
    ("text", "columns", "message"),
    [
        ("", {}, "empty|no dates and times"),
        ("azimuth,altitude\n0,5\n90,7\n180,3\n", {}, "no dates and times"),
        (table("Time,Consumption (W)", CLOCK, WATTS), {}, "nothing in it is recognised"),
        (table("Time,Power", CLOCK, WATTS), {"power": "Watts"}, "no numbers under 'Watts'"),
        (table("Time,Power", CLOCK, WATTS), {"wattage": "Power"}, "columns has 'wattage'"),
        (table("Time,Power", CLOCK, with_commas(WATTS)), {}, "more cells than its header"),
        (table("Date,Energy (kWh)", CLOCK.date[::96], range(CLOCK[::96].size)), {}, "too coarse"),
    ],
    ids=range(7),
)
def test_a_bad_log_gets_a_clear_error(write, text, columns, message):
    with pytest.raises(SunpathError, match=message):
        Log.of(read_meter([write(text, "log.csv")], columns))


@pytest.mark.parametrize("layout", [enphase, sma, home_assistant, solaredge], ids=lambda one: one.__name__)
def test_a_damaged_log_gives_a_result_or_our_own_error(write, layout):
    chance, start = random.Random(1), layout()[:1500]
    outcomes = set()
    for _ in range(60):
        cut = chance.randrange(len(start))
        text = start[:cut] + chance.choice(['"', ",", ";", "\n", "9" * 30, "-", ":", "{"]) + start[cut + 1 :]
        try:
            outcomes.add(np.isfinite(Log.of(read_meter([write(text.encode(), "log.csv")], {})).means).all())
        except SunpathError:
            outcomes.add(True)
    assert outcomes == {True}


@needs_shared
@pytest.mark.parametrize(
    ("name", "step_min"), [("enphase_hourly.csv", 60), ("sma_5min.csv", 5), ("solaredge_15min.json", 15)]
)
def test_real_exports_have_their_light_round_noon(name, step_min):
    log = Log.of(read_meter([SHARED / "logs" / name], {}))
    assert log.step_s == 60 * step_min
    lit_h = log.middles_s[log.means > 0] % 86400 / 3600
    assert 12 < np.median(lit_h) < 14.5 and 4 < lit_h.min() < lit_h.max() < 23
