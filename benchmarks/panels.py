"""Time a year of panels beside the same site without them, and the circuit beside PVMismatch.

PVMismatch's row needs the ``validation`` extra.
"""

import argparse
import json
import sys
import tempfile
import time
from importlib.util import find_spec
from pathlib import Path

import numpy as np
from speed import HERE, SUNPATH, Command, compare, print_header

import sunpath_plot

WEATHER = Path(find_spec("pvlib").origin).parent / "data" / "723170TYA.CSV"


def roof_among_ten(folder: Path, length_m: float, panels: int) -> Command:
    """A gabled building with two chimneys, five trees and two neighbours."""
    half = length_m / 2

    def box(x: float, y: float, east: float, north: float) -> list[list[float]]:
        return [[x - east, y - north], [x + east, y - north], [x + east, y + north], [x - east, y + north]]

    things = [
        {"name": "House", "footprint": box(0, 0, half, 5.6), "roof": "gable", "eaves": 5, "height": 8.5}
    ]
    things += [{"footprint": box(x * half, -0.9, 0.3, 0.3), "height": 9.4} for x in (-0.5, 0.6)]
    things += [
        {
            "kind": kind,
            "position": [x * half, y],
            "radius": 3.5,
            "base_height": 2,
            "height": height,
            "shape": shape,
        }
        for kind, x, y, height, shape in (
            ("deciduous", -1.4, -12, 14, "round"),
            ("deciduous", 0.3, -17, 13, "round"),
            ("deciduous", 1.7, -9, 12, "round"),
            ("evergreen", -0.6, -20, 18, "cone"),
            ("evergreen", 1.1, -16, 15, "cone"),
        )
    ]
    things += [
        {"footprint": box(side * (half + 9), -3, 5, 4), "roof": "hip", "eaves": 7, "height": 10}
        for side in (-1, 1)
    ]
    site = {
        "weather": str(WEATHER),
        "obstructions": things,
        "areas": [{"name": "Roof", "roof": "House", "side": "S"}],
    }
    path = folder / f"{length_m}-{panels}.yaml"
    path.write_text(json.dumps(site | ({"panels": [{"count": panels}]} if panels else {})))
    return [SUNPATH, "assess", path, "--json"]


def among_far_things(folder: Path, name: str, **keys: object) -> Command:
    """Twenty trees and buildings that were read as angles, under the typical sky."""
    things = [
        {"kind": ("deciduous", "evergreen", "building")[number % 3], "altitude": 14 + number * 7 % 26}
        | {"azimuth": [85 + 9.5 * number, 99 + 9.5 * number]}
        for number in range(20)
    ]
    path = folder / f"{name}.yaml"
    path.write_text(json.dumps({"latitude": 52.5, "longitude": 13.4, "obstructions": things} | keys))
    return [SUNPATH, "assess", path, "--json"]


def moving_shadow(moments: int) -> np.ndarray:
    """A chimney's slanting shadow as it crosses ten panels of full cells, under a changing sky."""
    rng = np.random.default_rng(1)
    x, y = np.meshgrid((np.arange(120) + 0.5) / 2, (np.arange(20) + 0.5) / 2, indexing="ij")
    foot, slant, diffuse = rng.uniform([0, -1, 0.1], [60, 1, 0.7], (moments, 3)).T[..., None, None]
    sun = (np.abs(x - foot - slant * y) > 2).reshape(moments, 10, 6, 2, 10, 2).mean(axis=(3, 5))
    return diffuse[..., None] + (1 - diffuse[..., None]) * sun


def beside_pvmismatch() -> None:
    """A year has about 4,400 hours of sun. PVMismatch solves a sample of them, and its time is scaled up."""
    sys.path.insert(0, str(HERE / "peers"))
    from pvmismatch_string import Solver

    light, sampled = moving_shadow(4400), 100
    start = time.process_time()
    ours = [sunpath_plot.array_power(light, "full", wiring) for wiring in ("string", "per-panel")]
    our_seconds, solver, start = time.process_time() - start, Solver(), time.process_time()
    theirs = [solver.powers(one) for one in light[:sampled]]
    their_seconds = (time.process_time() - start) * len(light) / sampled
    errors = 100 * np.abs(np.transpose(ours)[:sampled] - theirs)
    print(
        f"\nTen panels for 4,400 hours, both wirings: {our_seconds:.2f} s, and PVMismatch "
        f"{their_seconds:.0f} s, which is {their_seconds / our_seconds:.0f} times as long. They differ by "
        f"{errors.mean():.2f} points on average, and {errors.max():.2f} at most."
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rounds", type=int, default=5)
    rounds = parser.parse_args().rounds
    print_header()
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        house = roof_among_ten(folder, 13, 24)
        compare("24 panels among ten things, beside none", house, [roof_among_ten(folder, 13, 0)], rounds)
        compare("240 panels, beside 24", roof_among_ten(folder, 110, 240), [house], rounds)
        light, priced = [among_far_things(folder, "light")], {"collector": {"kwp": 4.3}, "tariff": 0.3}
        compare("A kwp and a tariff, beside none", among_far_things(folder, "kwp", **priced), light, rounds)
        compare("With a battery too", among_far_things(folder, "battery", battery=5, **priced), light, rounds)
    if find_spec("pvmismatch"):
        beside_pvmismatch()


if __name__ == "__main__":
    main()
