"""The debugger's screen: keys become commands for the controller, and its views go down to the panes."""

import asyncio
from collections.abc import Callable
from functools import partial
from time import perf_counter

from textual import events
from textual.app import ComposeResult
from textual.binding import Binding
from textual.screen import Screen
from textual.timer import Timer
from textual.widgets import Static

from vmtui.debugger.commands.completion import completions
from vmtui.debugger.commands.table import COMMANDS, find_command
from vmtui.debugger.history.progress import Task
from vmtui.debugger.workspace.settings import Settings
from vmtui.tui.bars import keys
from vmtui.tui.bars.prompt import Prompt
from vmtui.tui.controller import Controller
from vmtui.tui.field import Field
from vmtui.tui.launch import Launch
from vmtui.tui.layout import SMALLEST, PaneLayout
from vmtui.tui.messages import CommandRequested, KeyClicked
from vmtui.tui.panes.answer import Requests, StepsPane
from vmtui.tui.screen_commands import ScreenCommands
from vmtui.tui.shortcuts import Shortcut, shortcut
from vmtui.tui.status import status_of
from vmtui.tui.tiles import TALL
from vmtui.tui.view import View, view_of

_REST_SECONDS = 0.001  # A real sleep: with `sleep(0)`, a key waits a whole slice at each hop of its way.
_PAINT_SECONDS = 0.012  # Enough for the answer to a key to reach the terminal.
_FRAME_SECONDS = 0.25
_POLL_SECONDS = 0.2


class DebuggerScreen(Screen[None], inherit_bindings=False):
    VERTICAL_BREAKPOINTS = [(0, "-short"), (TALL, "-tall")]
    BINDINGS = [
        *(
            Binding(key, f"press('{each.name}')", priority=True)
            for each in COMMANDS
            for key in each.keys.split()
        ),
        Binding("shift+tab", "previous_pane", priority=True),
        Binding("escape", "back_out", priority=True),
    ]

    def __init__(self, path: str, launch: Launch, settings: Settings) -> None:
        super().__init__()
        self.controller: Controller = Controller(path, launch, settings, self._carry_out)
        prompt = Prompt(self._submit, self._completions, settings)
        self.panes: PaneLayout = PaneLayout(prompt, self._answer, Requests(self.request, self._inquire))
        self._commands = ScreenCommands(self.controller, self.panes, settings, self.request, self.press)
        self._too_small = Static(
            f"vmtui needs at least {SMALLEST[0]}×{SMALLEST[1]}. q quits.", id="too-small"
        )
        self._view: View | None = None
        self._has_work = asyncio.Event()
        self._animation: Timer | None = None
        self._pace = 0
        self._owes_a_paint = False

    def compose(self) -> ComposeResult:
        yield self.panes
        yield self._too_small

    def on_mount(self) -> None:
        self._update()
        self.run_worker(self._drive())
        self.set_interval(_POLL_SECONDS, self.reload_if_saved)

    def on_resize(self, event: events.Resize) -> None:
        self._too_small.display = event.size.width < SMALLEST[0] or event.size.height < SMALLEST[1]
        self.panes.rearrange()
        self.panes.inspect()

    # From the user

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        """The prompt needs Tab for itself, and Backspace is for deleting wherever there is something to."""
        if parameters == ("revisit",):
            focused = self.focused
            is_typing = self.panes.prompting or (isinstance(focused, Field) and bool(focused.value))
            return not (is_typing or focused is self.panes.tiles.breakpoints)
        return not (self.panes.prompting and (action == "previous_pane" or parameters == ("pane",)))

    def action_press(self, name: str) -> None:
        self.press(name)

    def action_previous_pane(self) -> None:
        self.panes.next_pane(-1)
        self._update_keys()

    def action_back_out(self) -> None:
        if self.panes.console.asking and not self.panes.prompting:
            self.request("pause")
        elif self.panes.back_out() or not self.controller.news.items:
            self._update_keys()
        else:
            self._attempt(self.controller.news.dismiss)

    def press(self, name: str) -> None:
        """Do what the command's key does."""
        panes, view = self.panes, self._view
        panes.close_prompt()
        if view and name == "break":
            self._commands.pick_label()
            return
        command, _ = find_command(name)
        line, finished = shortcut(command, view, panes.selection) if view else Shortcut(name)
        if finished:
            self.request(line)
        else:
            panes.open_prompt(line)

    def request(self, line: str) -> None:
        self._attempt(partial(self.controller.submit, line))

    def _inquire(self, make_task: Callable[[], Task[None] | None]) -> None:
        self._attempt(partial(self.controller.inquire, make_task))

    def _completions(self, line: str) -> list[str]:
        return completions(self.controller.workspace.debugger, line)

    def _carry_out(self, name: str, argument: str) -> None:
        self._commands.carry_out(name, argument)

    def _submit(self, line: str) -> None:
        self.panes.close_prompt()
        self.request(line)

    def _answer(self, text: str) -> None:
        self.panes.console.field.fill("")
        self._attempt(partial(self.controller.answer, text))

    def _attempt(self, request: Callable[[], None]) -> None:
        self.controller.attempt(request)
        self._owes_a_paint = True
        self._update()

    def on_command_requested(self, message: CommandRequested) -> None:
        self.request(message.line)

    def on_key_clicked(self, message: KeyClicked) -> None:
        self.press(message.command_name)

    def on_selection_moved(self) -> None:
        self.panes.inspect()
        self._update_keys()

    def on_descendant_focus(self) -> None:
        if self.focused not in (None, self.panes.prompt.field):
            self.panes.close_prompt()
        self.on_selection_moved()

    # From the clock

    async def _drive(self) -> None:
        while await self._has_work.wait():
            painted = perf_counter()
            while self.controller.busy or self.controller.has_chores:
                await self._rest()
                if not self.controller.busy:
                    if self.controller.do_chore():
                        self._update()
                    continue
                self.controller.work()
                if not self.controller.busy or perf_counter() - painted > _FRAME_SECONDS:
                    self._update()
                    painted = perf_counter()
            self._has_work.clear()

    async def _rest(self) -> None:
        await asyncio.sleep(_REST_SECONDS)
        if self._owes_a_paint:
            self._owes_a_paint = False
            await asyncio.sleep(_PAINT_SECONDS)

    def _animate_one_step(self) -> None:
        self._attempt(self.controller.animate_one_step)

    def reload_if_saved(self) -> None:
        if self.controller.workspace.has_changed():
            self._attempt(partial(self.controller.load, "The file has changed, so it is reloaded."))

    # To the panes

    def _update(self) -> None:
        if not self.app.is_running:  # The panes are taken down before the worker and the timers stop.
            return
        controller = self.controller
        self._view = (
            view_of(controller.session, controller.preferences, controller.counting)
            if controller.session
            else None
        )
        shown = self._view or controller.workspace.error
        assert shown
        self.panes.show(status_of(controller), controller.transcript.lines(controller.machine), shown)
        self._update_keys()
        self._set_pace(controller.steps_per_second if controller.animating else 0)
        if controller.busy or controller.has_chores:
            self._has_work.set()
        self._ask_about_doubt()

    def on_screen_resume(self) -> None:
        self._ask_about_doubt()

    def _ask_about_doubt(self) -> None:
        if self.controller.doubts and self.app.screen is self:
            from vmtui.tui import doubts  # Most files raise none.

            doubts.ask(self.app, self.controller.doubts[0], self.controller, self._attempt)

    def _update_keys(self) -> None:
        if not self._view:
            captions = keys.BROKEN
        elif self.panes.console.asking:
            captions = keys.ASKING
        elif self.controller.animating:
            captions = keys.ANIMATING
        elif self._view.running or self._view.inquiring:
            captions = keys.RUNNING
        elif self.panes.selection.place is not None:
            captions = keys.SELECTING
        elif self.panes.selection.output is not None:
            captions = keys.PRINTED
        elif isinstance(self.panes.pane, StepsPane):
            captions = keys.ANSWERING
        elif self._view.ending:
            captions = keys.ENDED
        else:
            captions = keys.COMPILED if self._view.program.is_compiled else keys.PAUSED
        self.panes.key_bar.show(captions)

    def _set_pace(self, steps_per_second: int) -> None:
        if steps_per_second != self._pace:
            if self._animation:
                self._animation.stop()
            self._pace = steps_per_second
            self._animation = (
                self.set_interval(1 / self._pace, self._animate_one_step) if self._pace else None
            )
