"""Files and folders, alike on disk and in zips. A path goes on through a zip: `class.zip/Ann/fact.dism`."""

import os
import stat
import unicodedata
from abc import ABC, abstractmethod
from collections.abc import Iterator
from contextlib import contextmanager
from functools import lru_cache
from pathlib import PurePath
from zipfile import ZipInfo

from vmtui.protocol.archives import limits
from vmtui.protocol.archives.archive import Archive, Tree
from vmtui.protocol.archives.limits import Unreadable
from vmtui.protocol.diagnostics import why_unreadable

_ZIP_STARTS = (b"PK\x03\x04", b"PK\x05\x06")
# These are zips too, but nobody hands in a program by packing it in one.
_DOCUMENTS = (".docx", ".xlsx", ".pptx", ".odt", ".ods", ".odp", ".pages", ".epub", ".jar")
_DOCUMENT_MARKS = (b"[Content_Types].xml", b"mimetypeapplication/")
_START = 64


class Entry(ABC):
    """Any method may raise `Unreadable`."""

    path: str
    size: int
    is_folder: bool
    is_file: bool
    """A link is neither."""

    @property
    def name(self) -> str:
        return unicodedata.normalize("NFC", os.path.basename(self.path))

    def is_zip(self) -> bool:
        if not self.is_file or self.path.lower().endswith(_DOCUMENTS):
            return False
        start = self.read(_START)
        return start.startswith(_ZIP_STARTS) and not any(mark in start for mark in _DOCUMENT_MARKS)

    @abstractmethod
    def read(self, most: int) -> bytes: ...

    @abstractmethod
    def entries(self, most: int) -> list["Entry"]:
        """What this folder or zip holds, in order of name. A zip on disk may have `most` in all."""


class _OnDisk(Entry):
    def __init__(self, path: str, status: os.stat_result) -> None:
        self.path = path
        self.is_folder, self.is_file = stat.S_ISDIR(status.st_mode), stat.S_ISREG(status.st_mode)
        self.size = status.st_size if self.is_file else 0
        self._version = status.st_ino, status.st_mtime_ns, status.st_size

    def read(self, most: int) -> bytes:
        with _telling_why(), open(self.path, "rb") as file:
            return file.read(min(most, self.size))

    def entries(self, most: int) -> list[Entry]:
        if not self.is_folder:
            archive = self.archive(most)
            return _members(self.path, archive, archive.tree)
        with _telling_why():
            paths = [os.path.join(self.path, name) for name in sorted(os.listdir(self.path))]
            return [_OnDisk(path, os.lstat(path)) for path in paths]

    def archive(self, most_entries: int) -> Archive:
        # A forked worker opens its own, or it would share its place in the file with the others.
        return _opened(os.path.abspath(self.path), most_entries, (os.getpid(), *self._version))


@lru_cache(maxsize=2)
def _opened(path: str, most_entries: int, _version: tuple[int, ...]) -> Archive:
    with _telling_why():
        return Archive(open(path, "rb"), most_entries)


class _Member(Entry):
    def __init__(self, path: str, archive: Archive, node: Tree | ZipInfo) -> None:
        self.path = path
        self._archive = archive
        self._node = node
        self.is_folder = isinstance(node, dict)
        self.is_file = isinstance(node, ZipInfo) and not stat.S_ISLNK(node.external_attr >> 16)
        # Packed bytes that unpack to nothing take time too.
        self.size = max(node.file_size, node.compress_size) if isinstance(node, ZipInfo) else 0

    def read(self, most: int) -> bytes:
        if not (self.is_file and isinstance(self._node, ZipInfo)):
            raise Unreadable(f"this is a {'folder' if self.is_folder else 'link'}, not a file")
        return self._archive.read(self._node, most)

    def entries(self, most: int) -> list[Entry]:
        return _members(self.path, *self._contents())

    def member(self, name: str) -> "_Member":
        archive, tree = self._contents()
        if (node := tree.get(unicodedata.normalize("NFC", name))) is None:
            raise Unreadable("the zip holds no such file")
        return _Member(os.path.join(self.path, name), archive, node)

    def _contents(self) -> tuple[Archive, Tree]:
        if isinstance(self._node, dict):
            return self._archive, self._node
        inner = self._archive.inner(self._node)
        return inner, inner.tree


def _members(path: str, archive: Archive, tree: Tree) -> list[Entry]:
    return [_Member(os.path.join(path, name), archive, tree[name]) for name in sorted(tree)]


def locate(path: str, follow_link: bool = True) -> Entry:
    if not (found := _split_at_zip(path)):
        with _telling_why():
            return _OnDisk(path, os.stat(path, follow_symlinks=follow_link))
    outer, names = found
    archive = outer.archive(limits.MOST_IN_CLASS)
    member = _Member(outer.path, archive, archive.tree)
    for name in names:
        member = member.member(name)
    return member


def is_in_zip(path: str) -> bool:
    try:
        return _split_at_zip(path) is not None
    except Unreadable:
        return False


def _split_at_zip(path: str) -> tuple[_OnDisk, tuple[str, ...]] | None:
    """The zip on disk that the path goes through, if any, and the names that follow."""
    start = path
    while not os.path.lexists(start) and (shorter := os.path.dirname(start)) != start:
        start = shorter
    if start == path or not os.path.isfile(start):
        return None
    outer = _OnDisk(start, os.stat(start))
    if not (start.lower().endswith(".zip") or outer.is_zip()):
        return None
    return outer, PurePath(path).parts[len(PurePath(start).parts) :]


@contextmanager
def _telling_why() -> Iterator[None]:
    try:
        yield
    except (OSError, ValueError) as error:
        raise Unreadable(why_unreadable(error)) from None
