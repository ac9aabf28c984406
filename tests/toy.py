"""A fourth machine, with one accumulator. It shows that the debugger and the app need only the protocol."""

from pygments.lexers.special import TextLexer

from vmtui.machines.engine import Fault, Halt, TableMachine
from vmtui.machines.reading import read_source
from vmtui.protocol import PC, Instruction, Layout, Program, Region, Register, Report, Word

COUNTDOWN = "in\nout\nput\ndec\njnz 1\nend\n"
_INSTRUCTION_SET = {
    "in": "read A",
    "out": "print A",
    "put": "M[A] = A",
    "dec": "A = A - 1",
    "jnz": "jump if A is not 0",
    "end": "halt",
}


def load_toy(path, dialect=None, preferred=()):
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
        return ToyMachine(self, inputs, [0] * self.layout.cells, len(self.instructions) + 1)

    def lexer(self):
        return TextLexer()


class ToyMachine(TableMachine):
    def build(self, address, ports):
        instruction = self.program.instruction_at(address)

        def execute():
            match instruction.text.split() if instruction else None:
                case ["in"]:
                    ports.registers_out[0] = ports.tapes.read()
                case ["out"]:
                    ports.tapes.events.append(ports.registers[0])
                case ["put"] if 0 <= ports.registers[0] < 16:
                    ports.memory_out[ports.registers[0]] = ports.registers[0]
                case ["dec"] if ports.registers[0]:
                    ports.registers_out[0] = ports.registers[0] - 1
                case ["jnz", target]:
                    return int(target) if ports.registers[0] else address + 1
                case ["end"]:
                    raise Halt("The end.", address)
                case _:
                    raise Fault("the toy is broken")
            return address + 1

        return execute

    def explain(self, effects):
        return _INSTRUCTION_SET[self.program.instruction_at(self.pc).text.split()[0]]

    def regions(self):
        return [Region("toy box", range(16))]
