"""Time sunpath and its peers in alternation, as whole processes, and check that they agree.

Needs a Unix, for each process's peak memory. SAM's row needs the ``validation`` extra.
"""

import argparse
import json
import os
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from importlib.util import find_spec
from pathlib import Path
from statistics import median

HERE = Path(__file__).parent
SITE = HERE / "site.yaml"
LAWN = "areas: [{corners: [[-5, -5], [5, -5], [5, 5], [-5, 5]], spacing: 0.1, collector: {tilt: 30}}]\n"
SUNPATH = Path(sys.executable).with_name("sunpath")
Command = list[str | Path]


@dataclass(frozen=True)
class Run:
    seconds: float
    megabytes: float
    output: str


def run(*commands: Command) -> Run:
    """One after another, with their times summed and the largest peak of memory."""
    start, megabytes, output = time.perf_counter(), 0.0, ""
    for command in commands:
        with subprocess.Popen(
            command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True
        ) as process:
            output += process.stdout.read()
            _, status, usage = os.wait4(process.pid, 0)
            process.returncode = os.waitstatus_to_exitcode(status)
        if process.returncode:
            sys.exit(f"Failed: {' '.join(map(str, command))}")
        megabytes = max(megabytes, usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10))
    return Run(time.perf_counter() - start, megabytes, output)


def compare(work: str, ours: Command, peer: list[Command], rounds: int) -> tuple[str, str]:
    """Print a row, and give both sides' output."""
    run(ours)
    run(peer[0])
    us, them = zip(*((run(ours), run(*peer)) for _ in range(rounds)), strict=True)
    seconds, megabytes = (
        [median(getattr(one, key) for one in side) for side in (us, them)] for key in ("seconds", "megabytes")
    )
    cells = [f"{seconds[side]:.2f} s, {megabytes[side]:.0f} MB" for side in (0, 1)]
    ratios = f"{seconds[0] / seconds[1]:.2f} | {megabytes[0] / megabytes[1]:.2f}"
    print(f"| {work} | {cells[0]} | {cells[1]} | {ratios} |", flush=True)
    return us[0].output, them[0].output


def print_header() -> None:
    print("| Work | sunpath | Beside | Time ratio | Memory ratio |\n|---|---|---|---|---|")


def require_same(ours: float, peers: str, points: float = 0.05) -> None:
    if abs(ours - float(peers)) > points:
        sys.exit(f"The peer's loss, {float(peers):.2f} %, is not ours, {ours:.2f} %.")


def lost(assess_output: str) -> float:
    return json.loads(assess_output)["year"]["beam_lost_percent"]


def crowded_site(folder: Path) -> Path:
    things = [
        {
            "name": f"Thing {number}",
            "kind": ("tree", "building")[number % 2],
            "shape": "box",
            "azimuth": [60 + 2.3 * number, 68 + 2.3 * number],
            "altitude": 8 + 7 * number % 25,
            "distance": 12 + 3 * number % 20,
        }
        for number in range(100)
    ]
    points = [{"name": f"{x}, {y}", "position": [x, y, 0]} for x in (-2, 2) for y in (-2, 2)]
    path = folder / "crowded.yaml"
    path.write_text(json.dumps({"latitude": 36.1, "obstructions": things, "points": points}))
    return path


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rounds", type=int, default=21)
    rounds = parser.parse_args().rounds
    weather = Path(find_spec("pvlib").origin).parent / "data" / "723170TYA.CSV"
    assess: Command = [SUNPATH, "assess", SITE, "--json"]

    def peer(script: str, *arguments: str | Path) -> list[Command]:
        return [[sys.executable, HERE / "peers" / script, *arguments]]

    print_header()
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        ours, theirs = compare("`assess`, clear sky", assess, peer("pvlib_year.py", "ephemeris"), rounds)
        clear_sky = lost(ours)
        require_same(clear_sky, theirs)
        chart: Command = [SUNPATH, "chart", SITE, "-o", folder / "ours.png"]
        compare("`chart`", chart, peer("pvlib_chart.py", folder / "peer.png"), rounds)
        lawn = folder / "lawn.yaml"
        lawn.write_text(SITE.read_text() + LAWN)
        area: Command = [SUNPATH, "map", lawn, "--json"]
        require_same(
            clear_sky,
            compare("`map`, 10,000 cells", area, peer("pvlib_year.py", "nrel_numpy"), rounds)[1],
        )
        weathered = [*assess, "--weather", weather]
        ours, theirs = compare(
            "`assess`, weather", weathered, peer("pvlib_year.py", "ephemeris", weather), rounds
        )
        require_same(lost(ours), theirs)
        typical = [*assess, "--sky", "typical"]
        compare("`assess`, typical sky, beside the weather file", typical, [weathered], rounds)
        town: Command = [SUNPATH, "assess", "--place", "Naples, Florida", "--sky", "ashrae"]
        compare("`assess --place`, beside `--lat`", town, [[SUNPATH, "assess", "--lat", "26.14"]], rounds)
        if find_spec("PySAM"):
            theirs = compare(
                "The same, beside SAM by the hour", weathered, peer("sam_year.py", weather), rounds
            )[1]
            require_same(lost(ours), theirs, points=0.5)
        sites = [folder / f"site-{number}.yaml" for number in range(100)]
        for number, site in enumerate(sites):
            site.write_text(SITE.read_text().replace("latitude: 36.1", f"latitude: {25 + number / 4}"))
        separate = [[SUNPATH, "assess", site, "--json"] for site in sites]
        together, apart = compare(
            "100 sites", [SUNPATH, "assess", *sites, "--json"], separate, min(rounds, 3)
        )
        if together != apart:
            sys.exit("100 sites in one command differ from 100 separate runs.")
        compare("`--uncertainty`, beside none", [*assess, "--uncertainty"], [assess], rounds)
        crowded: Command = [SUNPATH, "assess", crowded_site(folder), "--json"]
        compare("The same, 100 obstructions and 4 points", [*crowded, "--uncertainty"], [crowded], rounds)
        for example in ("garden", "roof"):
            site = HERE.parent / "obstructions" / f"{example}.yaml"
            report: Command = [SUNPATH, "report", site, "--sky", "ashrae", "-o", folder / "report.pdf"]
            compare(f"`report`, {example}", report, peer("pvlib_chart.py", folder / "peer.png"), rounds)
        compare(
            "`--help`, beside a bare Python",
            [SUNPATH, "--help"],
            [[sys.executable, "-c", ""]],
            rounds,
        )


if __name__ == "__main__":
    main()
