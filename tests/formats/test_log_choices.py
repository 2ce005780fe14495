"""Which of the things in a log is read: by what its values do, and as one inverter or the sum of several."""

import zipfile

import numpy as np
import pandas as pd
import pytest
from made_up_logs import watts

from sunpath_plot.base.errors import WhichOne
from sunpath_plot.formats.logs.read_load import read_use
from sunpath_plot.formats.logs.read_meter import read_meter

EAST, WEST = (watts(days=6, minutes=15, turn=turn).tz_localize(None) for turn in (-70, 70))
IS_AWAKE = EAST > 0


@pytest.fixture
def read(write):
    def of(table, **columns):
        return read_meter([write(table.to_csv(index_label="Time"), "log.csv")], columns)

    return of


@pytest.mark.parametrize(
    "decoy",
    [
        {"Inverter efficiency(%)": 96.0 * IS_AWAKE + EAST / 5000},
        {"Solar inverter output": 230.0 * IS_AWAKE + EAST / 900},
        {"PV power rating (W)": 0 * EAST + 5000},
        {"Inverter room": 18 + EAST / 400},
    ],
    ids=lambda decoy: next(iter(decoy)),
)
@pytest.mark.parametrize("name", ["Active power(W)", "Kanal 3"])
def test_what_does_not_rise_and_set_is_passed_over_whatever_its_name(read, decoy, name):
    assert read(pd.DataFrame(decoy | {name: EAST})).values.tolist() == EAST.tolist()


def test_columns_that_tell_the_same_need_no_question_and_others_are_asked_for_by_their_names(read):
    table = pd.DataFrame({"Serial number": "AB1", "Ppv(W)": EAST, "Pac(W)": 0.97 * EAST})
    assert read(table).notes == ("The readings are from Ppv(W) of AB1.",)
    with pytest.raises(WhichOne, match=r"'Ppv\(W\)', 'Pac\(W\)'"):
        read(table.assign(**{"Pac(W)": WEST}))


@pytest.mark.parametrize("names", [("INV-1", "INV-2"), (1, 2)])
def test_one_of_several_inverters_is_taken_or_their_sum(read, names):
    each = [
        pd.DataFrame({"ManageObject": name, "Power(W)": log})
        for name, log in zip(names, (EAST, WEST), strict=True)
    ]
    table, (first, second) = pd.concat(each).sort_index(kind="stable"), map(str, names)
    with pytest.raises(WhichOne) as question:
        read(table)
    assert list(question.value.choices) == [first, second, "sum"]
    assert read(table, entity=second).values.tolist() == WEST.tolist()
    for both in ("sum", f"{first}+{second}"):
        assert read(table, entity=both).values == pytest.approx((EAST + WEST).to_numpy())


def test_a_first_row_with_no_reading_is_no_heading(write):
    rows = [f"INV-{number},{time},{power}" for time, power in EAST.items() for number in (1, 2)]
    path = write("\n".join(["Object,Time,Power(W)", rows[0].rpartition(",")[0] + ",", *rows[1:]]), "log.csv")
    assert np.nansum(read_meter([path], {"entity": "sum"}).values) == pytest.approx(2 * EAST.sum())


def test_cells_in_watts_and_in_kilowatts_are_put_into_one_unit(read):
    cells = EAST.round().map(lambda power: f"{power / 1000:.3f} kW" if power >= 1000 else f"{power:.0f} W")
    assert read(cells.to_frame()).values == pytest.approx(EAST.round().to_numpy())


def test_a_gap_in_one_inverter_is_a_gap_in_the_sum(read):
    meter = read(pd.DataFrame({"East (W)": EAST, "West (W)": WEST.mask(WEST.index.day == 3)}), power="sum")
    assert np.array_equal(np.isnan(meter.values), WEST.index.day == 3)


@pytest.mark.parametrize(
    "form",
    [
        "%Y-%m-%d-%H:%M:%S",
        "%Y-%m-%d_%H-%M-%S",
        "%d.%m.%Y - %H:%M",
        "%d/%b/%Y:%H:%M:%S",
        "%Y%m%d_%H%M%S",
        "%d.%m.%Y %H:%M - %d.%m.%Y %H:59",
    ],
)
def test_a_date_and_a_time_may_be_joined_in_any_usual_way(read, form):
    plain = read(EAST.to_frame())
    assert np.array_equal(read(EAST.set_axis(EAST.index.strftime(form)).to_frame()).seconds, plain.seconds)


def test_a_zip_may_hold_a_file_for_each_day(read, tmp_path):
    with zipfile.ZipFile(tmp_path / "days.zip", "w") as archive:
        for day, log in EAST.groupby(EAST.index.date):
            archive.writestr(f"2023/{day}.csv", log.to_csv(index_label="Time"))
        archive.writestr("2023/2023-02-01.csv", "Time,power\n")
        archive.writestr("readme.txt", "One file a day.")
    meter = read_meter([tmp_path / "days.zip"], {})
    assert meter.values.tolist() == EAST.tolist() and meter.notes[0] == "Read 8 files from days.zip."


def test_a_meter_with_import_and_export_on_alternate_rows_gives_its_import(write):
    each = [
        pd.DataFrame({"Direction": way, "kWh": log}) for way, log in (("Import", 1 + EAST), ("Export", WEST))
    ]
    path = write(pd.concat(each).sort_index(kind="stable").to_csv(index_label="Time"), "meter.csv")
    assert read_use(path, {}).values == pytest.approx(1 + EAST.to_numpy())
