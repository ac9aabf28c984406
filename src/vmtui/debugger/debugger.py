"""One program under the debugger. The app, line mode, `run` and the grader are all clients of this."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import cached_property
from typing import NamedTuple

from vmtui.debugger.breakpoints.anchors import LineIndex
from vmtui.debugger.breakpoints.breakpoints import Breakpoint, Breakpoints, Watchpoint, ending
from vmtui.debugger.expressions.expression import Expression
from vmtui.debugger.expressions.locations import Location
from vmtui.debugger.expressions.scope import Scope
from vmtui.debugger.history import travel
from vmtui.debugger.history.execution_counts import ExecutionCounts
from vmtui.debugger.history.history import History
from vmtui.debugger.history.loops import LoopDetector
from vmtui.debugger.history.progress import Move
from vmtui.debugger.history.search import last_write
from vmtui.debugger.history.travel import Direction, Goal
from vmtui.debugger.unattended import out_of_steps, take_slice
from vmtui.protocol import PC, Machine, Place, Program, Reason, Refusal, Stop
from vmtui.protocol.text import quoted


class Preset(NamedTuple):
    """A value that is set before the first step."""

    place: str
    value: int

    def __str__(self) -> str:
        return f"{self.place} = {self.value}"


class Debugger:
    def __init__(self, program: Program, inputs: Sequence[int] = ()) -> None:
        self.program = program
        self.breakpoints = Breakpoints()
        self.displays: dict[int, Expression] = {}
        self.presets: list[Preset] = []
        """These are set again by each restart."""
        self._given_inputs = tuple(inputs)
        self.restart()

    def restart(self) -> None:
        self.history = History(self.program, self._given_inputs)
        self.frame = 0
        self.seeks_endless_loops = True
        self._loops = LoopDetector(self.history)
        self._execution_counts: ExecutionCounts | None = None
        for point in self.breakpoints:
            point.hits = 0
        self.inputs_reused = 0
        for preset in self.presets:
            with suppress(Refusal):
                self.edit(self.place(preset.place), preset.value)

    @property
    def machine(self) -> Machine:
        return self.history.present

    @property
    def execution_counts(self) -> ExecutionCounts:
        self._execution_counts = self._execution_counts or ExecutionCounts(self.history)
        return self._execution_counts

    @cached_property
    def line_index(self) -> LineIndex:
        return LineIndex(self.program)

    # Moving

    def travel(self, direction: Direction, goal: Goal, seek_loops: bool = True) -> Move:
        """Move towards the goal, heeding breakpoints and watchpoints."""
        self.frame = 0
        if direction is Direction.FORWARD:
            loops = self._loops if seek_loops and self.seeks_endless_loops else None
            return (yield from travel.forward(self.history, goal, self.breakpoints, loops))
        stop = yield from travel.backward(self.history, goal, self.breakpoints)
        self._loops.reset()
        return stop

    def goto(self, step: int) -> Move:
        """Move to a step, heeding nothing on the way."""
        history, self.frame = self.history, 0
        known = min(step, history.frontier)
        if not history.checkpoint_before(known) <= self.machine.steps <= known:
            history.seek(self.machine, known)
            self._loops.reset()
        stop = yield from travel.forward(history, Goal(step), Breakpoints(), None)
        return self.machine.halt or stop

    def origin(self, place: Place) -> Move:
        """Go back to just before the place was last written."""
        history, layout = self.history, self.program.layout
        name = layout.place(place)
        edited = history.last_edit_of(place, self.machine.steps)
        if place == PC and self.machine.steps > (edited or 0):
            yield from self.goto(self.machine.steps - 1)
            return Stop(Reason.ARRIVED, "Every instruction sets PC; this is the one before.")
        if write := (yield from last_write(history, place, edited or 0, self.machine.steps)):
            yield from self.goto(write.step)
            new, old = layout.value(write.value), layout.value(self.machine.read(place))
            return Stop(Reason.ARRIVED, f"This instruction writes {new} to {name}, over {old}.")
        if edited is not None:
            yield from self.goto(edited)
            return Stop(Reason.ARRIVED, f"You set {name} at this step.")
        return never_written(name, layout.value(self.machine.read(place)))

    def run_to_end(self, step_limit: int) -> Move:
        """Run as a batch job does; a limit of 0 is none."""
        stop = yield from self.travel(Direction.FORWARD, Goal(step_limit or None))
        return out_of_steps(step_limit, self.machine.pc) if stop.reason is Reason.ARRIVED else stop

    def run_collecting(self, step_limit: int, most_kept: int) -> tuple[Stop, list[int]]:
        """Run to the end, or until input runs out. Gives the ending and the start of the output."""
        tapes, move = self.machine.tapes, self.run_to_end(step_limit)
        output: list[int] = []
        stop = None
        while not stop:
            seen = tapes.event_count
            stop = take_slice(move)
            if room := most_kept - len(output):
                output += [event for event in tapes.since(seen) if isinstance(event, int)][:room]
        return stop, output

    # Changing the run

    def supply(self, numbers: Sequence[int]) -> None:
        """Queue input. If any number is refused, none is queued."""
        if self.program.layout.prompt is None:
            raise Refusal(
                f"{self.program.title} has no input instruction; use `set` to put values in memory."
            )
        self.history.inputs += [self.program.accept_input(number) for number in numbers]

    def reuse_input(self, numbers: Sequence[int]) -> None:
        """Before the first step, take the input of an earlier run in place of any other."""
        given = len(self.history.inputs)
        self.supply(numbers)
        del self.history.inputs[:given]
        self.inputs_reused = len(numbers)

    def edit(self, place: Place, value: int) -> None:
        self.history.edit(place, value)
        self.frame = min(self.frame, len(self.machine.frames()) - 1)
        self._future_dropped()

    def forget(self) -> None:
        self.history.drop_future()
        del self.history.inputs[self.machine.tapes.values_read :]
        self.inputs_reused = 0
        self._future_dropped()

    def _future_dropped(self) -> None:
        self.seeks_endless_loops = True
        self._loops.reset()
        if self._execution_counts:
            self._execution_counts.future_dropped()

    # Expressions, in the chosen frame

    @property
    def scope(self) -> Scope:
        return Scope(self.machine, self.frame)

    @property
    def frame_address(self) -> int:
        return self.machine.frames()[self.frame].address

    def parse(self, text: str) -> Expression:
        return Expression(text).checked(self.program, self.frame_address)

    def place(self, text: str) -> Place:
        expression = self.parse(text)
        if (place := expression.place(self.scope)) is None:
            # A label's value is its address, but where a place is wanted, one on data names its cell.
            place = self.program.data_labels.get(expression.text)
        if place is None:
            raise Refusal(f"{quoted(text.strip())} is not a register, a cell like `M[100]`, or a variable.")
        return place

    def displayed(self) -> Iterator[tuple[int, str]]:
        for number, expression in self.displays.items():
            try:
                yield number, f"{expression.text} = {self.program.layout.value(expression.value(self.scope))}"
            except Refusal as problem:
                yield number, f"{expression.text}: {problem}"

    # Breakpoints and watchpoints

    def make_breakpoint(self, location: Location, condition: str | None = None) -> Breakpoint:
        test = None if condition is None else Expression(condition).checked(self.program, location.address)
        return Breakpoint(location.address, self.line_index.anchor(location.address, location.label), test)

    def make_watchpoint(self, text: str, on_read: bool, condition: str | None = None) -> Watchpoint:
        if (place := self.place(text)) == PC:
            raise Refusal("Every instruction reads and changes PC. To stop at an address, use `break`.")
        bare = text.strip("() \t")
        variable = self.scope.symbol(bare)
        if variable or bare in self.program.data_labels:
            name = bare
        else:
            name = place if isinstance(place, str) else f"M[{place}]"
        point = Watchpoint(name, place, on_read, None if condition is None else self.parse(condition))
        point.depth = variable.depth if variable else 0
        self.bind_condition(point)
        return point

    def set_condition(self, point: Breakpoint | Watchpoint, condition: str | None) -> None:
        address = point.address if isinstance(point, Breakpoint) else None
        if condition is None:
            point.condition = None
        elif address is None:
            point.condition = self.parse(condition)
        else:
            point.condition = Expression(condition).checked(self.program, address)
        if isinstance(point, Watchpoint):
            self.bind_condition(point)

    def bind_condition(self, point: Watchpoint) -> None:
        """A watch may be set off from any scope, so its condition keeps the variables of this one."""
        names = point.condition.names if point.condition else ()
        point.bound = {name: symbol for name in names if (symbol := self.scope.symbol(name))}

    def retire_watchpoints(self) -> Iterator[str]:
        """End the watches on locals whose call a jump through time has left."""
        for point in self.breakpoints:
            if isinstance(point, Watchpoint) and point.depth and not self._owner_is_pending(point):
                self.breakpoints.remove(point)
                yield ending(point).message

    def _owner_is_pending(self, point: Watchpoint) -> bool:
        frame = self.machine.depth - point.depth
        try:
            return (
                0 <= frame < len(self.machine.frames())
                and Scope(self.machine, frame).place(point.name) == point.place
            )
        except Refusal:
            return False


def never_written(name: str, value: str) -> Stop:
    return Stop(Reason.ARRIVED, f"Nothing has written {name}: it has held {value} from the start.")
