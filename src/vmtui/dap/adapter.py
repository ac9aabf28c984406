"""Each request goes to what answers it, and whatever goes wrong becomes an error response."""

import traceback
from collections.abc import Callable
from time import perf_counter
from typing import NamedTuple

from vmtui.dap.breakpoints import EditorBreakpoints
from vmtui.dap.editor import THREAD, Editor, path_of
from vmtui.dap.inspection import Inspection
from vmtui.dap.launch import Loader, load
from vmtui.dap.placing import Data, Label, Line, Wish
from vmtui.dap.prompt import Prompt
from vmtui.dap.requests import Fields, Request
from vmtui.dap.run import Run
from vmtui.dap.stack import frame_index
from vmtui.dap.stepping import BUTTONS
from vmtui.dap.wire import Json, Malformed
from vmtui.protocol import Refusal
from vmtui.protocol.text import quoted

_SLICE_SECONDS = 0.02
_CAPABILITIES = (
    "supportsCompletionsRequest",
    "supportsConditionalBreakpoints",
    "supportsConfigurationDoneRequest",
    "supportsDataBreakpoints",
    "supportsDelayedStackTraceLoading",
    "supportsEvaluateForHovers",
    "supportsExceptionInfoRequest",
    "supportsFunctionBreakpoints",
    "supportsHitConditionalBreakpoints",
    "supportsRestartRequest",
    "supportsSetExpression",
    "supportsSetVariable",
    "supportsStepBack",
    "supportsSteppingGranularity",
    "supportsTerminateRequest",
)
_INSPECTIONS = {
    "stackTrace": Inspection.stack_trace,
    "scopes": Inspection.scopes,
    "variables": Inspection.variables,
    "evaluate": Inspection.evaluate,
    "setVariable": Inspection.set_variable,
    "setExpression": Inspection.set_expression,
    "dataBreakpointInfo": Inspection.data_breakpoint_info,
    "exceptionInfo": Inspection.exception_info,
}


class _Launched(NamedTuple):
    arguments: Fields
    run: Run
    prompt: Prompt
    inspection: Inspection


class Adapter:
    def __init__(self, loader: Loader, write: Callable[[bytes], None]) -> None:
        self.is_connected = True
        self._loader = loader
        self._editor = Editor(write)
        self._breakpoints = EditorBreakpoints(self._editor)
        self._launched: _Launched | None = None
        self._is_configured = False

    @property
    def busy(self) -> bool:
        return self._launched is not None and self._launched.run.session.running

    def receive(self, message: Json | Malformed) -> None:
        if isinstance(message, Malformed):
            self._editor.refuse(Request(), message.problem)
            return
        request = Request.of(message)
        try:
            body = self._answer(request, _arguments_of(message))
        except Refusal as problem:
            self._editor.refuse(request, str(problem))
        except Exception as error:
            self._editor.refuse(request, _confess(error))
        else:
            if body is not None:
                self._editor.respond(request, body)
        self._tell_editor()

    def work(self) -> None:
        """Take the run further, for no longer than a request can wait."""
        if not (self._launched and self.busy):
            return
        _, run, prompt, _ = self._launched
        deadline = perf_counter() + _SLICE_SECONDS
        try:
            with run.console.replying(prompt.pending_reply):
                while self.busy and perf_counter() < deadline:
                    run.session.work()
                    run.console.follow()
        except Exception as error:
            run.session.pause()
            run.console.say(str(error) if isinstance(error, Refusal) else _confess(error))
        self._tell_editor()

    def _tell_editor(self) -> None:
        if self._launched:
            self._launched.run.tell_editor()
            self._launched.prompt.settle()
        self._editor.flush()

    def _answer(self, request: Request, arguments: Fields) -> Json | None:
        """The body of the response, or None if that will be sent later."""
        match request.command:
            case "initialize":
                self._editor.introduce(arguments)
                self._editor.event("initialized")
                return dict.fromkeys(_CAPABILITIES, True)
            case "launch":
                self._launch(arguments)
            case "restart":
                latest = arguments.part("arguments")
                self._launch(latest if latest.given else self._program.arguments)
            case "configurationDone":
                self._is_configured = True
                self._begin()
            case "terminate":
                self._program.run.end()
            case "disconnect":
                self._drop_program()
                self.is_connected = False
            case "threads":
                name = self._launched.run.launch.program.title if self._launched else "vmtui"
                return {"threads": [{"id": THREAD, "name": name}]}
            case "setBreakpoints" | "setFunctionBreakpoints" | "setDataBreakpoints":
                return self._set_breakpoints(request.command, arguments)
            case "setExceptionBreakpoints":
                pass  # A fault always stops the run.
            case "pause":
                self._program.run.pause()
            case button if button in BUTTONS:
                self._program.run.press(button, arguments.text("granularity") == "instruction")
            case "evaluate" if arguments.text("context") == "repl":
                line = arguments.required("expression", str)
                return self._program.prompt.enter(request, line, frame_index(arguments))
            case "completions":
                text, column = arguments.required("text", str), arguments.required("column", int)
                return self._program.prompt.complete(text, column)
            case command if command in _INSPECTIONS:
                return _INSPECTIONS[command](self._program.inspection, arguments)
            case command:
                raise Refusal(f"vmtui does not know the request {quoted(command)}.")
        return {}

    @property
    def _program(self) -> _Launched:
        if not self._launched:
            raise Refusal("No program is loaded: send `launch` first.")
        return self._launched

    def _launch(self, arguments: Fields) -> None:
        launch = load(arguments, self._loader, self._editor)
        is_restart = self._launched is not None
        self._drop_program()
        run = Run(launch, self._editor, self._breakpoints)
        self._launched = _Launched(arguments, run, Prompt(run, self._editor), Inspection(run, self._editor))
        self._begin(is_restart)

    def _begin(self, is_restart: bool = False) -> None:
        if self._is_configured and self._launched and not self._launched.run.has_begun:
            self._launched.run.begin(is_restart)

    def _drop_program(self) -> None:
        if self._launched:
            self._launched.run.session.pause()
            self._launched.prompt.settle()
        self._launched = None

    def _set_breakpoints(self, command: str, arguments: Fields) -> Json:
        group, items = command, arguments.parts("breakpoints")
        if command == "setFunctionBreakpoints":
            wishes = [Wish.of(Label(item.required("name", str).strip()), item) for item in items]
        elif command == "setDataBreakpoints":
            wishes = [
                Wish.of(Data(item.required("dataId", str), item.text("accessType") or "write"), item)
                for item in items
            ]
        else:
            group = path_of(arguments.part("source").required("path", str))
            shift = 1 - self._editor.first_line
            items = items or [Fields({"line": line}) for line in arguments.optional("lines", list) or ()]
            wishes = [Wish.of(Line(group, item.required("line", int) + shift), item) for item in items]
        return self._breakpoints.replace(group, wishes)


def _arguments_of(message: Json) -> Fields:
    fields = Fields(message)
    if fields.required("type", str) != "request":
        raise fields.mistake("type", '"request"')
    fields.required("seq", int)
    fields.required("command", str)
    return fields.part("arguments")


def _confess(error: Exception) -> str:
    """A bug of ours must not end the user's session. Editors keep standard error in a log."""
    traceback.print_exception(error)
    return f"This is a bug in vmtui: {error!r}"
