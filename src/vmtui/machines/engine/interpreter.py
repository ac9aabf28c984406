"""Executing one instruction at a time, from its description."""

from abc import abstractmethod
from collections.abc import Hashable, MutableSequence, Sequence
from typing import Any

from vmtui.machines.engine.calls import PendingCall
from vmtui.machines.engine.effects import Cell, Effect, Ending, Fault, Halt, Register
from vmtui.machines.engine.evaluation import Ended, Plan, Slots
from vmtui.machines.engine.state import MachineState
from vmtui.protocol import Dataflow, Effects, Place, Program, Reason, Stop, Touch, Traps, WriteObserver


class Plans:
    """Those of one program, which all its machines share."""

    def __init__(self) -> None:
        self.by_address: dict[int, Plan] = {}
        self.by_instruction: dict[Hashable, Plan] = {}


class Interpreter(MachineState):
    def __init__(self, program: Program, inputs: list[int], zeroed: MutableSequence[int]) -> None:
        super().__init__(program, inputs, zeroed)
        self._plans = program.shared(Plans)

    # What a machine supplies

    @abstractmethod
    def fetch(self, address: int) -> Hashable:
        """The instruction at any address, as `describe` takes it. Equal instructions are described once."""

    @abstractmethod
    def describe(self, instruction: Any) -> Sequence[Effect]:
        """What it does. Where there is no instruction, it faults."""

    def code_cells(self, address: int) -> Sequence[int]:
        """The cells that `fetch` reads, on a machine whose code can change."""
        return ()

    # Looking ahead

    def plan_at(self, address: int) -> Plan:
        if plan := self._plans.by_address.get(address):
            return plan
        instruction = self.fetch(address)
        if not (plan := self._plans.by_instruction.get(instruction)):
            plan = self._plans.by_instruction[instruction] = Plan(self.describe(instruction))
        if not self.code_cells(address):
            self._plans.by_address[address] = plan
        return plan

    def preview(self) -> Effects:
        if self.halt:
            return Effects((), {}, None, self.halt)
        plan = self.plan_at(self.pc)
        slots, ending = self._evaluate(plan)
        reads = self._reads(plan, slots)
        if ending:
            return Effects(reads, {}, None, self._stop_for(plan.outcome(ending, slots)))
        if plan.takes_input and self.tapes.next_input is None:
            return Effects(reads, self._writes(plan, slots), None, self._lack_of_input())
        return Effects(reads, self._writes(plan, slots), self._next_address(plan, slots))

    def dataflow(self) -> Dataflow:
        from vmtui.machines.engine.dataflow import FlowReader  # A plain run never needs it.

        plan = self.plan_at(self.pc)
        slots, ending = self._evaluate(plan)
        reader = FlowReader(plan, slots, self.register_names, self.program.layout.zero_register)
        return reader.dataflow(ending)

    def _evaluate(self, plan: Plan) -> tuple[Slots, Ending | None]:
        # With no input waiting, a stand-in shows where the number will go.
        number = plan.takes_input and self.tapes.next_input
        slots = plan.start(self.register_file, self.cells, self.pc, number or 0)
        try:
            plan.evaluate(slots)
        except Ended as ended:
            return slots, ended.ending
        return slots, None

    def _reads(self, plan: Plan, slots: Slots) -> tuple[Place, ...]:
        def place(read: Register | Cell) -> Place:
            if isinstance(read, Register):
                return self.register_names[read.index]
            return plan.value(read.address, slots)

        return tuple(dict.fromkeys(place(read) for read, slot in plan.reads if slots[slot] is not None))

    def _writes(self, plan: Plan, slots: Slots) -> dict[Place, int]:
        writes: dict[Place, int] = {slots[address]: slots[value] for address, value in plan.cell_writes}
        for index, value in plan.register_writes:
            writes[self.register_names[index]] = slots[value]
        return writes

    def _next_address(self, plan: Plan, slots: Slots) -> int:
        if plan.jump_target is None or (plan.jump_condition is not None and not slots[plan.jump_condition]):
            return self.following(self.pc)
        target: int = slots[plan.jump_target]
        return target

    def _stop_for(self, outcome: Fault | Halt) -> Stop:
        if isinstance(outcome, Halt):
            return Stop(Reason.HALTED, outcome.message, self.pc, outcome.code, outcome.hint)
        guilty = self.previous_pc if outcome.blames_previous else self.pc
        return Stop(Reason.FAULT, outcome.message, guilty, course_wording=outcome.course_wording)

    def _lack_of_input(self) -> Stop:
        return Stop(Reason.NEEDS_INPUT, "the program wants a number, and no input is left", self.pc)

    # Executing

    def interpret(self, plan: Plan, watched: Traps | None, observer: WriteObserver | None) -> Stop | None:
        """Execute the next instruction, whose plan this is. Accesses to `watched` places go to `touches`."""
        slots, ending = self._evaluate(plan)
        if ending:
            return self._end(plan, slots, ending, watched)
        if plan.takes_input:
            if self.tapes.next_input is None:
                return self._lack_of_input()
            self.tapes.consume()
        if watched:
            self._note_touches(self._reads(plan, slots), self._writes(plan, slots), watched)
        if observer:
            observer.note(self.steps, self.pc, self._writes(plan, slots))
        target = self._next_address(plan, slots)
        if plan.call or plan.returns or plan.arrives:
            self.follow_call(plan, plan.value(plan.call.return_address, slots) if plan.call else 0, target)
        for address, value in plan.cell_writes:
            self.cells[slots[address]] = slots[value]
        for index, value in plan.register_writes:
            self.register_file[index] = slots[value]
        for value in plan.outputs:
            self.tapes.events.append(slots[value])
        self.previous_pc, self.pc = self.pc, target
        self.steps += 1
        return None

    def _end(self, plan: Plan, slots: Slots, ending: Ending, watched: Traps | None) -> Stop:
        outcome = plan.outcome(ending, slots)
        stop = self._stop_for(outcome)
        if isinstance(outcome, Halt):
            if watched:
                self._note_touches(self._reads(plan, slots), {}, watched)
            self.halt, self.previous_pc = stop, self.pc
            self.pc = self.pc if outcome.pc_stays else self.following(self.pc)
            self.steps += 1
        return stop

    def _note_touches(self, reads: Sequence[Place], writes: dict[Place, int], watched: Traps) -> None:
        touches = [Touch(place, self.read(place)) for place in reads if place in watched.reads]
        for place, new in writes.items():
            if place in watched.changes and new != self.read(place):
                touches.append(Touch(place, self.read(place), new))
        self.touches = touches

    def follow_call(self, plan: Plan, return_address: int, target: int) -> None:
        calls = self.calls
        back = calls.newest_return_address
        if plan.arrives:
            calls.arrive(self.pc)
        if plan.returns and back is not None and (back == target or not plan.returns.only_to_caller):
            calls.leave()
        elif call := plan.call:
            base = 0 if call.frame_register is None else self.register_file[call.frame_register.index]
            calls.enter(PendingCall(return_address, base, target))
