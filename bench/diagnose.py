"""How fast `diagnose` is, how soon it can be paused, and that its memory does not grow with the run."""

import tracemalloc
from collections.abc import Iterator
from pathlib import Path
from time import perf_counter

from bench import programs
from bench.baseline import run_bare
from bench.figures import Figure, rate, under
from bench.sessions import load_text
from vmtui.debugger.diagnosis import diagnose
from vmtui.debugger.history.history import History
from vmtui.debugger.history.progress import finish

_STEPS = 2_000_000
_SHORT, _LONG = 100_000, 1_000_000


def measure(folder: Path) -> Iterator[Figure]:
    compiled = programs.compiler_output(30)
    texts = {
        "DISM compiler output": compiled,
        "a five-instruction loop": programs.DISM_LOOP,
        "SML": programs.SML_COUNTERS,
        "PL/0": programs.PL0_FIBONACCI,
    }
    slices: list[float] = []
    for what, text in texts.items():
        own, bare = _race(text, compiled)
        yield rate(f"`diagnose`, {what}", _STEPS / sum(own), bare, 0.05, "a bare interpreter")
        slices += own
    yield under("The longest that `diagnose` keeps a pause waiting", 1000 * max(slices), 30, "ms")
    short, long = (_peak_mib(compiled, steps) for steps in (_SHORT, _LONG))
    remark = f" more than {short:.1f}"
    yield under("Memory of `diagnose`, for ten times the steps", long - short, 1, "MiB", remark)


def _race(text: str, yardstick: str) -> tuple[list[float], float]:
    """The seconds of each slice, and the bare interpreter's rate. They take turns."""
    task = diagnose(History(load_text(text), []), step_limit=_STEPS)
    batches = run_bare(load_text(yardstick))
    slices: list[float] = []
    bare_steps, bare_seconds = 0, 0.0
    while True:
        start = perf_counter()
        try:
            next(task)
        except StopIteration as end:
            assert end.value.steps_checked == _STEPS and not end.value.findings
            return [*slices, perf_counter() - start], bare_steps / bare_seconds
        slices.append(perf_counter() - start)
        if len(slices) % 4 == 0:
            start = perf_counter()
            bare_steps = next(batches)
            bare_seconds += perf_counter() - start


def _peak_mib(text: str, steps: int) -> float:
    history = History(load_text(text), [])
    tracemalloc.start()
    finish(diagnose(history, step_limit=steps))
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 2**20
