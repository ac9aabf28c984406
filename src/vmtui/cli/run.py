"""`vmtui run`"""

import sys
from argparse import Namespace
from array import array

from vmtui.cli.batch import WAYS_ON, Batch, SilentPrinter, input_lots
from vmtui.cli.loading import doubts_about, load_and_warn, rival_options, warn_of
from vmtui.cli.process import Exit, complain
from vmtui.cli.streams import is_terminal
from vmtui.debugger.debugger import Debugger
from vmtui.protocol import Diagnostic, Machine, Program, Reason, Stop
from vmtui.protocol.text import plural

_EXITS = {
    Reason.HALTED: Exit.OK,
    Reason.FAULT: Exit.FAILED,
    Reason.NEEDS_INPUT: Exit.FAILED,
    Reason.LIMIT: Exit.UNFINISHED,
    Reason.ENDLESS_LOOP: Exit.UNFINISHED,
    Reason.PAUSED: Exit.INTERRUPTED,
}
_DIAGNOSE = "`vmtui diagnose`, with the same file and options, looks for what first went wrong."


class _JsonPrinter(SilentPrinter):
    """Keeps the output, for one object at the end."""

    def __init__(self, machine: Machine, at_terminal: bool) -> None:
        super().__init__(machine, at_terminal)
        self._output = array("q")

    def value_written(self, value: int) -> str:
        self._output.append(value)
        return ""

    def report(self, stop: Stop, rivals: list[str]) -> str:
        import json

        machine, halted = self.machine, stop.reason is Reason.HALTED
        result = {
            "machine": machine.program.machine_name,
            "dialect": machine.program.dialect,
            "status": stop.reason.value,
            "steps": machine.steps,
            "halt_code": stop.number if halted else None,
            "output": self._output.tolist(),
            "registers": machine.registers(),
            "memory": {str(address): machine.read(address) for address in machine.used_cells()},
            "message": None if halted else stop.message,
            "rivals": rivals,
        }
        return json.dumps(result)


def main(arguments: Namespace) -> int:
    program = load_and_warn(arguments)
    debugger = Debugger(program)
    machine = debugger.machine
    at_terminal = arguments.input is None and is_terminal(sys.stdin)
    printer = (
        _JsonPrinter(machine, at_terminal)
        if arguments.json
        else program.printer(machine, arguments.trace, at_terminal)
    )
    limit = printer.step_limit if arguments.max_steps is None else arguments.max_steps
    stop = Batch(debugger, printer, input_lots(arguments.input)).run(limit, arguments.trace)
    doubts = doubts_about(program, debugger.history.inputs)
    if isinstance(printer, _JsonPrinter) and stop.reason is not Reason.PAUSED:
        print(printer.report(stop, rival_options(doubts)))
    if stop.reason is not Reason.HALTED:
        is_plain = not (arguments.trace or arguments.json)
        complain(_diagnostic(machine, stop, suggest_diagnose=is_plain).render(program.source))
    elif stop.hint:
        complain(Diagnostic("note", stop.hint).render(program.source))
    if arguments.trace and program.alternatives and not doubts:
        complain(_guessed_trace(program).render(program.source))
    warn_of(doubts)
    return _EXITS[stop.reason]


def _guessed_trace(program: Program) -> Diagnostic:
    """A trace shows where things lie, so it can depend on a guess that the result does not."""
    others = ", ".join(str(alternative.reading) for alternative in program.alternatives)
    return Diagnostic("note", f"this trace is that of {program.guessed}", fix=f"These fit as well: {others}.")


def _diagnostic(machine: Machine, stop: Stop, suggest_diagnose: bool) -> Diagnostic:
    address = machine.pc if stop.address is None else stop.address
    where = f"at PC={machine.program.layout.address(address)}"
    if stop.reason is not Reason.LIMIT:
        where += f", after {plural(machine.steps, 'step')}"
    message = f"{stop.message or 'interrupted'} ({where})"
    instruction = machine.program.instruction_at(address)
    line, column = (instruction.line, instruction.column) if instruction else (None, 1)
    # Bad input is a fault too, but not the program's.
    is_bug = stop.reason is Reason.ENDLESS_LOOP or (
        stop.reason is Reason.FAULT and machine.preview().stop == stop
    )
    fix = _DIAGNOSE if is_bug and suggest_diagnose else WAYS_ON.get(stop.reason, "")
    return Diagnostic("error", message, line, column, fix=fix)
