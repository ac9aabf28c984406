"""What a machine is. Machines implement this; the debugger and its front ends know nothing else."""

from vmtui.protocol.dataflow import Dataflow, Derivation, Making
from vmtui.protocol.diagnostics import Diagnostic, LoadError, Refusal, Report
from vmtui.protocol.findings import Finding, Inspection
from vmtui.protocol.layout import PC, Frame, Layout, Picture, Place, Region, Register, Word
from vmtui.protocol.machine import NO_TRAPS, ConditionalTrap, Effects, Machine, Snapshot, Symbol, Touch, Traps
from vmtui.protocol.observers import WriteLog, WriteMarks, WriteObserver
from vmtui.protocol.printer import Printer
from vmtui.protocol.program import Alternative, Instruction, Program
from vmtui.protocol.reading import NO_SCREEN, Reading
from vmtui.protocol.source import Source
from vmtui.protocol.stops import Reason, Stop
from vmtui.protocol.tapes import Echo, Event, Tapes

__all__ = [
    "NO_SCREEN",
    "NO_TRAPS",
    "PC",
    "Alternative",
    "ConditionalTrap",
    "Dataflow",
    "Derivation",
    "Diagnostic",
    "Echo",
    "Effects",
    "Event",
    "Finding",
    "Frame",
    "Inspection",
    "Instruction",
    "Layout",
    "LoadError",
    "Machine",
    "Making",
    "Picture",
    "Place",
    "Printer",
    "Program",
    "Reading",
    "Reason",
    "Refusal",
    "Region",
    "Register",
    "Report",
    "Snapshot",
    "Source",
    "Stop",
    "Symbol",
    "Tapes",
    "Touch",
    "Traps",
    "Word",
    "WriteLog",
    "WriteMarks",
    "WriteObserver",
]
