"""The text of a file, as its author wrote it and as a parser should see it."""

import re
from typing import NamedTuple

_LINE_END = re.compile(r"\r{0,2}\n|[\r\x85\u2028\u2029]")

# Each stand-in is one character long, so that columns agree between `lines` and `code`.
_PASTED_SPACES = "\xa0\u202f\u205f\u2060\u3000\ufeff" + "".join(map(chr, range(0x2000, 0x2010)))
_PASTED_DASHES = "\xad\u2010\u2011\u2012\u2013\u2014\u2015\u2212\ufe63\uff0d"
_PLAIN = str.maketrans(dict.fromkeys(_PASTED_SPACES, " ") | dict.fromkeys(_PASTED_DASHES, "-"))


class Source(NamedTuple):
    name: str
    lines: tuple[str, ...] = ()
    """For showing: the author's own characters."""
    code: str = ""
    """For parsing: lines end in a newline, and pasted spaces and dashes are plain ones."""
    quirks: tuple[str, ...] = ()
    """What was unusual about how the file was saved, such as "a byte-order mark"."""
    encoding_guessed: bool = False
    """It is not UTF-8, so its odd bytes were read as Windows-1252. Only comments and names can suffer."""

    @classmethod
    def from_text(cls, name: str, text: str, quirks: tuple[str, ...] = ()) -> "Source":
        text = _LINE_END.sub("\n", text) if not text.isascii() or "\r" in text else text
        lines = text.removesuffix("\n").split("\n") if text else []
        return cls(name, tuple(lines), text if text.isascii() else text.translate(_PLAIN), quirks)

    def line(self, number: int | None) -> str:
        """The line with this number, counting from 1, or nothing if there is none."""
        return self.lines[number - 1] if number and 0 < number <= len(self.lines) else ""
