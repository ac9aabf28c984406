"""Keeps a session going for the screen: loading, queued commands, animation and work in short slices."""

from collections import deque
from collections.abc import Callable
from time import perf_counter

from vmtui.debugger.commands.dispatch import execute
from vmtui.debugger.commands.session import Session, Tone
from vmtui.debugger.commands.table import find_command, is_comment
from vmtui.debugger.commands.transcript import Transcript
from vmtui.debugger.debugger import Debugger
from vmtui.debugger.workspace.settings import Settings
from vmtui.debugger.workspace.workspace import Workspace
from vmtui.protocol import Machine, Program, Reason, Refusal
from vmtui.protocol.text import plural
from vmtui.tui.launch import Launch
from vmtui.tui.view import Preferences

_SLICE_SECONDS = 0.01
_WARNINGS_SHOWN = 20
_PACES = (1, 2, 4, 8, 15, 30, 60)


class Controller:
    def __init__(
        self, path: str, launch: Launch, settings: Settings, screen_command: Callable[[str, str], None]
    ) -> None:
        self.workspace = Workspace(path, launch.loader, settings, launch.dialect, launch.inputs)
        self.transcript = Transcript()
        self.session: Session | None = None
        """None while the file does not load."""
        self.animating = False
        self.steps_per_second = 4
        self.counting = False
        self.preferences = Preferences()
        self._store = settings.store
        self._editable = launch.editable
        self._screen_command = screen_command
        self._queued = deque(launch.commands)
        self.load(launch.greeting)

    @property
    def machine(self) -> Machine | None:
        return self.session.debugger.machine if self.session else None

    @property
    def debugger(self) -> Debugger:
        return self.require_program().debugger

    def require_program(self) -> Session:
        if not self.session:
            raise Refusal("The file does not load. Mend it (E opens your editor) and save it.")
        return self.session

    def say(self, text: str, tone: Tone = Tone.PLAIN) -> None:
        self.transcript.add(text, tone, self.machine)

    def load(self, greeting: str = "") -> None:
        news = self.workspace.load()
        debugger, error = self.workspace.debugger, self.workspace.error
        self.session = Session(debugger, self.say, self._screen_command) if debugger else None
        self.transcript, self.animating = Transcript(), False
        if debugger:
            self._tell_warnings(debugger.program)
        if greeting:
            self.say(greeting)
        if error:
            self.say(
                f"{plural(len(error.errors), 'error')}. The file reloads when you save it.", Tone.PROBLEM
            )
        for item in news:
            self.say(item, Tone.STOP)
        self._remember()

    def path_to_edit(self) -> str:
        if (path := self._editable(self.workspace.path)) != self.workspace.path:
            self.workspace.move_to(path)
            self.say(f"This is now your own copy of the example, ./{path}.")
        return path

    def _tell_warnings(self, program: Program) -> None:
        for severity, message, line, _, _, fix in program.warnings[:_WARNINGS_SHOWN]:
            heading = severity.capitalize() + (f" on line {line}" if line else "")
            self.say(f"{heading}: {message}. {fix}".strip(), Tone.STOP)
        if (untold := len(program.warnings) - _WARNINGS_SHOWN) > 0:
            self.say(f"There are {plural(untold, 'more warning')}; `vmtui run` lists them.", Tone.STOP)

    def attempt(self, request: Callable[[], None]) -> None:
        """Carry out a request of the user's, or tell them why not. Short moves finish before this returns."""
        before = self.session.before if self.session and self.session.running else None
        try:
            request()
        except Refusal as problem:
            self.say(str(problem), Tone.PROBLEM)
        if not (self.session and self.session.running and self.session.before is before):
            self.work()  # Not for a run that was already under way: the answer comes first.

    def submit(self, line: str) -> None:
        """Raises `Refusal`."""
        if not (session := self.session):
            self._submit_without_program(line)
            return
        before = session.before
        command = execute(session, line)
        if command and command.name == "pause":
            self._queued.clear()
            self.animating = False
        if session.before is not before:  # The user has taken over.
            self.animating = False
        if session.wants_to_quit:
            self._screen_command("quit", "")

    def _submit_without_program(self, line: str) -> None:
        if line.strip() and not is_comment(line):
            command, argument = find_command(line)
            if command.action and command.name not in ("help", "quit"):
                self.require_program()
            self._screen_command(command.name, argument)

    def answer(self, text: str) -> None:
        self.require_program().answer(text)

    def toggle_animation(self) -> None:
        self.require_program().pause()
        self.animating = not self.animating

    def change_pace(self, notches: int) -> None:
        notch = _PACES.index(self.steps_per_second) + notches
        self.steps_per_second = _PACES[max(0, min(notch, len(_PACES) - 1))]
        if not self.animating:
            self.say(f"Animation (a) will take {plural(self.steps_per_second, 'step')} a second.")

    def animate_one_step(self) -> None:
        if self.animating and self.session and not (self.session.running or self.session.waiting):
            execute(self.session, "step")

    @property
    def has_chores(self) -> bool:
        """There is work that changes nothing on the screen."""
        return self.session is not None and not self.session.debugger.history.way_back_is_short

    def do_chore(self) -> None:
        if self.has_chores:
            self.debugger.history.shorten_way_back()

    @property
    def busy(self) -> bool:
        if not (session := self.session):
            return False
        return session.running or (bool(self._queued) and not session.waiting) or self._counts_lag(session)

    def _counts_lag(self, session: Session) -> bool:
        return self.counting and not session.debugger.execution_counts.up_to_date

    def work(self) -> None:
        deadline = perf_counter() + _SLICE_SECONDS
        while (session := self.session) and self.busy:
            if session.running:
                session.work()
                if not (session.running or session.waiting) and session.stop.reason is not Reason.ARRIVED:
                    self.animating = False
            elif self._queued and not session.waiting:
                self._execute_queued()
            else:
                session.debugger.execution_counts.catch_up()
            if perf_counter() > deadline:
                break
        self._remember()

    def _execute_queued(self) -> None:
        try:
            self.submit(self._queued.popleft())
        except Refusal as problem:
            self.say(str(problem), Tone.PROBLEM)

    def _remember(self) -> None:
        self.workspace.remember()
        for problem in self._store.take_problems():
            self.say(problem, Tone.PROBLEM)
