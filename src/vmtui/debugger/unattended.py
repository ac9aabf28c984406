"""For runs that nobody steers: a slice at a time, up to a limit."""

from vmtui.debugger.history.progress import Move
from vmtui.protocol import Reason, Stop


def take_slice(move: Move) -> Stop | None:
    """Gives a stop if the move has ended, or can go on only with more input."""
    try:
        return next(move).waiting
    except StopIteration as end:
        stop: Stop = end.value
        return stop


def out_of_steps(step_limit: int, pc: int) -> Stop:
    return Stop(Reason.LIMIT, f"still running after {step_limit:,} steps", pc)
