"""Slips that break no rule of the machine. Each is told only when the rest of the program bears it out."""

import re
from functools import cached_property, partial

from vmtui.machines.engine.checking.checker import Checker, Probe
from vmtui.machines.engine.checking.findings import Moment
from vmtui.machines.engine.checking.shadows import UNSET
from vmtui.machines.sml.dialects import HANDOUT, Dialect
from vmtui.machines.sml.image import Image
from vmtui.machines.sml.opcodes import Decoded
from vmtui.protocol import Reason

_COMPUTING = ("add", "addf", "or", "and", "xor")
_COMMENT = re.compile(r"(;|//).*")
_TRIAL_STEPS = 100_000


def in_other_radix(address: int, dialect: Dialect) -> int:
    """What the same digits mean to someone who has the wrong radix in mind."""
    if dialect.hex_prefix:
        return int(str(address), 16)
    return int(digits) if (digits := f"{address:X}").isdigit() else address


def radix_advice(written: int, meant: int) -> tuple[str, str]:
    radix, spelling = ("decimal", str(meant)) if meant > written else ("hex", f"{meant:02X}")
    return (
        f"Numbers are {radix} here, unless they say otherwise.",
        f"Usually that is forgotten: write {spelling}.",
    )


def _destination(instruction: Decoded) -> int | None:
    if instruction.name == "move":
        return instruction.t
    return instruction.r if instruction.name in ("load", "load#", "load@", "ror", *_COMPUTING) else None


class Slips:
    def __init__(self, checker: Checker, image: Image, dialect: Dialect) -> None:
        self._checker = checker
        self._machine = checker.machine
        self._findings = checker.findings
        self._show = checker.machine.program.layout.address
        self._image = image
        self._dialect = dialect
        self._code = {word.address: dialect.decode(word.value) for word in image.code}
        self._data = {byte.address: byte for byte in image.data}
        self._suspect_jumps: dict[int, Moment] = {}
        """By address, when each was first taken."""

    def probe(self, address: int) -> Probe | None:
        if not (instruction := self._code.get(address)) or not self._is_plain:
            return None
        if instruction.name == "load#" and self._is_unused_data(instruction.xy):
            return partial(self._load_address, instruction)
        if instruction.name == "store" and self._misses_result(address):
            return partial(self._store_nothing, instruction)
        return self._note_jump if instruction.target is not None and self._may_miss_code(address) else None

    @cached_property
    def _is_plain(self) -> bool:
        """The listing tells all that it can reach: it has no pointers, and does not change its own code."""
        rewrites = any(each.xy in self._code or each.xy - 1 in self._code for each in self._all("store"))
        return not rewrites and not any(each.name.endswith("@") for each in self._code.values())

    def _all(self, *names: str) -> list[Decoded]:
        return [each for each in self._code.values() if each.name in names]

    def _uses_of(self, cell: int) -> int:
        return sum(each.xy == cell for each in self._all("load", "store"))

    # The address in place of the data

    def _is_unused_data(self, cell: int) -> bool:
        is_assembly = self._dialect is HANDOUT and not self._image.numeric
        return is_assembly and cell in self._data and bool(self._data[cell].value) and not self._uses_of(cell)

    def _load_address(self, load: Decoded) -> None:
        cell, data = load.xy, self._data[load.xy]
        self._findings.report(
            "address-as-number",
            f"loads the number {cell} itself, and nothing reads the {data.value} at {self._show(cell)}",
            f"That is the data on line {data.line}.",
            f"Usually the `#` is one too many: for the data, write `L {load.r} {cell}`.",
        )

    # The wrong register as the result

    def _misses_result(self, address: int) -> bool:
        """It stores a register that nothing sets, just after working out one that nothing stores.

        A register that is never set is also a fair 0, with which to clear a variable.
        """
        store, last = self._code[address], self._code.get(address - 2)
        if not last or last.name not in ("move", *_COMPUTING) or self._uses_of(store.xy) > 1:
            return False
        is_set = store.r == 0 or store.r in map(_destination, self._code.values())
        is_at_end = self._code.get(address + 2, Decoded()).name == "halt"
        is_operand = store.r == last.s or (store.r == last.t and last.name != "move")
        is_kept = any(each.r == _destination(last) for each in self._all("store"))
        return not is_set and not is_kept and (is_operand or (is_at_end and len(self._all("store")) == 1))

    def _store_nothing(self, store: Decoded) -> None:
        if self._checker.registers[store.r] is UNSET:
            last, name = self._machine.pc - 2, self._dialect.register
            result = name(_destination(self._code[last]) or 0)
            self._findings.report(
                "uninitialized",
                f"stores {name(store.r)}, which is 0: no instruction ever sets it",
                f"The result of {self._findings.cite(last)} goes to {result}, which is never stored.",
                "Usually that has its operands in the wrong order, or this names the wrong register.",
                see=[last],
            )

    # A target in the wrong radix

    def _may_miss_code(self, address: int) -> bool:
        """In the other radix, its digits name an instruction to which nothing else leads."""
        target = self._code[address].xy
        twin = in_other_radix(target, self._dialect)
        if self._image.numeric or twin not in self._code or twin in (address + 2, self._image.start):
            return False
        is_run_into = twin - 2 in self._code and self._code[twin - 2].goes_on
        if is_run_into or any(each.target == twin for each in self._code.values()):
            return False
        program = self._machine.program
        written = _COMMENT.sub("", program.source.line(program.line_at(address)))
        digits = str(target) if self._dialect.hex_prefix else f"{target:X}"
        return bool(re.search(rf"[\s,]0*{digits}\b", written))

    def _note_jump(self) -> None:
        machine = self._machine
        if machine.pc not in self._suspect_jumps and (
            (test := machine.dataflow().condition) is None or test.value
        ):
            self._suspect_jumps[machine.pc] = Moment(machine.steps, machine.pc)

    def blame_jumps(self) -> None:
        """The run has looped or faulted. A suspect is guilty if the program halts with the other target."""
        for address, moment in self._suspect_jumps.items():
            target = self._code[address].xy
            twin = in_other_radix(target, self._dialect)
            trial = self._machine.program.start([])
            trial.write(address + 1, twin)
            if (stop := trial.run_to(_TRIAL_STEPS)) and stop.reason is Reason.HALTED:
                self._findings.report(
                    "hex-address",
                    f"jumps to {self._show(target)}, and nothing leads to the code at {self._show(twin)}",
                    f"If it jumped there, to {self._findings.cite(twin)}, the program would halt.",
                    *radix_advice(target, twin),
                    see=[twin],
                    at=moment,
                )
