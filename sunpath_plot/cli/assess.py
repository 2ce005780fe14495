"""``sunpath assess``."""

import gc
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from ..base.errors import SunpathError
from . import options as shared
from . import output
from .options import Options

if TYPE_CHECKING:
    from ..assessment.results import Assessment


@click.command(
    epilog=shared.example("sunpath assess garden.yaml --uncertainty", "sunpath assess sites/*.yaml --csv")
)
@click.argument("site_files", metavar="SITE...", type=shared.PATH, nargs=-1)
@shared.data_formats
@shared.output_file()
@click.option(
    "--uncertainty", is_flag=True, help="Give the range of the loss that the survey's accuracy allows."
)
@shared.purpose
@shared.assessment
def assess(site_files: tuple[Path, ...], out: Path | None, **options: Any) -> int:
    """Find the hours of shade and the energy lost.

    With several sites, a bad one is reported and the rest go on.
    """
    form = shared.data_format(options, out)
    several = len(site_files) > 1
    inputs = [*site_files, *filter(None, [options["against"], options["weather"]])]
    failures = 0
    pieces: list[str] = []
    with output.progress(f"Assessing {len(site_files)} sites", after_s=0) as advance:
        for done, site_file in enumerate(site_files or [None], 1):
            try:
                result = _assessed(site_file, options)
            except SunpathError as error:
                if not several:
                    raise
                output.say(str(error) if error.file == str(site_file) else f"{site_file}: {error}")
                failures += 1
                continue
            inputs += [*result.site.files, *(result.against.site.files if result.against else ())]
            _tell(result, form, f"{site_file}: " if several else "")
            pieces.append(_formatted(result, form, options["uncertainty"], is_first=not pieces))
            if out is None:
                output.emit(pieces[-1], is_data=form != "text")
            if several:
                advance(done / len(site_files))
                # A site's photos are large, but too few objects to wake the collector.
                gc.collect(0)
    if out is not None and pieces:
        output.emit("".join(pieces), out, inputs)
    if several:
        output.say(f"Assessed {len(pieces)} of {len(site_files)} sites.")
    return 2 if failures else 0


def _assessed(site_file: Path | None, options: Options) -> "Assessment":
    from ..assessment.assess import assess
    from ..assessment.whatif import at_point

    site, other = shared.load_pair(site_file, options)
    if name := options["point"]:
        site, other = at_point(site, other, name)
    keys = ("time", "dates", "uncertainty", "years", "rules", "purpose")
    return assess(site, against=other, months=options["months"] or (), **{key: options[key] for key in keys})


def _tell(result: "Assessment", form: str, prefix: str) -> None:
    """Say the warnings, and the notes that this form of output has no place for."""
    from ..results import phrases
    from ..results.purposes import answer_of

    notes = [] if form == "text" else [*result.site.notes, phrases.correction(result.site)]
    if form == "csv":
        answer = answer_of(result)
        notes += [*(verdict.sentence for verdict in answer.verdicts), *answer.caveats]
    # In text, the reason why there is no figure is the whole result.
    warnings = [text for text in result.warnings if form != "text" or text != result.why_no_figure]
    output.tell(
        [prefix + note for note in notes if note],
        [text if text.startswith(prefix.rstrip()) else prefix + text for text in warnings],
    )


def _formatted(result: "Assessment", form: str, with_range: bool, is_first: bool) -> str:
    """One site's output. Only the first has CSV's header, and later texts follow a blank line."""
    if form == "text":
        from ..results.assessment_text import assessment_text

        text = assessment_text(result)
        return text if is_first else f"\n{text}"
    from ..results.records.any_result import to_json
    from ..results.records.assessment import assessment_rows
    from ..results.records.writing import csv_text

    if form == "json":
        return to_json(result) + "\n"
    return csv_text(assessment_rows(result, with_range), header=is_first)
