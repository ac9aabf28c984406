"""Where the run stands, in the few words that the header and the console's frame have room for."""

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from vmtui.debugger.commands.session import Session
from vmtui.protocol import Reason
from vmtui.protocol.text import clipped
from vmtui.tui.controller import Controller


class Status(NamedTuple):
    file: str
    state: str
    mood: str
    """The style for the state."""
    machine: str = ""
    steps: int = 0
    frontier: int = 0
    searched_to: int | None = None
    prompt: str | None = None
    """Set while the program waits for a number."""
    replayed_input: str = ""
    """What going forward will read again without asking."""
    news: Sequence[str] = ()


def status_of(controller: Controller) -> Status:
    file = Path(controller.workspace.path).name
    if not (session := controller.session):
        return Status(file, "does not load", "bad", news=controller.news.items)
    history, program, machine = session.debugger.history, session.debugger.program, session.debugger.machine
    state, mood = _state(session)
    if controller.animating and not session.waiting:
        state, mood = f"animating, {controller.steps_per_second}/s", "busy"
    replayed = history.inputs[
        machine.tapes.values_read : max(history.values_used, session.debugger.inputs_reused)
    ]
    return Status(
        file,
        state,
        mood,
        " ".join(filter(None, (program.title, program.dialect))),
        machine.steps,
        history.frontier,
        session.progress.searched_to,
        program.layout.prompt if session.waiting else None,
        clipped(" ".join(map(str, replayed[:10])), 14),
        controller.news.items,
    )


def _state(session: Session) -> tuple[str, str]:
    stop, searched_to = session.stop, session.progress.searched_to
    if session.waiting:
        return "waiting for input", "attention"
    if session.running and searched_to is not None:
        return f"searching back, {1 - searched_to / max(1, session.debugger.machine.steps):.0%}", "busy"
    if session.running and session.progress.done is not None:
        return f"searching, {session.progress.done:.0%}", "busy"
    if session.running:
        return "running", "busy"
    match stop.reason:
        case Reason.HALTED:
            code = "" if stop.number is None else f" with code {stop.number}"
            return f"halted{code}", "attention" if stop.number else "good"
        case Reason.FAULT:
            return "fault", "bad"
        case Reason.ENDLESS_LOOP:
            return "endless loop", "bad"
        case Reason.BREAKPOINT | Reason.WATCHPOINT:
            return f"paused at {stop.reason.value} {stop.number}", "attention"
        case _:
            return "paused", "strong"
