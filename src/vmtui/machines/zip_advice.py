"""What to do with a zip that was given where a program is wanted."""

import os
import re
import shlex
from collections import deque
from contextlib import suppress

from vmtui.protocol.archives import limits
from vmtui.protocol.archives.entries import Entry, locate
from vmtui.protocol.archives.limits import Unreadable
from vmtui.protocol.text import quoted_for_windows, visible

_MOST_NAMED = 3
_MOST_LOOKED_AT = 200
_PROGRAMS = (".dism", ".sml", ".pm0", ".pl0")
_UNSAFE_TO_PASTE = re.compile('[$`%"“”„]')  # Windows acts on these even between quotes.


def advice(path: str) -> str | None:
    """None if no path can go through it."""
    try:
        root = locate(path)
        files = _first_files(root.entries(limits.MOST_IN_CLASS)) if root.is_zip() else []
    except Unreadable:
        return None
    if not files:
        return None
    programs = [file for file in files if file.lower().removesuffix(".txt").endswith(_PROGRAMS)]
    texts = [file for file in files if file.lower().endswith(".txt")]
    return "\n".join(
        [
            "Name the program inside it, with a path that goes through the zip, such as:",
            *(f"  {_typed(file)}" for file in (programs or texts or files)[:_MOST_NAMED]),
            f"To mark a class's submissions: vmtui check CASES.toml {_typed(path)}",
        ]
    )


def _first_files(top: list[Entry]) -> list[str]:
    """In order of name. Inner zips are slow to open, so only the first few are."""
    files: list[str] = []
    pending = deque(top)
    for _ in range(_MOST_LOOKED_AT):
        if not pending:
            break
        entry = pending.popleft()
        if entry.name.startswith((".", "__MACOSX")):
            continue
        is_zip = entry.name.lower().endswith(".zip")
        if entry.is_folder or (is_zip and len(files) < _MOST_NAMED):
            with suppress(Unreadable):
                pending.extendleft(reversed(entry.entries(limits.MOST_ENTRIES)))
        elif entry.is_file and not is_zip and not _UNSAFE_TO_PASTE.search(entry.path):
            files.append(entry.path)
    return files


def _typed(path: str) -> str:
    return visible(quoted_for_windows(path) if os.name == "nt" else shlex.quote(path))
