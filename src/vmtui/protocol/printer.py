"""How a batch run is written out."""

from vmtui.protocol.machine import Machine
from vmtui.protocol.stops import Stop


class Printer:
    """Each method returns the text for one moment of a run. A machine overrides what its course prints."""

    step_limit = 0
    """The limit when the user sets none; 0 is no limit."""

    def __init__(self, machine: Machine, at_terminal: bool) -> None:
        self.machine = machine
        self.at_terminal = at_terminal

    def opening(self) -> str:
        return ""

    def before_step(self) -> str:
        """Asked only of a trace, as is `after_step`."""
        return ""

    def after_step(self) -> str:
        return ""

    def prompt(self) -> str:
        return (self.machine.program.layout.prompt or "") if self.at_terminal else ""

    def value_read(self, value: int) -> str:
        return ""

    def value_written(self, value: int) -> str:
        return f"{value}\n"

    def closing(self, stop: Stop) -> str:
        return ""
