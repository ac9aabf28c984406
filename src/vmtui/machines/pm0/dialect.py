"""The parameters in which one term's machine differs from another's."""

from typing import NamedTuple

from vmtui.machines.pm0.opcodes import BASIC, IO, LINKS, SIGNS, UNARY, USING_NO_REGISTER, Decoded, Written

MOST_SEPARATE_INSTRUCTIONS = 500


class Dialect(NamedTuple):
    name: str
    cells: int
    first_pc: int
    pc_step: int
    jumps: str
    bp: int | str
    stack: str
    record: int
    opcodes: tuple[str, ...]
    operations: tuple[str, ...]
    write: tuple[int, ...]
    read: tuple[int, ...]
    halt: tuple[int, ...]
    true: int
    jump_on: int
    trace: str
    trace_header: str
    trace_addresses: bool
    trace_io: tuple[str, ...]
    also: tuple[str, ...] = ()
    registers: int = 0
    """0 for the stack machine."""
    first_operation: int = 12
    """On the register machine each operation has an opcode of its own, counting from this."""
    negates: str = "L"
    trace_registers: str = "none"
    trace_output: str = ""

    @property
    def direction(self) -> int:
        return 1 if self.stack == "up" else -1

    @property
    def static_link(self) -> int:
        """Its offset in a record. The dynamic link and the return address follow it."""
        return self.record - 3

    @property
    def links(self) -> tuple[str, ...]:
        """What a record starts with, by offset."""
        return LINKS[-self.record :]

    @property
    def opr(self) -> int:
        """The opcode of OPR, which on the register machine only returns."""
        return self.opcodes.index("opr") + 1

    @property
    def code_in_memory(self) -> bool:
        return self.pc_step != 1

    def address_of(self, index: int) -> int:
        return self.first_pc + index * self.pc_step

    def index_at(self, address: int, count: int) -> int | None:
        index, misaligned = divmod(address - self.first_pc, self.pc_step)
        return index if not misaligned and 0 <= index < count else None

    def jump_address(self, m: int) -> int:
        return m if self.jumps == "address" else self.first_pc + m * self._code_direction

    def jump_operand(self, index: int) -> int:
        return self.address_of(index) if self.jumps == "address" else index * abs(self.pc_step)

    def code_cells(self, count: int) -> range:
        if not self.code_in_memory:
            return range(0)
        return range(self.first_pc, self.address_of(count), self._code_direction)

    def stack_cells(self, count: int) -> range:
        """From main's base up to the code or the end of memory. Empty if the code is too long."""
        base = self.bp if isinstance(self.bp, int) else self.address_of(count)
        code = self.code_cells(count)
        if base in code or not 0 <= base < self.cells or (code and not 0 <= code[-1] < self.cells):
            return range(0)
        in_the_way = [end for end in (*code[:1], *code[-1:]) if (end - base) * self.direction > 0]
        edge = self.cells if self.direction > 0 else -1
        return range(base, min([edge, *in_the_way], key=lambda end: abs(end - base)), self.direction)

    @property
    def most_instructions(self) -> int:
        if not self.code_in_memory:
            return MOST_SEPARATE_INSTRUCTIONS
        end = self.bp if isinstance(self.bp, int) and (self.bp - self.first_pc) * self.pc_step > 0 else None
        edge = self.cells - 1 if self.pc_step > 0 else 0
        return abs((edge if end is None else end) - self.first_pc) // 3

    @property
    def _code_direction(self) -> int:
        return 1 if self.pc_step > 0 else -1

    def encode(self, name: str, m: int = 0) -> tuple[int, int] | None:
        """The opcode and M of a named instruction, if this dialect has it."""
        if name in BASIC:
            return self.opcodes.index(name) + 1, m
        if name in IO:
            opcode, *fixed = getattr(self, name)
            return opcode, fixed[0] if fixed else IO.index(name) + 1
        if name == "ret":
            return self.opr, 0
        if name not in self.operations:
            return None
        position = self.operations.index(name)
        return (self.first_operation + position, m) if self.registers else (self.opr, position + 1)

    def decode(self, written: Written) -> Decoded:
        op, m = self._numbers(written)
        decoded = Decoded(self.name_of(op, m), op, written.level, m, written.r)
        return decoded if self.missing_register(decoded) is None else decoded._replace(name=None)

    def name_of(self, op: int, m: int) -> str | None:
        for io in IO:
            if getattr(self, io) in ((op,), (op, m)):
                return io
        if op == self.opr and (m == 0 or self.registers):
            return "ret"
        if op != self.opr and 1 <= op <= len(self.opcodes):
            return self.opcodes[op - 1]
        if not self.registers and op != self.opr:
            return None
        position = op - self.first_operation if self.registers else m - 1
        return self.operations[position] if 0 <= position < len(self.operations) else None

    def sources(self, instruction: Decoded) -> tuple[int, ...]:
        """The registers from which an operation of the register machine takes its operands."""
        if instruction.name in SIGNS:
            return instruction.level, instruction.m
        if instruction.name == "neg" and self.negates == "L":
            return (instruction.level,)
        return (instruction.r or 0,) if instruction.name in UNARY else ()

    def missing_register(self, instruction: Decoded) -> int | None:
        """One that the instruction uses, but this machine lacks."""
        if instruction.r is None or instruction.name in (None, *USING_NO_REGISTER):
            return None
        used = (instruction.r, *self.sources(instruction))
        return next((number for number in used if not 0 <= number < self.registers), None)

    def _numbers(self, written: Written) -> tuple[int, int]:
        op, m = written.op, written.m
        if isinstance(op, int):
            return op, m
        if op == "sio":
            by_opcode = len(self.write) == 1
            return (self.write, self.read, self.halt)[m - 1 if by_opcode and m in (2, 3) else 0][0], m
        return self.encode(op, m) or (0 if self.registers else self.opr, -1)
