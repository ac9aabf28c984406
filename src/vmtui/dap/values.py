"""Values that are watched, hovered over and edited."""

import re

from vmtui.dap.stack import current_address
from vmtui.debugger.commands.changing import assign
from vmtui.debugger.commands.position import outlook
from vmtui.debugger.commands.session import Session
from vmtui.debugger.debugger import Debugger
from vmtui.protocol import Refusal

_ALSO_IN_HEX = re.compile(r"(?<=\w) \(0x[0-9A-F]+\)\Z")


def value_of(debugger: Debugger, text: str) -> str:
    layout, expression = debugger.program.layout, debugger.parse(text)
    cell = debugger.program.data_labels.get(expression.text)
    if cell is not None and expression.place(debugger.scope) is None:
        return f"{layout.value(debugger.machine.read(cell))}, in {layout.place(cell)}"
    return layout.value(expression.value(debugger.scope))


def hover(session: Session, text: str, line: int | None) -> str:
    """Machine code names its registers by number, so there the next instruction explains itself."""
    program, machine = session.debugger.program, session.debugger.machine
    try:
        if text.isdigit():
            raise Refusal("A number may be a register, an address or a constant.")
        return value_of(session.debugger, text)
    except Refusal:
        if line and line == program.line_at(current_address(session)) and not program.is_compiled:
            return outlook(machine, machine.preview())
        raise


def edit(session: Session, target: str, value: str) -> str:
    """Gives the new value. The editor offers the old one, as it was shown, to be typed over."""
    debugger = session.debugger
    place, typed = debugger.place(target), value.strip()
    shown = debugger.program.layout.value(debugger.machine.read(place))
    if (hexadecimal := _ALSO_IN_HEX.search(shown)) and typed.endswith(hexadecimal[0]):
        typed = typed.removesuffix(hexadecimal[0])
    assign(session, f"{target} = {typed}")
    return debugger.program.layout.value(debugger.machine.read(place))
