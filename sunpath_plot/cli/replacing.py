"""``--force``, and the check that every command makes before its output replaces a file."""

from collections.abc import Sequence
from pathlib import Path

import click

_FORCE = "sunpath.force"
# The names of the arguments and options by which commands are given site files.
_SITE_PARAMETERS = ("site_file", "site_files", "source", "against")


def _remember(context: click.Context, _: click.Parameter, is_given: bool) -> None:
    context.meta[_FORCE] = is_given


force_option = click.option(
    "--force",
    is_flag=True,
    expose_value=False,
    callback=_remember,
    help="Replace even a file that sunpath did not write, or that the site names but is not read.",
)


def is_forced() -> bool:
    """Whether the running command was given ``--force``."""
    return bool(click.get_current_context().meta.get(_FORCE))


def require_replaceable(path: Path, inputs: Sequence[Path] = (), replacement: bytes = b"") -> None:
    """Refuse an output of the running command that would take the place of an input or somebody's work."""
    from ..base.saving import check_output

    site_files: list[Path] = []
    for name in _SITE_PARAMETERS:
        given = click.get_current_context().params.get(name)
        if isinstance(given, Path):
            site_files.append(given)
        elif given:
            site_files += given
    check_output(path, [*inputs, *site_files])
    if path.is_file():
        from ..jobs.replacing import refuse_to_lose

        refuse_to_lose(path, site_files, is_forced(), replacement)
