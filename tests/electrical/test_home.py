import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import SHARED, needs_shared

from sunpath_plot.electrical.home import Battery, used_at_once_kw, usual_load_kw


def self_use_percent(power_kw, load_kw, battery_kwh, is_measured):
    power_kw, load_kw = power_kw.reshape(365, -1), load_kw.reshape(365, -1)
    hours = 24 / power_kw.shape[1]
    used = used_at_once_kw(power_kw, load_kw, is_measured).sum() * hours
    used += Battery(battery_kwh, is_measured).delivered_kwh(power_kw, load_kw, hours).sum()
    return 100 * used / (power_kw.sum() * hours)


def test_the_usual_load_is_that_of_the_worked_example():
    load_kw = usual_load_kw(3500, is_south=False)
    at_noon_in_june = load_kw[171 * 24 + 12]
    assert (load_kw.sum(), at_noon_in_june) == pytest.approx((3500, 0.3665), rel=2e-4)
    assert used_at_once_kw(0.6, at_noon_in_june, is_measured=False) == pytest.approx(0.2952, abs=1e-4)
    assert usual_load_kw(3500, is_south=True).argmax() // 24 == 196


@settings(max_examples=25)
@given(st.integers(0, 10**6), st.floats(0.1, 12), st.booleans())
def test_a_battery_gives_what_it_does_step_by_step(seed, usable_kwh, is_measured):
    random = np.random.default_rng(seed)
    power_kw = random.exponential(1, (6, 30)) * random.integers(0, 2, (6, 30))
    load_kw, hours = random.exponential(0.5, (6, 30)), random.uniform(0, 2, (6, 30))
    size, stored, delivered = usable_kwh * (1 if is_measured else 0.8), 0, np.zeros(6)
    for step in np.ndindex(6, 30):
        direct = used_at_once_kw(power_kw[step], load_kw[step], is_measured)
        stored += 0.95 * min(power_kw[step] - direct, size / 2) * hours[step]
        out = min(min(load_kw[step] - direct, size / 2) * hours[step], 0.95 * stored)
        stored, delivered[step[0]] = min(stored - out / 0.95, size), delivered[step[0]] + out
    assert Battery(usable_kwh, is_measured).delivered_kwh(power_kw, load_kw, hours) == pytest.approx(
        delivered
    )


@needs_shared
@pytest.mark.parametrize(
    ("panels", "kwp", "battery_kwh", "truth", "model"),
    [
        ("aachen_90", 0.8, 0, 78.6, 71.0),
        ("aachen_90", 0.8, 1, 96.1, 97.2),
        ("aachen_35", 2, 0, 43.2, 42.2),
        ("piedmont_35", 4, 5, 47.4, 44.4),
        ("phoenix_35", 2, 10, 83.2, 82.0),
    ],
)
def test_a_measured_home_and_the_usual_one_use_what_the_trial_found(panels, kwp, battery_kwh, truth, model):
    folder = SHARED / "electricity"
    power_kw = pd.read_csv(folder / "pv_w_per_kwp_10min.csv.gz")[panels].to_numpy() * kwp / 1000
    measured_kw = pd.read_csv(folder / "refit20_1min.csv.gz").load_w.to_numpy() / 1000
    usual_kw = usual_load_kw(measured_kw.sum() / 60, is_south=False)
    assert self_use_percent(np.repeat(power_kw, 10), measured_kw, battery_kwh, True) == pytest.approx(
        truth, abs=0.1
    )
    assert self_use_percent(power_kw, np.repeat(usual_kw, 6), battery_kwh, False) == pytest.approx(
        model, abs=0.1
    )
