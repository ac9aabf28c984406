"""Following a value back through its copies to whatever made it."""

from collections import deque
from typing import NamedTuple

from vmtui.debugger.causes.site import Site
from vmtui.debugger.expressions.scope import Scope
from vmtui.debugger.history.history import History
from vmtui.debugger.history.progress import Task
from vmtui.debugger.history.search import last_write
from vmtui.protocol import Derivation, Making, Place

_COPIES_KEPT_AT_EACH_END = 20
_LATELY = 4096


class Hop(NamedTuple):
    """One instruction's write, on the way back."""

    step: int
    address: int
    place: Place
    derivation: Derivation
    cells: dict[int, Derivation]
    """How it came to the cell that it writes, and to the one that it copies."""
    names: dict[Place, str]
    """Those of its places that the source has names for."""
    site: Site


class Provenance(NamedTuple):
    copies: list[Hop]
    """Newest first. The middle of a long chain is left out."""
    copy_count: int
    source: Place
    """The place that had the value first."""
    maker: Hop | None = None
    edited_at: int | None = None
    """With neither this nor a maker, nothing wrote the source."""

    @property
    def step(self) -> int | None:
        """Where to look: the maker, the edit, or else the first copy."""
        if self.edited_at is not None:
            return self.edited_at
        return self.hops[-1].step if self.hops else None

    @property
    def hops(self) -> list[Hop]:
        return [*self.copies, self.maker] if self.maker else self.copies


def trace(
    history: History, place: Place, step: int, past_zero: bool = True, floor: int = 0
) -> Task[Provenance]:
    """Of the value that a place holds at a step. A copy of the zero register may be taken as making a 0.

    No write before `floor` is seen.
    """
    newest: list[Hop] = []
    oldest: deque[Hop] = deque(maxlen=_COPIES_KEPT_AT_EACH_END)
    count = 0
    while True:
        edited = history.last_edit_of(place, step)
        if not (write := (yield from last_write(history, place, max(floor, edited or 0), step))):
            return Provenance([*newest, *oldest], count, place, edited_at=edited)
        hop = hop_at(history, write.step, place)
        derivation = hop.derivation
        if not past_zero and (yield from _copies_a_mere_zero(history, hop)):
            hop = hop._replace(derivation=Derivation(Making.CONSTANT, 0))
        if hop.derivation.making is not Making.COPY:
            return Provenance([*newest, *oldest], count, place, hop)
        (newest if count < _COPIES_KEPT_AT_EACH_END else oldest).append(hop)
        place, step, count = derivation.operands[0], hop.step, count + 1


def _copies_a_mere_zero(history: History, hop: Hop) -> Task[bool]:
    """Some programs use the zero register like any other: a 0 that came there lately has a story."""
    zero = history.program.layout.zero_register
    if zero is None or hop.derivation[:3] != (Making.COPY, 0, (zero,)):
        return False
    edited = history.last_edit_of(zero, hop.step)
    write = yield from last_write(history, zero, max(edited or 0, hop.step - _LATELY), hop.step)
    return hop_at(history, write.step, zero).derivation.making is Making.CONSTANT if write else edited is None


def hop_at(history: History, step: int, place: Place) -> Hop:
    machine = history.replay_at(step)
    dataflow, scope = machine.dataflow(), Scope(machine)
    derivation = dataflow.writes[place]
    cells = {
        cell: dataflow.addresses[cell] for cell in (*derivation.operands, place) if isinstance(cell, int)
    }
    names: dict[Place, str] = {cell: name for cell in cells if (name := scope.name_of(cell))}
    return Hop(step, machine.pc, place, derivation, cells, names, Site.of(machine))
