"""An SML program under one reading."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from vmtui.machines.sml import machine_code, trace
from vmtui.machines.sml.dialects import DIALECTS, HANDOUT, Dialect
from vmtui.machines.sml.explanation import describe_byte
from vmtui.machines.sml.flow import Flow
from vmtui.machines.sml.machine import SmlMachine
from vmtui.machines.sml.meanings import meaning
from vmtui.machines.sml.opcodes import CELLS, MEANINGS, REGISTERS
from vmtui.protocol import (
    NO_SCREEN,
    PC,
    Diagnostic,
    Instruction,
    Layout,
    Machine,
    Printer,
    Program,
    Register,
    Word,
)

if TYPE_CHECKING:
    from pygments.lexer import Lexer


class SmlProgram(Program):
    machine_name = "sml"
    title = "SML"

    def __init__(self, flow: Flow, screen: int | None, warnings: Sequence[Diagnostic] = ()) -> None:
        image, dialect = flow.image, flow.dialect
        self.flow = flow
        self.image = image
        self.screen = NO_SCREEN if screen is None else screen
        self.source = image.report.source
        self.warnings = sorted([*warnings, *flow.flaws()], key=lambda each: (each.line or 0, each.column))
        self.dialect = None if dialect is HANDOUT else dialect.name
        self.dialects = tuple(DIALECTS) if image.numeric else ()
        self.numeric = image.numeric
        self.labels = image.labels
        self.data_labels = image.data_labels
        self.layout = _layout(dialect, self.screen)
        self.instruction_set = _instruction_set(dialect, self.screen)
        self.instructions = [
            Instruction(
                address, line, column, dialect.disassemble(word), f"{word:04X}", dialect.decode(word).target
            )
            for address, word, line, column in image.code
        ]

    def start(self, inputs: list[int]) -> SmlMachine:
        return SmlMachine(self, self.image, self.flow.dialect, self.screen, inputs)

    def can_execute(self, address: int) -> bool:
        return 0 <= address < CELLS

    def describe_value(self, value: int) -> str:
        return describe_byte(value, self.layout.prints_text)

    def meanings(self) -> Sequence[str]:
        return [meaning(placed.value, self.flow, self.screen) for placed in self.image.code]

    def assembled(self) -> str:
        return machine_code.object_file(self.image, self.dialect)

    def printer(self, machine: Machine, trace_steps: bool, at_terminal: bool) -> Printer:
        if trace_steps:
            return trace.TracePrinter(machine, self.image, self.flow.dialect, at_terminal)
        return trace.SummaryPrinter(machine, at_terminal)

    def lexer(self) -> "Lexer":
        from vmtui.machines.sml.lexer import HexLexer, assembly_lexer

        return HexLexer() if self.numeric else assembly_lexer(self.flow.dialect)


def _layout(dialect: Dialect, screen: int) -> Layout:
    """R10 to R15 keep their names in every dialect, and answer to RA to RF where the course says those."""
    spellings = {f"R{number}": dialect.register(number) for number in range(REGISTERS)}
    registers = [Register(name, "" if name == spelling else spelling) for name, spelling in spellings.items()]
    prints = dialect.printing_register is not None or screen != NO_SCREEN
    return Layout((Register(PC), *registers), Word(8), CELLS, 16, prints_text=prints, picture=dialect.picture)


def _instruction_set(dialect: Dialect, screen: int) -> list[tuple[str, str]]:
    rows = [
        (f"{opcode.pattern[0]}  {opcode.form}", f"{opcode.name}: {MEANINGS[opcode.name]}")
        for opcode in dialect.opcodes
    ]
    rows += [(f"   {form}", effect) for form, effect in dialect.directives]
    if dialect.printing_register is not None:
        rows.append((f"   {dialect.register(dialect.printing_register)}", "each write prints a character"))
    if screen != NO_SCREEN:
        rows.append((f"   M[0x{screen:02X}]", "each store prints a character"))
    if picture := dialect.picture:
        cells = f"M[0x{picture.cells[0]:02X}] to M[0x{picture.cells[-1]:02X}]"
        rows.append((f"   {cells}", f"a picture, {picture.width} bits to a row"))
    return rows
