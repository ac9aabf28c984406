"""Hot paths: stretches of a run that are worth compiling, and what they must look out for."""

from collections.abc import Callable, Mapping
from enum import Enum, auto
from typing import NamedTuple

from vmtui.machines.engine.evaluation import Plan
from vmtui.protocol import Place


class Stage(NamedTuple):
    address: int
    plan: Plan
    following: int
    successor: int
    """Where it went last time, and is assumed to go again."""


class Path(NamedTuple):
    stages: tuple[Stage, ...]
    addresses: frozenset[int]
    code: Mapping[int, int]
    """The cells that hold its instructions, with their values, on a machine whose code can change."""
    zero_register: str | None
    """The machine's, if it can be taken to hold 0."""

    @property
    def assumptions(self) -> dict[Place, int]:
        """The compiled path checks these as it starts."""
        assumed: dict[Place, int] = {self.zero_register: 0} if self.zero_register else {}
        return assumed | dict(self.code.items())


class Access(Enum):
    READ = auto()
    CHANGE = auto()
    LOG = auto()
    MARK = auto()


ANY_CELL = -1
"""Which cells are trapped is looked up as the code runs, so one compilation serves them all."""


class Probes(NamedTuple):
    """What is compiled into a path besides its instructions."""

    stops: frozenset[int]
    accesses: frozenset[tuple[Access, Place]]
    depths: bool
    conditional: tuple[int, Place] | None


PathFunction = Callable[[int, int], tuple[int, int]]
"""From the steps left before a limit, and that limit, to the next PC and the steps taken.

It leaves before anything unusual.
"""


class Compiled(NamedTuple):
    bind: Callable[..., PathFunction]
    """Takes one machine's storage."""
    addresses: tuple[int, ...]
    reached: tuple[int, ...]
    """For each number of steps, a bit for each address that they execute."""
