"""The names in a zip, as their authors typed them."""

import re
import struct
import unicodedata
import zlib
from zipfile import ZipInfo

_IS_UTF8 = 0x800
_UNICODE_PATH = 0x7075
_SEPARATOR = re.compile(r"[/\\]")


def parts_of(info: ZipInfo) -> tuple[list[str], bool]:
    """The path, and whether it is a folder's. It never leaves the zip: a leading `/` and `..` are dropped."""
    name = unicodedata.normalize("NFC", _decoded(info)).replace("\0", "\ufffd")  # macOS splits off accents.
    parts = _SEPARATOR.split(name)
    return [part for part in parts if part not in ("", ".", "..")], not parts[-1]


def _decoded(info: ZipInfo) -> str:
    if info.flag_bits & _IS_UTF8:
        return info.orig_filename
    raw = info.orig_filename.encode("cp437")
    try:
        return (_unicode_path(info.extra, raw) or raw).decode()  # macOS writes UTF-8 without saying so.
    except UnicodeDecodeError:
        return raw.decode("cp850")  # The accented letters of America's code page 437, and western Europe's.


def _unicode_path(extra: bytes, raw_name: bytes) -> bytes | None:
    """Some Windows tools add the name in UTF-8, with a checksum of the name that it stands for."""
    at = 0
    while at + 4 <= len(extra):
        tag, size = struct.unpack_from("<HH", extra, at)
        field = extra[at + 4 : at + 4 + size]
        if tag == _UNICODE_PATH and field[1:5] == struct.pack("<I", zlib.crc32(raw_name)):
            return field[5:]
        at += 4 + size
    return None
