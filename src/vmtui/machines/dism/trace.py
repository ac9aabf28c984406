"""What the course's simulator prints, byte for byte."""

from collections.abc import Sequence

from vmtui.machines.dism.opcodes import REGISTERS
from vmtui.machines.dism.syntax import Statement, first_malformed
from vmtui.machines.dism.tokens import first_misfit, without_comments
from vmtui.protocol import Machine, Printer, Reason, Source, Stop

PROMPT = "Enter a natural number: "
BAD_INPUT = "Error: only a natural number may be input"
NO_INSTRUCTIONS = "Error: invalid instruction number 0 found"


class PlainPrinter(Printer):
    def prompt(self) -> str:
        return PROMPT

    def closing(self, stop: Stop) -> str:
        return f"{stop.message}\n" if stop.reason is Reason.HALTED else ""


class DebugPrinter(PlainPrinter):
    def __init__(self, machine: Machine, statements: Sequence[Statement], at_terminal: bool) -> None:
        super().__init__(machine, at_terminal)
        self._statements = statements

    def opening(self) -> str:
        return syntax_tree(self._statements)

    def before_step(self) -> str:
        pc = self.machine.pc
        if pc >= len(self._statements):
            return ""
        tree = _tree(self._statements[pc], 0)
        return f"******interpreting the following instruction at location {pc}: \n{tree}"

    def after_step(self) -> str:
        machine = self.machine
        if machine.halt:
            return ""
        registers = "".join(f"{number}:{machine.read(f'R{number}')} " for number in range(REGISTERS))
        cells = "".join(f"  M[{address}] = {machine.read(address)}\n" for address in machine.used_cells())
        return (
            f"Register contents after executing this instruction:\n  {registers}PC:{machine.pc}\n"
            "Nonzero values currently stored in memory:\n" + (cells or "  <none>\n") + "\n"
        )


def syntax_tree(statements: Sequence[Statement]) -> str:
    def labelled_tree(statement: Statement) -> str:
        if not statement.label:
            return _tree(statement, 1)
        return _node(1, "LABELED_INSTR") + _leaf(2, statement.label) + _tree(statement, 2)

    return (
        "****** begin abstract syntax tree for DISM program ********\n"
        + _node(0, "INSTR_LIST")
        + "".join(map(labelled_tree, statements))
        + "******* end abstract syntax tree for DISM program *********\n\n"
    )


def _tree(statement: Statement, depth: int) -> str:
    leaves = (_leaf(depth + 1, operand) for operand in statement.operands)
    return _node(depth, f"{statement.opcode.upper()}_AST") + "".join(leaves)


def _leaf(depth: int, text: str) -> str:
    return _node(depth, f"LABEL_AST({text})" if text.startswith("#") else f"INT_AST({text})")


def _node(depth: int, name: str) -> str:
    return f"{depth}:{'  ' * depth}{name}\n"


def parse_error(source: Source) -> bytes | None:
    """The simulator's complaint about the first thing that it cannot parse. It names bytes, not letters."""
    code = without_comments(source.code)
    if (offset := first_malformed(code)) is None:
        return None
    misfit, _ = first_misfit(code, offset)
    line, text = code.count("\n", 0, misfit.offset) + 1, misfit.text.encode(errors="replace")
    if misfit.kind == "illegal":
        return b"Lex error on line %d: Illegal character %s\n" % (line, text[:1])
    return b"Syntax error on line %d at token %s\nExiting simulator.\n" % (line, text)


def forgiven(source: Source) -> list[str]:
    """What the course's simulator would refuse this file for, although its program is sound."""
    pasted = any(not line.partition(";")[0].isascii() for line in source.lines)
    return [*source.quirks, *(["pasted no-break spaces or dashes"] if pasted else [])]
