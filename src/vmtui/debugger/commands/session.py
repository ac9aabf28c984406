"""What commands act on: a debugger, the move in progress, and someone to tell.

The app and line mode differ only in how they show what is said.
"""

from collections.abc import Callable, Collection, Iterator, Sequence
from contextlib import contextmanager
from enum import Enum
from typing import NamedTuple

from vmtui.debugger.breakpoints.breakpoints import Breakpoint, Watchpoint
from vmtui.debugger.causes.checkup import Checkup
from vmtui.debugger.commands.position import position
from vmtui.debugger.debugger import Debugger
from vmtui.debugger.expressions.inputs import parse_numbers
from vmtui.debugger.history.progress import Move, Progress, Task
from vmtui.protocol import Machine, Place, Reason, Stop

PAUSED = Stop(Reason.PAUSED)
_UNEVENTFUL = (Reason.ARRIVED, Reason.PAUSED, Reason.START_OF_HISTORY)


class Tone(Enum):
    PLAIN = "plain"
    WARNING = "warning"
    DONE = "done"
    """Like the next two, worth showing only until the next command."""
    STOP = "stop"
    PROBLEM = "problem"
    HALT = "halt"
    FAULT = "fault"
    """Like `HALT`, true only while the machine stays where it is."""


class Values(NamedTuple):
    """A copy of a machine's registers and memory."""

    registers: dict[str, int]
    memory: Sequence[int]

    @classmethod
    def of(cls, machine: Machine) -> "Values":
        return cls(machine.registers(), machine.memory[:])

    def read(self, place: Place) -> int:
        return self.registers[place] if isinstance(place, str) else self.memory[place]


class Departure(NamedTuple):
    """Where a move began, and why the run had stopped there."""

    step: int
    stop: Stop


class Inquiry(NamedTuple):
    """One asking of a question. A screen shows its answer as it grows."""

    answer: object


class Session:
    def __init__(
        self,
        debugger: Debugger,
        say: Callable[[str, Tone], None],
        screen_command: Callable[[str, str], None] | None = None,
    ) -> None:
        """With no `screen_command` there is no screen, so each move is followed by the position in words."""
        self.debugger = debugger
        self.stop = PAUSED
        self.progress = Progress()
        self.before = Values.of(debugger.machine)
        """As things were before the last move or edit."""
        self.wants_to_quit = False
        self.screen_command = screen_command
        self._say = say
        self.inquiry: Inquiry | None = None
        self.ignored_kinds: Collection[str] = ()
        """Of finding."""
        self.checkup: Checkup | None = None
        self.deleted: list[Breakpoint | Watchpoint] = []
        """Those that were deleted last."""
        self.visited: list[Departure] = []
        """Where each jump through time began."""
        self._move: Move | None = None
        self._is_inquiring = False
        self.repeatable = ""
        """What an empty line does again."""
        self._departure = Departure(0, PAUSED)

    @property
    def waiting(self) -> bool:
        """A move is held up for lack of input."""
        return self._move is not None and self.progress.waiting is not None

    @property
    def running(self) -> bool:
        return self._move is not None and not self.waiting

    def say(self, text: str, tone: Tone = Tone.PLAIN) -> None:
        self._say(text, tone)

    def confirm(self, text: str) -> None:
        self._say(text, Tone.DONE)

    def start(self, move: Move, is_jump: bool = False) -> None:
        self._departure = Departure(self.debugger.machine.steps, self.stop)
        with self.changing():
            self.progress = Progress()
        self._move = move
        if is_jump:
            self.visited.append(self._departure)

    def inquire(self, task: Task[None], answer: object = None) -> None:
        """Start work that is sliced like a move, but leaves the run as it stands.

        With no new answer, it adds to the last one.
        """
        self.pause()
        self.inquiry = self.inquiry if answer is None else Inquiry(answer)
        self.progress, self._is_inquiring = Progress(done=0), True
        self._move = self._keeping_the_stop(task)

    def _keeping_the_stop(self, task: Task[None]) -> Move:
        yield from task
        return self.stop

    def current_checkup(self) -> Checkup:
        """One that knows all the input."""
        history = self.debugger.history
        if not self.checkup or self.checkup.inputs_known != len(history.inputs):
            self.checkup = Checkup(history, self.ignored_kinds)
        return self.checkup

    @property
    def has_gone_wrong(self) -> bool:
        if self.stop.reason is Reason.HALTED:
            return bool(self.stop.number)
        return self.stop.reason in (Reason.FAULT, Reason.ENDLESS_LOOP)

    @property
    def moving(self) -> bool:
        return self.running and not self._is_inquiring

    @property
    def inquiring(self) -> bool:
        return self.running and self._is_inquiring

    @contextmanager
    def changing(self) -> Iterator[None]:
        """Unless the change is refused, it ends any move in progress, and what it changes is shown as new."""
        before, machine = Values.of(self.debugger.machine), self.debugger.machine
        yield
        self._move, self._is_inquiring, self.stop = None, False, self.debugger.machine.halt or PAUSED
        self.before = before if machine is self.debugger.machine else Values.of(self.debugger.machine)

    @contextmanager
    def rewriting(self) -> Iterator[None]:
        """For a change after which the recorded future, and whatever was learnt from it, is untrue."""
        with self.changing():
            yield
        now = self.debugger.machine.steps
        self.inquiry = self.checkup = None
        self.visited = [Departure(each.step, PAUSED) for each in self.visited if each.step < now]

    def work(self) -> None:
        """Take the move in progress one slice further."""
        assert self._move
        try:
            self.progress = next(self._move)
            if not self._is_inquiring:
                self.stop = self.progress.waiting or PAUSED
        except StopIteration as end:
            self._settle(end.value)

    def resume(self) -> None:
        """Let a move that is waiting for input look again."""
        self.progress = Progress()

    def answer(self, text: str) -> None:
        """Give the program what was typed at its prompt. Raises `Refusal` for a bad value."""
        self.debugger.supply(parse_numbers(text))
        self.resume()

    def pause(self) -> None:
        if self._move:
            searching = self.progress.searched_to is not None
            self._settle(
                self.progress.waiting or PAUSED._replace(message="Search stopped." if searching else "")
            )

    def _settle(self, stop: Stop) -> None:
        if self._is_inquiring:
            self._move, self.progress, self._is_inquiring = None, Progress(), False
            if stop is not self.stop:
                self.say("Search stopped.", Tone.STOP)
            return
        self._move, self.progress, self.stop = None, Progress(), stop
        stayed = self.debugger.machine.steps == self._departure.step
        if stayed and self.visited and self.visited[-1] is self._departure:
            self.visited.pop()
        if stayed and stop.reason in _UNEVENTFUL and self._departure.stop.reason not in _UNEVENTFUL:
            self.stop = self._departure.stop  # A halt or a fault is as true as it was.
        self.report(stop)
        self.recap()

    def recap(self) -> None:
        for message in self.debugger.retire_watchpoints():
            self.say(message, Tone.STOP)
        if not self.screen_command:
            if not self.debugger.machine.halt:
                self.say(position(self.debugger))
            for number, text in self.debugger.displayed():
                self.say(f"{number}: {text}")

    def report(self, stop: Stop) -> None:
        program = self.debugger.program
        match stop.reason:
            case Reason.HALTED:
                self.say("\n".join(filter(None, (stop.message, stop.hint))), Tone.HALT)
            case Reason.FAULT:
                line = None if stop.address is None else program.line_at(stop.address)
                self.say(f"Fault{f' on line {line}' if line else ''}: {stop.message}.", Tone.FAULT)
            case Reason.NEEDS_INPUT if not self.screen_command:
                self.say("The program wants a number: queue it with `input N`, then go on.", Tone.STOP)
            case Reason.ENDLESS_LOOP:
                self.debugger.seeks_endless_loops = not self.screen_command
                advice = " Continue to run it anyway." if self.screen_command else ""
                self.say(f"{stop.message[0].upper()}{stop.message[1:]}.{advice}", Tone.FAULT)
            case _ if stop.message and stop.reason is not Reason.NEEDS_INPUT:
                self.say(stop.message, Tone.STOP)
