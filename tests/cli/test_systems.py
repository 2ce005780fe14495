"""Full disks, Ctrl-C, files held open, and pipes with old code pages."""

import errno
import os
import subprocess
import sys
import time
from pathlib import Path

import pytest

PROGRAM = [sys.executable, "-m", "sunpath_plot"]


@pytest.mark.parametrize("command", ["report", "sheet", "chart"])
def test_a_full_disk_is_one_line(run, monkeypatch, tmp_path, command):
    def full(path, data):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(Path, "write_bytes", full)
    ran = run(command, "--lat", "40")
    assert ran.status == 2 and "No space left" in ran.err.splitlines()[-1] and list(tmp_path.iterdir()) == []


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs a device that is always full")
def test_help_into_a_full_disk_is_one_line():
    with Path("/dev/full").open("w") as full:
        ended = subprocess.run([*PROGRAM, "--help"], stdout=full, stderr=subprocess.PIPE, text=True)
    assert (ended.returncode, ended.stderr) == (2, "Cannot go on: No space left on device.\n")


INTERRUPTED_IMPORT = """
import signal, sys

class Interrupter:
    def find_spec(self, name, path, target=None):
        if name == {module!r}:
            try:
                signal.raise_signal(signal.SIGINT)
            except KeyboardInterrupt:
                raise {error} from None

signal.signal(signal.SIGINT, signal.default_int_handler)
sys.meta_path.insert(0, Interrupter())
from sunpath_plot.cli import main
main()
"""


@pytest.mark.parametrize(
    ("module", "error"),
    [
        ("click", "KeyboardInterrupt"),
        ("sunpath_plot.base.errors", "KeyboardInterrupt"),
        ("numpy", "KeyboardInterrupt"),
        ("numpy", "ImportError"),
    ],
)
def test_ctrl_c_while_importing_is_one_line(module, error):
    script = INTERRUPTED_IMPORT.format(module=module, error=error)
    ended = subprocess.run(
        [sys.executable, "-c", script, "assess", "--lat", "40"], capture_output=True, text=True
    )
    assert (ended.returncode, ended.stderr) == (130, "Interrupted.\n")


@pytest.mark.parametrize(("held_s", "status"), [(0.5, 0), (60, 2)])
def test_a_file_held_open_is_tried_for_a_second(run, write, monkeypatch, tmp_path, held_s, status):
    old, waits_s, replace = write("old", "out.json"), [], Path.replace

    def held(partial, target):
        if sum(waits_s) < held_s:
            raise PermissionError(errno.EACCES, "Access is denied")
        return replace(partial, target)

    monkeypatch.setattr(Path, "replace", held)
    monkeypatch.setattr(time, "sleep", waits_s.append)
    ran = run("schema", "-o", old, "--force")
    assert ran.status == status and list(tmp_path.iterdir()) == [old]
    if status:
        assert "close it there" in ran.err and old.read_text() == "old" and sum(waits_s) == pytest.approx(1)


@pytest.mark.parametrize(
    ("flags", "settings"),
    [
        (["--csv"], {"PYTHONIOENCODING": "cp1252"}),
        ([], {"LC_ALL": "C", "PYTHONCOERCECLOCALE": "0", "PYTHONUTF8": "0"}),
    ],
)
def test_a_pipe_gets_utf8(write, flags, settings):
    usual = {name: value for name, value in os.environ.items() if name != "PYTHONIOENCODING"}
    site = write("name: Dąb\nlatitude: 52")
    ended = subprocess.run([*PROGRAM, "assess", site, *flags], env=usual | settings, capture_output=True)
    assert "Dąb" in ended.stdout.decode("utf-8")
