"""What release 0.1 did, frozen. Edit this folder only to correct a wrong result.

Keys and columns may be added, and sentences reworded. Nothing may go, and no figure may move.
"""

import csv
import io
import json
import runpy
import shlex
import shutil
from pathlib import Path

import pytest

from sunpath_plot import cli

HERE = Path(__file__).parent
FROZEN = json.loads((HERE / "release_0_1.json").read_text(encoding="utf-8"))
PROSE = ("notes", "warnings")


def assert_holds(now, then, where="result"):
    if isinstance(then, dict):
        assert set(then) <= set(now), where
        for key in set(then) - set(PROSE):
            assert_holds(now[key], then[key], f"{where}.{key}")
    elif isinstance(then, list):
        assert len(now) == len(then), where
        for index, pair in enumerate(zip(now, then, strict=True)):
            assert_holds(*pair, f"{where}[{index}]")
    elif isinstance(then, float):
        assert now == pytest.approx(then, rel=1e-3, abs=0.06), where
    else:
        assert now == then, where


def parsed(command, out):
    if "--json" in command:
        return [json.loads(line) for line in out.splitlines()]

    def value(cell):
        try:
            return float(cell)
        except ValueError:
            return cell

    return [dict(enumerate(map(value, row))) for row in csv.reader(io.StringIO(out))][:14]


@pytest.mark.parametrize("command", FROZEN["commands"])
def test_command(run, tmp_path, command):
    shutil.copytree(HERE / "sites", tmp_path, dirs_exist_ok=True)
    ran = run(*shlex.split(command))
    assert ran.status == 0, ran.err
    assert_holds(json.loads(json.dumps(parsed(command, ran.out))), FROZEN["commands"][command])


@pytest.mark.parametrize("command", FROZEN["options"])
def test_options(command):
    now = {name for one in cli.sunpath.commands[command].params for name in (*one.opts, *one.secondary_opts)}
    assert set(FROZEN["options"][command]) <= now


def test_library(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    found = runpy.run_path(str(HERE / "programs" / "library.py"))["found"]
    assert_holds(json.loads(json.dumps(found)), FROZEN["library"])
