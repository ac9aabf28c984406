"""Finding the program among a student's files, by content, and never by a guess between two."""

import re
from collections.abc import Sequence
from fnmatch import fnmatchcase
from typing import NamedTuple
from unicodedata import normalize

from vmtui.grading.reader import Reader
from vmtui.grading.submissions import Submission, name_as_handed_in, resubmitted
from vmtui.grading.walk import Unmarked, Walk
from vmtui.protocol import LoadError, Program

_MOST_NAMED = 8
_MOST_TRIED = 20
_DOCUMENTS = (".docx", ".doc", ".odt", ".pages", ".rtf", ".pdf")
_ARCHIVES = (".tar", ".gz", ".tgz", ".bz2", ".xz", ".zst", ".7z", ".rar")


class Found(NamedTuple):
    path: str
    loaded: Program | LoadError
    remarks: Sequence[str] = ()


def find_program(submission: Submission, pattern: str | None, reader: Reader) -> Found:
    """Raises `Unmarked`."""
    walk = Walk(submission)
    files = walk.files()
    candidates, passed_over = _candidates(list(files), reader)
    candidates = _distinct(_matching(candidates, pattern or "*") or candidates, files)

    def several(paths: Sequence[str]) -> Unmarked:
        why = f"several programs: {_listed(list(map(walk.shown, paths)))}"
        if latest := resubmitted(submission, paths):
            why += f"; the latest upload is {walk.shown(latest)}"
        return Unmarked(why, needs_person=True, to_try=latest or paths[0])

    if len(candidates) > _MOST_TRIED:
        raise several(candidates)
    found: Found | None = None
    broken: dict[str, str] = {}
    for path in candidates:
        try:
            program = reader.load(path, was_found=True)
        except LoadError as error:
            if len(candidates) == 1:
                return Found(path, error)
            broken[path] = error.errors[0].message
            continue
        if found:
            raise several([each for each in candidates if each not in broken])
        found = Found(path, program)
    if found:
        names = _listed(list(map(walk.shown, broken)))
        return found._replace(remarks=[f"passed over, for not loading: {names}"] if broken else [])
    whys = [f"{walk.shown(path)} ({why})" for path, why in (broken | passed_over | walk.odd).items()]
    why = f"no program: {_listed(whys) or 'there are no files'}"
    raise Unmarked(why, needs_person=any(map(may_hold_work, [*files, *walk.odd])))


def may_hold_work(path: str) -> bool:
    """A person could get a program out of such a file."""
    return path.lower().endswith(_DOCUMENTS + _ARCHIVES)


def _candidates(paths: list[str], reader: Reader) -> tuple[list[str], dict[str, str]]:
    """The files that may be programs, and why each of the others is not."""
    likely: list[str] = []
    unlikely: list[str] = []
    errors = {}
    for path in paths:
        try:
            (likely if reader.resembles_program(path) else unlikely).append(path)
        except LoadError as error:
            errors[path] = error.errors[0].message
    if not likely and len(unlikely) == 1:  # Loading it will tell best what it is.
        return unlikely, errors
    return likely, errors | dict.fromkeys(unlikely, "this does not look like one")


def _distinct(paths: list[str], files: dict[str, bytes]) -> list[str]:
    """Copies of one file, as in a zip and beside it, are one program."""
    first: dict[bytes, str] = {}
    for path in paths:
        first.setdefault(files[path], path)
    return list(first.values())


def _matching(paths: Sequence[str], pattern: str) -> list[str]:
    """Failing the very name, the `.txt` that Notepad adds is forgiven."""

    def matches(path: str, wanted: str) -> bool:
        *folders, name = _parts(path)
        pieces = _parts(wanted)
        spellings = ([*folders, each][-len(pieces) :] for each in (name, name_as_handed_in(name)))
        return any(len(each) == len(pieces) and all(map(fnmatchcase, each, pieces)) for each in spellings)

    exact = [path for path in paths if matches(path, pattern)]
    return exact or [path for path in paths if matches(path, f"{pattern}.txt")]


def _parts(path: str) -> list[str]:
    return re.split(r"[/\\]", normalize("NFC", path).casefold())


def _listed(names: Sequence[str]) -> str:
    more = f", and {len(names) - _MOST_NAMED:,} more" if len(names) > _MOST_NAMED else ""
    return ", ".join(names[:_MOST_NAMED]) + more
