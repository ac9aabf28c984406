"""How mistakes are told: in a file (`Diagnostic`) and in a request (`Refusal`)."""

from collections.abc import Collection, Sequence
from typing import Literal, NamedTuple, NoReturn

from vmtui.protocol.source import Source
from vmtui.protocol.text import nearest, quoted, visible, width

MOST_DIAGNOSTICS = 1000
_EXCERPT_REACH = 70
_SPELLING_BUDGET = 50_000

Severity = Literal["error", "warning", "note"]


class Refusal(Exception):
    """A request that cannot be carried out. The message tells the user why."""

    @property
    def cause(self) -> str:
        """Without the excerpt and the caret that may stand above it."""
        return str(self).rpartition("\n")[2]


def why_unreadable(error: OSError | ValueError) -> str:
    cause = getattr(error, "strerror", None) or str(error)
    return f"cannot read this file: {cause.lower()}"


class Diagnostic(NamedTuple):
    severity: Severity
    message: str
    line: int | None = None
    column: int = 1
    length: int = 1
    fix: str = ""

    def headline(self, source: Source) -> str:
        place = f"{source.name}:{self.line}:{self.column}" if self.line else source.name
        return visible(f"{place}: {self.severity}: {self.message}")

    def render(self, source: Source) -> str:
        """The headline, the line with a caret under the mistake, and the fix."""
        parts = [self.headline(source)]
        if text := source.line(self.line):
            at = self.column - 1
            start = max(0, at - _EXCERPT_REACH)
            before = visible(("..." if start else "") + text[start:at])
            excerpt = visible(("..." if start else "") + text[start : at + _EXCERPT_REACH])
            carets = "^" * max(1, min(self.length, _EXCERPT_REACH))
            parts += [f"    {excerpt}", f"    {' ' * width(before)}{carets}"]
        parts += [f"    {visible(line)}" for line in self.fix.split("\n") if line]
        return "\n".join(parts)


class LoadError(Exception):
    """A file that cannot be used, with everything that is wrong with it."""

    def __init__(self, source: Source, diagnostics: Sequence[Diagnostic]) -> None:
        super().__init__(source, diagnostics)
        self.source = source
        self.diagnostics = diagnostics

    @classmethod
    def about(cls, source: Source, message: str, fix: str = "") -> "LoadError":
        """An error in the file as a whole."""
        return cls(source, [Diagnostic("error", message, fix=fix)])

    @property
    def errors(self) -> list[Diagnostic]:
        return [diagnostic for diagnostic in self.diagnostics if diagnostic.severity == "error"]

    def __str__(self) -> str:
        return "\n".join(diagnostic.render(self.source) for diagnostic in self.diagnostics)


class Report:
    """Collects a file's diagnostics, so that all of them are told at once, in bounded time."""

    def __init__(self, source: Source) -> None:
        self.source = source
        self._errors: list[Diagnostic] = []
        self._warnings: list[Diagnostic] = []
        self._spelling_budget = _SPELLING_BUDGET

    def error(
        self, message: str, line: int | None = None, column: int = 1, length: int = 1, fix: str = ""
    ) -> None:
        if len(self._errors) == MOST_DIAGNOSTICS:
            self.abort(f"more than {MOST_DIAGNOSTICS:,} errors; the rest of the file was not read", line)
        self._errors.append(Diagnostic("error", message, line, column, length, fix))

    def abort(
        self, message: str, line: int | None = None, column: int = 1, length: int = 1, fix: str = ""
    ) -> NoReturn:
        """Report an error after which reading on would be pointless."""
        self._errors.append(Diagnostic("error", message, line, column, length, fix))
        raise LoadError(self.source, self._in_order())

    def warn(
        self, message: str, line: int | None = None, column: int = 1, length: int = 1, fix: str = ""
    ) -> None:
        if len(self._warnings) < MOST_DIAGNOSTICS:
            self._warnings.append(Diagnostic("warning", message, line, column, length, fix))

    def note(self, message: str, fix: str = "") -> None:
        self._warnings.append(Diagnostic("note", message, fix=fix))

    def suggest(self, word: str, candidates: Collection[str], otherwise: str = "") -> str:
        """A fix that names the nearest candidate. Comparing is slow, so only the first few get one."""
        if self._spelling_budget <= 0:
            return otherwise
        self._spelling_budget -= len(candidates)
        guess = nearest(word, candidates)
        return f"Did you mean {quoted(guess)}?" if guess else otherwise

    def conclude(self) -> tuple[Diagnostic, ...]:
        """Raise if there was any error; otherwise give the warnings."""
        if self._errors:
            raise LoadError(self.source, self._in_order())
        return self._in_order()

    def _in_order(self) -> tuple[Diagnostic, ...]:
        return tuple(sorted(self._errors + self._warnings, key=lambda found: (found.line or 0, found.column)))
