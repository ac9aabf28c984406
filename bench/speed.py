"""How fast `continue` runs, with history on, and how fast the past is searched."""

from collections.abc import Iterator, Mapping
from pathlib import Path
from statistics import median
from time import perf_counter

from bench import programs
from bench.baseline import run_bare
from bench.figures import Figure, rate, times
from bench.sessions import carrying_out, load_text, seconds_for, session_on
from scripts.terminal import VMTUI, Terminal
from vmtui.protocol import Program

_APP_ROUNDS = 7
# The first release's rates, as shares of the bare interpreter's in the same run.
_FIRST_SML, _FIRST_PM0 = 1.01, 0.43


def measure(folder: Path) -> Iterator[Figure]:
    text = programs.compiler_output(26)
    *_, last_hlt = (each.address for each in load_text(text).instructions if each.text == "hlt 1")
    traps = {
        "With a breakpoint that is not hit": f"break {last_hlt}",
        "With a breakpoint whose condition is false at every call": "break fib if R4 > 0",
        "With a `watch` on a cell that is not written": "watch M[9]",
        "With an `rwatch` on a cell that is not read": "rwatch M[9]",
        "With a `watch` on a register that is written but never changes": "watch R0",
    }
    rates = _race(
        {
            "bare": run_bare(load_text(text)),
            "dism": _continuing(load_text(text)),
            "bare loop": run_bare(load_text(programs.DISM_LOOP)),
            "loop": _continuing(load_text(programs.DISM_LOOP)),
            "sml": _continuing(load_text(programs.SML_COUNTERS)),
            "pm0": _continuing(load_text(programs.PL0_FIBONACCI)),
            **{what: _continuing(load_text(text), command) for what, command in traps.items()},
        }
    )
    bare = rates["bare"]
    yield rate("`continue`, DISM compiler output", rates["dism"], bare, 3, "a bare interpreter")
    yield _in_app(folder)
    for what in traps:
        yield rate(what, rates[what], rates["dism"], 0.5, "the first row")
    yield rate(
        "`continue`, a five-instruction loop", rates["loop"], rates["bare loop"], 4, "a bare interpreter"
    )
    yield rate("`continue`, SML", rates["sml"], _FIRST_SML * bare, 2, "the first release's")
    yield rate("`continue`, PM/0", rates["pm0"], _FIRST_PM0 * bare, 2.5, "the first release's")
    yield from _searches()


def _continuing(program: Program, command: str = "") -> Iterator[int]:
    session = session_on(program, command)
    for _ in carrying_out(session, "continue"):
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
    (file := folder / "fib.dism").write_text(text := programs.compiler_output(26))
    inside, outside = [], []
    for _ in range(_APP_ROUNDS):
        start = perf_counter()
        *_, steps = _continuing(load_text(text))
        outside.append(steps / (perf_counter() - start))
        with Terminal([*VMTUI, file]) as terminal:
            terminal.wait_for("step 0")
            terminal.drain(0.3)
            inside.append(steps / terminal.time("c", f"step {steps}"))
    return rate("The same inside the app", median(inside), median(outside), 0.7, "that outside it")


def _searches() -> Iterator[Figure]:
    rounds = []
    for _ in range(5):
        session = session_on(load_text(programs.compiler_output(27)))
        commands = ("continue", "origin M[9]", "origin M[10]", "break 5", "reverse-continue")
        rounds.append([seconds_for(session, command) for command in commands])
        assert session.debugger.machine.steps == 5
    run, first, second, _, reverse = (median(column) for column in zip(*rounds, strict=True))
    yield times("`reverse-continue` to a breakpoint near the start", reverse, run, 0.1, "the run")
    yield times("`origin` of a cell that nothing wrote", first, run, 1.2, "the run")
    yield times("Then of another such cell", second, run, 0.1, "the run")
