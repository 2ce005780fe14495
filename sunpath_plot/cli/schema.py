"""``sunpath schema``."""

from pathlib import Path

import click

from . import options as shared
from . import output


@click.command(epilog=shared.example("sunpath schema -o site.schema.json"))
@shared.output_file()
def schema(out: Path | None) -> None:
    """Give the site file's JSON Schema, for editors."""
    from importlib.resources import files

    text = files("sunpath_plot").joinpath("site.schema.json").read_text(encoding="utf-8")
    output.emit(text, out, is_data=True)
