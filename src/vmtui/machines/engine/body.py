"""The statements of a compiled path, kept as few as they can be."""

import re
from collections import Counter

_LOCAL = re.compile(r"\bt\d+")
_MOST_REPEATED = 3  # A longer calculation is done once, not again at each way out.


class Body:
    def __init__(self) -> None:
        self._lines: list[str] = []
        self._deferred: dict[str, str] = {}
        """A value is computed where it is first needed, which may be only on leaving."""
        self._computed: dict[str, int] = {}
        self._unseen_stores: dict[str, int] = {}
        """By address, the line of each store that nothing has had the chance to read."""
        self._checks: dict[str, int] = {}
        """The line of each limit's check since the last branch."""

    def lines(self) -> list[str]:
        """An address or a compared value that is used only once needs no local."""
        uses = Counter(_LOCAL.findall("\n".join(self._lines)))
        lines = self._lines[:]
        for name, index in self._computed.items():
            python, user = lines[index].partition(" = ")[2], lines[index + 1]
            for use in (f"[{name}]", f" {name}:"):
                if uses[name] == 2 and use in user:
                    lines[index], lines[index + 1] = "", user.replace(use, use.replace(name, f"({python})"))
        return list(filter(None, lines))

    def defer(self, name: str, python: str) -> None:
        """The Python must have no effect, and give the same result at any later point."""
        self._deferred[name] = python

    def compute(self, python: str) -> None:
        """Whatever this needs."""
        for name in self._needed(python):
            self._computed[name] = len(self._lines)
            self._lines.append(f"{name} = {self._deferred.pop(name)}")

    def add(self, statement: str) -> None:
        self.compute(statement)
        self._lines.append(statement)
        self._unseen_stores.clear()

    def add_store(self, address: str, value: str) -> None:
        self.compute(store := f"m[{address}] = {value}")
        if address in self._unseen_stores:
            self._lines[self._unseen_stores[address]] = ""
        self._unseen_stores[address] = len(self._lines)
        self._lines.append(store)

    def add_exit(self, test: str, leaving: str) -> None:
        self._add_exit(test, leaving)
        self._checks.clear()

    def add_check(self, limit: str, number: int, leaving: str) -> None:
        """Leave if, say, `r6 >` the number. An earlier check with no branch since is made stricter."""
        if limit in self._checks:
            index = self._checks[limit]
            self._lines[index] = f"if {limit} {number}:{self._lines[index].partition(':')[2]}"
        else:
            self._add_exit(f"{limit} {number}", leaving)
            self._checks[limit] = len(self._lines) - 1

    def _add_exit(self, test: str, leaving: str) -> None:
        self.compute(test)
        if len(self._needed(leaving)) > _MOST_REPEATED:
            self.compute(leaving)
        late = "".join(f"{name} = {self._deferred[name]}; " for name in self._needed(leaving))
        self._lines.append(f"if {test}: {late}{leaving}")
        self._unseen_stores.clear()

    def _needed(self, python: str) -> list[str]:
        """The deferred locals behind a text, in the order in which they were made."""
        needed, unseen = set(), [python]
        while unseen:
            for name in _LOCAL.findall(unseen.pop()):
                if name in self._deferred and name not in needed:
                    needed.add(name)
                    unseen.append(self._deferred[name])
        return [name for name in self._deferred if name in needed] if needed else []
