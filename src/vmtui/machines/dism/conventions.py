"""What DISM itself does not say: which jumps are calls, and the habits of DJ compilers."""

import re
from bisect import bisect_right
from collections.abc import Mapping, Sequence

from vmtui.machines.dism.linking import Linked
from vmtui.machines.dism.syntax import Statement

HP, SP, FP = 5, 6, 7
ROLES = {HP: "HP", SP: "SP", FP: "FP"}

_PROLOGUE = {(FP, 65_535), (SP, 65_535), (HP, 1)}
_PROLOGUE_REACH = 12
_HALT_CODES = {
    55: "an assertion failed",
    66: "the heap is full",
    77: "the stack is full",
    88: "a null pointer was dereferenced",
    99: "there is no such method",
}
_UNTELLING = re.compile(
    r"#(?:l|lab|label|if|else|then|end\w*|loop\w*|while\w*|for|true|false|done|skip|ok|ret\w*|cont\w*)?\d+",
    re.IGNORECASE,
)


class Conventions:
    def __init__(
        self, statements: Sequence[Statement], code: Sequence[Linked], labels: Mapping[str, int]
    ) -> None:
        opening = {linked.values for linked in code[:_PROLOGUE_REACH] if linked.opcode == "mov"}
        self.compiled = opening >= _PROLOGUE
        self._code = code
        self._return_addresses = {
            labels.get(statement.operands[1]) for statement in statements if statement.opcode == "mov"
        }
        telling = {address: label for label, address in labels.items() if not _UNTELLING.fullmatch(label)}
        self._telling_addresses = sorted(telling)
        self._telling = telling

    def is_call(self, address: int) -> bool:
        """A call is a `jmp 0 X` whose following address is loaded somewhere by `mov r #label`."""
        opcode, values, _ = self._code[address]
        return opcode == "jmp" and values[0] == 0 and address + 1 in self._return_addresses

    def is_return_address(self, address: int) -> bool:
        return 0 < address <= len(self._code) and self.is_call(address - 1)

    def telling_label(self, address: int) -> str | None:
        """The nearest label at or before the address that is more than a serial number."""
        index = bisect_right(self._telling_addresses, address)
        return self._telling[self._telling_addresses[index - 1]] if index else None

    def callee(self, return_address: int) -> int:
        return self._code[return_address - 1].values[1]


def halt_hint(code: int) -> str:
    if code in _HALT_CODES:
        return f"In DJ compiler output, code {code} usually means that {_HALT_CODES[code]}."
    return ""
