"""How an instruction makes its values, for following one back to its cause."""

from collections.abc import Iterable, Mapping, Sequence
from enum import Enum, auto
from typing import NamedTuple

from vmtui.protocol.layout import Place


class Making(Enum):
    COPY = auto()
    COMPUTED = auto()
    CONSTANT = auto()
    INPUT = auto()


class Derivation(NamedTuple):
    making: Making
    value: int
    operands: tuple[Place, ...] = ()
    """The places whose values go into it. A register that is only there as a zero is left out."""
    formula: str = ""
    """With the live values, such as `113 × 37`."""


class Dataflow(NamedTuple):
    writes: Mapping[Place, Derivation]
    addresses: Mapping[int, Derivation]
    """How it came to each cell that it reads or writes."""
    printed: Derivation | None
    condition: Derivation | None
    """What decides whether it jumps."""
    target: Derivation | None
    """Where it jumps to."""
    ending: Sequence[Derivation]
    """The values that its fault or halt speaks of."""


def operands_of(derivations: Iterable[Derivation]) -> list[Place]:
    """In order, and each only once."""
    return list(dict.fromkeys(place for derivation in derivations for place in derivation.operands))
