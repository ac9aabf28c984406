"""The editor's buttons, as moves. They go by source lines, unless the editor asks for instructions."""

from vmtui.debugger.commands import moving
from vmtui.debugger.commands.session import Session
from vmtui.debugger.debugger import Debugger
from vmtui.debugger.history.progress import WORKING, Move
from vmtui.debugger.history.travel import Direction, Goal
from vmtui.protocol import Reason

FORWARD, BACKWARD = Direction
STEPS = ("stepIn", "next", "stepBack")
BUTTONS = (*STEPS, "stepOut", "continue", "reverseContinue")


def move_for(button: str, session: Session, by_instruction: bool) -> Move:
    debugger = session.debugger
    debugger.frame = 0
    starts = None if by_instruction else debugger.program.line_starts
    step = moving.step_line if starts else moving.step
    match button:
        case "stepIn":
            return step(FORWARD, session, "")
        case "stepBack":
            return step(BACKWARD, session, "")
        case "next":
            return _over_line(debugger, starts) if starts else moving.step_over(FORWARD, session, "")
        case "stepOut" if debugger.machine.depth:
            return moving.finish(FORWARD, session, "")
        case "reverseContinue":
            return moving.run_on(BACKWARD, session, "")
        case _:  # The way out of the main program is to run on.
            return moving.run_on(FORWARD, session, "")


def _over_line(debugger: Debugger, starts: frozenset[int]) -> Move:
    """To the start of the next line that is not inside a call made on the way."""
    machine, depth = debugger.machine, debugger.machine.depth
    while True:
        goal = Goal(depth=depth) if machine.depth > depth else Goal(addresses=starts)
        stop = yield from debugger.travel(FORWARD, goal)
        if stop.reason is not Reason.ARRIVED or (machine.depth <= depth and machine.pc in starts):
            return stop
        yield WORKING
