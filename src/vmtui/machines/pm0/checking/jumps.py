"""Jumps that miss their instruction, where an instruction takes three cells."""

from vmtui.machines.engine.checking.findings import Findings
from vmtui.machines.pm0.code import Code
from vmtui.machines.pm0.opcodes import JUMPS


def counts_instructions(code: Code) -> bool:
    """Whether every M is an instruction's number, and so many miss that those that land do so by chance."""
    operands = {each.m for each in code.instructions if each.name in JUMPS}
    misses = sum(code.dialect.jump_address(m) not in code.addresses for m in operands)
    are_numbers = all(0 <= m < len(code.instructions) for m in operands)
    return code.dialect.code_in_memory and are_numbers and 2 * misses >= len(operands) and misses > 1


def report_jump(findings: Findings, code: Code, m: int) -> None:
    dialect, target = code.dialect, code.dialect.jump_address(m)
    if target in code.addresses:
        happened = (
            f"goes to instruction {code.addresses.index(target)}, where instruction {m} seems to be meant"
        )
    elif target in code.cells:
        happened = f"jumps to {target}, into the middle of an instruction"
    else:
        happened = f"jumps to {target}, outside the code"
    if not dialect.code_in_memory or not 0 <= m < len(code.instructions):
        advice = "Usually a compiler has not gone back to fill in the jump, or counts from the wrong place."
    else:
        start = dialect.jump_operand(0)
        rule = "multiplied by 3" + (f", plus {start}" if start else "")
        right = dialect.jump_operand(m)
        advice = f"Each instruction takes 3 cells. For instruction {m}, M should be {rule}: {right}."
    findings.report("bad-jump", happened, advice)
