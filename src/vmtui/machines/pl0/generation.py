"""From the tree to PM/0 code, in the shape that the handout shows."""

from vmtui.machines.pl0.tree import (
    Assign,
    Block,
    Call,
    Constant,
    Expression,
    If,
    Read,
    Statement,
    Variable,
    While,
    Write,
)
from vmtui.machines.pm0.dialect import Dialect
from vmtui.machines.pm0.opcodes import Written
from vmtui.protocol import Report


class Generator:
    def __init__(self, dialect: Dialect, report: Report, calls_jumps: bool = False) -> None:
        self.code: list[Written] = []
        self.owners: list[Block] = []
        """The block that each instruction belongs to."""
        self.entries: dict[Block, int] = {}
        self.line_starts: set[int] = set()
        self.temporaries: dict[Block, int] = {}
        self._dialect = dialect
        self._report = report
        self._jumps: dict[Block, int] = {}
        self._called = self._jumps if calls_jumps else self.entries
        self._line = self._started_line = 0
        self._current: Block

    def block(self, block: Block) -> None:
        self._current, self._line = block, block.line
        # Until the body's place is known, calls to this block come in by its jump.
        jump = self._jumps[block] = self.entries[block] = self._emit("jmp")
        for procedure in block.procedures:
            self.block(procedure)
        self._current = block
        self._land(jump)
        self._start_line(block.body_line, always=True)
        inc = self.entries[block] = self._emit("inc")
        self._statements(block.body)
        self._start_line(block.end_line)
        self._emit("ret" if block.parent else "halt")
        size = self._dialect.record + len(block.variables) + self.temporaries.get(block, 0)
        self.code[inc] = self.code[inc]._replace(m=size)

    def _statements(self, statements: list[Statement]) -> None:
        for statement in statements:
            self._start_line(statement.line, always=isinstance(statement, While))
            self._statement(statement)

    def _statement(self, statement: Statement) -> None:
        match statement:
            case Assign(_, target, value):
                self._expression(value)
                self._access("sto", target)
            case Read(_, target):
                self._emit("read")
                self._access("sto", target)
            case Write(_, value):
                self._expression(value)
                self._emit("write")
            case Call(_, procedure):
                levels = self._current.level - procedure.level + 1
                self._emit("cal", levels, self._dialect.jump_operand(self._called[procedure]))
            case If(_, condition, then, otherwise):
                self._expression(condition)
                skip = self._emit("jpc")
                self._statements(then)
                if otherwise:
                    skip_otherwise = self._emit("jmp")
                    self._land(skip)
                    self._statements(otherwise)
                    skip = skip_otherwise
                self._land(skip)
            case While(line, condition, body):
                top = len(self.code)
                self._expression(condition)
                leave = self._emit("jpc")
                self._statements(body)
                self._line = line
                self._emit("jmp", m=self._dialect.jump_operand(top))
                self._land(leave)

    def _expression(self, expression: Expression) -> None:
        for item in expression:
            match item:
                case Constant(value):
                    self._emit("lit", m=value)
                case Variable():
                    self._access("lod", item)
                case "odd" | "even":
                    self._parity(item)
                case "neg" if not self._has("neg"):
                    self._expression([Constant(-1), "mul"])
                case "mod" if not self._has("mod"):
                    self._remainder()
                case _:
                    self._emit(item)

    def _parity(self, test: str) -> None:
        # ODD and EVEN do not follow a dialect in which a true comparison gives 0.
        if self._has(test) and self._dialect.true == 1:
            self._emit(test)
        elif test == "odd" and self._has("even"):
            self._emit("even")
            self._expression([Constant(0), "eql"])
        else:
            if self._has("odd"):
                self._emit("odd")
            else:
                self._expression([Constant(2), "mod"])
            self._expression([Constant(0), "neq" if test == "odd" else "eql"])

    def _remainder(self) -> None:
        """a - a / b * b. The stack cannot copy its top, so a and b go through two spare cells."""
        block = self._current
        self.temporaries[block] = 2
        a, b = (Variable(block.level, len(block.variables) + spare) for spare in range(2))
        self._access("sto", b)
        self._access("sto", a)
        self._expression([a, a, b, "div", b, "mul", "sub"])

    def _access(self, name: str, variable: Variable) -> None:
        self._emit(name, self._current.level - variable.level, self._dialect.record + variable.index)

    def _has(self, name: str) -> bool:
        return self._dialect.encode(name) is not None

    def _emit(self, name: str, level: int = 0, m: int = 0) -> int:
        dialect = self._dialect
        if not (numbers := dialect.encode(name, m)):
            message = (
                f"this line needs the operation {name.upper()}, which dialect {dialect.name} does not have"
            )
            self._report.abort(message, self._line)
        if len(self.code) == (most := dialect.most_instructions):
            self._report.abort(
                f"the code outgrows dialect {dialect.name}'s {most} instructions here", self._line
            )
        self.code.append(Written(numbers[0], level, numbers[1], self._line, 1))
        self.owners.append(self._current)
        return len(self.code) - 1

    def _land(self, jump: int) -> None:
        """Aim an earlier jump at the next instruction."""
        self.code[jump] = self.code[jump]._replace(m=self._dialect.jump_operand(len(self.code)))

    def _start_line(self, line: int, always: bool = False) -> None:
        if always or line != self._started_line:
            self.line_starts.add(len(self.code))
        self._line = self._started_line = line
