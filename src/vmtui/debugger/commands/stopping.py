"""Commands for breakpoints and watchpoints."""

from typing import TYPE_CHECKING

from vmtui.debugger.commands.arguments import natural, required, with_condition
from vmtui.debugger.locations import Location, parse_location
from vmtui.debugger.points import Breakpoint, Watchpoint
from vmtui.protocol import Program, Refusal

if TYPE_CHECKING:
    from vmtui.debugger.session import Session


def describe(program: Program, point: Breakpoint | Watchpoint) -> str:
    return ", ".join(filter(None, (point.where(program), point.terms())))


def add_breakpoint(temporary: bool, session: "Session", argument: str) -> None:
    debugger = session.debugger
    where, condition = with_condition(argument)
    location = parse_location(debugger.program, where) if where else Location(debugger.frame_address)
    if not debugger.program.can_execute(location.address):
        raise Refusal("There is no instruction here; say where to break.")
    twins = [point for point in debugger.points.at(location.address) if not point.terms()]
    if twins and condition is None and not temporary:
        session.say(f"{twins[0].title} is already at {twins[0].where(debugger.program)}.")
        return
    point = debugger.add_breakpoint(location, condition)
    point.temporary = temporary
    session.say(f"{point.title} set at {describe(debugger.program, point)}. {location.remark}".strip())


def toggle_breakpoint(session: "Session", argument: str) -> None:
    debugger = session.debugger
    address = parse_location(debugger.program, argument).address if argument else debugger.frame_address
    if present := debugger.points.at(address):
        delete(session, " ".join(str(point.number) for point in present))
    else:
        add_breakpoint(False, session, argument)


def add_watchpoint(on_read: bool, session: "Session", argument: str) -> None:
    subject, condition = with_condition(argument)
    point = session.debugger.add_watchpoint(required(subject, "watch R1"), on_read, condition)
    session.say(f"{point.title} set on {describe(session.debugger.program, point)}.")


def delete(session: "Session", argument: str) -> None:
    chosen = _chosen(session, argument)
    for point in chosen:
        session.debugger.points.remove(point)
    session.say(f"Deleted {_titles(chosen)}." if chosen else "There is nothing to delete.")


def enable(enabled: bool, session: "Session", argument: str) -> None:
    chosen = _chosen(session, argument)
    for point in chosen:
        session.debugger.points.enable(point, enabled)
    session.say(f"{'Enabled' if enabled else 'Disabled'} {_titles(chosen) or 'nothing'}.")


def ignore(session: "Session", argument: str) -> None:
    number, _, count = " ".join(required(argument, "ignore 1 5").split()).partition(" ")
    point = session.debugger.points[natural(number)]
    point.ignore = natural(count)
    session.say(f"{point.title}: {describe(session.debugger.program, point)}.")


def _chosen(session: "Session", argument: str) -> list[Breakpoint | Watchpoint]:
    points = session.debugger.points
    return [points[natural(word)] for word in argument.split()] if argument else list(points)


def _titles(points: list[Breakpoint | Watchpoint]) -> str:
    return ", ".join(point.title.lower() for point in points)
