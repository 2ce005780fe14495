import json
import os
from dataclasses import dataclass
from textwrap import dedent

import pytest
from hypothesis import HealthCheck, settings

import sunpath_plot
from sunpath_plot import cli

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


@pytest.fixture(scope="session", autouse=True)
def own_records(tmp_path_factory):
    """The commands keep checksums of what they write. The tests' stay out of the user's own folder."""
    with pytest.MonkeyPatch.context() as patch:
        folder = str(tmp_path_factory.mktemp("records"))
        patch.setattr("click.get_app_dir", lambda _: folder)
        yield


@pytest.fixture
def write(tmp_path):
    def write(content, name="site.yaml"):
        path = tmp_path / name
        path.write_bytes(content if isinstance(content, bytes) else dedent(content).lstrip("\n").encode())
        return path

    return write


@pytest.fixture
def load(write):
    return lambda text, **overrides: sunpath_plot.load_site(write(text), **overrides)


@dataclass
class Ran:
    status: int
    out: str
    err: str

    @property
    def json(self):
        assert self.status == 0, self.err
        return json.loads(self.out, parse_constant=pytest.fail)


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    """Runs the command in this process, in the test's own folder."""
    monkeypatch.chdir(tmp_path)

    def run(*arguments):
        capsys.readouterr()
        status = cli.run([str(argument) for argument in arguments])
        return Ran(status, *capsys.readouterr())

    return run
