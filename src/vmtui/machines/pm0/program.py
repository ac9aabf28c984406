"""Loading a PM/0 program."""

from collections.abc import Collection, Mapping, Sequence
from typing import TYPE_CHECKING

from vmtui.machines.language import Options
from vmtui.machines.numbers import c_int
from vmtui.machines.pm0 import dialect_files, trace
from vmtui.machines.pm0.code import Code
from vmtui.machines.pm0.dialect import Dialect
from vmtui.machines.pm0.endings import unknown_instruction
from vmtui.machines.pm0.guessing import Reading, guess
from vmtui.machines.pm0.machine import Pm0Machine
from vmtui.machines.pm0.opcodes import BASIC, JUMPS, MEANINGS, Written
from vmtui.machines.pm0.symbols import Symbols
from vmtui.machines.pm0.syntax import parse
from vmtui.protocol import (
    PC,
    Instruction,
    Layout,
    LoadError,
    Machine,
    Printer,
    Program,
    Register,
    Report,
    Source,
    Word,
)

if TYPE_CHECKING:
    from pygments.lexer import Lexer


def load(source: Source, options: Options) -> "Pm0Program":
    report = Report(source)
    chosen = dialect_files.find(options.dialect, source) if options.dialect else None
    written = parse(source, report)
    report.conclude()
    if not written:
        raise LoadError.about(source, "this file has no instructions")
    return Pm0Program(written, chosen or guess(written, options.preferred_dialects, report), report)


class Pm0Program(Program):
    machine_name = "pm0"
    title = "PM/0"
    numeric = True
    symbols = Symbols()

    def __init__(self, written: Sequence[Written], dialect: Dialect, report: Report) -> None:
        if len(written) > (most := dialect.most_instructions):
            message = f"this is instruction {most + 1}, but dialect {dialect.name} has room for only {most}"
            cells = f"Each takes 3 of its {dialect.cells} cells." if dialect.code_in_memory else ""
            report.abort(message, written[most].line, written[most].column, fix=cells)
        self._reading = reading = Reading(dialect, written)
        self.source = report.source
        self.written = written
        self.dialect = dialect.name
        self.dialects = dialect_files.names()
        self.code = Code(dialect, reading.code)
        self.labels = self.make_labels()
        self.instructions = [self._instruction(index) for index in range(len(written))]
        self.instruction_set = _instruction_set(dialect)
        registers = (Register(PC), Register("BP"), Register("SP"))
        self.layout = Layout(registers, Word(32, signed=True), dialect.cells, prompt=trace.PROMPT)
        _warn_of_flaws(reading, written, report)
        self.warnings = report.conclude()

    def make_labels(self) -> Mapping[str, int]:
        """Code has no labels, so these are made up. Of two at one address, the earlier is the one shown."""
        reading, address_of = self._reading, self.code.dialect.address_of
        labels = {"main": address_of(reading.past_jumps(0))}
        for prefix, names in (("proc", ("cal",)), ("L", ("jmp", "jpc"))):
            for index, target in reading.targets.items():
                if target is not None and reading.code[index].name in names:
                    labels[f"{prefix}{address_of(target)}"] = address_of(target)
        return labels

    def _instruction(self, index: int) -> Instruction:
        dialect, (name, op, level, m) = self.code.dialect, self.code.instructions[index]
        target = dialect.jump_address(m) if name in JUMPS else None
        label = None if target is None else self.label_at(target)
        text = f"{name} {level} {label or m}" if name in BASIC else name or "(unknown)"
        _, _, _, line, column, _ = self.written[index]
        return Instruction(dialect.address_of(index), line, column, text, f"{op} {level} {m}", target)

    def names(self, address: int) -> Collection[str]:
        return self.symbols.visible(address).keys()

    def start(self, inputs: list[int]) -> Pm0Machine:
        return Pm0Machine(self, self.code, self.symbols, inputs)

    def accept_input(self, number: int) -> int:
        return c_int(number)

    def printer(self, machine: Machine, trace_steps: bool, at_terminal: bool) -> Printer:
        assert isinstance(machine, Pm0Machine)
        return (trace.TracePrinter if trace_steps else Printer)(machine, at_terminal)

    def lexer(self) -> "Lexer":
        from vmtui.machines.pm0.lexer import Pm0Lexer

        return Pm0Lexer()


def _warn_of_flaws(reading: Reading, written: Sequence[Written], report: Report) -> None:
    fix = "This instruction will fault if it is executed."
    for index, (decoded, (*_, line, column, _)) in enumerate(zip(reading.code, written, strict=True)):
        if decoded.name is None:
            report.warn(unknown_instruction(decoded, reading.dialect).message, line, column, fix=fix)
        elif reading.targets.get(index, 0) is None:
            message = f"there is no instruction at {reading.dialect.jump_address(decoded.m)} to jump to"
            report.warn(message, line, column)
        elif decoded.name in ("lod", "sto", "cal") and decoded.level < 0:
            report.warn(f"L is {decoded.level}; a negative level acts as 0", line, column)


def _instruction_set(dialect: Dialect) -> list[tuple[str, str]]:
    rows = []
    for name, meaning in MEANINGS.items():
        if numbers := dialect.encode(name):
            level = "L" if name in ("lod", "sto", "cal") else "0"
            rows.append(
                (numbers, f"{numbers[0]:2} {level} {'M' if name in BASIC else numbers[1]:<2} {name}", meaning)
            )
    return [(form, meaning) for _, form, meaning in sorted(rows)]
