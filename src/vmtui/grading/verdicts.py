"""Running one program against the cases."""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from vmtui.debugger.debugger import Debugger
from vmtui.debugger.expressions.expression import Expression
from vmtui.debugger.expressions.scope import Scope
from vmtui.grading.cases import Case
from vmtui.protocol import LoadError, Program, Reason, Refusal, Stop
from vmtui.protocol.text import plural, quoted

_VALUES_SHOWN = 12
_LEAD_INS = {Reason.FAULT: "got a fault: ", Reason.LIMIT: "it was ", Reason.ENDLESS_LOOP: "got an "}


class Verdict(NamedTuple):
    case: Case
    reason: str | None
    """Why it failed; None if it passed."""


class Marks(NamedTuple):
    file: str
    verdicts: list[Verdict]
    loaded: bool = True
    notes: Sequence[str] = ()
    lines_not_run: Sequence[int] | None = None

    @property
    def points(self) -> float:
        return round(sum(case.points for case, reason in self.verdicts if reason is None), 6)

    @property
    def possible(self) -> float:
        return round(sum(case.points for case, _ in self.verdicts), 6)

    @property
    def failures(self) -> list[Verdict]:
        return [verdict for verdict in self.verdicts if verdict.reason is not None]


def mark(load: Callable[[str], Program], cases: Sequence[Case], with_coverage: bool, file: str) -> Marks:
    try:
        program = load(file)
    except LoadError as error:
        first, *others = error.errors
        more = f" (and {plural(len(others), 'more error')})" if others else ""
        reason = f"does not load: {first.headline(error.source)}{more}"
        return Marks(file, [Verdict(case, reason) for case in cases], loaded=False)
    verdicts = []
    executed: set[int] = set()
    for case in cases:
        debugger = Debugger(program)
        verdicts.append(Verdict(case, _failure(debugger, case)))
        if with_coverage:
            while not debugger.execution_counts.up_to_date:
                debugger.execution_counts.catch_up()
            executed |= debugger.execution_counts.counts.keys()
    notes = [f"{each.message}. {each.fix}".strip() for each in program.warnings if each.line is None]
    return Marks(file, verdicts, True, notes, _lines_not_run(program, executed) if with_coverage else None)


def unmarkable(file: str, cases: Sequence[Case], cause: str) -> Marks:
    return Marks(file, [Verdict(case, f"could not be marked: {cause}") for case in cases], loaded=False)


def _lines_not_run(program: Program, executed: set[int]) -> list[int]:
    starts = program.line_starts
    lines = {
        each.line for each in program.instructions if each.line and (starts is None or each.address in starts)
    }
    return sorted(lines - {program.line_at(address) for address in executed})


def _failure(debugger: Debugger, case: Case) -> str | None:
    try:
        if case.input:
            debugger.supply(case.input)
        for place, value in case.set.items():
            debugger.edit(debugger.place(place), value)
    except Refusal as problem:
        return f"the case cannot be set up: {_last_line(problem)}"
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
            yield f"expected {quoted(text)}, which cannot be evaluated: {_last_line(problem)}"


def _listed(values: list[int], count: int) -> str:
    shown = ", ".join(map(str, values[:_VALUES_SHOWN]))
    return f"[{shown}]" if count <= _VALUES_SHOWN else f"[{shown}, ... {count:,} values in all]"


def _last_line(problem: Refusal) -> str:
    return str(problem).rpartition("\n")[2].rstrip(".")
