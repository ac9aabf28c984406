"""Loading a DISM program."""

from typing import TYPE_CHECKING

from vmtui.machines.dism import trace
from vmtui.machines.dism.conventions import ROLES, Conventions
from vmtui.machines.dism.linking import Linked, Linker
from vmtui.machines.dism.machine import DismMachine
from vmtui.machines.dism.opcodes import BRANCHES, CELLS, DIALECTS, MEANINGS, REGISTERS, form
from vmtui.machines.dism.syntax import parse
from vmtui.machines.language import Options
from vmtui.machines.numbers import c_int
from vmtui.protocol import (
    PC,
    Instruction,
    Layout,
    LoadError,
    Machine,
    Printer,
    Program,
    Reading,
    Refusal,
    Register,
    Report,
    Source,
    Word,
)
from vmtui.protocol.text import quoted

if TYPE_CHECKING:
    from pygments.lexer import Lexer


def load(source: Source, options: Options) -> "DismProgram":
    dialect = options.reading.over(options.course.get("dism", Reading())).dialect
    if dialect not in (None, *DIALECTS):
        message = f"DISM has no dialect {quoted(dialect or '')}"
        raise LoadError.about(source, message, "Its dialects are `blt` and `bgt`.")
    return DismProgram(source, dialect)


class DismProgram(Program):
    machine_name = "dism"
    title = "DISM"
    instruction_set = [(form(opcode), meaning) for opcode, meaning in MEANINGS.items()]
    dialects = DIALECTS

    def __init__(self, source: Source, dialect: str | None) -> None:
        report = Report(source)
        self.source = source
        self.statements = parse(source, report)
        linker = Linker(self.statements, report)
        self.code = linker.link()
        self.labels = linker.labels
        self.dialect = linker.settle_dialect(dialect)
        self.warnings = report.conclude()
        if not self.code:
            raise LoadError.about(source, "this file has no instructions")
        self.conventions = Conventions(self.statements, self.code, self.labels)
        self.instructions = [
            Instruction(address, statement.line, statement.column, str(statement), "", _target(linked))
            for address, (statement, linked) in enumerate(zip(self.statements, self.code, strict=True))
        ]
        roles = ROLES if self.conventions.compiled else {}
        registers = [Register(f"R{number}", roles.get(number, "")) for number in range(REGISTERS)]
        self.layout = Layout(
            (Register(PC), *registers), Word(32), CELLS, prompt=trace.PROMPT, zero_register="R0"
        )

    def start(self, inputs: list[int]) -> DismMachine:
        return DismMachine(self, self.code, self.conventions, inputs)

    def accept_input(self, number: int) -> int:
        if number < 0 and c_int(number) < 0:
            raise Refusal("`rdn` takes a natural number, and this one is negative.")
        if c_int(number) < 0:
            raise Refusal("This number is too large: `rdn` takes at most 2147483647.")
        return c_int(number)

    def printer(self, machine: Machine, trace_steps: bool, at_terminal: bool) -> Printer:
        if trace_steps:
            return trace.DebugPrinter(machine, self.statements, at_terminal)
        return trace.PlainPrinter(machine, at_terminal)

    def lexer(self) -> "Lexer":
        from vmtui.machines.dism.lexer import DismLexer

        return DismLexer()


def _target(linked: Linked) -> int | None:
    fixed = linked.opcode in BRANCHES or (linked.opcode == "jmp" and linked.values[0] == 0)
    return linked.values[-1] if fixed and not linked.flaw else None
