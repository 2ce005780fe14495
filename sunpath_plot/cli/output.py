"""Results go to standard output or a file; notes, warnings and progress to standard error."""

import codecs
import errno
import io
import os
import sys
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path

from ..base.errors import SunpathError, printable

_PLAIN_SIGNS = {"°": " deg", "²": "2", "×": "x", "–": "-", "−": "-", "·": "-", "…": "..."}

# A terminal's code to go back to the start of the line and wipe it, which removes a line of progress.
_CLEAR_LINE = "\r\x1b[K"
_NOT_TEXT = (".xlsx", ".xls", ".ods", ".docx", ".pdf", ".png", ".jpg", ".svg")


class PipeClosed(Exception):
    """Whatever was reading standard output has stopped."""


def survive_any_encoding() -> None:
    """Spell out what a console's code page lacks, rather than fail."""

    def spelt(error: UnicodeError) -> tuple[str, int]:
        assert isinstance(error, UnicodeEncodeError)
        lacking = error.object[error.start : error.end]
        return "".join(_PLAIN_SIGNS.get(sign) or ascii(sign)[1:-1] for sign in lacking), error.end

    codecs.register_error("sunpath", spelt)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="sunpath")


def prefer_utf8_in_pipes() -> None:
    """Windows gives a pipe or a file its old code page. An encoding that the user has chosen is kept."""
    if "PYTHONIOENCODING" not in os.environ:
        _use_utf8_unless_terminal(sys.stdout)
        _use_utf8_unless_terminal(sys.stderr)


def _use_utf8_unless_terminal(stream: object) -> None:
    if isinstance(stream, io.TextIOWrapper) and not stream.isatty():
        stream.reconfigure(encoding="utf-8", errors=stream.errors)


def notice_short_writes() -> None:
    """Unbuffered output drops what a full disk will not take, and says nothing. A buffer raises."""
    out = sys.stdout
    if isinstance(out, io.TextIOWrapper) and isinstance(raw := out.buffer, io.FileIO):
        sys.stdout = io.TextIOWrapper(
            io.BufferedWriter(io.FileIO(raw.fileno(), "w", closefd=False)), out.encoding
        )


def emit(text: str, path: Path | None = None, inputs: Sequence[Path] = (), *, is_data: bool = False) -> None:
    """Write a result to a file if one is named, else to standard output.

    ``is_data`` marks text that a program will read. It goes into a pipe as UTF-8 whatever the settings are,
    since spelling out a letter would change the data.
    """
    if path is not None:
        from ..base.saving import write_whole
        from ..jobs.replacing import remember_writing
        from .replacing import require_replaceable

        if path.suffix.lower() in _NOT_TEXT:
            message = "this output is text. Name it .txt, .json, or .csv for a spreadsheet."
            raise SunpathError(message, str(path))
        # Without the mark, Excel reads UTF-8 as the local code page.
        needs_mark = path.suffix.lower() == ".csv" and not text.isascii()
        encoding = "utf-8-sig" if needs_mark else "utf-8"
        data = text.encode(encoding, errors="backslashreplace")
        require_replaceable(path, inputs, data)
        write_whole(path, data, inputs)
        remember_writing(path, data)
        say(f"Wrote {path}")
        return
    try:
        if is_data:
            _use_utf8_unless_terminal(sys.stdout)
        print(printable(text), end="", flush=True)
    except OSError as error:
        _abandon_standard_output()
        if error.errno in (errno.EPIPE, errno.EINVAL):
            raise PipeClosed from None
        raise SunpathError(f"Cannot write the output: {error.strerror}.") from None


def _abandon_standard_output() -> None:
    """Python flushes again as it exits, and would report the same fault."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def say_system_failure(error: OSError) -> None:
    """One line for a failure of the system that nothing else has explained, such as a full disk."""
    try:
        sys.stdout.flush()
    except OSError:
        _abandon_standard_output()
    where = f" ({error.filename})" if error.filename else ""
    say(f"Cannot go on: {error.strerror or error}{where}.")


def say(message: str) -> None:
    """Write a line to standard error, in place of any line of progress."""
    with suppress(OSError):
        start = _CLEAR_LINE if _is_live() else ""
        print(start + printable(message), file=sys.stderr, flush=True)


def tell(notes: Iterable[str | None] = (), warnings: Iterable[str] = ()) -> None:
    """Write the notes that are not empty, and then each warning once, to standard error."""
    for note in filter(None, notes):
        say(note)
    for warning in dict.fromkeys(warnings):
        say(f"Warning: {warning}")


def _is_live() -> bool:
    """Whether a line of progress can be rewritten in place."""
    return sys.stderr.isatty() and (os.name != "nt" or "WT_SESSION" in os.environ)


@contextmanager
def progress(doing: str, after_s: float = 1.0) -> Iterator[Callable[[float], None]]:
    """Report the share done: in place on a terminal, and in a log a line every two seconds."""
    due = time.monotonic() + after_s

    def report(share: float) -> None:
        nonlocal due
        if time.monotonic() >= due:
            due = time.monotonic() + (0.1 if _is_live() else 2)
            message = f"{doing}: {share * 100:.0f} %"
            if _is_live():
                print(_CLEAR_LINE + message, end="\r", file=sys.stderr, flush=True)
            else:
                say(message)

    try:
        yield report
    finally:
        if _is_live():
            print(_CLEAR_LINE, end="", file=sys.stderr, flush=True)
