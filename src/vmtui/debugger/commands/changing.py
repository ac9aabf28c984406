"""Commands that change the run."""

import re

from vmtui.debugger.commands.arguments import required
from vmtui.debugger.commands.session import Session
from vmtui.debugger.expressions.inputs import parse_numbers
from vmtui.protocol import Refusal
from vmtui.protocol.text import plural

_ASSIGNMENT = re.compile(r"(?<![=!<>]):?=(?!=)")
_GDB_VAR = re.compile(r"\Avar(?:iable)?\s+(?=[\w$*(])")


def assign(session: Session, argument: str) -> None:
    debugger, layout = session.debugger, session.debugger.program.layout
    target, *expression = _ASSIGNMENT.split(_GDB_VAR.sub("", argument), maxsplit=1)
    if not expression:
        raise Refusal("The form is `set PLACE = EXPR`, as in `set R1 = 5`.")
    place, value = debugger.place(target), debugger.parse(expression[0]).value(debugger.scope)
    old, lost = debugger.machine.read(place), debugger.history.frontier - debugger.machine.steps
    with session.rewriting():
        debugger.edit(place, value)
    dropped = f" This drops the {plural(lost, 'recorded step')} after this one." if lost else ""
    session.confirm(
        f"{layout.place(place)} was {layout.value(old)} and is now {layout.value(value)}.{dropped}"
    )


def queue_input(session: Session, argument: str) -> None:
    debugger = session.debugger
    debugger.supply(parse_numbers(required(argument, "input 8 4")))
    queued = debugger.history.inputs[debugger.machine.tapes.values_read :]
    session.confirm(f"Input queued: {' '.join(map(str, queued[:20]))}{' ...' * (len(queued) > 20)}")
    session.resume()


def forget(session: Session, argument: str) -> None:
    with session.rewriting():
        session.debugger.forget()
    session.confirm("The recorded future and its input are forgotten; the next read will ask.")


def restart(session: Session, argument: str) -> None:
    with session.rewriting():
        session.debugger.restart()
    session.confirm("Restarted.")
    session.recap()


def leave(session: Session, argument: str) -> None:
    session.wants_to_quit = True
