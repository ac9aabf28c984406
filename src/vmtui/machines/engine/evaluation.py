"""Working out one instruction from its effects, without changing anything."""

from collections.abc import Callable, Sequence
from operator import getitem
from typing import Any

from vmtui.machines.engine.effects import (
    HERE,
    INPUT,
    Arrival,
    Assign,
    Call,
    Cell,
    Choice,
    Effect,
    Ending,
    Fault,
    Halt,
    Jump,
    Operand,
    Operation,
    Output,
    Register,
    Return,
    Value,
)

Slots = list[Any]
"""The values of one evaluation: what it was given, its constants, and each result in turn."""

_REGISTERS, _MEMORY, _HERE, _INPUT = range(4)


class Ended(Exception):
    """The instruction halts or faults."""

    def __init__(self, ending: Ending) -> None:
        self.ending = ending


class Plan:
    """An instruction's effects as a flat list of two-operand steps over numbered slots."""

    def __init__(self, effects: Sequence[Effect]) -> None:
        self.effects = effects
        self.reads: list[tuple[Register | Cell, int]] = []
        """With the slot of each one's value."""
        self.register_writes: list[tuple[int, int]] = []
        """A register's index, and the slot of its new value."""
        self.cell_writes: list[tuple[int, int]] = []
        """The slots of an address and of its new value."""
        self.outputs: list[int] = []
        self.jump_target: int | None = None
        self.jump_condition: int | None = None
        self.call: Call | None = None
        self.returns: Return | None = None
        self.arrives = self.always_ends = False
        self._blank: Slots = [None] * (_INPUT + 1)
        self._steps: list[tuple[int, Callable[[Any, Any], Any], int, int]] = []
        self._slots: dict[int, int] = {id(HERE): _HERE}
        for effect in effects:
            self._add(effect)
        self.takes_input = id(INPUT) in self._slots

    def start(self, registers: Sequence[int], memory: Sequence[int], address: int, number: int) -> Slots:
        slots = self._blank[:]
        slots[: _INPUT + 1] = registers, memory, address, number
        return slots

    def evaluate(self, slots: Slots) -> None:
        """Fill in the slots, as far as an ending if there is one. Raises `Ended`."""
        for result, compute, left, right in self._steps:
            slots[result] = compute(slots[left], slots[right])

    def value(self, operand: Operand, slots: Slots) -> int:
        """What a part of the effects came to."""
        value: int = operand if isinstance(operand, int) else slots[self._slots[id(operand)]]
        return value

    def outcome(self, ending: Ending, slots: Slots) -> Fault | Halt:
        return ending.outcome(*(self.value(operand, slots) for operand in ending.values))

    def _add(self, effect: Effect) -> None:
        match effect:
            case Assign(Register() as register, value):
                self.register_writes.append((register.index, self._slot(value)))
            case Assign(Cell() as cell, value):
                self.cell_writes.append((self._slot(cell.address), self._slot(value)))
            case Ending(_, values, condition, _):
                holds = self._slot(True if condition is None else condition)
                for value in values:
                    self._slot(value)
                self._step(_end_if_due, holds, self._constant(effect))
                self.always_ends |= condition is None
            case Jump(target, when):
                self.jump_condition = None if when is None else self._slot(when)
                self.jump_target = self._slot(target)
            case Output(value):
                self.outputs.append(self._slot(value))
            case Call(return_address, _):
                self._slot(return_address)
                self.call = effect
            case Return():
                self.returns = effect
            case Arrival():
                self.arrives = True

    def _slot(self, operand: Operand | range) -> int:
        if not isinstance(operand, Value):
            return self._constant(operand)
        if id(operand) not in self._slots:
            self._slots[id(operand)] = self._compute(operand)
        return self._slots[id(operand)]

    def _compute(self, value: Value) -> int:
        if isinstance(value, Operation):
            return self._step(value.operator.compute, self._slot(value.left), self._slot(value.right))
        if isinstance(value, Choice):
            holds = self._slot(value.condition)
            alternatives = self._step(_pair, self._slot(value.otherwise), self._slot(value.then))
            return self._step(getitem, alternatives, holds)
        if isinstance(value, Register):
            slot = self._step(getitem, _REGISTERS, self._constant(value.index))
        elif isinstance(value, Cell):
            slot = self._step(getitem, _MEMORY, self._slot(value.address))
        else:
            return _INPUT
        self.reads.append((value, slot))
        return slot

    def _constant(self, value: object) -> int:
        self._blank.append(value)
        return len(self._blank) - 1

    def _step(self, compute: Callable[[Any, Any], Any], left: int, right: int) -> int:
        result = self._constant(None)
        self._steps.append((result, compute, left, right))
        return result


def _end_if_due(holds: bool, ending: Ending) -> None:
    if holds == ending.ends_if:
        raise Ended(ending)


def _pair(first: int, second: int) -> tuple[int, int]:
    return first, second
