"""What led compiled code to give up: the values that its last branches tested."""

from collections import deque
from collections.abc import Sequence
from typing import NamedTuple

from vmtui.machines.engine.checking.findings import Findings
from vmtui.machines.engine.checking.shadows import Shadow
from vmtui.machines.engine.state import MachineState
from vmtui.protocol import Finding, Stop

_MOST_KEPT = 3  # A dispatch looks at the static class, the method and the object's class.
_RECENT = 200
_DEEP = 1000
_OUT_OF_ROOM = (66, 77)
_NO_SUCH_METHOD = 99


class Test(NamedTuple):
    step: int
    address: int
    value: int
    shadow: Shadow


class LastTests:
    def __init__(self, machine: MachineState, findings: Findings, shadows: list[Shadow]) -> None:
        self._machine = machine
        self._findings = findings
        self._shadows = shadows
        self._tests: deque[Test] = deque(maxlen=_MOST_KEPT)

    def note(self, *registers: int) -> None:
        """Before a branch on these. Only a value that has been in memory can be the program's own."""
        machine, tests = self._machine, self._tests
        for register in registers:
            shadow = self._shadows[register]
            if shadow.path:
                if tests and tests[-1].shadow.origin == shadow.origin:
                    tests.pop()
                tests.append(Test(machine.steps, machine.pc, machine.register_file[register], shadow))

    def error_code(self, stop: Stop, step: int, is_here: bool) -> Finding:
        happened = f"the program halts with the error code {stop.number}"
        depth = self._machine.depth
        if stop.number not in _OUT_OF_ROOM:
            most = _MOST_KEPT if stop.number == _NO_SUCH_METHOD else 1
            return self._explained("error-code", stop, step, (happened, stop.hint), most if is_here else 0)
        if is_here and depth >= _DEEP:
            cause = f"{depth:,} calls are pending. Usually a recursion never reaches its base case."
        else:
            cause = "Usually a loop pushes or allocates without end, or the check for room is reversed."
        return self._explained("error-code", stop, step, (happened, stop.hint, cause), 0)

    def run_off(self, stop: Stop, step: int) -> Finding:
        cause = "Usually the dispatch table at the end has no entry for a call, or main lacks its `hlt`."
        return self._explained("fault", stop, step, (stop.message, cause), _MOST_KEPT)

    def _explained(self, kind: str, stop: Stop, step: int, sentences: Sequence[str], most: int) -> Finding:
        findings = self._findings
        tests = [test for test in reversed(self._tests) if step - test.step < _RECENT][:most]
        sources = [
            findings.source(test.shadow, f"The {test.value} tested by {findings.cite(test.address)}")
            for test in tests
        ]
        origins = [test.shadow.origin for test in tests]
        carriers = [address for test in tests for address in test.shadow.path[: 6 // len(tests)]]
        see = [*origins, *(test.address for test in tests[:1]), *carriers]
        happened, *causes = sentences
        return findings.finding(kind, step, stop.address or 0, (happened, *sources, *causes), see)
