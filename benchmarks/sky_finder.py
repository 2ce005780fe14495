"""Score the sky finder on photos with masks: ``sky_finder.py FOLDER``, where FOLDER has a files.tsv.

The error is in the share of sky, in points: over the whole of a flat photo or a sphere's upper half, and over
a fisheye's circle as a 180° equidistant lens weighted for a level surface. Its thresholds were searched on
every other photo of each lens, and the rest are scored apart.
"""

import csv
import sys
from functools import partial
from pathlib import Path

import numpy as np

from sunpath_plot.formats.photo.picture import Picture
from sunpath_plot.photo.filters import resized
from sunpath_plot.photo.lenses import Fisheye, Flat, Sphere
from sunpath_plot.photo.outlook import WORKING_SIZE, view_through
from sunpath_plot.photo.sky import find_sky


def masked_photos(folder):
    with (folder / "files.tsv").open(encoding="utf-8") as file:
        return sorted(
            (row for row in csv.DictReader(file, delimiter="\t") if row["mask"]), key=lambda row: row["file"]
        )


def found_and_true(folder, row):
    """The photo, the sky that is found, the mask's sky, and each pixel's weight."""
    photo = Picture(folder / row["file"])
    size, rgba = (photo.width, photo.height), photo.rgba(WORKING_SIZE)
    weights = np.ones(rgba.shape[:2])
    if row["lens"] == "fisheye":
        lens = Fisheye(*size, "fisheye", tuple(map(float, row["circle"].split(","))))
        y, x = (np.indices(weights.shape) + 0.5) * photo.width / rgba.shape[1]
        zenith = np.hypot(x - lens.circle[0], y - lens.circle[1]) / lens.circle[2] * np.pi / 2
        weights = np.cos(zenith) * np.sinc(zenith / np.pi) * (zenith < np.pi / 2)
    elif row["lens"] == "sphere":
        lens = Sphere(*size, photo.width)
        weights[len(weights) // 2 :] = 0
    else:
        lens = Flat(*size, 60)
    mask = Picture(folder / row["mask"]).grey(10_000) > (200 if row["lens"] == "fisheye" else 127)
    return (
        rgba,
        find_sky(rgba, partial(view_through, lens)),
        resized(mask, weights.shape),
        weights / weights.sum(),
    )


def main(folder):
    print("| Photos | Count | Median error | Nine in ten within | Within 2 points |\n|---|---|---|---|---|")
    for lens in ("fisheye", "flat", "sphere"):
        results = (found_and_true(folder, row) for row in masked_photos(folder) if row["lens"] == lens)
        errors = np.array(
            [100 * abs(((found - true) * weights).sum()) for _, found, true, weights in results]
        )
        for name, some in ((lens, errors), (f"{lens}, not searched on", errors[1::2])):
            figures = (
                f"{np.median(some):.1f} | {np.percentile(some, 90):.1f} | {100 * (some <= 2).mean():.0f} %"
            )
            print(f"| {name.capitalize()} | {some.size} | {figures} |", flush=True)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
