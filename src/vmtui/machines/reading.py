"""The one place where bytes become text, however they were saved."""

import codecs
import io
import os
import stat
import sys
from collections.abc import Iterator
from typing import BinaryIO, cast

from vmtui.protocol import LoadError, Source
from vmtui.protocol.diagnostics import why_unreadable

STANDARD_INPUT = "-"
LARGEST_FILE = 16 << 20
LARGEST_IMAGE = 256
IMAGE_EXTENSION = ".bin"

# UTF-32 first: its little-endian mark starts with UTF-16's.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le", "UTF-32"),
    (codecs.BOM_UTF32_BE, "utf-32-be", "UTF-32"),
    (codecs.BOM_UTF16_LE, "utf-16-le", "UTF-16"),
    (codecs.BOM_UTF16_BE, "utf-16-be", "UTF-16"),
    (codecs.BOM_UTF8, "utf-8", "a byte-order mark"),
)
_WINDOWS_1252 = {0xDC00 + byte: bytes([byte]).decode("cp1252", "replace") for byte in range(0x80, 0x100)}
_SAMPLE = 4096
_LONGEST_READ = 1 << 16
_CTRL_Z = "\x1a"


def read_source(path: str) -> Source:
    """Read a file, which may be inside a zip, or standard input for `-`."""
    return decode(name_of(path), read_bytes(path))


def name_of(path: str) -> str:
    return "<stdin>" if path == STANDARD_INPUT else path


def read_bytes(path: str) -> bytes:
    name = name_of(path)
    try:
        if path == STANDARD_INPUT:
            return _read_limited(name, sys.stdin.buffer) if sys.stdin else b""
        if is_in_zip(path):
            return _read_from_zip(path)
        mode = os.stat(path).st_mode
        if stat.S_ISDIR(mode):
            raise LoadError.about(Source(name), "this is a folder, not a file")
        if not (stat.S_ISREG(mode) or stat.S_ISFIFO(mode)):
            raise LoadError.about(Source(name), "this is a device, not a file")
        # Without O_NONBLOCK, opening a named pipe that nobody writes to would wait for ever.
        descriptor = os.open(path, os.O_RDONLY | getattr(os, "O_NONBLOCK", 0) | getattr(os, "O_BINARY", 0))
        with os.fdopen(descriptor, "rb") as file:
            if hasattr(os, "O_NONBLOCK"):
                os.set_blocking(descriptor, True)
            return _read_limited(name, file)
    except (OSError, ValueError) as error:
        raise LoadError.about(Source(name), why_unreadable(error)) from None


def is_in_zip(path: str) -> bool:
    """As `class.zip/Ann/fact.dism` is. Such a file can be read, but not edited."""
    if os.path.lexists(path):
        return False
    from vmtui.protocol.archives import entries  # Slow to import, and seldom needed.

    return entries.is_in_zip(path)


def _read_from_zip(path: str) -> bytes:
    from vmtui.protocol.archives.entries import locate
    from vmtui.protocol.archives.limits import Unreadable

    try:
        entry = locate(path)
        _check_size(path, entry.size)
        return entry.read(LARGEST_FILE + 1)
    except Unreadable as problem:
        raise LoadError.about(Source(path), str(problem)) from None


def _read_limited(name: str, file: BinaryIO) -> bytes:
    data = file.read(LARGEST_FILE + 1)
    if len(data) > LARGEST_FILE:
        refuse_known_binary(name, data)  # That it is a zip matters more than its size.
    _check_size(name, len(data))
    return data


def _check_size(name: str, size: int) -> None:
    if size > LARGEST_FILE:
        raise LoadError.about(Source(name), f"this file is larger than the limit of {LARGEST_FILE >> 20} MiB")


def read_standard_input() -> Iterator[str]:
    """Its text, in pieces, as it arrives. It is UTF-8 unless a byte-order mark says otherwise."""
    stream = cast(io.BufferedIOBase, sys.stdin.buffer)
    data = stream.read1(_LONGEST_READ)
    while data and any(mark.startswith(data) for mark, _, _ in _MARKS) and (more := stream.read1()):
        data += more
    encoding = next((encoding for mark, encoding, _ in _MARKS if data.startswith(mark)), "utf-8")
    decoder = codecs.getincrementaldecoder(encoding)("replace")
    while data:
        # Files that were joined have marks in the middle.
        yield decoder.decode(data).replace("\ufeff", "").replace(_CTRL_Z, "")
        data = stream.read1(_LONGEST_READ)
    yield decoder.decode(b"", final=True)


def decode(name: str, data: bytes) -> Source:
    text, quirks = _text_of(data)
    if text.rstrip().endswith(_CTRL_Z):
        text, quirks = text.rstrip().rstrip(_CTRL_Z), (*quirks, "a trailing Ctrl-Z")
    if looks_binary(text):
        refuse_known_binary(name, data)
        raise LoadError.about(Source(name), "this is a binary file, not text", _advice_for_binary(name, data))
    mended = text if text.isascii() else text.translate(_WINDOWS_1252)
    return Source.from_text(name, mended, quirks)._replace(encoding_guessed=mended != text)


def refuse_known_binary(name: str, data: bytes) -> None:
    from vmtui.machines import foreign

    if error := foreign.name_binary(name, data):
        raise LoadError(Source(name), [error])


def _advice_for_binary(name: str, data: bytes) -> str:
    if name.lower().endswith(IMAGE_EXTENSION) and len(data) > LARGEST_IMAGE:
        return f"An SML memory image has at most {LARGEST_IMAGE} bytes, and this has {len(data):,}."
    return "Save it as plain text."


def has_byte_order_mark(data: bytes) -> bool:
    return any(data.startswith(mark) for mark, _, _ in _MARKS)


def text_of(data: bytes) -> str:
    """As it would read if it were text."""
    text, _ = _text_of(data)
    return text


def _text_of(data: bytes) -> tuple[str, tuple[str, ...]]:
    for mark, encoding, quirk in _MARKS:
        if data.startswith(mark):
            body = data[len(mark) :]
            return (_narrow_text(body) if encoding == "utf-8" else _wide_text(body, encoding)), (quirk,)
    sample = data[:_SAMPLE]
    for encoding, high, low in (("utf-16-le", 1, 0), ("utf-16-be", 0, 1)):
        if sample[high::2].count(0) > len(sample) / 4 > 10 * sample[low::2].count(0):
            return _wide_text(data, encoding), ("UTF-16",)
    return _narrow_text(data), ()


def _wide_text(data: bytes, encoding: str) -> str:
    if len(data) % 2:  # Tools that know nothing of UTF-16 append a one-byte newline or Ctrl-Z.
        data = data.removesuffix(b"\n") if data.endswith(b"\n") else data.removesuffix(b"\x1a")
    return data.decode(encoding, "replace")


def _narrow_text(data: bytes) -> str:
    """Bytes that are not UTF-8 stay escaped. Text pasted from a code page may sit in a UTF-8 file."""
    return data.decode(errors="surrogateescape")


def looks_binary(text: str) -> bool:
    sample = text[:_SAMPLE]
    controls = sum(char < " " and char not in "\t\n\v\f\r\x1b" for char in sample)
    return "\0" in text or controls > 2 + len(sample) // 20
