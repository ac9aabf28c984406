"""Commands that move through the run. Each checks its argument at once, and returns the move."""

from vmtui.debugger.commands.arguments import natural, required
from vmtui.debugger.commands.session import Departure, Session
from vmtui.debugger.debugger import Debugger
from vmtui.debugger.expressions.locations import parse_location
from vmtui.debugger.history.progress import WORKING, Move
from vmtui.debugger.history.travel import ARRIVED, Direction, Goal
from vmtui.protocol import Reason, Refusal


def step(direction: Direction, session: Session, argument: str) -> Move:
    return _step(session.debugger, direction, natural(argument, 1))


def step_over(direction: Direction, session: Session, argument: str) -> Move:
    return _step_over(session.debugger, direction, natural(argument, 1))


def step_line(direction: Direction, session: Session, argument: str) -> Move:
    return _step_lines(session.debugger, direction, natural(argument, 1))


def finish(direction: Direction, session: Session, argument: str) -> Move:
    debugger = session.debugger
    if (depth := debugger.machine.depth - debugger.frame - 1) < 0:
        raise Refusal("This is the outermost frame: there is no call to finish.")
    return debugger.travel(direction, Goal(depth=depth))


def run_on(direction: Direction, session: Session, argument: str) -> Move:
    return session.debugger.travel(direction, Goal())


def run_afresh(session: Session, argument: str) -> Move:
    """Input and edits that were made ready for a run not yet begun are kept."""
    if session.debugger.history.frontier:
        with session.rewriting():
            session.debugger.restart()
    return _run_from_start(session.debugger)


def until(session: Session, argument: str) -> Move:
    location = parse_location(session.debugger.program, argument)
    if location.remark:
        session.say(location.remark)
    return session.debugger.travel(Direction.FORWARD, Goal(addresses=frozenset([location.address])))


def goto(session: Session, argument: str) -> Move:
    debugger = session.debugger
    text = required(argument, "goto 100")
    is_plain = text.replace(",", "").replace("_", "").isdigit()
    target = natural(text) if is_plain else debugger.parse(text).value(debugger.scope)
    if target < 0:
        raise Refusal(f"There is no step {target}: the run starts at step 0.")
    return debugger.goto(target)


def origin(session: Session, argument: str) -> Move:
    return session.debugger.origin(session.debugger.place(required(argument, "origin R1")))


def revisit(session: Session, argument: str) -> Move:
    if not session.visited:
        raise Refusal("There is no jump through time to undo.")
    return _return_to(session.debugger, session.visited.pop())


def _return_to(debugger: Debugger, departure: Departure) -> Move:
    stop = yield from debugger.goto(departure.step)
    return departure.stop if departure.stop.reason in (Reason.FAULT, Reason.ENDLESS_LOOP) else stop


def pause(session: Session, argument: str) -> None:
    session.pause()


def _run_from_start(debugger: Debugger) -> Move:
    """Unlike `continue`, this heeds a breakpoint on the first instruction."""
    if stop := debugger.breakpoints.judge(debugger.breakpoints.arrivals(debugger.machine)):
        return stop
    return (yield from debugger.travel(Direction.FORWARD, Goal()))


def _step(debugger: Debugger, direction: Direction, count: int) -> Move:
    return debugger.travel(direction, Goal(debugger.machine.steps + direction * count), seek_loops=False)


def _step_over(debugger: Debugger, direction: Direction, count: int) -> Move:
    """A call makes the stack deeper going forward, as a return does going backward."""
    stop = ARRIVED
    while count and stop.reason is Reason.ARRIVED:
        depth, count = debugger.machine.depth, count - 1
        stop = yield from _step(debugger, direction, 1)
        if stop.reason is Reason.ARRIVED and debugger.machine.depth > depth:
            stop = yield from debugger.travel(direction, Goal(depth=depth))
        if count:
            yield WORKING
    return stop


def _step_lines(debugger: Debugger, direction: Direction, count: int) -> Move:
    if (starts := debugger.program.line_starts) is None:
        return (yield from _step(debugger, direction, count))
    stop = ARRIVED
    while count and stop.reason is Reason.ARRIVED:
        stop = yield from debugger.travel(direction, Goal(addresses=starts))
        if count := count - 1:
            yield WORKING
    return stop
