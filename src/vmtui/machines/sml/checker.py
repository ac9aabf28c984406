"""SML's conventions, for `diagnose`. Code and data share memory, and changing code on purpose is fair."""

from functools import cached_property, partial

from vmtui.machines.engine.checking.checker import Checker, Probe
from vmtui.machines.engine.checking.findings import Moment, trail
from vmtui.machines.engine.checking.shadows import UNSET, Shadow
from vmtui.machines.engine.state import MachineState
from vmtui.machines.sml.dialects import HANDOUT, Dialect
from vmtui.machines.sml.image import Image
from vmtui.machines.sml.opcodes import CELLS, WINDOW, Decoded, word_at
from vmtui.machines.sml.slips import Slips, in_other_radix, radix_advice
from vmtui.protocol import Finding, Reason, Stop

_WITH_A_NUMBER = ("load", "load#", "store", "ror", "jeq", "jgt", "jle", "jmp", "halt")
"""Their second byte holds no register, and programs rewrite it for want of indexing and of calls."""


class SmlChecker(Checker):
    def __init__(self, machine: MachineState, image: Image, dialect: Dialect, screen: int) -> None:
        super().__init__(machine)
        self._image = image
        self._dialect = dialect
        self._screen = screen
        self._show = machine.program.layout.address
        self._data = {byte.address: byte for byte in image.data}
        self._code = {word.address: word for word in image.code if word.address not in self._data}
        self._stores: dict[int, Moment] = {}
        """By cell, the last."""
        self._slips = Slips(self, image, dialect)

    @cached_property
    def _instructions(self) -> list[Decoded]:
        return [self._dialect.decode(word.value) for word in self._image.code]

    def _has(self, name: str, cell: int) -> bool:
        return any((each.name, each.xy) == (name, cell) for each in self._instructions)

    def _decoded(self, address: int) -> Decoded:
        return self._dialect.decode(word_at(self.machine.cells, address))

    def _is_code(self, cell: int) -> bool:
        return cell in self._code or cell - 1 in self._code

    def _is_named(self, cell: int) -> bool:
        """A label shows that its author knew what was there."""
        return cell in self._image.labels.values() or cell in self._image.data_labels.values()

    def probe(self, address: int) -> Probe | None:
        instruction = self._decoded(address)
        if not instruction.name and address in self._stores:
            return self._run_spoiled_code if address in self._code else self._run_data
        if address not in self._code:
            return None if instruction.name == "halt" or self.cells[address] is not UNSET else self._run_data
        is_as_written = self.cells[(address + 1) % CELLS] is UNSET
        if instruction.name == "load" and is_as_written and not self._image.numeric:
            return partial(self._load_directly, instruction) if self._is_unset(instruction.xy) else None
        return self._slips.probe(address)

    def ending(self, stop: Stop, step: int, is_here: bool) -> Finding | None:
        if stop.reason in (Reason.ENDLESS_LOOP, Reason.FAULT):
            self._slips.blame_jumps()
        return super().ending(stop, step, is_here)

    # Running what is not code

    def _run_data(self) -> None:
        """The blame is on the instruction that led here."""
        here, last = self.machine.pc, self.machine.previous_pc
        if last is None or last not in self._code:
            return
        moment = Moment(self.machine.steps - 1, last)
        if here - 1 not in self._code:
            if here in self._data or here in self._stores:
                self._report_data(here, moment)
        elif not self._image.numeric:  # Bytes of machine code need not pair up as the listing has them.
            happened = f"jumps to {self._show(here)}, into the middle of {self.findings.cite(here - 1)}"
            cause = "Each instruction takes 2 bytes. Usually the target is a line's number, or is off by one."
            self.findings.report("bad-jump", happened, cause, see=[here - 1], at=moment)

    def _report_data(self, cell: int, moment: Moment) -> None:
        if self.machine.following(moment.address) == cell:
            verb, cause = "runs on into", "Usually a halt is missing."
        else:
            verb, cause = "jumps to", "Usually the target is wrong, or hex and decimal are mixed up."
        if cell in self._stores:
            source = self.findings.source(self.cells[cell], "That byte")
        else:
            source = f"That byte is the data on line {self._data[cell].line}."
        happened = f"{verb} {self._show(cell)}, where the data {self.machine.cells[cell]} is run as code"
        self.findings.report("data-executed", happened, source, cause, see=trail(self.cells[cell]), at=moment)

    # Overwriting code

    def store(self, cell: int, via: Shadow, value: int, shadow: Shadow) -> None:
        machine = self.machine
        self._stores[cell] = Moment(machine.steps, machine.pc)
        start = cell if cell in self._code else cell - 1
        is_change = start in self._code and value != machine.cells[cell] and cell != self._screen
        if is_change and not self._image.numeric and not self._is_deliberate(start, cell, value):
            self._report_overwriting(start, value, shadow, self._stores[cell])
        super().store(cell, via, value, shadow)

    def _is_deliberate(self, start: int, cell: int, value: int) -> bool:
        old = self._decoded(start)
        if cell != start:
            return old.name in _WITH_A_NUMBER or self._is_named(start)
        new = self._dialect.decode(value << 8 | self.machine.cells[start + 1])
        return new.name in ("halt", old.name) or bool(new.name and self._is_named(start))

    def _run_spoiled_code(self) -> None:
        """Machine code keeps its data among its words, so only now is it clear that this one was code."""
        here = self.machine.pc
        self._report_overwriting(here, self.machine.cells[here], self.cells[here], self._stores[here])

    def _report_overwriting(self, start: int, value: int, shadow: Shadow, store: Moment) -> None:
        word = self._code[start]
        end = max(self._code) + 1
        self.findings.report(
            "code-overwritten",
            f"stores {value} in the code, over the instruction on line {word.line}, at {self._show(start)}",
            f"Code and data share memory, and the code goes up to {self._show(end)}.",
            "Usually a variable has been given too low an address.",
            see=[start, *trail(shadow)],
            at=store,
        )

    # Loading from the wrong place

    def _is_unset(self, cell: int) -> bool:
        return self.cells[cell] is UNSET and cell not in self._data and not self._is_named(cell)

    def _load_directly(self, load: Decoded) -> None:
        cell = load.xy
        if not self._is_unset(cell) or self.cells[self.machine.pc + 1] is not UNSET:
            return
        twin = self._in_other_radix(cell)
        if twin is not None and not (self._has("store", cell) and self._has("load", twin)):
            self.findings.report(
                "hex-address",
                f"loads from {self._show(cell)}, where there is no data: the data is at {self._show(twin)}",
                *radix_advice(cell, twin),
            )
        elif self._dialect is HANDOUT and cell < WINDOW.start and not self._has("store", cell):
            holds = "a byte of the program's own code" if self._is_code(cell) else "which nothing ever sets"
            self.findings.report(
                "missing-constant",
                f"loads {self.machine.cells[cell]} from {self._show(cell)}, {holds}",
                f"Usually a `#` is missing: for the number {cell}, write `L {load.r} #{cell}`.",
            )

    def _in_other_radix(self, cell: int) -> int | None:
        """The cell with data whose address has the same digits."""
        twin = in_other_radix(cell, self._dialect)
        has_data = twin in self._data or (twin < CELLS and self.cells[twin] is not UNSET)
        return twin if twin != cell and has_data and not self._is_code(twin) else None
