"""What a log shows, on made-up roofs whose shade, clock and weather are known."""

import numpy as np
import pandas as pd
import pytest
from made_up_logs import THINGS, site_data, watts
from support import SHARED, needs_shared

from sunpath_plot import SunpathError, compare, load_site
from sunpath_plot.results import log_text

HEMISPHERES = ["north", "south"]


def compared(log, place="north", holds=None, **site):
    return compare(load_site(site_data(place, **site)), log, holds=holds)


def by_the_clock(log):
    return log.tz_localize(None)


@pytest.mark.parametrize("place", [*HEMISPHERES, "tropics", "arctic"])
@pytest.mark.parametrize("scatter", [False, True], ids=["spells", "scattered cloud"])
def test_a_true_site_agrees_with_its_log(place, scatter):
    found = compared(watts(place, scatter=scatter), place)
    assert found.agreement_percent > 95 > found.always_sun_percent
    assert abs(found.shift_minutes) < 4 and abs(found.best_turn_deg) <= 1.5
    assert found.warnings == found.shade_only_in_log == found.shade_only_in_site == ()


@pytest.mark.parametrize("place", HEMISPHERES)
@pytest.mark.parametrize("late_min", [20, -20])
def test_a_wrong_clock_is_found(place, late_min):
    log = by_the_clock(watts(place, seed=2))
    found = compared(log.set_axis(log.index + pd.Timedelta(minutes=late_min)), place)
    assert found.shift_minutes == pytest.approx(-late_min, abs=4) and found.agreement_percent > 95
    assert f"{'earlier' if late_min > 0 else 'later'} to fit the sun" in log_text.how_it_was_read(found)[1]


@pytest.mark.parametrize("place", HEMISPHERES)
@pytest.mark.parametrize("turn", [13, -13])
def test_a_turned_skyline_is_turned_back(place, turn):
    found = compared(watts(place), place, turn=turn)
    assert found.best_turn_deg == pytest.approx(-turn, abs=2) and found.agreement_percent < 92
    assert ("anticlockwise" in log_text.turn(found)) == (turn > 0)


def test_shade_that_one_of_them_lacks_is_placed():
    things = {"Barn": THINGS["Barn"], "Fir": THINGS["Fir"], "Felled ash": (-20, 0, 40)}
    found = compared(watts(), things=things)
    [oak], [ash] = found.shade_only_in_log, found.shade_only_in_site
    assert oak.azimuths_deg == pytest.approx((118, 145), abs=2.5)
    assert oak.altitudes_deg[1] == pytest.approx(38, abs=2)
    assert 12 in oak.months and 6 not in oak.months
    assert ash.behind == "Felled ash" and ash.azimuths_deg == pytest.approx((160, 180), abs=2.5)
    assert "in September to March." in log_text.patch(ash)


def test_a_site_with_no_obstructions_gets_no_agreement():
    found = compared(watts(), things={})
    assert found.agreement_percent is None and found.best_turn_deg is None
    assert found.always_sun_percent == compared(watts()).always_sun_percent


def test_positions_that_the_log_does_not_cover_are_blank_and_not_counted():
    summer, year = compared(watts()["2023-05-01":"2023-07-31"]), compared(watts())
    assert summer.positions < 0.4 * year.positions and summer.agreement_percent > 95
    june_noon, december_noon = summer.shares_at(np.array([180.0, 180]), np.array([65.0, 20]))
    assert june_noon > 0.8 and np.isnan(december_noon)


def with_gaps(log):
    is_kept = (log > 0) & (np.random.default_rng(1).random(log.size) > 0.1) & (log.index.month != 8)
    return by_the_clock(log[is_kept]).sample(frac=1, random_state=1)


def sleeping_in(log):
    """An inverter that needs 80 W to start, and then runs until dark."""
    return log.where((log > 80).groupby(log.index.date).cummax(), 0)


def as_a_total(log):
    return (log.rolling(2).mean() / 6000).cumsum()


HABITS = {
    "no nights, gaps and no order": with_gaps,
    "no daylight saving": lambda log: by_the_clock(log.tz_convert("Etc/GMT-1")),
    "clipped": lambda log: log.clip(upper=2600),
    "a late start": sleeping_in,
    "a running total": as_a_total,
    "a total that is reset each night": lambda log: (
        (log.rolling(2).mean() / 6).groupby(log.index.date).cumsum()
    ),
    "a total that was reset once": lambda log: as_a_total(log) % 3000,
    "negative": lambda log: -log,
    "codes for no reading": lambda log: log.mask(np.arange(log.size) % 97 == 0, 65535),
    "hourly means": lambda log: log.resample("h", offset="-5min").mean().shift(freq="30min"),
}


@pytest.mark.parametrize("habit", HABITS)
def test_a_meters_habits_change_nothing(habit):
    found = compared(HABITS[habit](watts()))
    assert found.agreement_percent > 93 and abs(found.shift_minutes) < 8 and abs(found.best_turn_deg) <= 3
    assert found.warnings == ()


def test_energy_is_for_the_step_after_its_time():
    found = compared(watts(minutes=5).resample("30min").sum() / 12, holds="energy")
    assert found.agreement_percent > 94 and abs(found.shift_minutes) < 6


def test_a_dull_fortnight_is_not_shade():
    found = compared(watts("south", sunny=0.25, seed=2), "south")
    assert found.agreement_percent > 94


def test_snow_is_not_shade():
    log = watts().copy()
    log["2023-01-10":"2023-02-05"] *= 0.005
    found = compared(log)
    assert found.agreement_percent > 95 and found.shade_only_in_log == ()
    assert "next to nothing from 10 Jan to 5 February 2023" in " ".join(log_text.how_it_was_read(found))


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda log: log["2023-06-01":"2023-06-05"], "too short"),
        (lambda log: log[:2], "too short"),
        (lambda log: log.resample("D").sum(), "too coarse"),
        (lambda log: watts(sunny=0), "all cloud"),
        (lambda log: log * 0, "every reading in it is 0"),
        (lambda log: 300 + 0.02 * log, "do not follow the sun"),
        (lambda log: pd.concat([log, 2 * log]), "several meters"),
        (lambda log: log.reset_index(drop=True), "times as its index"),
        (lambda log: 5, "a file's name"),
    ],
)
def test_a_log_that_cannot_show_shade_says_why(spoil, message):
    with pytest.raises(SunpathError, match=message):
        compared(spoil(watts()))


@pytest.mark.parametrize(
    ("make", "warning"),
    [
        (lambda: by_the_clock(watts().tz_convert("UTC")), "1.0 hours behind"),
        (lambda: watts(turn=75), "toward 255°"),
        (lambda: watts(sunny=0.15, seed=2), "few clear spells"),
        (lambda: watts(sunny=1) * np.random.default_rng(1).uniform(0.05, 0.3, 52560), "few clear spells"),
    ],
)
def test_a_doubtful_log_draws_a_warning(make, warning):
    assert warning in " ".join(compared(make()).warnings)


def test_a_site_needs_a_longitude():
    with pytest.raises(SunpathError, match="longitude"):
        compare(load_site({"latitude": 47}), watts())


@needs_shared
def test_antwerp_agrees_best_as_its_photo_is_aimed():
    found = compare(load_site(SHARED / "logs/antwerp.yaml"), SHARED / "logs/antwerp_power.csv")
    assert found.agreement_percent >= 80 and found.warnings == () and abs(found.shift_minutes) < 15
    assert max(found.agreement_if_turned(20), found.agreement_if_turned(-20)) < found.agreement_percent - 4


def behind_a_battery(log, kwh, load):
    """A system that may not export makes all that it can until its battery is full, and then the load."""
    made, stored = log.to_numpy().copy(), 0
    for row, (could, used) in enumerate(zip(made, load, strict=True)):
        made[row] = min(could, used + 6 * (1000 * kwh - stored))
        stored = max(stored + (made[row] - used) / 6, 0)
    return log * 0 + made


@pytest.mark.parametrize(
    ("held", "words"),
    [
        (lambda log, load: behind_a_battery(log, 8, load), "battery"),
        (lambda log, load: behind_a_battery(log, 5, 0 * load + 400), "battery"),
        (lambda log, load: np.minimum(log, load + 1000), "limit on exports"),
        (lambda log, load: np.minimum(log, load), "limit on exports"),
        (
            lambda log, load: np.minimum(log, load + 600 + 900 * log.index.hour.isin([11, 12])),
            "limit on exports",
        ),
        (lambda log, load: np.minimum(log, 1100 + 900 * log.index.hour.isin([10, 11])), "limit on exports"),
    ],
)
def test_output_that_is_held_down_is_told_so_and_is_not_shade(held, words):
    log = watts(things={}, days=180)
    found = compared(held(log, 250 + np.random.default_rng(0).exponential(250, log.size)), things={})
    assert found.always_sun_percent > 98 and len(found.warnings) == 1
    assert "held down" in found.warnings[0] and words in found.warnings[0]


@pytest.mark.parametrize("wall", [(5, 170, 75), (-170, 5, 70), (-50, 50, 80)])
def test_a_wall_that_takes_half_of_the_day_is_neither_a_battery_nor_a_turned_roof(wall):
    found = compared(watts(things={"Wall": wall}, days=180, scatter=True), things={"Wall": wall})
    assert found.agreement_percent > 97 and found.log_warnings == []
