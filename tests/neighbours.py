"""A garden before and after a planned house, whose results are known from separate ray casting."""


def _house(name, corners, height, eaves, roof):
    return {
        "name": name,
        "kind": "building",
        "footprint": corners,
        "height": height,
        "eaves": eaves,
        "roof": roof,
    }


BEFORE = {
    "latitude": 51.5,
    "longitude": -0.1,
    "timezone": "Europe/London",
    "collector": {"tilt": 90, "azimuth": 180},
    "obstructions": [
        _house("Terrace", [[-14, -21], [12, -21], [12, -13], [-14, -13]], 9, 6, "gable"),
        _house("Garage", [[9, -4], [9, 3], [5, 3], [5, -4]], 3.6, 2.4, "shed"),
    ],
    "points": [{"name": "Window", "position": [0, 5, 1.6]}],
    "area": {"corners": [[-4, -5, 0], [4, -5, 0], [4, 5, 0], [-4, 5, 0]], "spacing": 0.25},
}
PLANNED = _house("Planned", [[-11, -12], [3, -12], [3, -5.5], [-11, -5.5]], 8.5, 5.5, "hip")
AFTER = BEFORE | {"obstructions": [*BEFORE["obstructions"], PLANNED]}
MIXED = [
    {"footprint": [[6, -3], [9, -3], [9, 4], [8, 4], [8, -2], [6, -2]], "height": 5},
    {"footprint": [[-2, 6], [2, 6], [2, 8], [-2, 8]], "height": 4, "base_height": 3},
    _house("Hip", [[-12, -4], [-7, -5], [-6, 0], [-11, 1]], 7, 4, "hip"),
    {"kind": "deciduous", "position": [2, -7], "radius": 2, "base_height": 2, "height": 8, "shape": "round"},
    {"kind": "evergreen", "position": [-4, 8], "radius": 1.5, "height": 9, "shape": "cone"},
    {"kind": "tree", "azimuth": [200, 225], "altitude": 40, "base": 12, "distance": 9, "shape": "round"},
    {"kind": "tree", "azimuth": [30, 50], "altitude": 40, "distance": 9, "shape": "cone"},
    {"corners": [[120, 22], [150, 30]], "distance": [11, 8]},
    {"outline": [[290, 20], [310, 35], [325, 25]], "distance": 8},
    {"name": "Hill", "kind": "terrain", "azimuth": [230, 300], "altitude": 12},
]
