"""Who handed in what: the students of a class, as Canvas, Moodle or a person lays them out."""

import os
import re
import unicodedata
from collections import Counter
from collections.abc import Collection
from typing import NamedTuple

from vmtui.protocol import LoadError, Source
from vmtui.protocol.archives import limits
from vmtui.protocol.archives.entries import Entry, locate
from vmtui.protocol.archives.limits import Unreadable

_CANVAS = re.compile(
    r"(?P<name>.+?)(?P<late>_LATE)?_(?P<id>\d{1,30})_(?:(?P<upload>\d{1,30})_|(?=(?:text|link)\.html\Z))",
    re.IGNORECASE,
)
_MOODLE = re.compile(r"(?P<name>.+?)_(?P<id>\d{1,30})_assignsubmission_[a-z]+_?")
_RESUBMITTED = re.compile(r"-\d{1,3}(?=(?:\.\w+)?\Z)")
_EXTENSIONS = re.compile(r"(?<=.)(?:\.(?:dism|sml|pm0|pl0)\.txt|\.\w{1,4})\Z", re.IGNORECASE)
_CLUTTER = {"__macosx", "__pycache__", "node_modules", "thumbs.db", "desktop.ini"}


class Submission(NamedTuple):
    student: str
    paths: tuple[str, ...]
    is_program: bool = False
    """Its one path was named as a program, so there is nothing to search for."""
    in_class: bool = False
    remarks: tuple[str, ...] = ()

    def within(self, path: str) -> str:
        """The path of one of its files, as its student knows it."""
        root = self.paths[0]
        is_inside = len(self.paths) == 1 and path != root
        return path.removeprefix(os.path.join(root if is_inside else os.path.dirname(root), ""))


def is_clutter(entry: Entry) -> bool:
    """What a system, an editor or version control leaves behind."""
    name = entry.name
    return name.startswith(".") or name.endswith("~") or name.lower() in _CLUTTER


def name_as_handed_in(name: str) -> str:
    """Without what Canvas or Moodle adds to a file's name."""
    if added := _CANVAS.match(name):
        return _RESUBMITTED.sub("", name[added.end() :])
    return name[added.end() :] if (added := _MOODLE.match(name)) else name


def resubmitted(submission: Submission, paths: Collection[str]) -> str | None:
    """The latest, if these files are from Canvas uploads of one name. Canvas numbers uploads in order."""
    numbers: dict[str, int] = {}
    names = set()
    for upload in submission.paths:
        name = os.path.basename(upload)
        inside = [path for path in paths if path == upload or path.startswith(os.path.join(upload, ""))]
        if len(inside) == 1 and (added := _CANVAS.match(name)) and added["upload"]:
            numbers[inside[0]] = int(added["upload"])
            names.add(name_as_handed_in(name))
    return max(numbers, key=numbers.__getitem__) if len(numbers) == len(paths) and len(names) == 1 else None


def one_submission(path: str) -> Submission:
    """A program, or the zip or folder of one student."""
    try:
        entry = locate(path)
        is_folder, is_zip = entry.is_folder, entry.is_zip()
    except Unreadable:
        is_folder = is_zip = False
    if path == "-" or not (is_folder or is_zip or path.lower().endswith(".zip")):
        return Submission(path, (path,), is_program=True)
    name = unicodedata.normalize("NFC", os.path.basename(os.path.abspath(path)))
    return Submission(name if is_folder else _EXTENSIONS.sub("", name), (path,))


def class_in(path: str, own_files: Collection[str]) -> list[Submission]:
    """Sorted by name. The marker's own files are nobody's work. Raises `LoadError`."""
    own = {os.path.abspath(each) for each in own_files}
    try:
        entries = _unwrapped(locate(path), own)
    except Unreadable as problem:
        raise LoadError.about(Source(path), str(problem)) from None
    if not entries:
        raise LoadError.about(Source(path), "there are no submissions in this")
    work: dict[tuple[str, str], list[Entry]] = {}
    for entry in entries:
        work.setdefault(_owner(entry), []).append(entry)
    namesakes = Counter(name for name, _ in work)
    submissions = []
    for (name, identity), handed_in in sorted(
        work.items(), key=lambda item: (_sort_key(item[0][0]), item[0])
    ):
        remarks = [identity] if namesakes[name] > 1 else []
        if any((added := _CANVAS.match(entry.name)) and added["late"] for entry in handed_in):
            remarks.append("late")
        paths = tuple(entry.path for entry in handed_in)
        submissions.append(Submission(name, paths, in_class=True, remarks=tuple(remarks)))
    return submissions


def _unwrapped(root: Entry, own: Collection[str]) -> list[Entry]:
    def contents(folder: Entry) -> list[Entry]:
        entries = folder.entries(limits.MOST_IN_CLASS)
        return [each for each in entries if not is_clutter(each) and os.path.abspath(each.path) not in own]

    entries = contents(root)
    for _ in range(limits.MOST_NESTED_FOLDERS):
        if len(entries) != 1 or not entries[0].is_folder or _named_by_site(entries[0]):
            break
        inside = contents(entries[0])
        if len(inside) < 2 and not any(each.is_folder or _named_by_site(each) for each in inside):
            break  # A class of one: `ann/fact.dism` is Ann's.
        entries = inside
    return entries


def _named_by_site(entry: Entry) -> re.Match[str] | None:
    return _MOODLE.match(entry.name) or _CANVAS.match(entry.name)


def _owner(entry: Entry) -> tuple[str, str]:
    """A student's name, and what tells them from another of that name."""
    if added := _named_by_site(entry):
        return added["name"], f"ID {added['id']}"
    name = entry.name if entry.is_folder else _EXTENSIONS.sub("", entry.name)
    return name, f"from {os.path.basename(entry.path)}"


def _sort_key(name: str) -> str:
    """An accented letter sorts with the plain one."""
    return "".join(
        char for char in unicodedata.normalize("NFKD", name.casefold()) if not unicodedata.combining(char)
    )
