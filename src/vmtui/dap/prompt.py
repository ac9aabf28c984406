"""What is typed in the debug console: a number for the program, an expression, or a command."""

import re
from typing import NamedTuple

from vmtui.dap.editor import Editor
from vmtui.dap.requests import Request
from vmtui.dap.run import Run
from vmtui.dap.stack import check_frame
from vmtui.dap.values import value_of
from vmtui.dap.wire import Json
from vmtui.debugger.commands.completion import completions
from vmtui.debugger.commands.dispatch import execute
from vmtui.debugger.commands.table import COMMANDS
from vmtui.protocol import Reason, Refusal
from vmtui.protocol.text import visible_lines

_NUMBERS = re.compile(r"[+-]?[0-9][\w\s,.+-]*")
_LAST_WORD = re.compile(r"[#\w.]*\Z")
_COMMAND_NAMES = {command.name for command in COMMANDS}


class _Question(NamedTuple):
    """A command such as `why`, whose reply takes a search."""

    request: Request
    reply: list[str]


class Prompt:
    def __init__(self, run: Run, editor: Editor) -> None:
        self._run = run
        self._editor = editor
        self._question: _Question | None = None
        self._editors_frame = 0

    @property
    def pending_reply(self) -> list[str] | None:
        return self._question.reply if self._question else None

    def enter(self, request: Request, line: str, frame: int) -> Json | None:
        """Gives the reply, or None if that will be sent later. Raises `Refusal`."""
        session = self._run.session
        self._run.check_alive()
        self._choose(frame)
        reply: list[str] = []
        progress = session.progress
        with self._run.console.replying(reply):
            self._carry_out(line.strip())
        if session.progress is progress or not self._is_searching:
            return result("\n".join(reply))
        self._send_reply()
        self._question = _Question(request, reply)
        return None

    def settle(self) -> None:
        """Send the reply to a question that has been answered, or dropped for something else."""
        if not self._is_searching:
            self._send_reply()

    @property
    def _is_searching(self) -> bool:
        return self._run.session.running and not self._run.session.moving

    def _send_reply(self) -> None:
        if question := self._question:
            self._question = None
            self._editor.respond(question.request, result("\n".join(question.reply) or "Search stopped."))

    def complete(self, text: str, column: int) -> Json:
        typed = text[: max(0, column - self._editor.first_column)]
        start = len(typed) - len(_LAST_WORD.findall(typed[-200:])[0]) if " " in typed.lstrip() else 0
        words = [line[start:] for line in completions(self._run.debugger, typed)]
        return {"targets": [{"label": word, "length": len(typed) - start} for word in words]}

    def _choose(self, frame: int) -> None:
        """A frame chosen by `up` or `down` stands until the editor chooses another."""
        debugger = self._run.debugger
        if not self._run.session.moving and (frame or self._editors_frame):
            debugger.frame = check_frame(debugger, frame)
        self._editors_frame = frame

    def _carry_out(self, line: str) -> None:
        session = self._run.session
        if _NUMBERS.fullmatch(line) and self._wants_input:
            was_waiting = session.waiting
            session.answer(line)
            if not (was_waiting or session.moving):
                execute(session, "step")
        elif self._is_expression(line):
            session.say(value_of(session.debugger, line))
        else:
            execute(session, line)

    @property
    def _wants_input(self) -> bool:
        machine = self._run.debugger.machine
        stop = machine.halt or machine.preview().stop
        return stop is not None and stop.reason is Reason.NEEDS_INPUT

    def _is_expression(self, line: str) -> bool:
        """A variable `n` hides the short form of `next`, but nothing hides a command's whole name."""
        if not line or line.isdigit() or line.split()[0] in _COMMAND_NAMES:
            return False
        try:
            self._run.debugger.parse(line)
        except Refusal:
            return False
        return True


def result(text: str) -> Json:
    return {"result": visible_lines(text), "variablesReference": 0}
