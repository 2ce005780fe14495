"""A year's kWh beside real plants' meters, and a typical sky's clipping and self-use beside weather files'.

The first argument is a table of plants, and any others are weather files.
"""

import sys
from dataclasses import replace
from importlib.util import find_spec
from pathlib import Path

import pandas as pd

import sunpath_plot as sp

DATA = Path(find_spec("pvlib").origin).parent / "data"
# A state needs this many plants for its median to mean much.
FEWEST_PLANTS = 3
# Each is a size in kWp, an inverter's limit in kW and a battery's kWh.
SYSTEMS = ((0.8, None, 0), (4, None, 0), (2, 0.8, 0), (4, 3, 0), (2, None, 5), (4, None, 5), (4, None, 10))


def errors_percent(plants: pd.DataFrame) -> pd.Series:
    """How far our year is over each plant's measured one."""
    sites = (
        sp.Site(one.latitude, one.longitude, collector=sp.Collector(one.tilt, one.azimuth, kwp=1))
        for one in plants.itertuples()
    )
    return 100 * ([sp.Study(site).year.yield_kwh for site in sites] / plants.measured_kwh_per_kwp - 1)


def state_errors(plants: pd.DataFrame, errors: pd.Series) -> pd.Series:
    by_state = errors.groupby(plants.name.str[-2:])
    return by_state.median()[by_state.size() >= FEWEST_PLANTS].abs()


def typical_less_real(weather: Path) -> pd.DataFrame:
    """For each system, the typical sky's shares less the weather file's, in points."""
    real, rows = sp.load_site(weather=weather), []
    for kwp, inverter_kw, battery_kwh in SYSTEMS:
        site = replace(
            real, collector=sp.Collector(35, kwp=kwp), inverter_kw=inverter_kw, battery_kwh=battery_kwh
        )
        years = [sp.Study(replace(site, sky=sky)).year for sky in (sp.TypicalSky(), real.sky)]
        clipped = [100 * one.clipped_kwh / (one.clipped_kwh + one.yield_kwh) for one in years]
        used = years[0].self_use_percent - years[1].self_use_percent
        rows.append(
            {"clipping": clipped[0] - clipped[1], "with a battery" if battery_kwh else "self-use": used}
        )
    return pd.DataFrame(rows)


if __name__ == "__main__":
    table = pd.read_csv(sys.argv[1], sep="\t")
    found, is_us = errors_percent(table), table.region.str.startswith("US")
    print("| Meters | Rows | Bias | Mean error | Within 10 % |\n|---|---|---|---|---|")
    for title, errors in (("US plants", found[is_us]), ("Europe", found[~is_us])):
        sizes = errors.abs()
        shares = f"{errors.mean():+.1f} % | {sizes.mean():.1f} % | {100 * (sizes <= 10).mean():.0f} %"
        print(f"| {title} | {errors.size} | {shares} |")
    states = state_errors(table[is_us], found[is_us])
    print(f"\n{states.size} states' medians: mean {states.mean():.1f} %, worst {states.max():.1f} %.\n")
    print("| Weather | Clipping | Self-use | With a battery |\n|---|---|---|---|")
    for path in [DATA / "723170TYA.CSV", DATA / "703165TY.csv", DATA / "12839.tm2", *map(Path, sys.argv[2:])]:
        worst = typical_less_real(path).apply(lambda column: column[column.abs().idxmax()])
        print(f"| {path.name} | " + " | ".join(f"{points:+.1f}" for points in worst) + " |")
