"""The ``sunpath`` command: options in, one library call, text out.

Commands import the library inside their bodies, so that each loads only what it needs and help is quick.
"""

import atexit
import gc
import os
import sys
from collections.abc import Sequence
from contextlib import suppress
from typing import NoReturn

import click

from .. import __version__
from ..errors import SunpathError
from . import memory, output
from .commands import Commands
from .options import example

_BAD_INPUT, _INTERRUPTED, _PIPE_CLOSED = 2, 130, 141


@click.group(
    commands=Commands(),
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
    epilog=example(
        "sunpath edit",
        "sunpath init garden.yaml --lat 40 --lon -105",
        "sunpath report garden.yaml -o report.pdf",
    ),
)
@click.version_option(__version__, prog_name="sunpath-plot")
def sunpath() -> None:
    """Sun-path charts, shade and the energy it costs, from a photo, a drawing or a compass survey."""


def run(arguments: Sequence[str] | None = None) -> int:
    """Run a command, and give its exit status."""
    try:
        status = sunpath.main(arguments, prog_name="sunpath", standalone_mode=False)
    except SunpathError as error:
        output.say(str(error))
        return _BAD_INPUT
    except click.exceptions.NoArgsIsHelpError as error:
        click.echo(error.format_message())
        return 0
    except click.ClickException as error:
        command = error.ctx.command_path if isinstance(error, click.UsageError) and error.ctx else "sunpath"
        output.say(f"{error.format_message()} See {command} --help.")
        return _BAD_INPUT
    except (click.Abort, KeyboardInterrupt):
        output.say("Interrupted.")
        return _INTERRUPTED
    except output.PipeClosed:
        return _PIPE_CLOSED
    return status or 0


def main() -> NoReturn:
    """The program: settings that belong to a whole process, then one command."""
    # The matrices here are small, and starting BLAS's threads costs more than they save.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Importing makes many objects and no garbage, so looking for it every 700 wastes a tenth of a short run.
    gc.set_threshold(200_000)
    memory.tune_for_arrays()
    output.notice_short_writes()
    output.survive_any_encoding()
    status = run()
    gc.freeze()
    sys.exit(status)


def program() -> NoReturn:
    """:func:`main`, as installed. It leaves without the slow work of taking every module apart."""
    try:
        main()
    except SystemExit as ending:
        atexit._run_exitfuncs()
        for stream in filter(None, (sys.stdout, sys.stderr)):
            with suppress(OSError, ValueError):
                stream.flush()
        if isinstance(ending.code, int):
            os._exit(ending.code)
        raise
