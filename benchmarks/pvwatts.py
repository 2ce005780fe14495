"""Unshaded panels' yield beside SAM's PVWatts 8, under pvlib's two weather files and any that are named."""

import math
import sys
from importlib.util import find_spec
from pathlib import Path

from PySAM import Pvwattsv8

import sunpath_plot

DATA = Path(find_spec("pvlib").origin).parent / "data"


def ours(weather: Path, tilt: float, azimuth: float) -> float:
    rise = 4 * math.tan(math.radians(tilt))
    roof = {"corners": [[0, 0, 3], [8, 0, 3], [8, 4, 3 + rise], [0, 4, 3 + rise]]}
    site = {
        "weather": weather,
        "snow": False,
        "plan_heading": (azimuth - 180) % 360,
        "areas": [roof],
        "panels": [{"count": 4}],
    }
    string = sunpath_plot.assess(sunpath_plot.load_site(site)).panels[0]
    return string.yield_kwh / string.kwp


def theirs(weather: Path, tilt: float, azimuth: float) -> float:
    """Roof-mounted premium panels, with the default losses less those for shade."""
    model = Pvwattsv8.default("PVWattsNone")
    model.SolarResource.assign({"solar_resource_file": str(weather), "use_wf_albedo": 0, "albedo": [0.2]})
    design = {"array_type": 1, "module_type": 1, "losses": 11.42, "dc_ac_ratio": 1.15, "inv_eff": 96}
    model.SystemDesign.assign(design | {"system_capacity": 1, "tilt": tilt, "azimuth": azimuth})
    model.execute()
    return model.Outputs.ac_annual


if __name__ == "__main__":
    print("| Weather | Tilt, azimuth | Ours, kWh/kWp | PVWatts | Difference |\n|---|---|---|---|---|")
    for path in [DATA / "723170TYA.CSV", DATA / "703165TY.csv", *map(Path, sys.argv[1:])]:
        for angles in ((30, 180), (35, 90)):
            mine, other = ours(path, *angles), theirs(path, *angles)
            print(
                f"| {path.name} | {angles[0]}°, {angles[1]}° | {mine:,.0f} | {other:,.0f} | "
                f"{100 * (mine / other - 1):+.1f} % |"
            )
