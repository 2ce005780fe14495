"""``sunpath compare``."""

from pathlib import Path
from typing import Any

import click

from ..base.choices import PROJECTIONS
from ..base.errors import SunpathError
from . import options as shared
from . import output


@click.command(
    epilog=shared.example(
        "sunpath compare house.yaml inverter.csv -o log.png",
        'sunpath compare house.yaml 2024.xlsx 2025.xlsx --columns "time=Stamp,energy=Yield"',
    )
)
@shared.required_site
@click.argument("logs", metavar="LOG...", type=shared.PATH, nargs=-1, required=True)
@shared.output_file(
    "A .png, .pdf or .svg picture, or a .json file. By default, the site's name and -log.png."
)
@click.option("--json", "as_json", is_flag=True, help="Give JSON.")
@click.option(
    "--columns",
    type=shared.Typed("columns", "columns.typed_columns"),
    help="The log's columns, as time=Stamp,power=Watts. The other roles are date, energy, total, irradiance "
    "and entity. The name sum adds up several inverters.",
)
@click.option("--sheet", metavar="NAME", help="The sheet of a workbook.")
@shared.point
@click.option(
    "--projection", type=shared.one_of(PROJECTIONS), default="cartesian", help="All but the first are round."
)
@shared.picture
@shared.place
@shared.collector
def compare(site_file: Path, logs: tuple[Path, ...], out: Path | None, **options: Any) -> None:
    """Hold a site against an inverter's or a sensor's log."""
    from ..formats.logs.read_meter import matching_files
    from ..jobs import compare as job
    from ..results import log_text
    from ..results.records.any_result import to_json

    if isinstance(options["columns"], str):
        raise SunpathError('Give --columns as roles and names, such as "time=Stamp,power=Watts".')
    site, files = shared.load(site_file, options), matching_files(logs)
    inputs = (*site.files, *files)
    form = shared.data_format(options | {"as_csv": False}, out)
    picture = shared.picture_file(out, shared.named_after(site_file, "log.png"), inputs, form != "json")
    result = job.compare(site, files, **{key: options[key] for key in ("columns", "sheet", "point")})
    warnings = result.warnings
    if picture:
        from ..render.sunpath.measured import comparison_chart

        drawn = comparison_chart(result, projection=options["projection"], **shared.page(options))
        drawn.save(picture, dpi=options["dpi"])
        warnings = drawn.warnings
    output.tell(site.notes, warnings)
    if form == "json":
        output.emit(to_json(result) + "\n", None if picture else out, inputs, is_data=True)
    else:
        output.emit(f"{log_text.comparison_text(result)}\nWrote {picture}\n")
