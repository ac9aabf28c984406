"""Keeps a session going for the screen: loading, queued commands, animation and work in short slices."""

from collections import deque
from collections.abc import Callable
from contextlib import suppress
from time import perf_counter

from vmtui.debugger.commands.dispatch import execute
from vmtui.debugger.commands.session import Session, Tone
from vmtui.debugger.commands.table import find_command, is_comment
from vmtui.debugger.commands.transcript import Transcript
from vmtui.debugger.debugger import Debugger
from vmtui.debugger.doubt import Doubt, find_doubts
from vmtui.debugger.history.progress import Task
from vmtui.debugger.workspace.carry_over import first_edits
from vmtui.debugger.workspace.settings import Settings
from vmtui.debugger.workspace.workspace import Workspace
from vmtui.protocol import LoadError, Machine, Program, Reading, Reason, Refusal
from vmtui.protocol.text import plural
from vmtui.tui.launch import Launch
from vmtui.tui.news import News
from vmtui.tui.view import Preferences

_SLICE_SECONDS = 0.01
_ANSWER_SECONDS = 0.1  # Keys typed ahead are meant for the answer, so a quick one is waited for.
_WARNINGS_SHOWN = 20
_LONGEST_NOTICE = 140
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
        self.news = News()
        self.doubts: list[Doubt] = []
        """Queued commands wait until these are settled or waived."""
        self.course_file = launch.course_file
        self._asks_about_doubts = True
        self._store = settings.store
        self._editable = launch.editable
        self._screen_command = screen_command
        self._queued = deque(launch.commands)
        self.load()
        if launch.greeting:
            self.say(launch.greeting, Tone.WARNING)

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
        if self.session and self.course_file:
            with suppress(LoadError):  # It has changed since the program loaded, a moment ago.
                self.session.ignored_kinds = self.course_file.ignored_kinds(self.workspace.path)
        self.doubts = find_doubts(debugger.program, debugger.history.inputs) if debugger else []
        if greeting:
            self.say(greeting, Tone.DONE)
        if debugger:
            self._tell_warnings(debugger.program)
        if not self._asks_about_doubts:
            self.waive_doubts()
        if error:
            self.say(
                f"{plural(len(error.errors), 'error')}. The file reloads when you save it.", Tone.WARNING
            )
        self.news.announce(news)
        if len(" ".join(self.news.items)) > _LONGEST_NOTICE:
            self.say("\n".join(self.news.items), Tone.WARNING)
        self._remember()

    def settle_doubt(self, reading: Reading, for_course: bool) -> None:
        """Raises `Refusal`, if `vmtui.toml` cannot take it, once it is settled for this file."""
        try:
            if for_course and self.course_file:
                self.course_file.keep(self.workspace.path, self.debugger.program.machine_name, reading)
        except Refusal:
            self.settle_doubt(reading, for_course=False)
            raise
        if not for_course:
            self.workspace.choose(reading)
        self.load(f"Read with {reading}, {'which vmtui.toml now says' if for_course else 'for this file'}.")

    def waive_doubts(self) -> None:
        """They are not asked again at each save, but stay told."""
        for doubt in self.doubts:
            rivals = ", ".join(rival.name for rival in doubt.rivals)
            self.say(f"Read as {doubt.candidates[0].name}; the result may differ as {rivals}.", Tone.WARNING)
        self.doubts, self._asks_about_doubts = [], False

    def path_to_edit(self) -> str:
        if (path := self._editable(self.workspace.path)) != self.workspace.path:
            self.workspace.move_to(path)
            self.say(f"This is now your own copy of the example, ./{path}.")
        return path

    def _tell_warnings(self, program: Program) -> None:
        for severity, message, line, _, _, fix in program.warnings[:_WARNINGS_SHOWN]:
            heading = severity.capitalize() + (f" on line {line}" if line else "")
            self.say(f"{heading}: {message}. {fix}".strip(), Tone.WARNING)
        if (untold := len(program.warnings) - _WARNINGS_SHOWN) > 0:
            self.say(f"There are {plural(untold, 'more warning')}; `vmtui run` lists them.", Tone.WARNING)

    def attempt(self, request: Callable[[], None]) -> None:
        """Carry out a request of the user's, or tell them why not. Short moves finish before this returns."""
        before = self.session.before if self.session and self.session.running else None
        self.transcript.clear_passing()
        try:
            request()
        except Refusal as problem:
            self.say(str(problem), Tone.PROBLEM)
        session = self.session
        if session and session.running and session.before is before:
            return  # It was already under way: the answer to the request comes first.
        self.work(is_new=True)

    def submit(self, line: str) -> None:
        """Raises `Refusal`."""
        if not (session := self.session):
            self._submit_without_program(line)
            return
        before, self.news.is_seen = session.before, True
        command = execute(session, line)
        if command and command.name == "pause":
            self._queued.clear()
            self.animating = False
        if command and command.name in ("restart", "forget"):  # Kept input is no longer news.
            self.news.dismiss()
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

    def inquire(self, make_task: Callable[[], Task[None] | None]) -> None:
        """Look further into the answer that is showing."""
        session = self.require_program()
        if task := make_task():
            session.inquire(task)

    def toggle_animation(self) -> None:
        self.require_program().pause()
        self.animating = not self.animating

    def change_pace(self, notches: int) -> None:
        notch = _PACES.index(self.steps_per_second) + notches
        self.steps_per_second = _PACES[max(0, min(notch, len(_PACES) - 1))]
        if not self.animating:
            self.say(f"Animation (a) will take {plural(self.steps_per_second, 'step')} a second.", Tone.DONE)

    def animate_one_step(self) -> None:
        if self.animating and self.session and not (self.session.running or self.session.waiting):
            execute(self.session, "step")

    @property
    def has_chores(self) -> bool:
        """There is work for idle moments."""
        if not (session := self.session):
            return False
        wants_diagnosis = session.has_gone_wrong and not session.current_checkup().diagnosis
        return wants_diagnosis or not session.debugger.history.way_back_is_short

    def do_chore(self) -> bool:
        """Returns whether there is something new to show."""
        if not (self.session and self.has_chores):
            return False
        if not self.debugger.history.way_back_is_short:
            self.debugger.history.shorten_way_back()
            return False
        checkup = self.session.current_checkup()
        known = checkup.first_cause
        checkup.advance()
        if (cause := checkup.first_cause) and cause != known:
            where = f" on line {cause.line}" if cause.line else ""
            self.say(f"It first went wrong{where}: {cause.headline}. ! tells more.", Tone.STOP)
        return cause != known or checkup.diagnosis is not None

    @property
    def busy(self) -> bool:
        if not (session := self.session):
            return False
        return session.running or self._can_take_queued(session) or self._counts_lag(session)

    def _can_take_queued(self, session: Session) -> bool:
        return bool(self._queued) and not (session.waiting or self.doubts)

    def _counts_lag(self, session: Session) -> bool:
        return self.counting and not session.debugger.execution_counts.up_to_date

    def work(self, is_new: bool = False) -> None:
        is_question = is_new and self.session and self.session.inquiring
        deadline = perf_counter() + (_ANSWER_SECONDS if is_question else _SLICE_SECONDS)
        while (session := self.session) and self.busy:
            if session.running:
                session.work()
                if not (session.running or session.waiting) and session.stop.reason is not Reason.ARRIVED:
                    self.animating = False
            elif self._can_take_queued(session):
                self._execute_queued()
            else:
                session.debugger.execution_counts.catch_up()
            if perf_counter() > deadline:
                break
        self._remember()

    def _execute_queued(self) -> None:
        self.transcript.clear_passing(keep_problems=True)
        try:
            self.submit(self._queued.popleft())
        except Refusal as problem:
            self.say(str(problem), Tone.PROBLEM)
        if self.session:
            self.debugger.presets = first_edits(self.debugger)

    def _remember(self) -> None:
        self.workspace.remember()
        for problem in self._store.take_problems():
            self.say(problem, Tone.WARNING)
