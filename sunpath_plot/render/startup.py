"""Loading matplotlib for a command."""

import sys


def load_matplotlib_without_its_manual() -> None:
    """As it loads, matplotlib writes tables of keywords into its docstrings: a quarter of a chart's time.

    A command never reads them. A program that has already loaded matplotlib is left alone.
    """
    if "matplotlib" not in sys.modules:
        import matplotlib.artist

        matplotlib.artist.kwdoc = lambda artist: ""
        setattr(matplotlib.artist.Artist, "_update_set_signature_and_docstring", lambda: None)  # noqa: B010
