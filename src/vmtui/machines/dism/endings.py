"""The words for DISM's halt and its faults: ours, and those of the course's simulator."""

from vmtui.machines.dism.conventions import halt_hint
from vmtui.machines.dism.linking import Flaw
from vmtui.machines.dism.opcodes import CELLS
from vmtui.machines.engine.effects import Fault, Halt


def halted(compiled: bool, pc: int, code: int) -> Halt:
    hint = halt_hint(code) if compiled else ""
    return Halt(f"Simulation completed with code {code} at PC={pc}.", code, hint, pc_stays=True)


def flawed(flaw: Flaw, pc: int) -> Fault:
    return Fault(flaw.message, flaw.course_wording.format(pc=pc))


def outside_memory(register: int, offset: int, pc: int, base: int, address: int) -> Fault:
    return Fault(
        f"address {address} is outside memory (0 to {CELLS - 1}): "
        f"R{register} is {base} and the offset {offset}",
        f"Error: out-of-range data-memory address {address} at PC {pc}",
    )


def negative_jump(register: int, offset: int, pc: int, base: int, target: int) -> Fault:
    return Fault(
        f"jump to the negative address {target}: R{register} is {base} and the offset {offset}",
        f"Error: Illegal PC value of {target} set at instruction {pc}",
    )


def past_the_end(code_size: int, pc: int) -> Fault:
    cause = "the program ran off its end without a `hlt`" if pc == code_size else "a jump left the program"
    return Fault(
        f"there is no instruction {pc}: {cause} (the last instruction is {code_size - 1})",
        f"Error: invalid instruction number {pc} sought",
        blames_previous=True,
    )
