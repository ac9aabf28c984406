"""Messages as bytes: headers, an empty line, and then JSON of the length that the headers give."""

import json
import re
from collections.abc import Iterator
from typing import Any, NamedTuple

from vmtui.protocol.text import quoted

Json = dict[str, Any]

_LARGEST_BODY = 16 << 20
_LARGEST_HEAD = 1 << 12
_END_OF_HEAD = re.compile(rb"\r?\n\r?\n")
_LENGTH = re.compile(rb"content-length:[ \t]*([0-9]{1,18})[ \t]*\r?$", re.IGNORECASE | re.MULTILINE)
_HEADERS = re.compile(rb"\s*(?:[A-Za-z-]+:.*\n)*")


class Malformed(NamedTuple):
    problem: str


def encode(message: Json) -> bytes:
    body = json.dumps(message, separators=(",", ":")).encode()
    return b"Content-Length: %d\r\n\r\n%s" % (len(body), body)


class Decoder:
    """Takes bytes as they arrive. After anything malformed, it picks up at the next header."""

    def __init__(self) -> None:
        self._buffer = bytearray()
        self._length: int | None = None
        """Of the body that is arriving; None while headers are."""

    def feed(self, data: bytes) -> Iterator[Json | Malformed]:
        self._buffer += data
        while True:
            if self._length is None:
                if not (end := _END_OF_HEAD.search(self._buffer)):
                    del self._buffer[:-_LARGEST_HEAD]
                    return
                yield from self._read_head(self._take(end.end()))
            elif len(self._buffer) >= self._length:
                body, self._length = self._take(self._length), None
                yield _parse(body)
            else:
                return

    def _take(self, count: int) -> bytes:
        taken = bytes(self._buffer[:count])
        del self._buffer[:count]
        return taken

    def _read_head(self, head: bytes) -> Iterator[Malformed]:
        length = _LENGTH.search(head)
        if head.strip() and not (length and _HEADERS.fullmatch(head, 0, length.start())):
            found = quoted(head.strip().decode(errors="replace"))
            yield Malformed(f"A message starts with `Content-Length: N`, not with {found}.")
        if length and int(length[1]) > _LARGEST_BODY:
            yield Malformed(f"A message can be {_LARGEST_BODY >> 20} MiB at most.")
        elif length:
            self._length = int(length[1])


def _parse(body: bytes) -> Json | Malformed:
    try:
        message = json.loads(body.decode())
    except (ValueError, RecursionError) as error:
        return Malformed(f"This message is not JSON: {error}.")
    return message if isinstance(message, dict) else Malformed("A message must be a JSON object.")
