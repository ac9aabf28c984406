"""The Textual app: the theme, the first screen, and leaving."""

import asyncio
import os

from rich.console import RenderableType
from textual import events
from textual.actions import SkipAction
from textual.app import App
from textual.binding import Binding
from textual.screen import Screen

from vmtui.debugger.workspace.settings import Settings
from vmtui.debugger.workspace.store import Store
from vmtui.tui import themes
from vmtui.tui.field import Field
from vmtui.tui.launch import Launch
from vmtui.tui.leaving import leave_on_hang_up, leave_on_signals
from vmtui.tui.screen import DebuggerScreen
from vmtui.tui.terminal import decode_keys_leniently, stop_job


class DebuggerApp(App[None]):
    TITLE = "vmtui"
    CSS_PATH = "vmtui.tcss"
    AUTO_FOCUS = None
    ALLOW_SELECT = False
    ENABLE_COMMAND_PALETTE = False
    BINDINGS = [
        Binding("ctrl+z", "suspend_process", priority=True),
        Binding("ctrl+c,space", "pause_behind_dialog", priority=True),
    ]

    def __init__(self, launch: Launch, store: Store | None = None) -> None:
        if os.environ.get("NO_COLOR") == "":  # By convention that is not set, but Textual would heed it.
            del os.environ["NO_COLOR"]
        decode_keys_leniently()
        super().__init__(ansi_color=True if "NO_COLOR" in os.environ else None)
        self.animation_level = "none"
        self._launch = launch
        self._settings = Settings(store or Store())
        self.register_theme(themes.DARK)
        self.register_theme(themes.LIGHT)
        if self.no_color:
            self.theme = themes.TERMINAL
        elif self._settings.theme in self.available_themes:
            self.theme = self._settings.theme
        else:
            self.theme = themes.default_theme(self.console.color_system)

    def get_default_screen(self) -> Screen[None]:
        if self._launch.file is not None:
            return DebuggerScreen(self._launch.file, self._launch, self._settings)
        from vmtui.tui.dialogs.picker import Picker

        return Picker(self._launch.offered_files(), self._launch.loader, self._open)

    def _open(self, path: str) -> None:
        self.push_screen(DebuggerScreen(path, self._launch, self._settings))

    def on_mount(self) -> None:
        if not self.is_headless:
            leave_on_signals(self)
            leave_on_hang_up()

    def on_ready(self) -> None:
        self.app_resume_signal.subscribe(self, lambda _: self.refresh(layout=True))
        self._launch.when_ready()

    def on_unmount(self) -> None:
        self._settings.store.retry_failed_saves()

    def panic(self, *renderables: RenderableType) -> None:
        """Textual would exit with 0 after a crash in its keyboard thread."""
        self.exit(return_code=1)
        super().panic(*renderables)

    def action_suspend_process(self) -> None:
        stop_job(self)

    def action_pause_behind_dialog(self) -> None:
        for screen in self.screen_stack[:-1]:
            if isinstance(screen, DebuggerScreen):
                screen.request("pause")
        raise SkipAction  # The key goes on to the screen in front.

    async def on_event(self, event: events.Event) -> None:
        """Finish with each key before the next, so that type-ahead does what slow typing would."""
        if not isinstance(event, events.Key | events.Paste) or event.is_forwarded:
            await super().on_event(event)
        elif not (isinstance(self.focused, Field) and self.focused.take(event)):
            await super().on_event(event)
            ready = asyncio.Event()
            # The key may have opened a dialog, which the next key is meant for.
            if not self.screen.is_mounted and self.screen.call_later(ready.set):
                await ready.wait()
