"""Running one case."""

from collections.abc import Iterator

from vmtui.debugger.debugger import Debugger
from vmtui.debugger.expressions.expression import Expression
from vmtui.debugger.expressions.scope import Scope
from vmtui.grading.cases import Case
from vmtui.protocol import Reason, Refusal, Stop
from vmtui.protocol.text import quoted

_VALUES_SHOWN = 12
_LEAD_INS = {Reason.FAULT: "got a fault: ", Reason.LIMIT: "it was ", Reason.ENDLESS_LOOP: "got an "}


def set_up(debugger: Debugger, case: Case) -> None:
    """Raises `Refusal`."""
    if case.input:
        debugger.supply(case.input)
    for place, value in case.set.items():
        debugger.edit(debugger.place(place), value)


def failure(debugger: Debugger, case: Case) -> str | None:
    """Run the case, and say why it fails; None if it passes."""
    try:
        set_up(debugger, case)
    except Refusal as problem:
        return f"the case cannot be set up: {problem.cause.rstrip('.')}"
    stop, output = debugger.run_collecting(case.max_steps, len(case.output or ()) + _VALUES_SHOWN)
    count = debugger.machine.tapes.output_count
    if stop.reason is not Reason.HALTED:
        line = debugger.program.line_at(stop.address or 0) if stop.reason is not Reason.ENDLESS_LOOP else None
        what = _LEAD_INS.get(stop.reason, "") + stop.message
        printed = f", having printed {_listed(output, count)}" if count else ""
        return f"expected a halt, but {what}{f' (line {line})' if line else ''}{printed}"
    return "; ".join(_mismatches(debugger, case, stop, output, count)) or None


def _mismatches(debugger: Debugger, case: Case, stop: Stop, output: list[int], count: int) -> Iterator[str]:
    if case.output is not None and (count != len(case.output) or output != case.output):
        agreed = next(
            (at for at, (a, b) in enumerate(zip(case.output, output, strict=False)) if a != b),
            min(count, len(case.output)),
        )
        start = agreed if agreed >= _VALUES_SHOWN else 0
        where = f" from value {start + 1} on" if start else ""
        expected = _listed(case.output[start:], len(case.output) - start)
        yield f"expected output{where} {expected}, got {_listed(output[start:], count - start)}"
    if case.halt_code is not None and stop.number != case.halt_code:
        yield f"expected halt code {case.halt_code}, got {'none' if stop.number is None else stop.number}"
    for text in case.expect:
        scope = Scope(debugger.machine, len(debugger.machine.frames()) - 1)
        try:
            if not (expression := Expression(text)).value(scope):
                left = expression.left_side(scope)
                yield f"expected {quoted(text)}, " + ("which is false" if left is None else f"got {left}")
        except Refusal as problem:
            yield f"expected {quoted(text)}, which cannot be evaluated: {problem.cause.rstrip('.')}"


def _listed(values: list[int], count: int) -> str:
    shown = ", ".join(map(str, values[:_VALUES_SHOWN]))
    return f"[{shown}]" if count <= _VALUES_SHOWN else f"[{shown}, ... {count:,} values in all]"
