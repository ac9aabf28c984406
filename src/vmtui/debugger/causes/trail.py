"""What has just run, and finding the last jump, branch or output."""

import re
from collections.abc import Callable, Collection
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
    now = history.present.steps
    if not (count and now):
        return []
    machine, footsteps = history.replay_at(max(0, now - count)), []
    while machine.steps < now:
        instruction, effects = machine.instruction_at(machine.pc), machine.preview()
        text, effect = instruction.text if instruction else "", effect_of(machine)
        footsteps.append(Footstep(machine.steps, machine.pc, text, effect, jumps(machine), effects.writes))
        history.advance(machine, 1)
    return footsteps


def effect_of(machine: Machine) -> str:
    return _ENCODING.sub("", machine.explain(machine.preview()))


def jumps(machine: Machine) -> bool:
    return machine.preview().next_address not in (None, machine.following(machine.pc))


def branches(machine: Machine) -> bool:
    """Whether the next instruction makes a choice, on more than constants and zeros."""
    condition = machine.dataflow().condition
    return bool(condition and condition.operands)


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
