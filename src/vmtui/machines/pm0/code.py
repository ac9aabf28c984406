"""A program's instructions as one dialect reads them, and where they leave the stack."""

from collections.abc import Sequence

from vmtui.machines.pm0.dialect import Dialect
from vmtui.machines.pm0.opcodes import Decoded


class Code:
    def __init__(self, dialect: Dialect, instructions: Sequence[Decoded]) -> None:
        self.dialect = dialect
        self.instructions = instructions
        self.addresses = range(dialect.first_pc, dialect.address_of(len(instructions)), dialect.pc_step)
        self.cells = dialect.code_cells(len(instructions))
        """Those that hold it, if it lies in memory."""
        self.stack = dialect.stack_cells(len(instructions))

    def at(self, address: int) -> Decoded | None:
        return self.instructions[self.addresses.index(address)] if address in self.addresses else None
