"""What has just run, and finding the last jump, branch or output."""

import re
from collections.abc import Callable, Collection, Iterator
from typing import NamedTuple

from vmtui.debugger.history.history import History
from vmtui.debugger.history.progress import Progress, Task
from vmtui.protocol import Machine, Place

_WINDOW = 128
_ENCODING = re.compile(r"\A\[.*?\] ")  # An explanation may open with one; a trail has no room for it.


class Footstep(NamedTuple):
    step: int
    address: int
    instruction: str
    effect: str
    jumped: bool
    writes: Collection[Place]


def trail(history: History, count: int) -> list[Footstep]:
    """The last instructions before the present, oldest first."""
    return list(footsteps(history, count))


def footsteps(history: History, count: int) -> Iterator[Footstep]:
    now = history.present.steps
    if not (count and now):
        return
    machine = history.replay_at(max(0, now - count))
    while machine.steps < now:
        instruction, effects = machine.instruction_at(machine.pc), machine.preview()
        text, effect = instruction.text if instruction else "", effect_of(machine)
        yield Footstep(machine.steps, machine.pc, text, effect, jumps(machine), effects.writes)
        history.advance(machine, 1)


def effect_of(machine: Machine) -> str:
    return _ENCODING.sub("", machine.explain(machine.preview()))


def jumps(machine: Machine) -> bool:
    return machine.preview().next_address not in (None, machine.following(machine.pc))


def branches(machine: Machine) -> bool:
    """Whether the next instruction makes a choice, on more than constants and zeros."""
    condition = machine.dataflow().condition
    return bool(condition and condition.operands)


def start_of_branchless_lap(history: History) -> Task[int | None]:
    """When the present state last came round, if no branch has run since."""
    now = history.present
    pc, state = now.pc, now.save()

    def is_branch_or_repeat(machine: Machine) -> bool:
        return branches(machine) or (machine.pc == pc and not any(machine.differences(state)))

    step = yield from last_step_that(is_branch_or_repeat, history, now.steps)
    return None if step is None or branches(history.replay_at(step)) else step


def closing_jump(history: History, start: int, end: int) -> Task[int | None]:
    """Of the steps that go backwards in a lap, the one from furthest on. Calls and returns come last."""
    machine, best = history.replay_at(start), None
    while machine.steps < end:
        step, address, depth = machine.steps, machine.pc, machine.depth
        history.advance(machine, 1)
        if machine.pc <= address:
            rank = (machine.depth == depth, address, step)
            best = max(best or rank, rank)
        if step % _WINDOW == 0:
            yield Progress(searched_to=step)
    return best[-1] if best else None


def last_step_that(
    test: Callable[[Machine], bool], history: History, end: int, floor: int = 0
) -> Task[int | None]:
    """The test sees the machine just before each instruction."""
    for stop in range(end, floor, -_WINDOW):
        machine, found = history.replay_at(max(floor, stop - _WINDOW)), None
        while machine.steps < stop:
            found = machine.steps if test(machine) else found
            history.advance(machine, 1)
        if found is not None:
            return found
        yield Progress(searched_to=stop)
    return None


def step_of_output(history: History, number: int, end: int) -> Task[int]:
    """The step before the one that printed a value, which is one printed by step `end`."""
    step = 0
    # By powers of two, so that the long strides land on checkpoints.
    for bit in reversed(range(end.bit_length())):
        further = step + (1 << bit)
        if further < end and history.replay_at(further).tapes.output_count < number:
            step = further
        yield Progress(searched_to=min(end, step + (1 << bit)))
    return step
