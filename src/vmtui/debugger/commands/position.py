"""Where the run stands, in words."""

from vmtui.debugger.debugger import Debugger
from vmtui.debugger.expressions.locations import describe_address
from vmtui.protocol import Effects, Machine, Reason


def outlook(machine: Machine, effects: Effects) -> str:
    """One line on what comes next."""
    if machine.halt:
        return "the program has halted"
    if effects.stop and effects.stop.reason is Reason.FAULT:
        return f"fault: {effects.stop.message}"
    return machine.explain(effects)


def position(debugger: Debugger) -> str:
    machine, program = debugger.machine, debugger.program
    instruction = machine.instruction_at(machine.pc)
    heading = f"Step {machine.steps}, at {describe_address(program, machine.pc)}"
    if instruction:
        source = f"{program.source.line(instruction.line).strip()}  |  " if program.is_compiled else ""
        heading += f": {source}{instruction.text}"
    return f"{heading}\n  next: {outlook(machine, machine.preview())}"
