"""From statements to numbers. Real programs have bad operands in code that never runs, so these only warn."""

import re
from collections.abc import Sequence
from itertools import islice
from typing import NamedTuple

from vmtui.machines.dism.opcodes import DIALECTS, OPERANDS, REGISTERS, is_register
from vmtui.machines.dism.syntax import Statement
from vmtui.machines.dism.tokens import LABEL, tokens, without_comments
from vmtui.machines.language import Cursor
from vmtui.machines.numbers import c_int
from vmtui.protocol import Report
from vmtui.protocol.text import integer, quoted

_CALL_IT_AN_OPERAND = ("mov", "str", "beq", "blt", "bgt")


class Flaw(NamedTuple):
    """Why an instruction will fault if it is ever executed."""

    message: str
    course_wording: str
    """With `{pc}` for the instruction's address."""


class Linked(NamedTuple):
    opcode: str
    values: tuple[int, ...]
    flaw: Flaw | None


class Linker:
    def __init__(self, statements: Sequence[Statement], report: Report) -> None:
        self._statements = statements
        self._report = report
        self._code = without_comments(report.source.code)
        self._cursor = Cursor(self._code)
        self._written_labels = set(re.findall(rf"({LABEL})\s*:", self._code))
        self.labels = self._define_labels()

    def link(self) -> list[Linked]:
        # Compiler output repeats a few instructions thousands of times.
        sound: dict[tuple[str, tuple[str, ...]], Linked] = {}
        code = []
        for statement in self._statements:
            key = statement.opcode, statement.operands
            if not (linked := sound.get(key)):
                linked = self._link_one(statement)
                if not linked.flaw:
                    sound[key] = linked
            code.append(linked)
        return code

    def settle_dialect(self, chosen: str | None) -> str | None:
        """Check the branch opcodes against the chosen dialect, or find the dialect from them."""
        branches = [statement for statement in self._statements if statement.opcode in DIALECTS]
        expected = chosen or (branches[0].opcode if branches else None)
        for branch in branches:
            if branch.opcode == expected:
                continue
            s1, s2, target = branch.operands
            place = branch.line, branch.column, 3
            fix = f"Write {quoted(f'{expected} {s2} {s1} {target}')}."
            if chosen:
                self._report.error(f"the `{chosen}` dialect has no `{branch.opcode}`", *place, fix)
            else:
                self._report.warn("no course simulator takes both `blt` and `bgt`", *place, fix)
                return None
        return expected

    def _define_labels(self) -> dict[str, int]:
        labels: dict[str, int] = {}
        for address, statement in enumerate(self._statements):
            if (label := statement.label) and (first := labels.setdefault(label, address)) != address:
                message = f"{quoted(label)} is already defined on line {self._statements[first].line}"
                place = self._cursor.locate(statement.label_offset)
                self._report.warn(message, *place, len(label), "The first definition is the one that counts.")
        return labels

    def _link_one(self, statement: Statement) -> Linked:
        values = []
        undefined: list[Flaw] = []
        illegal: list[Flaw] = []
        for index, (name, text) in enumerate(
            zip(OPERANDS[statement.opcode], statement.operands, strict=True)
        ):
            if not text.startswith("#"):
                value = c_int(written := integer(text))
                if value != written:
                    self._warn(statement, index, f"this number does not fit in 32 bits, and becomes {value}")
            elif text in self.labels:
                value = self.labels[text]
            else:
                value = 0
                undefined.append(self._undefined(statement, index))
            if is_register(name) and not 0 <= value < REGISTERS:
                illegal.append(self._illegal(statement, index, f"there is no register {value}, only 0 to 7"))
            elif name == "n" and value < 0:
                message = f"`{statement.opcode}` needs a natural number, not {value}"
                illegal.append(self._illegal(statement, index, message))
            values.append(value)
        return Linked(statement.opcode, tuple(values), next(iter(undefined + illegal), None))

    def _undefined(self, statement: Statement, index: int) -> Flaw:
        label = statement.operands[index]
        message = f"the label {quoted(label)} is not defined"
        if (
            label not in self._written_labels
        ):  # Else its own statement is malformed, which is already reported.
            self._warn(statement, index, message, self._report.suggest(label, self._written_labels))
        return Flaw(message, f"Error at PC {{pc}}: could not find instruction with label {label}")

    def _illegal(self, statement: Statement, index: int, message: str) -> Flaw:
        self._warn(statement, index, message, "This instruction will fault if it is executed.")
        what = "operand" if statement.opcode in _CALL_IT_AN_OPERAND else "register number"
        return Flaw(message, f"Error: Illegal {what} at PC={{pc}}")

    def _warn(self, statement: Statement, index: int, message: str, fix: str = "") -> None:
        operand = next(islice(tokens(self._code, statement.offset), index + 1, None))
        self._report.warn(message, *self._cursor.locate(operand.offset), len(operand.text), fix)
