"""Looking up a site's time zone in a copy of this process, while this one loads matplotlib."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from ..render.startup import load_matplotlib_without_its_manual


@contextmanager
def loading_matplotlib() -> Iterator[None]:
    """Load a site within it. Afterwards matplotlib is loaded too."""
    from ..geometry.zones import lookup_runner

    token = lookup_runner.set(_beside_matplotlib)
    try:
        yield
    finally:
        lookup_runner.reset(token)
    load_matplotlib_without_its_manual()


def _beside_matplotlib(lookup: Callable[[], str]) -> str:
    from ..report.crew import Crew, spare_cores

    with Crew([lookup], 0 if "matplotlib" in sys.modules else spare_cores()) as crew:
        load_matplotlib_without_its_manual()
        return crew.results()[0]
