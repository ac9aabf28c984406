"""Requests that look at a launched program, or change its values."""

from vmtui.dap import values
from vmtui.dap.editor import Editor
from vmtui.dap.placing import data_info
from vmtui.dap.prompt import result
from vmtui.dap.requests import Fields
from vmtui.dap.run import Run
from vmtui.dap.stack import frame_index, in_frame, stack_trace
from vmtui.dap.variables import Variables
from vmtui.dap.wire import Json
from vmtui.protocol import Refusal


class Inspection:
    def __init__(self, run: Run, editor: Editor) -> None:
        self._run = run
        self._editor = editor
        self._variables = Variables(run.debugger)

    def stack_trace(self, arguments: Fields) -> Json:
        return stack_trace(self._run.session, self._editor, self._run.launch.path, arguments)

    def scopes(self, arguments: Fields) -> Json:
        return self._variables.scopes(frame_index(arguments))

    def variables(self, arguments: Fields) -> Json:
        children = self._variables.children(arguments.required("variablesReference", int))
        return {"variables": children[arguments.natural("start") :][: arguments.natural("count") or None]}

    def evaluate(self, arguments: Fields) -> Json:
        text, line = arguments.required("expression", str), arguments.optional("line", int)
        with in_frame(self._run.debugger, frame_index(arguments)):
            if arguments.text("context") != "hover":
                return result(values.value_of(self._run.debugger, text))
            line = None if line is None else line + 1 - self._editor.first_line
            return result(values.hover(self._run.session, text.rstrip(":."), line))

    def set_variable(self, arguments: Fields) -> Json:
        reference, name = arguments.required("variablesReference", int), arguments.required("name", str)
        return self._edit(*self._variables.find(reference, name), arguments)

    def set_expression(self, arguments: Fields) -> Json:
        return self._edit(frame_index(arguments), arguments.required("expression", str), arguments)

    def _edit(self, frame: int, target: str, arguments: Fields) -> Json:
        with in_frame(self._run.debugger, frame):
            return {"value": values.edit(self._run.session, target, arguments.required("value", str))}

    def data_breakpoint_info(self, arguments: Fields) -> Json:
        frame, text = frame_index(arguments), arguments.required("name", str)
        reference = arguments.natural("variablesReference")
        try:
            if reference:
                frame, text = self._variables.find(reference, text)
            with in_frame(self._run.debugger, frame):
                return data_info(self._run.debugger, text)
        except Refusal as problem:
            return {"dataId": None, "description": str(problem)}

    def exception_info(self, arguments: Fields) -> Json:
        return self._run.exception_info()
