"""Running the checked code beside its source, until they part."""

from collections.abc import Iterator
from typing import Literal

from vmtui.machines.pl0.checking.actions import LONGEST_SILENCE, Action, Run
from vmtui.machines.pl0.checking.difference import Difference, Suspects
from vmtui.machines.pl0.checking.placement import Placement
from vmtui.machines.pl0.checking.reference import Activation, Event, Reference, Slot
from vmtui.machines.pl0.tree import Block
from vmtui.machines.pm0.program import Pm0Program

MOST_EVENTS = 200_000
_MOST_SPARE_CELLS = 8

Ending = Literal["differs", "halt", "fault", "loop", "overflow", "needs-input", "step-limit"]


class Input:
    """The numbers that every run reads. More are asked for only when one is wanted."""

    def __init__(self, more: Iterator[int]) -> None:
        self.numbers: list[int] = []
        self._more = more

    def has(self, count: int) -> bool:
        if len(self.numbers) < count and (number := next(self._more, None)) is not None:
            self.numbers.append(number)
        return len(self.numbers) >= count


class Lockstep:
    def __init__(self, main: Block, program: Pm0Program, given: Input, most: int = 0) -> None:
        self.main = main
        self.program = program
        self.run = Run(program, given.numbers)
        self.placement = Placement(main, program.decoding)
        self.agreed = 0
        self.difference: Difference | None = None
        self.unset: tuple[str, int] | None = None
        """The first variable that the source uses before it has a value, and the line."""
        self.suspects = Suspects(self.placement)
        self.leak: Event | None = None
        """The first after which an operand is left on the stack."""
        self._input = given
        self._agreed_steps = 0
        self._seen: tuple[object, ...] = ()
        reference = Reference(
            main, lambda: given.numbers[self.run.machine.tapes.values_read - 1], self._leftover
        )
        reference.main.base = program.code.stack[0]
        self.ending = self._follow(reference.events(), most or MOST_EVENTS)

    def _follow(self, events: Iterator[Event], most: int) -> Ending:
        machine = self.run.machine
        while self.agreed < most:
            action = self.run.next_action()
            self.last_event = event = next(events)
            action = self._past_scratch(event, action)
            if self._both_overflow(event, action):
                return "overflow"
            if difference := self._compare(event, action):
                path = self.run.path(self._agreed_steps, action.step)
                cells = {action.cell, *(each.cell for each in path if each.instruction.name == "lod")}
                self.difference = self.suspects.earliest_cause(difference, cells)
                return "differs"
            if event.kind in ("halt", "fault", "loop"):
                return event.kind
            if event.kind == "read" and not self._input.has(machine.tapes.values_read + 1):
                return "needs-input"
            self.run.carry_out()
            self.suspects.clear_by(event)
            self.leak = self.leak or (event if self._has_operands(event) else None)
            self.agreed, self._agreed_steps = self.agreed + 1, machine.steps
            if self._has_come_round():
                return "loop"
        return "step-limit"

    def _past_scratch(self, event: Event, action: Action) -> Action:
        """Passes over stores to spare cells, unless the assignment that they should lead to never comes."""
        last_scratch = None
        while self._is_scratch(event, action):
            if action.step > self._agreed_steps + LONGEST_SILENCE:
                return action._replace(kind="loop")
            self.run.carry_out()
            last_scratch, action = action, self.run.next_action()
        if last_scratch and event.target and event.kind == "assign" and action.kind != "fault":
            arrives = action.kind == "assign" and self.placement.can_be(event.target, action.cell)
            is_misplaced = last_scratch.value == event.value != action.value
            has_value = action.kind == "assign" and action.value == event.value != last_scratch.value
            return action if has_value or (arrives and not is_misplaced) else last_scratch
        return action

    def _is_scratch(self, event: Event, action: Action) -> bool:
        placement, slot = self.placement, event.target
        if action.kind != "assign":
            return False
        if event.kind == "assign" and slot and placement.can_be(slot, action.cell):
            if action.cell == placement.cell(slot):
                return False
            has_mod = event.evaluation is not None and "mod" in event.evaluation.expression
            is_operand = has_mod and placement.goes_on_to_usual_cell(slot, self.run.index_of(action))
            if action.value == event.value and not is_operand:
                return False
        users = [event.activation, *(test.activation for test in event.tests)]
        return any(placement.take_as_scratch(action.cell, user) for user in users)

    def _compare(self, event: Event, action: Action) -> Difference | None:
        difference = Difference("action", event, action, self._agreed_steps)
        if event.kind != action.kind:
            return difference
        if event.kind == "fault":
            return None if action.stop and action.stop.message.startswith("division") else difference
        if event.callee:
            return self._compare_call(event.callee, difference)
        if event.kind == "assign" and (slot := event.target):
            if not self.placement.can_be(slot, action.cell):
                return difference._replace(field="variable")
            if action.cell != self.placement.cell(slot):
                if action.value != event.value and self.placement.slot_at(action.cell, event.activation):
                    return difference._replace(field="variable")
                self.suspects.variables[slot.declaration] = difference._replace(field="variable")
            self.placement.place(slot, action.cell)
        return difference._replace(field="value") if action.value != event.value else None

    def _compare_call(self, callee: Activation, difference: Difference) -> Difference | None:
        action = difference.action
        placement, block, entry = self.placement, callee.block, self.entry_of(action)
        if entry is None or not placement.can_start(block, entry):
            return difference._replace(field="procedure")
        if block not in placement.entries and placement.is_odd_start(block, entry):
            self.suspects.procedures[block] = difference._replace(field="procedure")
        placement.entries[block], callee.base = entry, action.cell
        if callee.enclosing and action.value != callee.enclosing.base:
            self.suspects.links[callee] = difference._replace(field="static link")
        return None

    def entry_of(self, call: Action) -> int | None:
        return self.placement.entry_called_at(self.run.index_of(call))

    def _has_operands(self, event: Event) -> bool:
        top = self.placement.offset_in(event.activation, self.run.machine.read("SP"))
        return event.kind != "read" and top >= self.placement.size(event.activation.block)

    def _both_overflow(self, event: Event, action: Action) -> bool:
        """Recursion that is too deep for the machine is no fault of a compiler that wastes nothing."""
        if not action.stop or not action.stop.message.startswith("stack overflow") or self.leak:
            return False
        placement = self.placement
        is_lean = all(
            placement.size(block) <= placement.size_needed(block) + _MOST_SPARE_CELLS
            for block in placement.entries
        )
        return is_lean and event.activation.caller is not None

    def _has_come_round(self) -> bool:
        """Brent's method. A state that repeats, with nothing read, repeats for ever."""
        machine = self.run.machine
        state = (machine.pc, machine.tapes.values_read, machine.register_file, machine.cells)
        if state == self._seen:
            return True
        if self.agreed.bit_count() == 1:
            self._seen = (*state[:2], machine.register_file[:], machine.cells[:])
        return False

    def _leftover(self, slot: Slot, line: int) -> int:
        """The source does not say what an unset variable holds, so whatever the checked code has is right."""
        self.unset = self.unset or (slot.name, line)
        cell, cells = self.placement.cell(slot), self.run.machine.cells
        return cells[cell] if 0 <= cell < len(cells) else 0
