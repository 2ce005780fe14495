"""The library takes numpy's and pandas's values, and refuses wrong types in its own words."""

import json
from concurrent.futures import ThreadPoolExecutor
from datetime import date, datetime

import matplotlib
import numpy as np
import pandas as pd
import pytest

import sunpath_plot as sp

SITE = sp.Site(40, -105)


def test_numpy_and_pandas_values():
    site = sp.Site(
        np.int64(40), np.int32(-105), collector=sp.Collector(np.int64(30)), albedo=np.full(12, 0.2)
    )
    assert json.loads(sp.to_json(sp.assess(site, years=np.int64(1))))["site"]["longitude_deg"] == -105
    assert sp.sun_at(site, np.datetime64("2026-06-21T15:00")) == sp.sun_at(site, datetime(2026, 6, 21, 15))
    days = sp.sun_days(site, pd.date_range("2026-06-21", periods=2))
    assert days == sp.sun_days(site, [date(2026, 6, 21), date(2026, 6, 22)])


@pytest.mark.parametrize(
    "call",
    [
        lambda: sp.Site(latitude_deg="40"),
        lambda: sp.Site(None),
        lambda: sp.Site(40, collector=30),
        lambda: sp.Site(40, obstructions=[{"azimuth": [1, 2]}]),
        lambda: sp.Collector("30"),
        lambda: sp.assess("garden.yaml"),
        lambda: sp.assess(SITE, dates="2026-06-21"),
        lambda: sp.assess(SITE, years="ten"),
        lambda: sp.load_site(40),
        lambda: sp.load_site(latitude_deg="40"),
        lambda: sp.sun_at(SITE, "noon"),
        lambda: sp.sun_at(SITE, pd.NaT),
        lambda: sp.sun_days(SITE, date(2026, 1, 1)),
        lambda: sp.to_json(SITE),
        lambda: sp.map_chart(SITE),
        lambda: sp.SunPathChart(SITE, size=5),
        lambda: sp.months_chart(SITE, point=1),
        lambda: sp.write_report(SITE, None),
    ],
)
def test_a_wrong_type_is_our_own_error(call):
    with pytest.raises(sp.SunpathError):
        call()


def test_svg_from_several_threads_at_once():
    def svg(latitude):
        return sp.SunPathChart(sp.Site(latitude), size=(5, 4)).to_bytes("svg")

    alone, settings = [svg(latitude) for latitude in (10, 50)], dict(matplotlib.rcParams)
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(svg, (10, 50) * 2)) == alone * 2
    assert dict(matplotlib.rcParams) == settings
