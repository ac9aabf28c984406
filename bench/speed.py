"""How fast `continue` runs, with history on."""

from collections.abc import Callable, Iterator
from pathlib import Path
from statistics import median
from time import perf_counter

from bench import programs
from bench.baseline import run_bare
from bench.figures import Figure, rate
from scripts.terminal import VMTUI, Terminal
from vmtui.debugger.debugger import Debugger
from vmtui.debugger.locations import Location
from vmtui.machines.language import Options
from vmtui.machines.registry import load
from vmtui.protocol import Program, Source

_ROUNDS = 5
_STEP_LIMIT = 10_000_000


def measure(folder: Path) -> Iterator[Figure]:
    text = programs.compiler_output(23)
    (file := folder / "fib.dism").write_text(text)
    dism, sml, pm0 = (
        load(Source.from_text("bench", each), Options())
        for each in (text, programs.SML_COUNTERS, programs.PL0_FIBONACCI)
    )
    steps = run_bare(dism)
    trials: dict[str, Callable[[], float]] = {
        "bare": lambda: _per_second(lambda: run_bare(dism)),
        "dism": lambda: _continuing(dism),
        "app": lambda: steps / _seconds_in_app(file, steps),
        "sml": lambda: _continuing(sml),
        "pm0": lambda: _continuing(pm0),
        "break": lambda: _continuing(dism, lambda debugger: debugger.add_breakpoint(_last_hlt(dism))),
        "cell": lambda: _continuing(dism, lambda debugger: debugger.add_watchpoint("M[9]", on_read=False)),
        "read": lambda: _continuing(dism, lambda debugger: debugger.add_watchpoint("M[9]", on_read=True)),
        "register": lambda: _continuing(dism, lambda debugger: debugger.add_watchpoint("R4", on_read=False)),
    }
    # Taken in turn, so that a slow spell of the computer falls on all alike.
    rounds = [{name: trial() for name, trial in trials.items()} for _ in range(_ROUNDS)]
    rates = {name: median(each[name] for each in rounds) for name in trials}
    yield rate("`continue`, DISM compiler output", rates["dism"], rates["bare"], 0.7, "a bare interpreter")
    for name, what, least in (
        ("app", "The same inside the app", 0.7),
        ("sml", "`continue`, SML", 0.5),
        ("pm0", "`continue`, PM/0", 0.5),
        ("break", "With a breakpoint that is not hit", 0.5),
        ("cell", "With a `watch` on a cell that is not written", 0.5),
        ("read", "With an `rwatch` on a cell that is not read", 0.5),
        ("register", "With a `watch` on a register that is not written", 0.5),
    ):
        yield rate(what, rates[name], rates["dism"], least, "the first row")


def _last_hlt(program: Program) -> Location:
    return Location([each.address for each in program.instructions if each.text == "hlt 1"][-1])


def _per_second(run: Callable[[], int]) -> float:
    start = perf_counter()
    return run() / (perf_counter() - start)


def _continuing(program: Program, prepare: Callable[[Debugger], object] = id) -> float:
    debugger = Debugger(program)
    prepare(debugger)

    def run() -> int:
        for _ in debugger.run_to_end(_STEP_LIMIT):
            pass
        assert debugger.machine.halt or debugger.machine.steps == _STEP_LIMIT
        return debugger.machine.steps

    return _per_second(run)


def _seconds_in_app(file: Path, steps: int) -> float:
    with Terminal([*VMTUI, file]) as terminal:
        terminal.wait_for("step 0")
        terminal.drain(0.3)
        return terminal.time("c", f"step {steps}")
