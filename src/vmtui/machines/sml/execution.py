"""What each SML instruction does. Each builder returns a closure that executes it and gives the next PC."""

from vmtui.machines.engine import Fault, Halt, Operation, Ports, raising
from vmtui.machines.engine.table import UNBUILT
from vmtui.machines.sml.floats import add_floats
from vmtui.machines.sml.opcodes import CELLS, Decoded, decode


def build(word: int, pc: int, ports: Ports, table: list[Operation]) -> Operation:
    instruction = decode(word)
    following = (pc + 2) % CELLS
    match instruction.name:
        case None:
            return raising(lambda: _no_such_opcode(word, pc))
        case "halt":
            return raising(lambda: Halt(f"Halted at 0x{pc:02X} ({pc}).", following))
        case "load" | "load#" | "store" | "move":
            return _transfer(instruction, following, ports, table)
        case "jeq" | "jgt" | "jmp":
            return _jump(instruction, following, ports)
        case _:
            return _arithmetic(instruction, following, ports)


def _transfer(instruction: Decoded, following: int, ports: Ports, table: list[Operation]) -> Operation:
    name, r, s, t, xy = instruction
    registers, registers_out, memory, memory_out, *_ = ports
    before_xy = (xy - 1) % CELLS

    def load() -> int:
        registers_out[r] = memory[xy]
        return following

    def load_constant() -> int:
        registers_out[r] = xy
        return following

    def store() -> int:
        memory_out[xy] = registers[r]
        table[xy] = table[before_xy] = UNBUILT  # The byte may be half of an instruction.
        return following

    def move() -> int:
        registers_out[t] = registers[s]
        return following

    return {"load": load, "load#": load_constant, "store": store, "move": move}[name or ""]


def _arithmetic(instruction: Decoded, following: int, ports: Ports) -> Operation:
    name, r, s, t, _ = instruction
    registers, registers_out = ports.registers, ports.registers_out

    def add() -> int:
        registers_out[r] = (registers[s] + registers[t]) & 0xFF
        return following

    def addf() -> int:
        registers_out[r] = add_floats(registers[s], registers[t])
        return following

    def bit_or() -> int:
        registers_out[r] = registers[s] | registers[t]
        return following

    def bit_and() -> int:
        registers_out[r] = registers[s] & registers[t]
        return following

    def bit_xor() -> int:
        registers_out[r] = registers[s] ^ registers[t]
        return following

    def ror() -> int:
        registers_out[r] = (registers[r] * 0x101 >> t % 8) & 0xFF
        return following

    return {"add": add, "addf": addf, "or": bit_or, "and": bit_and, "xor": bit_xor, "ror": ror}[name or ""]


def _jump(instruction: Decoded, following: int, ports: Ports) -> Operation:
    name, r, _, _, xy = instruction
    registers = ports.registers

    def jeq() -> int:
        return xy if registers[r] == registers[0] else following

    def jgt() -> int:
        return xy if registers[r] > registers[0] else following

    def jmp() -> int:
        return xy

    return {"jeq": jeq, "jgt": jgt, "jmp": jmp}[name or ""]


def _no_such_opcode(word: int, pc: int) -> Fault:
    cause = "; the program ran into empty memory, so a halt may be missing" if word == 0 else ""
    return Fault(
        f"{word:04X} at 0x{pc:02X} ({pc}) is not an instruction: there is no opcode {word >> 12:X}{cause}"
    )
