"""Someone at the app, through Textual's Pilot. The tests look only at the screen's text where they can."""

import asyncio
import time
from contextlib import asynccontextmanager
from functools import partial

from textual import events
from textual.keys import key_to_character
from textual.pilot import Pilot

from tests.support import PROGRAMS
from tests.tui.economies import economies
from vmtui.cli.app import COURSE_FILE, load_with, offered_files
from vmtui.machines.language import Options
from vmtui.tui.app import DebuggerApp
from vmtui.tui.launch import Launch
from vmtui.tui.screen import DebuggerScreen

_NAMED = {":": "colon", "/": "slash", "?": "question_mark", " ": "space", "+": "plus", "-": "minus"}
_NAMED |= {"!": "exclamation_mark", "@": "at"}
_PATIENCE_SECONDS = 30
_SHORT_RUN_STEPS = 5000
_MOST_TURNS = 1000


@asynccontextmanager
async def opened(file, *commands, size=(80, 24), loader=None, **launch):
    """`file` is a path, or the name of an example."""
    path = file and str(PROGRAMS / file)
    loader = loader or partial(load_with, Options())
    with economies():
        launch |= {"offered_files": offered_files, "course_file": COURSE_FILE}
        app = DebuggerApp(Launch(loader, path, commands=commands, **launch))
        async with app.run_test(size=size):
            user = User(app)
            await user.settle()
            yield user


class _Pilot(Pilot):
    """Textual's own pause waits for an idle processor: 20 ms at best, and a second while a program runs."""

    def __init__(self, user):
        super().__init__(user.app)
        self._user = user

    async def pause(self, delay=None):
        await asyncio.sleep(delay or 0)
        await self._user.settle()


class User:
    def __init__(self, app):
        self.app = app
        self.pilot = _Pilot(self)
        self._seen = []

    @property
    def screen(self):
        return next(each for each in self.app.screen_stack if isinstance(each, DebuggerScreen))

    @property
    def panes(self):
        return self.screen.panes

    async def press(self, *keys):
        """In one burst, as over a slow link."""
        for key in keys:
            character = key if len(key) == 1 else key_to_character(key)
            self.app.post_message(events.Key(_NAMED.get(key, key), character))
        await self.settle()

    async def command(self, *lines):
        await self.press(*(key for line in lines for key in (":", *line, "enter")))

    async def click(self, text, right=0):
        await self.sees(text)
        y = next(y for y, line in enumerate(self.lines) if text in line)
        await self.pilot.click(offset=(self.lines[y].index(text) + right, y))
        await self.settle()

    async def settle(self):
        """Until short runs are over, and every widget has dealt with its messages and those they led to."""
        deadline = time.monotonic() + _PATIENCE_SECONDS
        while True:
            await self._finish_messages()
            if self._has_left():
                return
            # Textual has no public way to paint now and not at the next frame.
            self.app.screen._on_timer_update()
            if not (await self._finish_messages() or self._is_at_work()):
                self.app.screen._compositor.render_partial_update()
                return
            assert time.monotonic() < deadline, f"the app does not settle:\n{self.text}"
            if self._is_at_work():
                await asyncio.sleep(0.001)

    async def _finish_messages(self):
        """Give way until every other task waits for something. Returns whether any had work to do."""
        loop = asyncio.get_running_loop()
        for turn in range(_MOST_TURNS):
            if not loop._ready:  # Nor has asyncio a public way to tell that.
                return turn > 0
            await asyncio.sleep(0)
        return True

    def _has_left(self):
        if self.app._exception:
            raise self.app._exception
        return self.app.return_code is not None

    def _is_at_work(self):
        controllers = [each.controller for each in self.app.screen_stack if isinstance(each, DebuggerScreen)]
        nodes = (self.app, *self.app.screen.walk_children(with_self=True))
        return (
            any(controller.busy and controller.machine.steps < _SHORT_RUN_STEPS for controller in controllers)
            or any(node.message_queue_size for node in nodes)
            or self.app._resize_event is not None
        )

    async def sees(self, *texts, without=None):
        """Waits for the paint. Spacing does not count.

        `without` is for a text that goes away, so an earlier call must have had it in sight.
        """
        if without is not None:
            assert any(without in screen for screen in self._seen), f"{without!r} was never seen to be there"
        deadline = time.monotonic() + _PATIENCE_SECONDS
        while True:
            has_left = self._has_left()
            flat = "\n".join(" ".join(line.split()) for line in self.lines)
            if all(text in flat for text in texts) and not (without and without in flat):
                self._seen.append(flat)
                return True
            may_yet_come = not has_left and time.monotonic() < deadline
            assert may_yet_come, f"expected {texts}, without {without!r}, in\n{self.text}"
            await asyncio.sleep(0.01)
            await self.settle()

    def strips(self):
        # Textual has no public way to read the whole screen.
        return self.app.screen._compositor.render_strips()

    @property
    def lines(self):
        return [strip.text for strip in self.strips()]

    @property
    def text(self):
        return "\n".join(self.lines)

    def line(self, text):
        """The first line of the screen that has the text."""
        assert text in self.text, self.text
        return next(line for line in self.lines if text in line)

    def style(self, text):
        return next(segment.style for strip in self.strips() for segment in strip if text in segment.text)

    @property
    def underlined(self):
        return [segment.text for strip in self.strips() for segment in strip if segment.style.underline]

    async def wheel(self, x, y):
        self.app.post_message(events.MouseScrollDown(None, x, y, 0, 0, 0, False, False, False))
        await self.settle()
