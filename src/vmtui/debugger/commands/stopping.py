"""Commands for breakpoints and watchpoints."""

from vmtui.debugger.breakpoints.breakpoints import Breakpoint, Watchpoint
from vmtui.debugger.commands.arguments import natural, required, with_condition
from vmtui.debugger.commands.session import Session
from vmtui.debugger.debugger import Debugger
from vmtui.debugger.expressions.locations import Location, describe_address, parse_location
from vmtui.protocol import Program, Refusal


def describe(program: Program, point: Breakpoint | Watchpoint) -> str:
    return ", ".join(filter(None, (point.where(program), point.terms())))


def add_breakpoint(temporary: bool, session: Session, argument: str) -> None:
    debugger = session.debugger
    where, condition = with_condition(argument)
    location = parse_location(debugger.program, where) if where else Location(debugger.frame_address)
    if not debugger.program.can_execute(location.address):
        raise Refusal("There is no instruction here; say where to break.")
    point = debugger.make_breakpoint(location, condition)
    point.temporary = temporary
    session.confirm(f"{_add(debugger, point)} {location.remark}".strip())


def _add(debugger: Debugger, point: Breakpoint | Watchpoint) -> str:
    """A twin is not added: `-b` and `-x` would otherwise pile up on what is remembered."""
    twin = next((each for each in debugger.breakpoints if each.purpose == point.purpose), None)
    if not twin:
        debugger.breakpoints.add(point)
    state = f"{twin.title} is already" if twin else f"{point.title} set"
    preposition = "at" if isinstance(point, Breakpoint) else "on"
    return f"{state} {preposition} {describe(debugger.program, point)}."


def toggle_breakpoint(session: Session, argument: str) -> None:
    if session.debugger.breakpoints.at(_address(session.debugger, argument)):
        clear(session, argument)
    else:
        add_breakpoint(False, session, argument)


def clear(session: Session, argument: str) -> None:
    debugger = session.debugger
    address = _address(debugger, argument)
    if not (present := debugger.breakpoints.at(address)):
        raise Refusal(f"There is no breakpoint at {describe_address(debugger.program, address)}.")
    delete(session, " ".join(str(point.number) for point in present))


def _address(debugger: Debugger, location: str) -> int:
    return parse_location(debugger.program, location).address if location else debugger.frame_address


def add_watchpoint(on_read: bool, session: Session, argument: str) -> None:
    subject, condition = with_condition(argument)
    point = session.debugger.make_watchpoint(required(subject, "watch R1"), on_read, condition)
    session.confirm(_add(session.debugger, point))


def delete(session: Session, argument: str) -> None:
    chosen = _chosen(session, argument)
    for point in chosen:
        session.debugger.breakpoints.remove(point)
    session.deleted = chosen or session.deleted
    way_back = "" if argument else " `undelete` brings them back."
    session.confirm(f"Deleted {_titles(chosen)}.{way_back}" if chosen else "There is nothing to delete.")


def undelete(session: Session, argument: str) -> None:
    if not session.deleted:
        raise Refusal("Nothing has been deleted.")
    restored, twins = [], []
    for point in session.deleted:
        reply = _add(session.debugger, point)
        if point in list(session.debugger.breakpoints):
            restored.append(point)
        else:
            twins.append(reply)
    session.deleted = []
    session.confirm(" ".join([f"Brought back {_titles(restored) or 'nothing'}.", *twins]))


def enable(enabled: bool, session: Session, argument: str) -> None:
    chosen = _chosen(session, argument)
    for point in chosen:
        session.debugger.breakpoints.enable(point, enabled)
    session.confirm(f"{'Enabled' if enabled else 'Disabled'} {_titles(chosen) or 'nothing'}.")


def ignore(session: Session, argument: str) -> None:
    number, _, count = " ".join(required(argument, "ignore 1 5").split()).partition(" ")
    point = session.debugger.breakpoints[natural(number)]
    point.ignore = natural(count)
    session.confirm(f"{point.title}: {describe(session.debugger.program, point)}.")


def set_condition(session: Session, argument: str) -> None:
    number, *condition = required(argument, "condition 1 R2 == 0").split(maxsplit=1)
    point = session.debugger.breakpoints[natural(number)]
    session.debugger.set_condition(point, condition[0] if condition else None)
    session.confirm(f"{point.title}: {describe(session.debugger.program, point)}.")


def _chosen(session: Session, argument: str) -> list[Breakpoint | Watchpoint]:
    points = session.debugger.breakpoints
    return [points[natural(word)] for word in argument.split()] if argument else list(points)


def _titles(points: list[Breakpoint | Watchpoint]) -> str:
    return ", ".join(point.title.lower() for point in points)
