"""Which of an instruction's reads make a value, which an address and which a condition."""

from collections.abc import Sequence

from vmtui.machines.engine import operators
from vmtui.machines.engine.effects import (
    INPUT,
    Assign,
    Cell,
    Choice,
    Ending,
    Jump,
    Operand,
    Operation,
    Output,
    Register,
)
from vmtui.machines.engine.evaluation import Plan, Slots
from vmtui.protocol import Dataflow, Derivation, Making, Place


class FlowReader:
    """Reads the effects of an instruction that has been evaluated."""

    def __init__(self, plan: Plan, slots: Slots, registers: Sequence[str], zero_register: str | None) -> None:
        self._plan = plan
        self._slots = slots
        self._registers = registers
        self._zero_register = zero_register

    def dataflow(self, ending: Ending | None) -> Dataflow:
        cells = [read for read, slot in self._plan.reads if self._slots[slot] is not None]
        writes: dict[Place, Derivation] = {}
        printed = condition = target = None
        for effect in () if ending else self._plan.effects:
            match effect:
                case Assign(place, value):
                    writes[self._place(place)] = self._derivation(value)
                    cells.append(place)
                case Output(value):
                    printed = self._derivation(value)
                case Jump(address, when):
                    target = self._derivation(address)
                    condition = None if when is None else self._condition(when)
        addresses = {
            self._value(cell.address): self._derivation(cell.address)
            for cell in cells
            if isinstance(cell, Cell)
        }
        blamed = [self._derivation(value) for value in ending.values] if ending else []
        return Dataflow(writes, addresses, printed, condition, target, blamed)

    def _condition(self, when: Operation) -> Derivation:
        """A register that is compared with itself decides nothing: that is a way to write a plain jump."""
        left, right = when.left, when.right
        derivation = self._derivation(when)
        is_fixed = isinstance(left, Register) and isinstance(right, Register) and left.index == right.index
        return derivation._replace(operands=()) if is_fixed else derivation

    def _derivation(self, operand: Operand) -> Derivation:
        value, core = int(self._value(operand)), self._without_zero(operand)
        if _is_input(core):
            return Derivation(Making.INPUT, value)
        if isinstance(core, Register | Cell):
            # A call or a return makes the links that it moves.
            making = Making.COPY if self._plan.jump_target is None else Making.COMPUTED
            return Derivation(making, value, (self._place(core),), str(value))
        operands = tuple(dict.fromkeys(map(self._place, _reads(operand))))
        if not operands:
            return Derivation(Making.CONSTANT, value)
        telling = tuple(place for place in operands if not self._is_zero(place, operand))
        return Derivation(Making.COMPUTED, value, telling, self._formula(operand))

    def _without_zero(self, operand: Operand) -> Operand:
        """What is left once the zero register's 0 is not added or subtracted."""
        if not isinstance(operand, Operation):
            return operand
        left, right = operand.left, operand.right
        if operand.operator in operators.KEEPING_IN_RANGE and self._value(operand) == self._value(left):
            return self._without_zero(left)
        if operand.operator in (operators.ADD, operators.SUBTRACT) and self._holds_zero(right):
            return left
        if operand.operator is operators.ADD and isinstance(right, Register) and self._holds_zero(left):
            return right
        return operand

    def _holds_zero(self, operand: Operand | range) -> bool:
        if not isinstance(operand, Register):
            return False
        return self._place(operand) == self._zero_register and self._value(operand) == 0

    def _is_zero(self, place: Place, operand: Operand) -> bool:
        return place == self._zero_register and any(map(self._holds_zero, _reads(operand)))

    def _formula(self, operand: Operand | range, nested: bool = False) -> str:
        if isinstance(operand, range):
            return f"{operand.start}..{operand.stop - 1}"
        if isinstance(operand, Choice):
            return f"({self._formula(operand.condition)})"
        if not isinstance(operand, Operation):
            return str(self._value(operand))
        operator, left, right = operand.operator, operand.left, operand.right
        if operator in operators.KEEPING_IN_RANGE:
            if nested and self._value(operand) != self._value(left):
                return str(self._value(operand))
            remark = ", wrapped round" if operator is operators.WRAP else f", but at least {right}"
            return self._formula(left, nested) + ("" if self._value(operand) == self._value(left) else remark)
        if operator is operators.ADD and isinstance(right, int) and right < 0:
            operator, right = operators.SUBTRACT, -right
        elif operator is operators.SUBTRACT and isinstance(right, int) and right < 0:
            operator, right = operators.ADD, -right
        text = f"{self._formula(left, True)} {operator.sign} {self._formula(right, True)}"
        return f"({text})" if nested else text

    def _place(self, read: Register | Cell) -> Place:
        return self._registers[read.index] if isinstance(read, Register) else self._value(read.address)

    def _value(self, operand: Operand) -> int:
        return self._plan.value(operand, self._slots)


def _is_input(operand: Operand) -> bool:
    """Even if it had to be brought into range."""
    if isinstance(operand, Operation) and operand.operator in operators.KEEPING_IN_RANGE:
        return _is_input(operand.left)
    return operand is INPUT


def _reads(operand: Operand | range) -> list[Register | Cell]:
    """Those whose values go into the operand. What forms a cell's address is not among them."""
    if isinstance(operand, Register | Cell):
        return [operand]
    if isinstance(operand, Operation):
        return _reads(operand.left) + _reads(operand.right)
    if isinstance(operand, Choice):
        return _reads(operand.condition) + _reads(operand.then) + _reads(operand.otherwise)
    return []
