"""Each instruction in the few words by which a student can tell two readings of a file apart."""

from vmtui.machines.sml.flow import Flow
from vmtui.machines.sml.opcodes import Decoded

_IN_WORDS = {
    "": "no instruction",
    "store": "a plain store",
    "load#": "`load`",
    "load@": "a load through a register",
    "store@": "a store through a register",
}


def meaning(word: int, flow: Flow, screen: int) -> str:
    decoded = flow.dialect.decode(word)
    if decoded.name == "store" and decoded.xy == screen:
        return "a store that prints"
    if decoded.target is not None:
        jump = f"a jump {_destination(decoded.target, flow)}"
        return jump if word >> 12 == 0xB else f"`{decoded.name}`, {jump}"
    if decoded.jumps_through_register:
        return "a jump through a register"
    plain = _IN_WORDS.get(decoded.name, f"`{decoded.name}`")
    return f"{plain} that prints" if _writes(decoded, flow.dialect.printing_register) else plain


def _writes(decoded: Decoded, register: int | None) -> bool:
    return register is not None and decoded.written_register == register


def _destination(target: int, flow: Flow) -> str:
    if flow.is_outside(target):
        return "outside the code"
    if not (placed := flow.words.get(target)):
        return "into the middle of an instruction"
    on_its_line = [each for each in flow.image.code if each.line == placed.line]
    if len(on_its_line) == 1:
        return f"to line {placed.line}"
    return f"to word {on_its_line.index(placed) + 1} of line {placed.line}"
