"""What each term's simulator prints."""

from collections.abc import Iterable
from typing import NamedTuple

from vmtui.machines.pm0.dialect import Dialect
from vmtui.machines.pm0.machine import Pm0Machine
from vmtui.machines.pm0.opcodes import IO, Decoded
from vmtui.protocol import Printer

PROMPT = "Please Enter an Integer: "
BAR = "|"

_ADDRESS, _NAME, _LEVEL, _NUMBER = 5, 6, 4, 6
_REGISTERS_SHOWN = 8


class State(NamedTuple):
    """What a row of a trace says of the machine."""

    pc: int
    bp: int
    sp: int
    stack: tuple[int | str, ...]
    """Values, and bars between records."""

    @classmethod
    def of(cls, machine: Pm0Machine) -> "State":
        cells, sp = machine.code.stack, machine.read("SP")
        later_records = {record.base for record in machine.stack.records()} - {cells[0]}
        stack: list[int | str] = []
        for cell in cells[: max(0, (sp - cells[0]) * cells.step + 1)]:
            stack += (BAR, machine.cells[cell]) if cell in later_records else (machine.cells[cell],)
        return cls(machine.pc, machine.read("BP"), sp, tuple(stack))

    def __str__(self) -> str:
        return (_columns(self.pc, self.bp, self.sp) + spaced(self.stack)).rstrip()


class TracePrinter(Printer):
    machine: Pm0Machine

    @property
    def _dialect(self) -> Dialect:
        return self.machine.code.dialect

    def opening(self) -> str:
        dialect, state = self._dialect, State.of(self.machine)
        indent = _ADDRESS * dialect.trace_addresses + _NAME + _LEVEL * bool(dialect.registers)
        *names, last = dialect.trace_header.split()
        fields = f"{names[0]:<{_LEVEL}}{names[1]:<{_NUMBER}}" if len(names) == 5 else ""
        heading = " " * indent + fields.ljust(_LEVEL + _NUMBER) + _columns(*names[2 * bool(fields) :]) + last
        label = "Initial values" if dialect.trace == "listing" else "Initial values:"
        if dialect.trace_registers == "beside":
            state = state._replace(stack=tuple(self.machine.cells))
        initial = f"{label} ".ljust(indent + _LEVEL + _NUMBER) + _with_registers(self.machine, state)
        listing = self._listing() if dialect.trace == "listing" else []
        return "\n".join([*listing, heading, initial, ""])

    def _listing(self) -> list[str]:
        dialect, code = self._dialect, self.machine.code.instructions
        fields = "RL" if dialect.registers else "L"
        heading = (
            f"{'Line':<{_ADDRESS}}{'OP':<{_NAME}}" + "".join(name.ljust(_LEVEL) for name in fields) + "M"
        )
        rows = (instruction_columns(dialect, dialect.address_of(i), each) for i, each in enumerate(code))
        return [heading, *map(str.rstrip, rows), ""]

    def after_step(self) -> str:
        return row(self.machine) + "\n"

    def prompt(self) -> str:
        return PROMPT if self.at_terminal or self._dialect.trace == "rows" else ""

    def value_read(self, value: int) -> str:
        return f"{value}\n" if self._dialect.trace == "rows" and not self.at_terminal else ""

    def value_written(self, value: int) -> str:
        label = self._dialect.trace_output or (
            "" if self._dialect.trace == "listing" else "Output result is:"
        )
        return f"{label} {value}\n".lstrip()


def row(machine: Pm0Machine) -> str:
    """The row for the instruction that has just been executed. With registers, it may take two lines."""
    dialect, address = machine.code.dialect, machine.previous_pc or 0
    instruction, state = machine.code.at(address), State.of(machine)
    assert instruction
    if machine.halt and dialect.trace == "listing" and dialect.trace_registers == "none":
        state = state._replace(stack=())
    return instruction_columns(dialect, address, instruction) + _with_registers(machine, state)


def _with_registers(machine: Pm0Machine, state: State) -> str:
    registers = tuple(machine.general_registers().values())[:_REGISTERS_SHOWN]
    match machine.code.dialect.trace_registers:
        case "below":
            return f"{state}\nRF: {spaced(registers)}"
        case "beside":
            return f"{state._replace(stack=registers)}\nStack: {spaced(state.stack)}".rstrip()
        case _:
            return str(state)


def instruction_columns(dialect: Dialect, address: int, instruction: Decoded) -> str:
    start = f"{address} ".ljust(_ADDRESS) if dialect.trace_addresses else ""
    name = f"{_mnemonic(dialect, instruction)} ".ljust(_NAME)
    narrow = "".join(f"{field} ".ljust(_LEVEL) for field in instruction.fields[:-1])
    return start + name + narrow + _columns(instruction.m)


def _mnemonic(dialect: Dialect, instruction: Decoded) -> str:
    name, op = instruction.name, instruction.op
    if name in IO:
        return dialect.trace_io[IO.index(name)]
    if name is None or (dialect.trace == "listing" and not dialect.registers):
        return dialect.opcodes[op - 1] if 1 <= op <= len(dialect.opcodes) else "???"
    mnemonic = "rtn" if name == "ret" else name
    return mnemonic if dialect.trace == "listing" else mnemonic.upper()


def spaced(values: Iterable[int | str]) -> str:
    return " ".join(map(str, values))


def _columns(*values: int | str) -> str:
    return "".join(f"{value} ".ljust(_NUMBER) for value in values)
