"""From a breakpoint as the editor words it to the debugger's own."""

from typing import NamedTuple

from vmtui.dap.launch import Launch
from vmtui.dap.requests import Fields
from vmtui.dap.stack import in_frame
from vmtui.dap.wire import Json
from vmtui.debugger.breakpoints.breakpoints import Breakpoint, Watchpoint
from vmtui.debugger.debugger import Debugger
from vmtui.debugger.expressions.locations import Location, address_of_line, parse_location
from vmtui.protocol import Refusal
from vmtui.protocol.text import quoted

_ACCESSES = ("write", "read")


class Line(NamedTuple):
    path: str
    number: int


class Label(NamedTuple):
    name: str


class Data(NamedTuple):
    identifier: str
    """A place. A variable's name is followed by `@` and the depth of the call that owns it."""
    access: str


class Wish(NamedTuple):
    where: Line | Label | Data
    condition: str = ""
    hit_count: str = ""
    logs: bool = False

    @classmethod
    def of(cls, where: Line | Label | Data, fields: Fields) -> "Wish":
        return cls(
            where, fields.text("condition"), fields.text("hitCondition"), bool(fields.text("logMessage"))
        )


def make_point(wish: Wish, debugger: Debugger, launch: Launch) -> Breakpoint | Watchpoint:
    """Raises `Refusal`."""
    if not launch.debugs:
        raise Refusal("The program was started without debugging.")
    if wish.logs:
        raise Refusal(
            "A breakpoint cannot log. `history PLACE`, in the console, lists every value of a place."
        )
    condition = wish.condition or None
    match wish.where:
        case Line(path, number):
            if not launch.is_at(path):
                raise Refusal("This is not the file that is being debugged.")
            if launch.is_stale:
                raise Refusal("The file has changed since it was loaded. Restart to load it again.")
            return debugger.make_breakpoint(Location(address_of_line(debugger.program, number)), condition)
        case Label(name):
            return debugger.make_breakpoint(parse_location(debugger.program, name), condition)
        case Data() as data:
            return _make_watchpoint(data, debugger, condition)


def _make_watchpoint(data: Data, debugger: Debugger, condition: str | None) -> Watchpoint:
    if data.access not in _ACCESSES:
        raise Refusal("A data breakpoint stops on a change or on a read. For both, set one of each.")
    name, _, owner = data.identifier.partition("@")
    depths = [str(debugger.machine.depth - frame) for frame in range(len(debugger.machine.frames()))]
    if owner and owner not in depths:
        raise Refusal(f"The call that {quoted(name)} belongs to has ended.")
    with in_frame(debugger, depths.index(owner) if owner else 0):
        return debugger.make_watchpoint(name, data.access == "read", condition)


def data_info(debugger: Debugger, text: str) -> Json:
    """How the editor can ask to watch a place of the chosen frame. Raises `Refusal`."""
    point = debugger.make_watchpoint(text, on_read=False)
    is_variable = debugger.scope.symbol(point.name) is not None
    return {
        "dataId": f"{point.name}@{point.depth}" if is_variable else point.name,
        "description": point.subject(debugger.program),
        "accessTypes": _ACCESSES,
    }
