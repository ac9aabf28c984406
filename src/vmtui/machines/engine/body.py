"""The body of a compiled path. A value is computed where it is first needed, which may be only on leaving."""

import re

_LOCAL = re.compile(r"\bt\d+")
_MOST_REPEATED = 3  # A longer calculation is done once, not again at each way out.


class Body:
    def __init__(self) -> None:
        self.lines: list[str] = []
        self._deferred: dict[str, str] = {}

    def defer(self, name: str, python: str) -> None:
        """The Python must have no effect, and give the same result at any later point."""
        self._deferred[name] = python

    def add(self, statement: str) -> None:
        self.compute(statement)
        self.lines.append(statement)

    def compute(self, python: str) -> None:
        """Whatever this needs."""
        for name in self._needed(python):
            self.lines.append(f"{name} = {self._deferred.pop(name)}")

    def add_exit(self, test: str, leaving: str) -> None:
        self.compute(test)
        if len(self._needed(leaving)) > _MOST_REPEATED:
            self.compute(leaving)
        late = "".join(f"{name} = {self._deferred[name]}; " for name in self._needed(leaving))
        self.lines.append(f"if {test}: {late}{leaving}")

    def _needed(self, python: str) -> list[str]:
        """The deferred locals behind a text, in the order in which they were made."""
        needed, unseen = set(), [python]
        while unseen:
            for name in _LOCAL.findall(unseen.pop()):
                if name in self._deferred and name not in needed:
                    needed.add(name)
                    unseen.append(self._deferred[name])
        return [name for name in self._deferred if name in needed] if needed else []
