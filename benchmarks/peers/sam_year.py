"""The beam lost in NREL SAM's hourly PVWatts run: ``sam_year.py WEATHER_FILE``."""

import sys

import numpy as np
import scene
from PySAM import Pvwattsv8


def light_kwh_m2(weather_file: str, **shading: list[list[float]]) -> tuple[float, float]:
    """The year's beam, after any table of shade (``azal`` or ``mxh``), and all light."""
    model = Pvwattsv8.default("PVWattsNone")
    model.SolarResource.assign({"solar_resource_file": weather_file, "use_wf_albedo": 0, "albedo": [0.2]})
    # A roof mount has no rows to shade each other.
    model.SystemDesign.assign({"array_type": 1, "tilt": scene.TILT, "azimuth": scene.AZIMUTH})
    for name, table in shading.items():
        model.Shading.assign({f"shading_en_{name}": 1, f"shading_{name}": table})
    model.execute()
    outputs = model.Outputs
    beam = (
        np.array(outputs.dn) * np.maximum(np.cos(np.radians(outputs.aoi)), 0) * (np.array(outputs.sunup) > 0)
    )
    return float(beam @ outputs.shad_beam_factor) / 1000, sum(outputs.poa) / 1000


def scene_table() -> list[list[float]]:
    """SAM's azimuth-by-altitude table for the scene. It interpolates, so a node on an edge is half lost."""
    azimuth, altitude = np.meshgrid(np.arange(361.0), np.arange(91.0))
    lost = np.mean(
        [scene.is_shaded(azimuth + x, altitude + y) for x in (-0.25, 0.25) for y in (-0.25, 0.25)], axis=0
    )
    return np.block([[0, azimuth[0]], [altitude[:, :1], 100 * lost]]).tolist()


if __name__ == "__main__":
    print(100 * (1 - light_kwh_m2(sys.argv[1], azal=scene_table())[0] / light_kwh_m2(sys.argv[1])[0]))
