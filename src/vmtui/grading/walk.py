"""Listing the files of one student, through folders and zips, within the limits."""

from collections.abc import Iterator
from hashlib import sha256

from vmtui.grading.submissions import Submission, is_clutter
from vmtui.protocol.archives import limits
from vmtui.protocol.archives.entries import Entry, locate
from vmtui.protocol.archives.limits import Unreadable
from vmtui.protocol.text import clipped


class Unmarked(Exception):
    """No file is to be marked. The message says why."""

    def __init__(self, why: str, needs_person: bool, to_try: str | None = None) -> None:
        super().__init__(why)
        self.to_try = to_try
        self.needs_person = needs_person


class Walk:
    def __init__(self, submission: Submission) -> None:
        self.odd: dict[str, str] = {}
        """What was not read, and why."""
        self._submission = submission
        self._entries = self._zips = self._bytes = 0

    def files(self) -> dict[str, bytes]:
        """Each with a digest of its content."""
        files: dict[str, bytes] = {}
        for path in self._submission.paths:
            try:
                # A link that a student made could lead to the solution.
                root = locate(path, follow_link=not self._submission.in_class)
            except Unreadable as problem:
                raise self._refusal(path, problem) from None
            files.update(self._visit(root, depth=0))
        return files

    def shown(self, path: str) -> str:
        return clipped(self._submission.within(path), 200)

    def _visit(self, entry: Entry, depth: int) -> Iterator[tuple[str, bytes]]:
        try:
            self._count(entry, depth)
            if entry.is_folder or self._is_zip(entry):
                for inner in entry.entries(limits.MOST_ENTRIES):
                    if not is_clutter(inner):
                        yield from self._visit(inner, depth + 1)
            elif not entry.is_file:
                self.odd[entry.path] = "this is a link, or a device"
            elif entry.size > limits.LARGEST_PROGRAM:
                self.odd[entry.path] = f"this is larger than the limit of {limits.LARGEST_PROGRAM >> 20} MiB"
            else:
                yield entry.path, sha256(entry.read(entry.size + 1)).digest()
        except Unreadable as problem:
            raise self._refusal(entry.path, problem) from None

    def _is_zip(self, entry: Entry) -> bool:
        self._zips += (is_zip := entry.is_zip())
        if self._zips > limits.MOST_ZIPS:
            raise Unreadable(f"this takes the work past the limit of {limits.MOST_ZIPS} zips")
        return is_zip

    def _count(self, entry: Entry, depth: int) -> None:
        self._entries += 1
        self._bytes += entry.size
        if self._entries > limits.MOST_ENTRIES:
            raise Unreadable(f"this takes the work past the limit of {limits.MOST_ENTRIES:,} entries")
        if self._bytes > limits.MOST_UNPACKED:
            raise Unreadable(
                f"this takes the work past the limit of {limits.MOST_UNPACKED >> 20} MiB unpacked"
            )
        if depth > limits.MOST_NESTED_FOLDERS:
            raise Unreadable(f"folders are nested past the limit of {limits.MOST_NESTED_FOLDERS}")

    def _refusal(self, path: str, problem: Unreadable) -> Unmarked:
        return Unmarked(f"{self.shown(path)}: {problem}", needs_person=True)
