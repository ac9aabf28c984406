"""How fast `continue` runs, with history on."""

from collections.abc import Iterator, Mapping
from pathlib import Path
from statistics import median
from time import perf_counter

from bench import programs
from bench.baseline import run_bare
from bench.figures import Figure, rate
from scripts.terminal import VMTUI, Terminal
from vmtui.debugger.commands.session import Session
from vmtui.debugger.debugger import Debugger
from vmtui.machines.language import Options
from vmtui.machines.registry import load
from vmtui.protocol import Program, Source

_APP_ROUNDS = 9


def measure(folder: Path) -> Iterator[Figure]:
    text = programs.compiler_output(25)
    dism = _load(text)
    *_, last_hlt = (each.address for each in dism.instructions if each.text == "hlt 1")
    rivals = {
        "`continue`, SML": _continuing(_load(programs.SML_COUNTERS)),
        "`continue`, PM/0": _continuing(_load(programs.PL0_FIBONACCI)),
        "With a breakpoint that is not hit": _continuing(dism, f"break {last_hlt}"),
        "With a breakpoint whose condition is false at every call": _continuing(dism, "break fib if R4 > 0"),
        "With a `watch` on a cell that is not written": _continuing(dism, "watch M[9]"),
        "With an `rwatch` on a cell that is not read": _continuing(dism, "rwatch M[9]"),
        "With a `watch` on a register that is written but never changes": _continuing(dism, "watch R0"),
    }
    rates = _race({"bare": run_bare(dism), "dism": _continuing(dism), **rivals})
    yield rate("`continue`, DISM compiler output", rates["dism"], rates["bare"], 0.7, "a bare interpreter")
    yield _in_app(folder)
    for what in rivals:
        yield rate(what, rates[what], rates["dism"], 0.5, "the first row")


def _load(text: str) -> Program:
    return load(Source.from_text("bench", text), Options())


def _continuing(program: Program, command: str = "") -> Iterator[int]:
    session = Session(Debugger(program), lambda text, tone: None)
    session.execute(command)
    session.execute("continue")
    while session.running:
        session.work()
        yield session.debugger.machine.steps
    assert session.debugger.machine.halt


def _race(runners: Mapping[str, Iterator[int]]) -> dict[str, float]:
    """Steps a second. All take turns of a few milliseconds, so a slow spell hits all alike."""
    seconds, steps = dict.fromkeys(runners, 0.0), dict.fromkeys(runners, 0)
    while True:
        name = min(steps, key=steps.__getitem__)
        start = perf_counter()
        if (reached := next(runners[name], None)) is None:
            return {name: steps[name] / seconds[name] for name in runners}
        seconds[name] += perf_counter() - start
        steps[name] = reached


def _in_app(folder: Path) -> Figure:
    (file := folder / "fib.dism").write_text(text := programs.compiler_output(24))
    inside, outside = [], []
    for _ in range(_APP_ROUNDS):
        start = perf_counter()
        *_, steps = _continuing(_load(text))
        outside.append(steps / (perf_counter() - start))
        with Terminal([*VMTUI, file]) as terminal:
            terminal.wait_for("step 0")
            terminal.drain(0.3)
            inside.append(steps / terminal.time("c", f"step {steps}"))
    return rate("The same inside the app", median(inside), median(outside), 0.7, "that outside it")
