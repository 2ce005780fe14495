"""Writing files whole or not at all, and never over an input."""

import os
from collections.abc import Iterable
from pathlib import Path

from .errors import SunpathError

PathLike = str | os.PathLike[str]


def check_output(path: PathLike, inputs: Iterable[PathLike] = (), *, overwrite: bool = True) -> None:
    """Refuse an output that is a folder, has no folder, or is one of the inputs."""
    target, name = Path(path), os.fspath(path)
    try:
        if target.is_dir():
            raise SunpathError("this is a folder. Give the name of a file to write.", name)
        if not target.parent.is_dir():
            raise SunpathError(f"there is no folder {target.parent}. Make it first.", name)
        if target.exists() and any(Path(one).exists() and target.samefile(one) for one in inputs):
            raise SunpathError(
                "this is one of the inputs, and is never written over. Choose another name.", name
            )
        if not overwrite and (target.exists() or target.is_symlink()):
            raise SunpathError("this file exists, and was left as it is. Choose another name.", name)
        if target.exists() and not os.access(target, os.W_OK):
            raise SunpathError("this file is read-only, and was left as it is. Choose another name.", name)
    except OSError as error:
        raise SunpathError(f"cannot write this file: {error.strerror}.", name) from None


def write_whole(
    path: PathLike, data: bytes, inputs: Iterable[PathLike] = (), *, overwrite: bool = True
) -> None:
    """Write beside the target and then rename, so that a failure leaves what was there."""
    check_output(path, inputs, overwrite=overwrite)
    try:
        if Path(path).exists() and not Path(path).is_file():
            Path(path).write_bytes(data)  # A device or a pipe must not be replaced.
            return
        target = Path(path).resolve()
        partial = target.with_name(f".sunpath-{os.urandom(6).hex()}.part")
        try:
            partial.write_bytes(data)
            if target.exists():
                partial.chmod(target.stat().st_mode & 0o777)
            partial.replace(target)
        finally:
            partial.unlink(missing_ok=True)
    except OSError as error:
        raise SunpathError(f"cannot write this file: {error.strerror}.", os.fspath(path)) from None


def picture_format(path: PathLike) -> str:
    suffix = Path(path).suffix.lower().lstrip(".")
    if suffix not in ("png", "pdf", "svg"):
        raise SunpathError("a picture's name must end in .png, .pdf or .svg.", os.fspath(path))
    return suffix
