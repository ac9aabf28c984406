"""A plain model of a run: every step is recorded whole, and a question is a search through the list."""

from typing import NamedTuple

from tests.support import output
from vmtui.protocol import Dataflow


class Step(NamedTuple):
    address: int
    reads: tuple
    writes: dict
    copy: tuple
    """The place that it copies and the one that it copies to, or nothing."""
    jumped: bool
    printed: list
    reads_input: bool
    dataflow: Dataflow


class Story(NamedTuple):
    step: int | None
    kind: str
    """One of "made", "edited" and "unwritten"."""
    source: int | str
    copies: list


class Recording:
    def __init__(self, program, inputs):
        self.machine = program.start(inputs)
        self.steps = []
        self.edits = []
        self._first = program.start([])

    def run(self, count):
        machine = self.machine
        for _ in range(count):
            effects, address, before = machine.preview(), machine.pc, len(output(machine))
            if machine.halt or (effects.stop and effects.stop.reason.name != "HALTED"):
                return
            copy, dataflow, read = _copy(machine), machine.dataflow(), machine.tapes.values_read
            following = machine.following(address)
            machine.run(1)
            writes = {place: machine.read(place) for place in effects.writes}
            jumped, printed = not machine.halt and machine.pc != following, output(machine)[before:]
            took = machine.tapes.values_read > read
            self.steps.append(Step(address, effects.reads, writes, copy, jumped, printed, took, dataflow))

    def edit(self, place, value):
        self.machine.write(place, value)
        self.edits.append((len(self.steps), place, value))

    def changes(self, place):
        """Each as its step, its instruction's address or None for an edit, and its value."""
        edits = [(step, None, value) for step, edited, value in self.edits if edited == place]
        writes = [(at, s.address, s.writes[place]) for at, s in enumerate(self.steps) if place in s.writes]
        return sorted(edits + writes, key=lambda change: change[0])

    def last_change(self, place, step):
        seen = [each for each in self.changes(place) if each[0] < step or each[:2] == (step, None)]
        return seen[-1] if seen else None

    def value(self, place, step):
        change = self.last_change(place, step)
        return change[2] if change else self._first.read(place)

    def story(self, place, step, is_maker=lambda step: False):
        copies = []
        while change := self.last_change(place, step):
            step = change[0]
            if change[1] is None:
                return Story(step, "edited", place, copies)
            if self.steps[step].copy[1:] != (place,) or is_maker(step):
                return Story(step, "made", place, copies)
            copies.append(step)
            place = self.steps[step].copy[0]
        return Story(copies[-1] if copies else None, "unwritten", place, copies)


def _copy(machine):
    """Worked out from the handouts, with no help from the engine."""
    copy_of = {"dism": _dism_copy, "sml": _sml_copy, "pm0": _pm0_copy, "toy": _toy_copy}
    return copy_of[machine.program.machine_name](machine) or ()


def _dism_copy(machine):
    name, *words = machine.instruction_at(machine.pc).text.split()
    is_zero = machine.read("R0") == 0
    match name, words:
        case "lod", (d, s, i):
            return (machine.read(f"R{s}") + int(i)) % 2**32, f"R{d}"
        case "str", (d, i, s):
            return f"R{s}", (machine.read(f"R{d}") + int(i)) % 2**32
        case ("add" | "sub", (d, s, "0")) | ("add", (d, "0", s)) if is_zero:
            return f"R{s}", f"R{d}"


def _sml_copy(machine):
    first, xy = machine.read(machine.pc), machine.read((machine.pc + 1) % 256)
    names = [register.name for register in machine.program.layout.registers if register.name != "PC"]
    r, s, t = names[first % 16], names[xy // 16], names[xy % 16]
    copies = {1: (xy, r), 3: (r, xy), 4: (s, t)}
    if machine.program.dialect in ("simpsim", "sussex"):
        copies |= {13: (machine.read(t), s), 14: (s, machine.read(t))}
    return copies.get(first // 16)


def _pm0_copy(machine):
    name, *words = machine.instruction_at(machine.pc).text.split()
    if name not in ("lod", "sto"):
        return None
    *register, level, offset = (int(word.strip("Rr,")) for word in words)
    code, base = machine.program.code, machine.read("BP")
    for _ in range(level):
        base = machine.read(base + code.stack.step * code.dialect.static_link)
    top = machine.read("SP") + code.stack.step * (name == "lod")
    variable, other = base + code.stack.step * offset, f"R{register[0]}" if register else top
    return (variable, other) if name == "lod" else (other, variable)


def _toy_copy(machine):
    return ("A", machine.read("A")) if machine.instruction_at(machine.pc).text == "put" else None
