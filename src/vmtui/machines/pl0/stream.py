"""The parser's place in the tokens."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import NoReturn

from vmtui.machines.language import Token
from vmtui.machines.pl0.tokens import RESERVED
from vmtui.protocol import Report
from vmtui.protocol.text import quoted

DEEPEST_NESTING = 100


class Confused(Exception):
    """A mistake has been reported, and the parser must find a place to start again."""


class Stream:
    def __init__(self, tokens: list[Token], report: Report) -> None:
        self.report = report
        self.position = 0
        self._tokens = tokens
        self._nesting = 0
        self._last_complaint = -1
        self._keywords_as_names: set[str] = set()

    @property
    def token(self) -> Token:
        return self._tokens[self.position]

    @property
    def previous(self) -> Token:
        return self._tokens[max(0, self.position - 1)]

    def peek(self, ahead: int = 0) -> str:
        """In lower case, so that a keyword is one in any case, unless the program has made it a name."""
        text = self._tokens[min(self.position + ahead, len(self._tokens) - 1)].text
        return text if text in self._keywords_as_names else text.lower()

    def take(self) -> Token:
        token = self.token
        self.position += bool(token.text)
        return token

    def accept(self, *texts: str) -> bool:
        return self.peek() in texts and bool(self.take())

    def at_name(self) -> bool:
        return self.peek().isidentifier() and self.peek() not in RESERVED

    def name(self) -> Token:
        if not self.at_name():
            self.fail("a name", f"{quoted(self.peek())} is a keyword." if self.peek() in RESERVED else "")
        return self.take()

    def new_name(self) -> Token:
        """A name that is being declared. `End` may be one, and is then no longer a way to write `end`."""
        text = self.token.text
        if self.peek() in RESERVED and text not in RESERVED and self.peek(1) in (",", ";", "=", ":="):
            self._keywords_as_names.add(text)
        return self.name()

    def unsupported(self, message: str, fix: str) -> NoReturn:
        """Another course's extension. Reading on would give only its echoes."""
        self.report.abort(message, *self.token.place, fix)

    def expect(self, text: str) -> None:
        """If it is missing, say so just after the previous token, and carry on as though it were there."""
        if not self.accept(text):
            last = self.previous
            place = Token(" ", last.line, last.column + len(last.text))
            self.complain(f"missing `{text}` after {quoted(last.text)}", place, f"Add `{text}` here.")

    def complain(self, message: str, token: Token, fix: str = "") -> None:
        """One complaint for each place is enough; a second would only be its echo."""
        if self.position > self._last_complaint:
            self.report.error(message, *token.place, fix)
        self._last_complaint = self.position

    def fail(self, wanted: str, fix: str = "") -> NoReturn:
        found = quoted(self.token.text) if self.token.text else "the end of the file"
        self.complain(f"expected {wanted}, found {found}", self.token, fix)
        raise Confused

    def skip_to(self, *texts: str) -> None:
        while self.peek() not in (*texts, ""):
            self.take()
        self._last_complaint = self.position

    @contextmanager
    def nested(self) -> Iterator[None]:
        if self._nesting == DEEPEST_NESTING:
            self.report.abort(
                f"this is nested more than {DEEPEST_NESTING} deep, the limit", *self.token.place
            )
        self._nesting += 1
        try:
            yield
        finally:
            self._nesting -= 1
