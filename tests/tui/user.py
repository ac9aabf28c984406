"""Someone at the app, through Textual's Pilot. The tests look only at the screen's text where they can."""

import asyncio
import time
from contextlib import asynccontextmanager
from functools import partial

from textual import events
from textual.keys import key_to_character

from tests.support import PROGRAMS
from vmtui.cli.app import load_with, offered_files
from vmtui.machines.language import Options
from vmtui.tui.app import DebuggerApp
from vmtui.tui.launch import Launch
from vmtui.tui.screen import DebuggerScreen

_NAMED = {":": "colon", "/": "slash", "?": "question_mark", " ": "space", "+": "plus", "-": "minus"}
_PATIENCE_SECONDS = 60


@asynccontextmanager
async def opened(file, *commands, size=(80, 24), loader=None, **launch):
    """`file` is a path, or the name of an example."""
    path = file and str(PROGRAMS / file)
    loader = loader or partial(load_with, Options())
    app = DebuggerApp(Launch(loader, path, commands=commands, offered_files=offered_files, **launch))
    async with app.run_test(size=size) as pilot:
        user = User(app, pilot)
        await user.settle()
        yield user


class User:
    def __init__(self, app, pilot):
        self.app, self.pilot = app, pilot

    @property
    def screen(self):
        return next(each for each in self.app.screen_stack if isinstance(each, DebuggerScreen))

    @property
    def desk(self):
        return self.screen.desk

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
        async with asyncio.timeout(_PATIENCE_SECONDS):
            for _ in range(5):
                for node in (self.app, *self.app.screen.walk_children(with_self=True)):
                    done = asyncio.Event()
                    if node.is_running and self.app.return_code is None and node.call_later(done.set):
                        await done.wait()
                while self._in_a_short_run():
                    await asyncio.sleep(0.001)
        await self.pilot.pause(0)

    def _in_a_short_run(self):
        drivers = [each.driver for each in self.app.screen_stack if isinstance(each, DebuggerScreen)]
        return self.app.return_code is None and any(d.busy and d.machine.steps < 5000 for d in drivers)

    async def sees(self, *texts, without=None):
        """Waits for the paint. Spacing does not count."""
        deadline = time.monotonic() + _PATIENCE_SECONDS
        while True:
            flat = "\n".join(" ".join(line.split()) for line in self.lines)
            if all(text in flat for text in texts) and not (without and without in flat):
                return True
            assert time.monotonic() < deadline, f"expected {texts}, without {without!r}, in\n{self.text}"
            await self.pilot.pause(0.02)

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

    async def wheel(self, x, y):
        self.app.post_message(events.MouseScrollDown(None, x, y, 0, 0, 0, False, False, False))
        await self.settle()
