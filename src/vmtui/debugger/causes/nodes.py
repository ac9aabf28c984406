"""The nodes of a `why` tree, and how each is worded."""

from collections.abc import Callable, Iterator
from enum import Enum, auto

from vmtui.debugger.causes.provenance import Hop, Provenance
from vmtui.debugger.causes.site import Site
from vmtui.debugger.history.progress import Task
from vmtui.protocol import Making, Place, Program
from vmtui.protocol.text import ordinal, plural

_PLACES_NAMED = 3


class Opening(Enum):
    """Whether a node may be opened without being asked for."""

    FREE = auto()
    SLOW = auto()
    ON_DEMAND = auto()


class Node:
    def __init__(self, text: str, site: Site | None = None) -> None:
        self.text = text
        self.site = site
        self.remark = ""
        self.children: list[Node] = []
        self.is_open = False
        self.look_up: Callable[[], Task[None]] | None = None
        """Finds what this node itself should say."""
        self.find_children: Callable[[], Task[list[Node]]] | None = None
        self.addresses: list[Node] = []
        """For the cells that the value went through. They join the children when they are asked for."""
        self.opening = Opening.FREE

    @property
    def can_open(self) -> bool:
        return bool(self.children or self.find_children or self.look_up)

    def outline(self, lead: str = "", indent: str = "") -> Iterator[tuple[str, "Node"]]:
        """This node and all that is open below it, each with the lines that lead to it."""
        pending = [(lead, indent, self)]
        while pending:
            lead, indent, node = pending.pop()
            yield lead, node
            for child in reversed(node.children if node.is_open else ()):
                branch, stem = ("└─ ", "   ") if child is node.children[-1] else ("├─ ", "│  ")
                pending.append((indent + branch, indent + stem, child))

    @property
    def code(self) -> str:
        return self.site.code if self.site else ""

    def where(self, program: Program) -> str:
        if not self.site:
            return ""
        line = None if self.site.address is None else program.line_at(self.site.address)
        return f"line {line}, step {self.site.step}" if line else f"step {self.site.step}"


def story(program: Program, value: int, found: Provenance, numbers_read: int, name: str | None) -> str:
    """What a value is, such as `b: 15 = 5 × 3`. The numbers are those read before its maker."""
    shown = program.layout.value(value)
    subject = f"{name}: {shown}" if name else shown
    source = called(program, found.source, found.hops)
    if found.edited_at is not None:
        return f"{subject}, which you set" + ("" if source == name else f" in {source}")
    if not found.maker:
        where = "there" if source == name else f"in {source}"
        return f"{subject}, {where} from the start" + (": nothing wrote it" if value == 0 else "")
    derivation = found.maker.derivation
    if derivation.making is Making.INPUT:
        return f"{subject}, the {ordinal(numbers_read + 1)} number read"
    if derivation.making is Making.CONSTANT:
        stored = isinstance(found.source, int) and not _is_stack_top(found.maker, found.source)
        return f"{subject}, a constant" + (f" put in {source}" if stored and source != name else "")
    if derivation.formula == str(value):
        return f"{subject}, a link of a call"
    return f"{subject} = {derivation.formula}"


def route(program: Program, found: Provenance, name: str | None) -> str:
    """Where the copies took it, oldest first."""
    cells = [hop for hop in reversed(found.copies) if isinstance(hop.place, int)]
    if program.is_compiled:
        places = [hop.names[hop.place] for hop in cells if hop.place in hop.names]
    else:
        registers = reversed(found.copies[1:])  # The newest copy is the value itself.
        places = [called(program, hop.place, [hop]) for hop in cells or registers]
    if not (places := [place for place in dict.fromkeys(places) if place != name]):
        return ""
    more = f" … ({plural(found.copy_count, 'time')})" if len(places) > _PLACES_NAMED else ""
    return f"then copied through {', '.join(places[:_PLACES_NAMED])}{more}"


def accesses(program: Program, found: Provenance) -> Iterator[tuple[str, Hop, int]]:
    """Each load and store on the value's way, newest first, in words."""
    for hop in found.hops:
        for cell, address in reversed(hop.cells.items()):
            if not _is_stack_top(hop, cell):
                verb = "stored in" if cell == hop.place else "loaded from"
                working = f": {cell} = {address.formula}" if address.making is Making.COMPUTED else ""
                yield f"{verb} {called(program, cell, [hop])}{working}", hop, cell


def subject_name(found: Provenance) -> str | None:
    """The last variable that held the value."""
    held = (hop.names.get(hop.place) or hop.names.get(hop.derivation.operands[0]) for hop in found.copies)
    made_in = found.maker and found.maker.names.get(found.maker.place)
    return next(filter(None, held), made_in)


def _is_stack_top(hop: Hop, cell: int) -> bool:
    """A stack machine finds that by itself, so no program can get it wrong."""
    return hop.cells[cell].operands == ("SP",)


def called(program: Program, place: Place, hops: list[Hop]) -> str:
    return next((hop.names[place] for hop in hops if place in hop.names), program.layout.place(place))
