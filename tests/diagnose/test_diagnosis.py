import random
import tracemalloc

import pytest

from tests import random_programs
from tests.diagnose.compilers import compiled
from tests.diagnose.support import diagnosis
from tests.support import FLOOD, PROGRAMS, Debugging, example, load, run, set_constants, state
from vmtui.debugger.causes.checkup import Checkup
from vmtui.debugger.debugger import Debugger
from vmtui.debugger.diagnosis import MOST_FINDINGS, diagnose
from vmtui.debugger.history.progress import finish
from vmtui.protocol import Reason
from vmtui.protocol.findings import KINDS

START = "mov 7 65535|mov 6 65535|mov 5 1"
EXAMPLES = [
    path.name for path in sorted(PROGRAMS.iterdir()) if path.suffix != ".toml" and path.stem != "leak"
]


@pytest.mark.parametrize("name", EXAMPLES)
def test_every_correct_example_is_clean(name):
    program = example(name)
    for inputs in ([3, 5, 2, 0, 0], [0] * 5):
        result = diagnosis(program, inputs if program.layout.prompt else [])
        assert result.findings == [] and result.steps_checked == result.steps > 0


def miscompiled(chance):
    """Compiler output with a few operands changed at random."""
    lines = compiled(chance.randrange(4), ()).splitlines()
    for at in chance.sample(range(3, 120), 3):
        words = lines[at].split()
        words[chance.choice([-1, -2]) if len(words) > 2 else -1] = chance.choice([*"012567", "65535"])
        lines[at] = " ".join(words)
    return load("|".join(lines), "dism")


@pytest.mark.parametrize(
    "maker", [*random_programs.MAKERS.values(), miscompiled], ids=lambda maker: maker.__name__
)
def test_a_run_over_shadows_is_the_same_run(maker):
    for seed in range(25):
        program, inputs = maker(random.Random(seed)), [3, 0, 7]
        plain, _ = run(program, inputs, 300)
        shadowed = program.start(inputs)
        shadowed.inspection(()).run(300)
        assert state(shadowed) == state(plain), seed

        found = diagnosis(program, inputs, limit=600).findings
        assert [each.step for each in found] == sorted(each.step for each in found)
        assert len({(each.kind, each.line) for each in found}) == len(found)
        for finding in found:
            assert finding.kind in KINDS
            assert run(program, inputs, finding.step)[0].pc == finding.address


def test_it_sees_the_future_and_leaves_the_debugger_alone():
    debug = Debugging("leak.dism")
    debug("step 3")
    before = state(debug.machine)
    result = finish(diagnose(debug.debugger.history))
    assert [(each.kind, each.step) for each in result.findings] == [("stack-height", 19)]
    assert (result.stop.reason, result.steps, result.stopped_early) == (Reason.HALTED, 53, False)
    assert (state(debug.machine), debug.debugger.history.frontier) == (before, 3)


def test_an_edit_counts_and_is_trusted():
    debug = Debugging(load(f"{START}|lod 1 6 -3|ptn 1|lod 2 1 0|hlt 0"))
    assert finish(diagnose(debug.debugger.history)).findings[0].kind == "garbage"
    debug("step 4", "set R1 = 9", "goto 0")
    assert finish(diagnose(debug.debugger.history)).findings == []
    debug("step 5", "set R1 = 70000")
    assert [each.kind for each in finish(diagnose(debug.debugger.history)).findings] == ["fault"]


def test_an_edit_before_the_first_step_gives_a_variable_its_value():
    debug = Debugging(load("var a; write a."))
    assert finish(diagnose(debug.debugger.history)).findings[0].kind == "uninitialized"
    debug("set M[995] = 4")
    assert finish(diagnose(debug.debugger.history)).findings == []


def test_it_stops_where_the_input_or_the_steps_run_out():
    waiting = diagnosis(load("rdn 1|rdn 1|hlt 0"), [4])
    assert (waiting.stop.reason, waiting.steps, waiting.stopped_early) == (Reason.NEEDS_INPUT, 1, True)
    running = diagnosis(load(FLOOD), limit=500)
    assert (running.stop.reason, running.steps_checked, running.stopped_early) == (Reason.LIMIT, 500, True)


def test_an_endless_loop_is_proved_at_the_step_at_which_run_proves_it():
    program = load("rdn 1|mov 2 1|#down: sub 1 1 2|blt 0 1 #down|rdn 1|#spin: jmp 0 #spin")
    debugger = Debugger(program, [50_000, 1, 1])
    stop = finish(debugger.run_to_end(0))
    result = diagnosis(program, [50_000, 1, 1], limit=0)
    assert (result.stop, result.steps) == (stop, debugger.machine.steps)
    assert [each.kind for each in result.findings] == ["endless-loop"]


def test_after_many_findings_only_the_ending_is_added():
    result = diagnosis(load(f"{START}|{'ptn 7|' * 100}lod 1 6 1"))
    assert [each.kind for each in result.findings] == ["address-as-number"] * MOST_FINDINGS + ["fault"]
    assert result.stopped_early and result.findings[-1].step == 103


def test_an_ignored_kind_hides_no_other():
    program = load(f"{START}|{'ptn 7|' * 100}add 0 0 5|lod 1 6 1")
    result = diagnosis(program, ignored=["address-as-number", "fault"])
    assert [each.kind for each in result.findings] == ["zero-register"]


def test_it_works_in_slices(monkeypatch):
    set_constants(monkeypatch, "vmtui.debugger", _SLICE_SECONDS=0)
    debug = Debugging(load(FLOOD))
    shares = [progress.done for progress in diagnose(debug.debugger.history, step_limit=3200)]
    assert len(shares) >= 100 and shares == sorted(shares) and shares[-1] == 1


def test_a_value_that_is_copied_for_ever_holds_on_to_nothing():
    inspection = load(f"{START}|mov 1 9|#a: str 7 0 1|lod 1 7 0|jmp 0 #a").start([]).inspection(())
    tracemalloc.start()
    inspection.run(6000)
    before = tracemalloc.get_traced_memory()[0]
    inspection.run(12_000)
    growth = tracemalloc.get_traced_memory()[0] - before
    tracemalloc.stop()
    assert growth < 200_000


def test_a_checkup_has_a_long_runs_first_finding_before_its_end():
    text = "mov 7 65535|mov 6 65535|mov 5 1|lod 1 6 -9|beq 1 0 #a|#a: add 2 2 5|mov 3 30000|blt 2 3 #a|hlt 0"
    checkup = Checkup(Debugger(load(text)).history, ())
    while not (checkup.first_cause or checkup.diagnosis):
        checkup.advance()
    assert (checkup.first_cause.kind, checkup.diagnosis) == ("garbage", None)
