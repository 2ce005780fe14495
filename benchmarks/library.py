"""Time the library within one process: a change to a study, and long time series."""

import time
import tracemalloc
from dataclasses import replace
from pathlib import Path
from statistics import median

import pandas as pd
import pvlib

import sunpath_plot as sp

GARDEN = Path(__file__).parent.parent / "obstructions" / "garden.yaml"


def seconds(work, rounds=7):
    taken = []
    for number in range(rounds + 1):
        start = time.perf_counter()
        work(number)
        taken.append(time.perf_counter() - start)
    return median(taken[1:])


def megabytes(work):
    tracemalloc.start()
    work(0)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 2**20


def row(work, ours, beside, theirs):
    print(
        f"| {work} | {ours * 1000:,.0f} ms | {beside}, {theirs * 1000:,.0f} ms | {ours / theirs:.2f} |",
        flush=True,
    )


def main():
    site = sp.load_site(GARDEN)
    study = sp.Study(site)
    sp.assess(study)

    def trimmed(number):
        return replace(
            site, obstructions=(site.obstructions[0].lowered(0.01 + number / 99), *site.obstructions[1:])
        )

    print("| Work | Time | Beside | Ratio |\n|---|---|---|---|")
    change = seconds(lambda number: study.changed(trimmed(number)).year, 21)
    row(
        "A year's figures after one change",
        change,
        "a fresh `assess`",
        seconds(lambda n: sp.assess(trimmed(n)), 21),
    )
    year, decade = (pd.date_range("2025-01-01", periods=525_600 * n, freq="min", tz="UTC") for n in (1, 10))
    one, ten = (lambda _, times=times: sp.shade_series(site, times) for times in (year, decade))
    peer = seconds(lambda _: pvlib.solarposition.ephemeris(year, 40, -105))
    row("`shade_series`, a year of minutes", seconds(one), "pvlib's `ephemeris` alone", peer)
    row(
        f"Ten years ({megabytes(ten):.0f} MB)",
        seconds(ten, 3),
        f"one year ({megabytes(one):.0f} MB)",
        seconds(one),
    )


if __name__ == "__main__":
    main()
