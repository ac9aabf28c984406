"""The run loop that every machine is built on. A machine supplies one closure for each instruction."""

from vmtui.machines.engine.calls import CallStack
from vmtui.machines.engine.ports import Fault, Halt, Operation, Ports, raising
from vmtui.machines.engine.table import TableMachine

__all__ = ["CallStack", "Fault", "Halt", "Operation", "Ports", "TableMachine", "raising"]
