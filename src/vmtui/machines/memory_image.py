"""SML's memory images: telling one from a small text file, and writing it out as hex."""

import re
from collections.abc import Callable

from vmtui.machines.reading import has_byte_order_mark, looks_binary, text_of
from vmtui.protocol import Source

_HALT = 0xC0
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x1f\x7f]")


def is_image(data: bytes, named_so: bool, is_program: Callable[[str], bool]) -> bool:
    """Instructions can look like text: `2000 2100 C000` is good UTF-16. So text must be like a file's."""
    if not data or has_byte_order_mark(data):
        return False
    text = text_of(data).rstrip("\x1a")
    has_lines = "\n" in text or "\r" in text
    written = text.rstrip("\0")
    if has_lines and not _CONTROL.search(written) and is_program(written):
        return False
    if _HALT in data[::2] or looks_binary(text):
        return True
    if has_lines or is_program(text):
        return False
    return named_so or not _is_utf8(data)


def _is_utf8(data: bytes) -> bool:
    return b"\0" not in data and data.decode(errors="ignore").encode() == data


def as_hex(name: str, data: bytes) -> Source:
    lines = (f"{at:02X}: {data[at : at + 2].hex().upper()}\n" for at in range(0, len(data), 2))
    return Source.from_text(name, "".join(lines))
