"""Following a tutorial from top to bottom, in the current folder."""

import re
import shlex
from pathlib import Path


def blocks(page, *languages):
    found = re.findall(r"^```(\w+)\n(.*?)^```", page.read_text(encoding="utf-8"), re.MULTILINE | re.DOTALL)
    return [(language, code) for language, code in found if language in languages]


def commands(code):
    """``fetch`` is left out, as it would use the network, and ``edit``, which runs until it is stopped."""
    lines = [shlex.split(line, comments=True) for line in code.splitlines()]
    return [words[1:] for words in lines if words[:1] == ["sunpath"] and words[1] not in ("fetch", "edit")]


def follow(page, run):
    """Save each site under the name on its first line, and run each command. Give the quotes not printed."""
    printed, missing = "", []
    for language, code in blocks(page, "yaml", "sh", "text"):
        if language == "yaml":
            Path(code.split()[1]).write_text(code, encoding="utf-8")
        elif language == "sh":
            printed = " ".join(word for arguments in commands(code) for word in run(arguments).split())
        else:
            missing += [line for line in code.splitlines() if " ".join(line.split()) not in printed]
    return missing


def pictures(page):
    return re.findall(r'src="\.\./pictures/([^"]+)"', page.read_text(encoding="utf-8"))
