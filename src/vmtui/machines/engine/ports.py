"""What an instruction is built over.

An instruction is written once, against `Ports`. Built over plain storage it runs at full speed; over
tripwires it serves watchpoints and `origin`; over recorders it tells what it would read and write.
"""

from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple, Protocol

from vmtui.machines.engine.calls import CallStack
from vmtui.protocol import Place, Tapes

Operation = Callable[[], int]
"""Executes one instruction and returns the next PC. It raises before it changes anything, or not at all,
and uses the same registers every time."""


class Fault(Exception):
    def __init__(self, message: str, course_wording: str = "", *, blames_previous: bool = False) -> None:
        super().__init__(message)
        self.course_wording = course_wording
        self.blames_previous = blames_previous


class Halt(Exception):
    def __init__(self, message: str, pc: int, code: int | None = None, hint: str = "") -> None:
        super().__init__(message)
        self.pc = pc
        self.code = code
        self.hint = hint


def raising(make_error: Callable[[], Exception]) -> Operation:
    """An instruction that always ends the run."""

    def operation() -> int:
        raise make_error()

    return operation


class Cells(Protocol):
    def __getitem__(self, index: int, /) -> int: ...
    def __setitem__(self, index: int, value: int, /) -> None: ...


class Ports(NamedTuple):
    """Reading and writing are apart, so that watching one does not slow the other."""

    registers: Cells
    registers_out: Cells
    memory: Cells
    memory_out: Cells
    tapes: Tapes
    calls: CallStack
    break_off: Callable[[], None]
    """Ends the run loop after this instruction. Call it before returning a PC outside the code."""

    def breaking_off(self, operation: Operation) -> Operation:
        """The operation, for use where it may return a PC outside the code."""

        def careful() -> int:
            self.break_off()
            return operation()

        return careful


class Tripwire:
    """Storage that reports any access to the guarded indexes: the place, its value, and any new value."""

    __slots__ = ("_cells", "_guarded", "_report")

    def __init__(
        self, cells: Cells, guarded: Mapping[int, Place], report: Callable[[Place, int, int | None], None]
    ) -> None:
        self._cells = cells
        self._guarded = guarded
        self._report = report

    def __getitem__(self, index: int) -> int:
        if index in self._guarded:
            self._report(self._guarded[index], self._cells[index], None)
        return self._cells[index]

    def __setitem__(self, index: int, value: int) -> None:
        if index in self._guarded:
            self._report(self._guarded[index], self._cells[index], value)
        self._cells[index] = value


class Recorder:
    """Storage that notes every access and leaves the real cells alone."""

    def __init__(
        self, cells: Cells, places: Sequence[Place], reads: list[Place], writes: dict[Place, int]
    ) -> None:
        self._cells = cells
        self._places = places
        self._reads = reads
        self._writes = writes

    def __getitem__(self, index: int) -> int:
        self._reads.append(self._places[index])
        return self._writes.get(self._places[index], self._cells[index])

    def __setitem__(self, index: int, value: int) -> None:
        self._writes[self._places[index]] = value
