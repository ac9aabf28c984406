"""What `diagnose` finds, and the kind of run that finds it."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import NamedTuple

from vmtui.protocol.layout import Place
from vmtui.protocol.stops import Stop
from vmtui.protocol.text import did_you_mean, quoted

KINDS = (
    # Any machine
    "fault",
    "endless-loop",
    "garbage",
    # DISM compiler output
    "error-code",
    "not-an-address",
    "address-as-number",
    "bad-pointer",
    "stack-height",
    "stack-underflow",
    "lost-value",
    "bad-frame",
    "bad-return",
    "link-overwritten",
    "tag-overwritten",
    "zero-register",
    # PM/0 and PL/0
    "bad-offset",
    "bad-level",
    "uninitialized",
    "missing-operand",
    "leftover-operand",
    "bad-jump",
    # SML, and DISM by hand
    "data-executed",
    "code-overwritten",
    "hex-address",
    "missing-constant",
)


def unknown_kind(kind: str) -> tuple[str, str]:
    """The complaint about a word that is not in `KINDS`, and its fix."""
    fix = did_you_mean(kind, KINDS).strip() or f"The kinds are {', '.join(KINDS)}."
    return f"{quoted(kind)} is not a kind of finding", fix


class Finding(NamedTuple):
    kind: str
    step: int
    """The instructions completed before the guilty one."""
    address: int
    line: int | None
    lines: tuple[int, ...]
    """The lines to read, most telling first."""
    message: str
    """What happened, where the bad value came from, and what usually causes it, each on a line."""

    @property
    def headline(self) -> str:
        """What happened."""
        return self.message.partition("\n")[0]


class Inspection(ABC):
    """Runs one machine from its start, and looks at each instruction for mistakes."""

    @abstractmethod
    def run(self, limit: int) -> None:
        """Execute that many instructions, or as many as there are before the run stops."""

    @abstractmethod
    def edit(self, place: Place, value: int) -> None:
        """Make a change of the user's. The value is above suspicion."""

    @property
    @abstractmethod
    def findings(self) -> Sequence[Finding]:
        """So far, in order of step."""

    @abstractmethod
    def ending(self, stop: Stop, step: int, is_here: bool) -> Finding | None:
        """The finding, if any, in how the run ends. `is_here` says that this has come as far."""
