"""Unsaved work, kept in a hidden file beside the site file so that it survives a restart."""

from contextlib import suppress
from pathlib import Path

from msgspec import json

from ..base.errors import SunpathError
from ..base.saving import write_whole
from .records import Unsaved
from .requests import Document, Keep, Malformed, decoded
from .workspace import Workspace


class _Work(Keep, forbid_unknown_fields=True):
    made: list[str]


def _path(workspace: Workspace, is_new: bool = False) -> Path:
    name = workspace.path.name if workspace.path and not is_new else "new-site"
    return workspace.folder / f".{name}.unsaved"


def keep(workspace: Workspace, document: Document, version: str) -> bool:
    """Write the work down, with the names of the uploads that it may need. Return whether that succeeded."""
    try:
        write_whole(_path(workspace), json.encode(_Work(document, version, workspace.made)))
    except SunpathError:
        return False
    return True


def forget(workspace: Workspace, was_new: bool = False) -> None:
    """``was_new`` says that the work was kept before the site had a file."""
    with suppress(OSError):
        _path(workspace, was_new).unlink(missing_ok=True)


def recovered(workspace: Workspace) -> Unsaved | None:
    """The work that was last kept, if any. Its uploads may be read again."""
    try:
        kept = decoded(_path(workspace).read_bytes(), _Work)
    except (OSError, Malformed):
        return None
    for name in kept.made:
        if name == Path(name).name and name not in workspace.made:
            workspace.made.append(name)
            workspace.permit(workspace.named(name))
    return {"document": kept.document, "version": kept.version}
