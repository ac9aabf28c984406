"""What a machine is. Machines implement this; the debugger and its front ends know nothing else."""

from vmtui.protocol.diagnostics import Diagnostic, LoadError, Refusal, Report
from vmtui.protocol.layout import PC, Frame, Layout, Place, Region, Register, Word
from vmtui.protocol.machine import NO_TRAPS, Effects, Machine, Sentry, Snapshot, Symbol, Touch, Traps
from vmtui.protocol.printer import Printer
from vmtui.protocol.program import Instruction, Program
from vmtui.protocol.source import Source
from vmtui.protocol.stops import Reason, Stop
from vmtui.protocol.tapes import Echo, Event, NeedsInput, Tapes

__all__ = [
    "NO_TRAPS",
    "PC",
    "Diagnostic",
    "Echo",
    "Effects",
    "Event",
    "Frame",
    "Instruction",
    "Layout",
    "LoadError",
    "Machine",
    "NeedsInput",
    "Place",
    "Printer",
    "Program",
    "Reason",
    "Refusal",
    "Region",
    "Register",
    "Report",
    "Sentry",
    "Snapshot",
    "Source",
    "Stop",
    "Symbol",
    "Tapes",
    "Touch",
    "Traps",
    "Word",
]
