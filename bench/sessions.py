"""The debugger, driven in this process."""

from collections.abc import Iterator
from time import perf_counter

from vmtui.debugger.commands.dispatch import execute
from vmtui.debugger.commands.session import Session
from vmtui.debugger.debugger import Debugger
from vmtui.machines.language import Options
from vmtui.machines.registry import load
from vmtui.protocol import Program, Source


def load_text(text: str) -> Program:
    return load(Source.from_text("bench", text), Options())


def session_on(program: Program, command: str = "") -> Session:
    session = Session(Debugger(program), lambda text, tone: None)
    execute(session, command)
    return session


def carrying_out(session: Session, command: str) -> Iterator[None]:
    """Yields after each slice."""
    execute(session, command)
    while session.running:
        session.work()
        yield


def seconds_for(session: Session, command: str) -> float:
    start = perf_counter()
    for _ in carrying_out(session, command):
        pass
    return perf_counter() - start
