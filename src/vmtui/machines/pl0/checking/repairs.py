"""The checked code with a slip undone. Whether it then agrees for longer shows whether that was the slip."""

from collections.abc import Mapping

from vmtui.machines.pm0.dialect import Dialect
from vmtui.machines.pm0.program import Pm0Program
from vmtui.protocol import Report


def recounted(dialect: Dialect, m: int) -> dict[int, str]:
    """What a jump's M should be after each usual way to miscount, and why."""
    start = dialect.jump_operand(0)
    repairs = {
        start + 3 * m: "each instruction takes 3 cells",
        start + 3 * (m - start): "each instruction takes 3 cells",
        start + m: f"the code starts at {start}",
    }
    return {repaired: why for repaired, why in repairs.items() if repaired != m and dialect.code_in_memory}


def with_operands(program: Pm0Program, operands: Mapping[int, int]) -> Pm0Program:
    """With a new M for the instructions at these indexes."""
    written = [each._replace(m=operands.get(index, each.m)) for index, each in enumerate(program.written)]
    return Pm0Program(written, program.code.dialect, Report(program.source))
