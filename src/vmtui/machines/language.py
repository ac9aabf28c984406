"""What the registry needs to know of a kind of file."""

import re
from collections.abc import Callable, Iterator, Mapping
from itertools import islice
from typing import NamedTuple

from vmtui.protocol import Reading, Source

_SAMPLE_LINES = 200
_SAMPLE_WIDTH = 400
_MOST_TOKENS = 300_000
_LINE = re.compile(r"[^\n]+")
_COMMENT = re.compile(r";|//|#(?![A-Za-z0-9])")


class Options(NamedTuple):
    """The user's say in how a file is loaded."""

    machine: str | None = None
    dialect: str | None = None
    origin: int | None = None
    screen: int | None = None
    preferred_dialects: tuple[str, ...] = ()
    """These break ties when the dialect is guessed."""
    course: Mapping[str, Reading] = {}
    """By machine, as in `vmtui.toml`. It gives way to the options, and to what a file itself settles."""

    @property
    def reading(self) -> Reading:
        return Reading(self.dialect, self.origin, self.screen)


class Token(NamedTuple):
    text: str
    line: int
    column: int

    @property
    def place(self) -> tuple[int, int, int]:
        """Line, column and length, as a `Report` takes them."""
        return self.line, self.column, len(self.text)


def tokens_of(pattern: re.Pattern[str], text: str, line: int) -> list[Token]:
    """The tokens of one line, up to more than any program has."""
    return [
        Token(match[0], line, match.start() + 1) for match in islice(pattern.finditer(text), _MOST_TOKENS)
    ]


def sample(source: Source) -> list[str]:
    """The first lines that hold more than a comment, without their comments."""
    return list(islice(_code_lines(source), _SAMPLE_LINES))


def _code_lines(source: Source) -> Iterator[str]:
    for line in _LINE.finditer(source.code):
        if code := _COMMENT.split(line[0].lstrip()[:_SAMPLE_WIDTH], maxsplit=1)[0].strip():
            yield code


def share(lines: list[str], score: Callable[[str], float]) -> float:
    """The mean score of the lines."""
    return sum(map(score, lines)) / len(lines) if lines else 0.0


class Cursor:
    """Turns offsets into lines and columns, in time that is linear overall if they come nearly in order."""

    def __init__(self, code: str) -> None:
        self._code = code
        self._offset = self._line_start = 0
        self._line = 1

    def locate(self, offset: int) -> tuple[int, int]:
        if offset >= self._offset:
            lines_crossed = self._code.count("\n", self._offset, offset)
        else:
            lines_crossed = -self._code.count("\n", offset, self._offset)
        if lines_crossed:
            self._line += lines_crossed
            self._line_start = self._code.rfind("\n", 0, offset) + 1
        self._offset = offset
        return self._line, offset - self._line_start + 1
