"""One zip, as a tree of folders, read in bounded time and memory whatever it claims."""

import io
import os
import struct
import zlib
from collections import Counter
from typing import BinaryIO
from zipfile import ZIP_DEFLATED, ZIP_STORED, BadZipFile, ZipFile, ZipInfo

from vmtui.protocol.archives import limits
from vmtui.protocol.archives.limits import Unreadable
from vmtui.protocol.archives.names import parts_of

Tree = dict[str, "Tree | ZipInfo"]

_DAMAGE = (
    BadZipFile,
    EOFError,
    NotImplementedError,
    OSError,
    OverflowError,
    ValueError,
    struct.error,
    zlib.error,
)
_IS_ENCRYPTED = 0x1
_ENTRY_MARK = b"PK\x01\x02"
_BYTES_AN_ENTRY = 300


class Archive:
    def __init__(self, file: BinaryIO, most_entries: int, depth: int = 1) -> None:
        self._depth = depth
        self._last_inner: tuple[ZipInfo, Archive] | None = None
        rationed = _Rationed(file, most_entries)
        try:
            self._zip = ZipFile(rationed)
        except _DAMAGE:
            raise Unreadable("this zip is damaged, or was cut short") from None
        rationed.most_entries = None
        self.tree = _tree_of(self._zip.infolist(), most_entries)

    def read(self, info: ZipInfo, most: int) -> bytes:
        """The first bytes of a member. The checksum is tested if they are all of it."""
        if info.flag_bits & _IS_ENCRYPTED:
            raise Unreadable("this file is encrypted")
        if info.compress_type not in (ZIP_STORED, ZIP_DEFLATED):  # `zipfile` cannot bound the others.
            raise Unreadable("this file is packed by an unusual method, not by deflate")
        try:
            with self._zip.open(info) as member:
                return member.read(min(most, info.file_size + 1))  # Or a lie about its size would pay.
        except _DAMAGE:
            raise Unreadable("this file is damaged") from None

    def inner(self, info: ZipInfo) -> "Archive":
        """The last one is kept, since its members are asked for one by one."""
        if self._last_inner and self._last_inner[0] is info:
            return self._last_inner[1]
        self._last_inner = None
        if self._depth == limits.MOST_NESTED_ZIPS:
            raise Unreadable(f"zips are nested past the limit of {limits.MOST_NESTED_ZIPS}")
        if info.file_size > limits.LARGEST_INNER_ZIP:
            most = limits.LARGEST_INNER_ZIP >> 20
            raise Unreadable(f"this zip inside a zip is larger than the limit of {most} MiB")
        data = self.read(info, limits.LARGEST_INNER_ZIP + 1)
        self._last_inner = info, Archive(io.BytesIO(data), limits.MOST_ENTRIES, self._depth + 1)
        return self._last_inner[1]


class _Rationed:
    """`ZipFile` reads a zip's whole directory at once, so here is the only chance to refuse a vast one."""

    def __init__(self, file: BinaryIO, most_entries: int) -> None:
        self.most_entries: int | None = most_entries
        self._file = file

    def read(self, size: int = -1) -> bytes:
        if self.most_entries is None:
            return self._file.read(size)
        if size > max(_BYTES_AN_ENTRY * self.most_entries, 1 << 17):
            raise _too_many(self.most_entries)
        data = self._file.read(size)
        if data.count(_ENTRY_MARK) > self.most_entries:
            raise _too_many(self.most_entries)
        return data

    def seek(self, offset: int, whence: int = os.SEEK_SET) -> int:
        return self._file.seek(offset, whence)

    def tell(self) -> int:
        return self._file.tell()

    def seekable(self) -> bool:
        return True

    def __del__(self) -> None:
        self._file.close()


def _too_many(most: int) -> Unreadable:
    return Unreadable(f"this zip has more entries than the limit of {most:,}")


def _tree_of(infos: list[ZipInfo], most_entries: int) -> Tree:
    root: Tree = {}
    files = []
    count = 0
    for info in infos:  # Folders come first, so that it is a file that gives way if both have one name.
        parts, is_folder = parts_of(info)
        folder = root
        for part in parts if is_folder else parts[:-1]:
            if (count := count + (part not in folder)) > most_entries:
                raise _too_many(most_entries)
            inner = folder.setdefault(part, {})
            assert isinstance(inner, dict)
            folder = inner
        if parts and not is_folder:
            files.append((folder, parts[-1], info))
    repeats = Counter[str]()
    for folder, name, info in files:
        stem, extension = os.path.splitext(unique := name)
        while unique in folder:
            repeats[name] += 1
            unique = f"{stem} ({repeats[name] + 1}){extension}"
        folder[unique] = info
    return root
