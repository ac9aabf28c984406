"""A launched program: it moves a slice at a time, and the editor is told whenever it starts or stops."""

from vmtui.dap.breakpoints import EditorBreakpoints
from vmtui.dap.console import Console
from vmtui.dap.editor import THREAD, Editor
from vmtui.dap.hit_counts import CountingDebugger
from vmtui.dap.launch import Launch
from vmtui.dap.stepping import STEPS, move_for
from vmtui.dap.wire import Json
from vmtui.debugger.commands.dispatch import execute
from vmtui.debugger.commands.session import Session, Tone
from vmtui.protocol import Reason, Refusal, Stop

_EXCEPTIONS = (Reason.FAULT, Reason.ENDLESS_LOOP)
_STOPS = {
    Reason.HALTED: ("halt", "Halted"),
    Reason.FAULT: ("exception", "Fault"),
    Reason.ENDLESS_LOOP: ("exception", "Endless loop"),
    Reason.NEEDS_INPUT: ("input", "Waiting for a number"),
    Reason.BREAKPOINT: ("breakpoint", ""),
    Reason.WATCHPOINT: ("data breakpoint", ""),
    Reason.START_OF_HISTORY: ("entry", "At the start"),
    Reason.ARRIVED: ("step", ""),
}


class _EditorSession(Session):
    """The editor shows where the run stands and why, so that is not said among the program's output."""

    def report(self, stop: Stop) -> None:
        if not (stop.only_says_where or stop.reason is Reason.NEEDS_INPUT):
            super().report(stop)

    def recap(self) -> None:
        for message in self.debugger.retire_watchpoints():
            self.say(message)
        for number, text in self.debugger.displayed():
            self.say(f"{number}: {text}")


class Run:
    def __init__(self, launch: Launch, editor: Editor, breakpoints: EditorBreakpoints) -> None:
        self.launch = launch
        self.debugger = CountingDebugger(launch.program, launch.inputs)
        self.console = Console(editor, self.debugger)
        self.session = _EditorSession(self.debugger, self.console.say)
        self.has_begun = self.has_ended = False
        self._editor = editor
        self._breakpoints = breakpoints
        self._seems_to_move = False
        """As far as the editor knows."""
        self._position_shown = self._position
        self._values_shown = self.session.before
        self._told_of_change = False
        breakpoints.attach(self.debugger, launch)

    def begin(self, is_restart: bool = False) -> None:
        self.has_begun = True
        if self.launch.stops_on_entry:
            self._announce("entry")
            return
        execute(self.session, "run")
        # An editor takes a new program to be running, and a restarted one to be as it was.
        if not is_restart:
            self._depart()

    def check_alive(self) -> None:
        if not self.has_begun:
            raise Refusal("The program has not started: send `configurationDone` first.")
        if self.has_ended:
            raise Refusal("The program has ended. Restart to run it again.")

    def press(self, button: str, by_instruction: bool) -> None:
        self.check_alive()
        if button == "continue" and self.session.stop.reason in (Reason.HALTED, Reason.FAULT):
            self.end()
            return
        self.session.start(move_for(button, self.session, by_instruction), is_jump=button not in STEPS)
        self._depart()

    def pause(self) -> None:
        """A read that is waiting has stopped already, and goes on once it has its number."""
        if self.session.running:
            self.session.pause()

    def end(self) -> None:
        if self.has_ended:
            return
        self.session.pause()
        self.has_ended = True
        if halt := self.debugger.machine.halt:
            self._editor.event("exited", exitCode=halt.number or 0)
        elif self.session.stop.reason in _EXCEPTIONS:
            self._editor.event("exited", exitCode=1)
        self._editor.event("terminated")

    def exception_info(self) -> Json:
        if (stop := self.session.stop).reason not in _EXCEPTIONS:
            raise Refusal("The program has not stopped at a fault.")
        return {
            "exceptionId": _STOPS[stop.reason][1],
            "description": f"{stop.message}. Type `why` in the debug console to see how this came about.",
            "breakMode": "always",
        }

    def tell_editor(self) -> None:
        """Whatever a request, a command or a slice of work has done to the run."""
        session = self.session
        if session.wants_to_quit:
            self.end()
        if self.has_ended:
            return
        if session.moving:
            if not self._seems_to_move:
                self._editor.event("continued", threadId=THREAD, allThreadsContinued=True)
            if not self._seems_to_move or session.before is not self._values_shown:
                self._depart()
            return
        if self._seems_to_move:
            self._arrive()
        elif self._position != self._position_shown:
            self._announce("goto")
        elif session.before is not self._values_shown and self._editor.can_refresh:
            self._values_shown = session.before
            self._editor.event("invalidated", areas=["variables"])
        self._breakpoints.reconcile()

    @property
    def _position(self) -> object:
        machine = self.debugger.machine
        return machine, machine.steps, machine.pc

    def _depart(self) -> None:
        self._seems_to_move, self._values_shown = True, self.session.before
        self.console.catch_up()
        if not self._told_of_change and self.launch.is_stale:
            self._told_of_change = True
            self.console.say(
                "The file has changed, and this is still the old program. Restart to load it.", Tone.PROBLEM
            )

    def _arrive(self) -> None:
        stop, say = self.session.stop, self.console.say
        self._seems_to_move = False
        if not self.launch.debugs and stop.reason in (Reason.HALTED, *_EXCEPTIONS):
            self.end()
            return
        match stop.reason:
            case Reason.HALTED:
                say("You can still step back, or ask `why`. Continue to finish.")
            case Reason.ENDLESS_LOOP:
                self.debugger.seeks_endless_loops = False
                say("Continue to run it anyway.")
            case Reason.NEEDS_INPUT if self.session.waiting:
                say("The program wants a number: type it here.")
        reason, description = _STOPS.get(stop.reason, ("pause", ""))
        details: Json = {"description": description} if description else {}
        if stop.reason in _EXCEPTIONS:
            details["text"] = stop.message
        if stop.reason in (Reason.BREAKPOINT, Reason.WATCHPOINT):
            details["hitBreakpointIds"] = self._breakpoints.identifiers_of(stop.number)
            reason = "function breakpoint" if self._breakpoints.is_on_label(stop.number) else reason
        self._announce(reason, **details)

    def _announce(self, reason: str, **details: object) -> None:
        self.console.catch_up()
        self._position_shown, self._values_shown = self._position, self.session.before
        self._editor.event("stopped", reason=reason, threadId=THREAD, allThreadsStopped=True, **details)
