"""A fourth machine, with one accumulator. It shows that the debugger and the app need only the protocol."""

from pygments.lexers.special import TextLexer

from vmtui.machines.engine.effects import (
    INPUT,
    Fault,
    Halt,
    M,
    R,
    assign,
    end,
    jump,
    output,
    require,
    within,
    wrapped,
)
from vmtui.machines.engine.processor import Processor
from vmtui.machines.reading import read_source
from vmtui.protocol import PC, Instruction, Layout, Program, Region, Register, Report, Word

A = R[0]
COUNTDOWN = "in\nout\nput\ndec\njnz 1\nend\n"
_INSTRUCTION_SET = {
    "in": "read A",
    "out": "print A",
    "put": "M[A] = A",
    "dec": "A = A - 1",
    "jnz": "jump if A is not 0",
    "end": "halt",
}


def broken():
    return Fault("the toy is broken")


def load_toy(path, choices):
    return ToyProgram(read_source(path))


class ToyProgram(Program):
    machine_name, title = "toy", "Toy"
    instruction_set = list(_INSTRUCTION_SET.items())
    layout = Layout((Register(PC), Register("A")), Word(16), cells=16, prompt="Number? ")
    labels = {"start": 0}

    def __init__(self, source):
        self.source = source
        self.instructions = [Instruction(at, at + 1, 1, text) for at, text in enumerate(source.lines)]
        report = Report(source)
        for instruction in self.instructions:
            if instruction.text.partition(" ")[0] not in _INSTRUCTION_SET:
                report.error("no such instruction", instruction.line)
        report.conclude()

    def start(self, inputs):
        return ToyMachine(self, inputs, [0] * self.layout.cells)

    def lexer(self):
        return TextLexer()


class ToyMachine(Processor):
    def fetch(self, address):
        instruction = self.program.instruction_at(address)
        return instruction and instruction.text

    def describe(self, instruction):
        match instruction and instruction.split():
            case ["in"]:
                return [assign(A, wrapped(INPUT, range(1 << 16)))]
            case ["out"]:
                return [output(A)]
            case ["put"]:
                return [require(within(A, range(16)), broken), assign(M[A], A)]
            case ["dec"]:
                return [require(A > 0, broken), assign(A, A - 1)]
            case ["jnz", target]:
                return [jump(int(target), when=A != 0)]
            case ["end"]:
                return [end(lambda: Halt("The end.", pc_stays=True))]
        return [end(broken)]

    def explain(self, effects):
        return _INSTRUCTION_SET[self.program.instruction_at(self.pc).text.split()[0]]

    def regions(self):
        return [Region("toy box", range(16))]
