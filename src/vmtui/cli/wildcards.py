"""Wildcards in file names, which Windows shells leave to the program."""

import os
import sys

from vmtui.protocol import LoadError, Source


def matching_files(pattern: str) -> list[str]:
    """As on Windows, only `*` and `?` are wild. A pattern that matches nothing stands for itself."""
    if sys.platform != "win32" or os.path.exists(pattern):
        return [pattern]
    from glob import glob

    return sorted(glob(pattern.replace("[", "[[]"))) or [pattern]


def matching_file(pattern: str) -> str:
    first, *others = matching_files(pattern)
    if others:
        message = f"this matches {first} and {others[0]}, but only one file is wanted"
        raise LoadError.about(Source(pattern), message)
    return first
