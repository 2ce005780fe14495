"""The ``sunpath`` command: options in, one library call, text out.

Commands import the library inside their bodies, so that each loads only what it needs and help is quick.
This file imports next to nothing at its top, because a Ctrl-C during those imports could not be caught.
"""

import gc
import os
import sys
from collections.abc import Sequence
from typing import Any, NoReturn

_BAD_INPUT, _INTERRUPTED, _PIPE_CLOSED = 2, 130, 141


def __getattr__(name: str) -> Any:
    """``sunpath``, the group of commands, is loaded when it is first asked for."""
    if name != "sunpath":
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    from .group import sunpath

    return sunpath


def run(arguments: Sequence[str] | None = None) -> int:
    """Run a command, and give its exit status."""
    from ..base.errors import SunpathError
    from . import output
    from .group import dispatch
    from .interrupts import noticing_ctrl_c

    try:
        with noticing_ctrl_c():
            return dispatch(arguments)
    except SunpathError as error:
        output.say(str(error))
        return _BAD_INPUT
    except OSError as error:
        output.say_system_failure(error)
        return _BAD_INPUT
    except KeyboardInterrupt:
        output.say("Interrupted.")
        return _INTERRUPTED
    except output.PipeClosed:
        return _PIPE_CLOSED


def main() -> NoReturn:
    """The program: settings that belong to a whole process, then one command."""
    try:
        _set_up_process()
        status = run()
    except KeyboardInterrupt:
        print("Interrupted.", file=sys.stderr)
        status = _INTERRUPTED
    # Nothing is worth collecting once the command is done, and looking for it would delay the exit.
    gc.freeze()
    sys.exit(status)


def _set_up_process() -> None:
    from . import output

    # The matrices here are small, and starting BLAS's threads costs more than they save.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Importing makes many objects and no garbage, so looking for it every 700 wastes a tenth of a short run.
    gc.set_threshold(200_000)
    output.notice_short_writes()
    output.prefer_utf8_in_pipes()
    output.survive_any_encoding()
