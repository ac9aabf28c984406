"""Where a machine shows hex and its commands take decimal, users type what they see."""

import re

from vmtui.debugger.debugger import Debugger

_CELL = re.compile(r"\b[Mm]\[\s*([1-9][0-9])\s*\]")
_NUMBER = re.compile(r"([1-9][0-9])(?:\s|\Z)")


def hex_remark(debugger: Debugger, usage: str, argument: str) -> str | None:
    """Advice, if an address in a command's argument was more likely meant as hex."""
    program, machine = debugger.program, debugger.machine
    if program.layout.radix != 16 or not argument:
        return None
    windows = [cell for region in machine.regions() if region.window for cell in region.cells]
    code = {instruction.address for instruction in program.instructions}
    data = {*windows, *program.data_labels.values(), *machine.used_cells()} - code - {at + 1 for at in code}
    suspects = [(digits, data, "M[0x{}]") for digits in _CELL.findall(argument)]
    if (number := _NUMBER.match(argument)) and ("ADDRESS" in usage or "LOCATION" in usage):
        suspects.append((number[1], data if "ADDRESS" in usage else code, "0x{}"))
    for digits, likely, spelling in suspects:
        if int(digits, 16) in likely and int(digits) not in likely:
            meant = spelling.format(digits)
            return (
                f"{digits} is decimal here, which is 0x{int(digits):02X}. For hex {digits}, write `{meant}`."
            )
    return None
