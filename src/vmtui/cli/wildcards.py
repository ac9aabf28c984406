"""Wildcards in file names, which Windows shells leave to the program."""

import os
import sys
from contextlib import suppress

from vmtui.protocol import LoadError, Source


def matching_files(pattern: str) -> list[str]:
    """As on Windows, only `*` and `?` are wild. A pattern that matches nothing stands for itself."""
    if sys.platform != "win32" or os.path.exists(pattern):
        return [pattern]
    from glob import glob

    return sorted(glob(pattern.replace("[", "[[]"))) or _matching_in_zips(pattern) or [pattern]


def _matching_in_zips(pattern: str) -> list[str]:
    from fnmatch import fnmatchcase

    from vmtui.protocol.archives.entries import locate
    from vmtui.protocol.archives.limits import MOST_IN_CLASS, Unreadable

    folder, name = os.path.split(pattern.replace("\\", "/"))
    if not (folder and name and {"*", "?"} & set(pattern)):
        return []
    found = []
    for path in matching_files(folder):
        with suppress(Unreadable):
            entries = locate(path).entries(MOST_IN_CLASS)
            found += [entry.path for entry in entries if fnmatchcase(entry.name, name.replace("[", "[[]"))]
    return found


def matching_file(pattern: str) -> str:
    first, *others = matching_files(pattern)
    if others:
        message = f"this matches {first} and {others[0]}, but only one file is wanted"
        raise LoadError.about(Source(pattern), message)
    return first
