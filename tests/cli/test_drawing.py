import subprocess
import sys

from sunpath_plot import Site, SunPathChart


def test_a_command_in_its_own_process_draws_what_the_library_does(tmp_path):
    command = [sys.executable, "-m", "sunpath_plot", "chart", "--dpi", "40", "-o", "chart.png"]
    command += ["--lat", "40", "--lon", "-105", "--time", "clock"]
    subprocess.run(command, cwd=tmp_path, check=True, capture_output=True)
    assert (tmp_path / "chart.png").read_bytes() == SunPathChart(Site(40, -105), time="clock").to_bytes(
        dpi=40
    )
