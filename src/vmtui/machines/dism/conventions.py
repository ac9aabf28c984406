"""What DISM itself does not say: its calls, and the habits of DJ compilers."""

from collections.abc import Mapping, Sequence

from vmtui.machines.dism.calls import find_calls, find_methods
from vmtui.machines.dism.linking import Linked
from vmtui.machines.dism.syntax import Statement

HP, SP, FP = 5, 6, 7
ROLES = {HP: "HP", SP: "SP", FP: "FP"}

_PROLOGUE = {(FP, 65_535), (SP, 65_535)}
_HEAP_STARTS = {(HP, 1), (HP, 0)}
_PROLOGUE_REACH = 12
_HALT_CODES = {
    55: "an assertion failed",
    66: "the heap is full",
    77: "the stack is full",
    88: "a null pointer was dereferenced",
    99: "there is no such method",
}


class Conventions:
    def __init__(
        self, statements: Sequence[Statement], code: Sequence[Linked], labels: Mapping[str, int]
    ) -> None:
        opening = {linked.values for linked in code[:_PROLOGUE_REACH] if linked.opcode == "mov"}
        self.compiled = opening >= _PROLOGUE and not opening.isdisjoint(_HEAP_STARTS)
        self._statements = statements
        self.calls = find_calls(statements, code, labels)
        self.methods = find_methods(code, self.calls, (HP, SP)) if self.compiled else frozenset()

    def names_label(self, address: int) -> bool:
        """Whether a label is among the operands of the instruction at this address."""
        return any(operand.startswith("#") for operand in self._statements[address].operands)

    def is_return_address(self, address: int) -> bool:
        return address - 1 in self.calls


def halt_hint(code: int) -> str:
    if code in _HALT_CODES:
        return f"In DJ compiler output, code {code} usually means that {_HALT_CODES[code]}."
    return ""
