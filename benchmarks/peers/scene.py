"""The benchmark's site, as a pvlib user would write it."""

import numpy as np

LATITUDE, LONGITUDE, ELEVATION, ZONE = 36.1, -79.95, 273, "Etc/GMT+5"
TILT, AZIMUTH = 30, 180
BOXES = {"Tree": (120, 145, 35), "Building": (205, 250, 20)}


def is_shaded(azimuth: np.ndarray, altitude: np.ndarray) -> np.ndarray:
    hidden = [
        (azimuth >= left) & (azimuth <= right) & (altitude <= top) for left, right, top in BOXES.values()
    ]
    return np.any(hidden, axis=0)
