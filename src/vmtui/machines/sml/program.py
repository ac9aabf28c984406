"""Loading an SML program."""

from typing import TYPE_CHECKING

from vmtui.machines.language import Options
from vmtui.machines.sml import machine_code, syntax, trace
from vmtui.machines.sml.explanation import describe_byte
from vmtui.machines.sml.image import Image
from vmtui.machines.sml.machine import SmlMachine
from vmtui.machines.sml.opcodes import CELLS, OPCODES, REGISTERS, disassemble, jump_target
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


def load(source: Source, options: Options) -> "SmlProgram":
    report = Report(source)
    if options.dialect:
        report.note("SML has no dialects, so --dialect is ignored")
    if options.origin is not None and not 0 <= options.origin < CELLS:
        raise LoadError.about(source, f"--origin {options.origin} is outside SML's memory, 0 to 0xFF (255)")
    is_numeric = machine_code.resemblance(source) > syntax.resemblance(source)
    read = machine_code.read if is_numeric else syntax.assemble
    return SmlProgram(source, read(source, report, options.origin))


class SmlProgram(Program):
    machine_name = "sml"
    title = "SML"
    instruction_set = [
        (f"{opcode.number:X}  {opcode.form}", f"{opcode.name}: {opcode.meaning}")
        for opcode in OPCODES.values()
    ] + [("   D xy v", "put the byte v at xy before the run"), ("   E", "end of the program")]
    layout = Layout(
        (Register(PC), *(Register(f"R{number}") for number in range(REGISTERS))), Word(8), CELLS, 16
    )

    def __init__(self, source: Source, image: Image) -> None:
        self.source = source
        self.image = image
        self.warnings = image.report.conclude()
        if not image.code:
            raise LoadError.about(source, "this file has no instructions")
        self.numeric = image.numeric
        self.labels = image.labels
        self.instructions = [
            Instruction(address, line, column, disassemble(word), f"{word:04X}", jump_target(word))
            for address, word, line, column in image.code
        ]

    def start(self, inputs: list[int]) -> SmlMachine:
        return SmlMachine(self, self.image, inputs)

    def can_execute(self, address: int) -> bool:
        return 0 <= address < CELLS

    def describe_value(self, value: int) -> str:
        return describe_byte(value)

    def assembled(self) -> str:
        return machine_code.object_file(self.image)

    def printer(self, machine: Machine, trace_steps: bool, at_terminal: bool) -> Printer:
        if trace_steps:
            return trace.TracePrinter(machine, self.image, at_terminal)
        return trace.SummaryPrinter(machine, at_terminal)

    def lexer(self) -> "Lexer":
        from vmtui.machines.sml.lexer import HexLexer, SmlLexer

        return HexLexer() if self.numeric else SmlLexer()
