"""A date, a time or a number means the same whether it is typed or in a table."""

from datetime import UTC, datetime

import numpy as np
import pytest
from support import GREENSBORO

from sunpath_plot import SunpathError
from sunpath_plot.formats import dates, values
from sunpath_plot.formats.horizon.read_horizon import parse_horizon
from sunpath_plot.formats.logs.read_meter import read_meter
from sunpath_plot.formats.weather.amounts import light_numbers
from sunpath_plot.formats.weather.layouts import read_layout
from sunpath_plot.formats.weather.series import read_series
from sunpath_plot.formats.weather.table import Fault

DAYS = {
    "2025-03-21": [
        "2025-03-21", "21 März 2025", "21. März 2025", "21 mars 2025", "21 de marzo de 2025", "21-Mar-25",
        "March 21st, 2025", "Fri, 21 Mar 25", "Freitag, 21. März 2025", "2025年3月21日", "2025:03:21",
        "20250321", "21Mar2025", "3/21/25", "21.3.25", "2025–03–21", "２０２５/３/２１", "2025-Mar-21",
    ],
    "1999-07-21": ["21/07/99", "7/21/99", "21-Jul-99"],
    "1970-08-21": ["21 août 70", "21 August 1970"],
    "2069-10-21": ["21/10/69", "21 Oct 69"],
    "2025-05-04": ["04.05.2025", "4. 5. 2025"],
}  # fmt: skip
CLOCKS = {
    "14:30": ["14:30", "2:30 PM", "2:30 p.m.", "2.30pm", "14h30", "14.30", "14.5", "14,5", "1430", "14:30 h"],
    "14:30:15": ["14:30:15", "14:30:15.250", "14:30:15,250"],
    "00:30": ["12:30 am", "0:30 Uhr", "0:30", "0030"],
    "12:00": ["noon", "12 pm"],
    "14:30+00:00": ["14:30Z", "14:30 UTC", "16:30+02:00", "16:30 +0200", "7:30 UTC−7", "20:00 GMT+5.5"],
}  # fmt: skip
MOMENTS = [
    *((day, "14:30", f"{meant} 14:30") for meant, days in DAYS.items() for day in days),
    *(("21 Mar 2025", clock, f"2025-03-21 {meant}") for meant, clocks in CLOCKS.items() for clock in clocks),
]
NUMBERS = {
    12.5: ["12.5", "12,5", "+12.5", "1.25e1", "1.25E+001", "12½", "12 1/2", "１２.５"],
    -12.5: ["-12.5", "−12,5", "–12.5", "- 12.5"],
    0.5: [".5", ",5", "½"],
    1023.5: ["1,023.5", "1.023,5", "1'023.5", "1’023.5", "1 023,5", "1\u202f023,5"],
    1.023: ["1.023", "1,023"],
}


@pytest.fixture
def log(write):
    def read(*rows, head="Time\tPower (W)"):
        return read_meter([write("\n".join([head, *rows]), "log.csv")], {})

    return read


def seconds(moment):
    return moment.replace(tzinfo=moment.tzinfo or UTC).timestamp()


def as_written(meter):
    return [f"{datetime.fromtimestamp(second, UTC):%Y-%m-%d %H:%M}" for second in meter.seconds]


@pytest.mark.parametrize(("day", "clock", "meant"), MOMENTS)
def test_a_moment_typed_in_a_log_and_in_weather(log, day, clock, meant):
    expected = seconds(datetime.fromisoformat(meant))
    assert seconds(dates.moment(f"{day} {clock}", "--at")) == expected
    for head, stamp in (("Time", f"{day} {clock}"), ("Date\tTime", f"{day}\t{clock}")):
        assert log(f"{stamp}\t5", head=f"{head}\tPower (W)").seconds.tolist() == [expected]
        table = read_series([f"{head}\tGHI", f"{stamp}\t5"], {})
        _, month, day_of_month, minute = table.stamps[0]
        minute -= 0 if table.zone_offsets_min is None else table.zone_offsets_min[0]
        assert seconds(datetime(table.years[0], month, day_of_month)) + 60 * minute == expected


@pytest.mark.parametrize(
    "text",
    ["202503211430", "20250321:1430", "2025-03-21T14:30", "2025-03-21_14:30", "2:30 pm on 21 March 2025"],
)
def test_a_moment_in_one_piece(log, text):
    assert dates.moment(text, "--at") == datetime(2025, 3, 21, 14, 30)
    assert as_written(log(f"{text}\t5")) == ["2025-03-21 14:30"]


@pytest.mark.parametrize(("text", "meant"), [(one, meant) for meant, all in NUMBERS.items() for one in all])
def test_a_number_typed_in_a_log_in_weather_and_in_a_horizon(log, text, meant):
    assert values.number(text, "it") == meant
    assert log(f"2025-03-21 14:30\t{text}", f"2025-03-21 14:35\t{text} W").values.tolist() == [meant] * 2
    assert light_numbers([text], np.array([2]), False).tolist() == [meant]
    horizon = parse_horizon(f"Azimuth;Height (m);Distance (m)\n0;{text};50\n90;{text};50", "")
    assert horizon.altitudes[""].tolist() == [meant] * 2


@pytest.mark.parametrize(
    ("cells", "meant"),
    [
        (["850", "1,023"], [850, 1023]),
        (["850", "1.023"], [850, 1023]),
        (["12.5", "1,023"], [12.5, 1023]),
        (["12,5", "1.023"], [12.5, 1023]),
        (["850", "1.023", "0.512"], [850, 1.023, 0.512]),
        (["65535", "1.023"], [65535, 1.023]),
    ],
)
def test_a_column_shows_whether_a_mark_is_for_thousands(log, cells, meant):
    assert log(*(f"2025-03-21 1{row}:00\t{cell}" for row, cell in enumerate(cells))).values.tolist() == meant
    assert light_numbers(cells, np.arange(len(cells)), False).tolist() == meant
    rows = "".join(f"\n{90 * row};5;{cell}" for row, cell in enumerate(cells))
    assert parse_horizon(f"Azimuth;Height (m);Distance (m){rows}", "").distances_m.tolist() == meant


@pytest.mark.parametrize(
    ("stamps", "first"),
    [
        (["03/04/25 9:00", "04/04/25 9:00"], "2025-04-03 09:00"),
        (["03/04/25 9:00", "03/05/25 9:00"], "2025-03-04 09:00"),
        (["03.04.25 9:00", "03.20.25 9:00"], "2025-03-04 09:00"),
        (["25-03-21 9:00", "25-03-22 9:00"], "2025-03-21 09:00"),
        (["2025-03-21 9.25", "2025-03-21 9.30"], "2025-03-21 09:25"),
        (["2025-03-21 9.25", "2025-03-21 9.75"], "2025-03-21 09:15"),
        (["2025-03-21 9.50", "2025-03-21 10.00"], "2025-03-21 09:30"),
        (["2025-03-21 9.17", "2025-03-21 9.83"], "2025-03-21 09:10"),
        (["2025-03-21 9:00 CET", "2025-03-21 9:30 CET"], "2025-03-21 09:00"),
    ],
)
def test_other_rows_settle_a_stamp(log, stamps, first):
    assert as_written(log(*(f"{stamp}\t5" for stamp in stamps)))[0] == first


@pytest.mark.parametrize(
    ("stamps", "message"),
    [
        (["03/04/25 9:00", "03/04/25 10:00"], "'03/04/25' is ambiguous.* 2025-03-04 or 2025-04-03"),
        (["13/04/25 9:00", "04/14/25 9:00"], "some of its dates have the day first"),
        (["2025-03-21 9.25", "2025-03-21 10.25"], "minutes or fractions"),
    ],
)
def test_what_no_row_settles_is_refused(log, stamps, message):
    with pytest.raises(SunpathError, match=f"log.csv.*{message}"):
        log(*(f"{stamp}\t5" for stamp in stamps))
    with pytest.raises(Fault, match=message):
        read_series(["Time\tGHI", *(f"{stamp}\t5" for stamp in stamps)], {})


@pytest.mark.parametrize("form", ["%d-%b-%y", "%b %d %Y", "%d.%m.%Y"])
def test_a_tmy3_whose_dates_a_spreadsheet_has_respelt(form):
    lines = GREENSBORO.read_text(encoding="utf-8").splitlines()
    respelt = [datetime.strptime(line[:10], "%m/%d/%Y").strftime(form) + line[10:] for line in lines[2:]]
    assert read_layout(lines[:2] + respelt).stamps == read_layout(lines).stamps
