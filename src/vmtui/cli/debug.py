"""`vmtui debug`: the debugger's commands, a line at a time."""

import sys
from argparse import Namespace
from collections.abc import Iterator
from contextlib import suppress

from vmtui.cli.loading import doubts_about, load_and_warn, warn_of
from vmtui.cli.process import Exit, allowing_ctrl_c, complain, deferring_ctrl_c
from vmtui.cli.streams import is_terminal
from vmtui.debugger.commands.dispatch import execute
from vmtui.debugger.commands.session import Session, Tone
from vmtui.debugger.commands.transcript import event_lines
from vmtui.debugger.debugger import Debugger
from vmtui.machines.course import ignored_kinds
from vmtui.machines.reading import read_standard_input
from vmtui.protocol import Refusal
from vmtui.protocol.text import plural, visible_lines


def main(arguments: Namespace) -> int:
    program = load_and_warn(arguments)
    try:
        inputs = [program.accept_input(number) for number in arguments.input or ()]
    except Refusal as problem:
        complain(f"vmtui debug: error: --input: {problem}")
        return Exit.USAGE
    warn_of(doubts_about(program, inputs))
    interactive = not arguments.commands and is_terminal(sys.stdin)
    mode = LineMode(Debugger(program, inputs), interactive)
    mode.session.ignored_kinds = ignored_kinds(arguments.file)
    for location in arguments.breaks:
        mode.carry_out(f"break {location}")
    if interactive:
        mode.session.recap()
    for line in arguments.commands or (_typed_lines() if interactive else _script_lines()):
        mode.carry_out(line)
        if mode.session.wants_to_quit:
            break
    return Exit.FAILED if mode.refused and not interactive else Exit.OK


def _script_lines() -> Iterator[str]:
    unfinished = ""
    for piece in read_standard_input():
        *lines, unfinished = (unfinished + piece).split("\n")
        yield from lines
    if unfinished:
        yield unfinished


def _typed_lines() -> Iterator[str]:
    with suppress(ImportError):  # Windows has no readline, and its console edits lines by itself.
        import readline  # noqa: F401
    while True:
        try:
            yield input("(vmtui) ")
        except KeyboardInterrupt:
            print()
        except EOFError:
            print()
            return


class LineMode:
    def __init__(self, debugger: Debugger, interactive: bool) -> None:
        self.session = Session(debugger, self._say)
        self.refused = False
        self._debugger = debugger
        self._interactive = interactive
        self._events_shown = 0

    def carry_out(self, line: str) -> None:
        session = self.session
        try:
            execute(session, line)
        except Refusal as problem:
            self.refused = True
            complain(visible_lines(str(problem)))
        with deferring_ctrl_c() as interruption:
            while session.running or session.waiting:
                if interruption.requested or (session.waiting and not self._ask()):
                    session.pause()
                else:
                    session.work()
                    self._show_events()
        sys.stdout.flush()
        if interruption.requested and not self._interactive:
            raise KeyboardInterrupt

    def _ask(self) -> bool:
        """Get the program's input from the user, if there is one to ask."""
        while self._interactive:
            try:
                with allowing_ctrl_c():
                    self.session.answer(input(self._debugger.program.layout.prompt))
            except Refusal as problem:
                complain(str(problem))
            except (KeyboardInterrupt, EOFError):
                print()
                return False
            else:
                self._events_shown += 1  # The terminal has echoed it.
                return True
        return False

    def _say(self, text: str, tone: Tone) -> None:
        self._show_events()
        print(visible_lines(text))

    def _show_events(self) -> None:
        tapes, layout = self._debugger.machine.tapes, self._debugger.program.layout
        if (skipped := tapes.dropped - self._events_shown) > 0:
            print(f"... {plural(skipped, 'line')} of output skipped")
        events = tapes.since(self._events_shown)
        sys.stdout.write("".join(f"{line.text}\n" for _, line in event_lines(events, layout)))
        self._events_shown = tapes.event_count
