"""Loading a PM/0 program."""

from collections.abc import Collection, Mapping, Sequence
from functools import partial
from typing import TYPE_CHECKING

from vmtui.machines.language import Options
from vmtui.machines.numbers import c_int
from vmtui.machines.pm0 import dialect_files, guessing, other_terms, trace
from vmtui.machines.pm0.code import Code
from vmtui.machines.pm0.decoding import Decoding
from vmtui.machines.pm0.dialect import Dialect
from vmtui.machines.pm0.endings import unknown_instruction
from vmtui.machines.pm0.forms import instruction_set, instruction_text
from vmtui.machines.pm0.machine import Pm0Machine
from vmtui.machines.pm0.opcodes import JUMPS, Written, uses_registers
from vmtui.machines.pm0.printout import Entry, take_apart
from vmtui.machines.pm0.symbol_table import TableSymbols
from vmtui.machines.pm0.symbols import Symbols
from vmtui.machines.pm0.syntax import parse
from vmtui.protocol import (
    PC,
    Alternative,
    Instruction,
    Layout,
    LoadError,
    Machine,
    Printer,
    Program,
    Reading,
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
    printout = take_apart(source)
    written = parse(printout.listing, report)
    report.conclude()
    if not written:
        raise LoadError.about(source, "this file has no instructions")
    other_terms.warn_of_trace(report)
    remarks = report.conclude()

    def read_as(dialect: Dialect, is_guess: bool = False) -> Pm0Program:
        own_report = Report(source)
        if is_guess:
            other_terms.warn_of_code(Decoding(dialect, written), own_report)
        program = Pm0Program(written, dialect, own_report, printout.table)
        program.warnings = (*remarks, *program.warnings)
        return program

    if chosen := chosen or _course_dialect(source, options, written):
        return read_as(chosen)
    likeliest, *others = guessing.fitting(written, options.preferred_dialects, read_as)
    program = read_as(likeliest, is_guess=True)
    program.guessed = Reading(likeliest.name)
    program.alternatives = [Alternative(Reading(other.name), partial(read_as, other)) for other in others]
    return program


def _course_dialect(source: Source, options: Options, written: Sequence[Written]) -> Dialect | None:
    if not (name := options.course.get("pm0", Reading()).dialect):
        return None
    dialect = dialect_files.find(name, source)
    return None if guessing.is_ruled_out(dialect, written) else dialect


class Pm0Program(Program):
    machine_name = "pm0"
    title = "PM/0"
    numeric = True

    def __init__(
        self, written: Sequence[Written], dialect: Dialect, report: Report, table: Sequence[Entry] = ()
    ) -> None:
        _refuse_misfit(written, dialect, report)
        self.decoding = decoding = Decoding(dialect, written)
        self.source = report.source
        self.written = written
        self.dialect = dialect.name
        self.code = Code(dialect, decoding.code)
        self.symbols = TableSymbols(table, decoding) if table else Symbols()
        self.labels = self.make_labels()
        self.instructions = [self._instruction(index) for index in range(len(written))]
        self.instruction_set = instruction_set(dialect)
        self.dialects = dialect_files.names(registers=bool(dialect.registers))
        names = (PC, "BP", "SP", *(f"R{number}" for number in range(dialect.registers)))
        self.layout = Layout(
            tuple(map(Register, names)), Word(32, signed=True), dialect.cells, prompt=trace.PROMPT
        )
        _warn_of_flaws(decoding, report)
        self.warnings = report.conclude()

    def make_labels(self) -> Mapping[str, int]:
        """Code has no labels, so these are made up. Of two at one address, the earlier is the one shown."""
        decoding, address_of = self.decoding, self.code.dialect.address_of
        labels = {"main": address_of(decoding.past_jumps(0)), **self.symbols.labels()}
        for prefix, names in (("proc", ("cal",)), ("L", ("jmp", "jpc"))):
            for index, target in decoding.targets.items():
                if target is not None and decoding.code[index].name in names:
                    labels.setdefault(f"{prefix}{address_of(target)}", address_of(target))
        return labels

    def _instruction(self, index: int) -> Instruction:
        dialect, decoded, written = self.code.dialect, self.code.instructions[index], self.written[index]
        target = dialect.jump_address(decoded.m) if decoded.name in JUMPS else None
        text = instruction_text(decoded, None if target is None else self.label_at(target))
        return Instruction(
            dialect.address_of(index), written.line, written.column, text, decoded.encoding, target
        )

    def meanings(self) -> Sequence[str]:
        return self.decoding.meanings()

    def describe_dialect(self, name: str) -> str:
        return dialect_files.describe(name)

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


def _refuse_misfit(written: Sequence[Written], dialect: Dialect, report: Report) -> None:
    if uses_registers(written) != bool(dialect.registers):
        if dialect.registers:
            message = f"this is stack machine code, OP L M, but dialect {dialect.name} is a register machine"
        else:
            message = (
                f"this is register machine code, OP R L M, but dialect {dialect.name} is a stack machine"
            )
        fix = f"The dialects for such code are {', '.join(dialect_files.names(uses_registers(written)))}."
        report.abort(message, written[0].line, written[0].column, fix=fix)
    if len(written) > (most := dialect.most_instructions):
        message = f"this is instruction {most + 1}, but dialect {dialect.name} has room for only {most}"
        cells = f"Each takes 3 of its {dialect.cells} cells." if dialect.code_in_memory else ""
        report.abort(message, written[most].line, written[most].column, fix=cells)


def _warn_of_flaws(decoding: Decoding, report: Report) -> None:
    fix = "This instruction will fault if it is executed."
    for index, (decoded, written) in enumerate(zip(decoding.code, decoding.written, strict=True)):
        line, column = written.line, written.column
        if decoded.name is None:
            report.warn(unknown_instruction(decoded, decoding.dialect).message, line, column, fix=fix)
        elif decoding.targets.get(index, 0) is None:
            message = f"there is no instruction at {decoding.dialect.jump_address(decoded.m)} to jump to"
            report.warn(message, line, column)
        elif decoded.name in ("lod", "sto", "cal") and decoded.level < 0:
            report.warn(f"L is {decoded.level}; a negative level acts as 0", line, column)
