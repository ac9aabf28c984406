"""The call stack. A frame's id is its index plus one, since some editors take 0 for none."""

from collections.abc import Iterator
from contextlib import contextmanager

from vmtui.dap.editor import Editor
from vmtui.dap.requests import Fields
from vmtui.dap.wire import Json
from vmtui.debugger.commands.session import Session
from vmtui.debugger.debugger import Debugger
from vmtui.protocol import Reason, Refusal


def stack_trace(session: Session, editor: Editor, path: str, arguments: Fields) -> Json:
    program, frames = session.debugger.program, session.debugger.machine.frames()
    indexes = range(len(frames))[arguments.natural("startFrame") :][: arguments.natural("levels") or None]
    described = []
    for index in indexes:
        name, address = frames[index].name, frames[index].address if index else current_address(session)
        instruction = program.instruction_at(address)
        if instruction and instruction.line:
            place = editor.place(path, instruction.line, instruction.column)
        else:
            name, place = f"{name} at {program.layout.address(address)}", {"line": 0, "column": 0}
        described.append({"id": index + 1, "name": name, **place})
    return {"stackFrames": described, "totalFrames": len(frames)}


def current_address(session: Session) -> int:
    """The instruction to point at: the next, unless another is to blame for the run's end."""
    machine = session.debugger.machine
    ending = machine.halt or session.stop
    if ending.reason in (Reason.HALTED, Reason.FAULT) and ending.address is not None:
        return ending.address
    return machine.pc


def frame_index(arguments: Fields) -> int:
    return max(0, arguments.natural("frameId") - 1)


def check_frame(debugger: Debugger, index: int) -> int:
    if index and index >= len(debugger.machine.frames()):
        raise Refusal("That frame is no longer on the stack.")
    return index


@contextmanager
def in_frame(debugger: Debugger, index: int) -> Iterator[None]:
    """Look from a frame, leaving the console's choice of one as it is."""
    chosen, debugger.frame = debugger.frame, check_frame(debugger, index)
    try:
        yield
    finally:
        debugger.frame = chosen and min(chosen, len(debugger.machine.frames()) - 1)
