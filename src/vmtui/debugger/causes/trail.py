"""What has just run, and finding the last jump, branch or output."""

from collections.abc import Callable
from typing import NamedTuple

from vmtui.debugger.history.history import History
from vmtui.debugger.history.progress import Progress, Task
from vmtui.protocol import Machine

_WINDOW = 128


class Footstep(NamedTuple):
    step: int
    address: int
    instruction: str
    effect: str
    jumped: bool


def trail(history: History, count: int) -> list[Footstep]:
    """The last instructions before the present, oldest first."""
    now = history.present.steps
    machine, footsteps = history.replay_at(max(0, now - count)), []
    while machine.steps < now:
        instruction, effect = machine.instruction_at(machine.pc), machine.explain(machine.preview())
        text = instruction.text if instruction else ""
        footsteps.append(Footstep(machine.steps, machine.pc, text, effect, jumps(machine)))
        history.advance(machine, 1)
    return footsteps


def jumps(machine: Machine) -> bool:
    return machine.preview().next_address not in (None, machine.following(machine.pc))


def branches(machine: Machine) -> bool:
    """Whether the next instruction makes a choice, on more than constants and zeros."""
    condition = machine.dataflow().condition
    return bool(condition and condition.operands)


def last_step_that(test: Callable[[Machine], bool], history: History, end: int) -> Task[int | None]:
    """The test sees the machine just before each instruction."""
    for stop in range(end, 0, -_WINDOW):
        machine, found = history.replay_at(max(0, stop - _WINDOW)), None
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
