import pytest

from tests.support import errors, example, load, output, run
from vmtui.protocol import Reason

LARGE = "mov 1 2147483647|mov 2 3|"


@pytest.mark.parametrize(
    ("code", "printed"),
    [
        ("mov 1 010|ptn 1", [10]),
        ("mov 1 2|mov 2 3|add 3 1 2|ptn 3", [5]),
        (LARGE + "add 1 1 1|ptn 1|add 1 1 2|ptn 1", [2**32 - 2, 1]),
        ("mov 1 5|mov 2 3|sub 3 1 2|ptn 3|sub 3 2 1|ptn 3", [2, 0]),
        (LARGE + "mul 1 1 2|ptn 1", [2147483645]),
        ("mov 1 10|mov 2 7|str 1 -3 2|lod 3 0 7|ptn 3", [7]),
        ("mov 1 2|jmp 1 1|ptn 0|ptn 1", [2]),
        ("beq 0 1 #a|ptn 0|#a: mov 1 1|beq 0 1 #b|ptn 1|#b: mov 0 0", [1]),
        ("mov 1 1|blt 0 1 #a|ptn 0|#a: blt 1 1 #b|ptn 1|#b: mov 0 0", [1]),
        ("mov 1 1|bgt 1 0 #a|ptn 0|#a: bgt 1 1 #b|ptn 1|#b: mov 0 0", [1]),
        ("rdn 0|ptn 0", [42]),
        ("mov 1 0#10: mov 2 #10 ptn2", [1]),
        (LARGE + "add 1 1 1|str 1 5 2|lod 4 0 3|ptn 4", [3]),
    ],
)
def test_instructions(code, printed):
    machine, stop = run(load(code + "|hlt 0"), [42])
    assert (output(machine), stop.reason) == (printed, Reason.HALTED)


def test_a_halt_has_a_code_and_leaves_pc_on_itself():
    machine, stop = run(load("mov 1 9|hlt 1"))
    assert (stop.message, machine.pc, machine.steps) == ("Simulation completed with code 9 at PC=1.", 1, 2)


@pytest.mark.parametrize(
    ("code", "guilty", "told"),
    [
        ("mov 1 65535|lod 2 1 1", 1, "address 65536 is outside memory (0 to 65535): R1 is 65535"),
        ("str 0 -1 0", 0, "address -1"),
        ("jmp 0 -2", 0, "negative address -2"),
        ("jmp 0 9|hlt 0", 0, "no instruction 9"),
        ("beq 0 0 9|hlt 0", 0, "no instruction 9"),
        ("mov 0 0|mov 0 0", 1, "without a `hlt`"),
        ("mov 1 1|beq 0 1 #nowhere|hlt 0", 1, "`#nowhere` is not defined"),
        ("ptn 8", 0, "no register 8"),
        ("mov 1 -1", 0, "natural number"),
    ],
)
def test_faults(code, guilty, told):
    _, stop = run(load(code))
    assert (stop.reason, stop.address) == (Reason.FAULT, guilty)
    assert told in stop.message


def test_every_mistake_is_told_at_once_with_its_fix():
    found = errors("MOV 1 2|add 1, 2, 3|ptn r1|halt 0", "dism")
    assert [(each.line, each.column) for each in found] == [(1, 1), (2, 6), (3, 5), (4, 1)]
    for each, fix in zip(found, ("mov 1 2", "with spaces", "1", "hlt"), strict=True):
        assert fix in each.fix


def test_a_flaw_in_code_that_never_runs_is_only_a_warning():
    program = load("#LOOP: hlt 0|jmp 0 #LOPO")
    assert [(each.severity, each.line, each.fix) for each in program.warnings] == [
        ("warning", 2, "Did you mean `#LOOP`?")
    ]
    assert run(program)[1].reason is Reason.HALTED


def test_each_dialect_refuses_the_other_branch():
    assert load("bgt 1 2 0").dialect == "bgt"
    assert load("bgt 1 2 0|blt 1 2 0").dialect is None
    assert errors("bgt 1 2 0", dialect="blt")[0].fix == "Write `blt 2 1 0`."


def test_compiler_output_has_named_registers_frames_and_return_addresses():
    program = example("factorial.dism")
    machine, _ = run(program, [3], limit=25)
    assert program.register_names["FP"] == "R7"
    assert [(frame.name, list(frame.cells)) for frame in machine.frames()] == [
        ("#FACT", [65532, 65531, 65530]),
        ("#FACT", [65535, 65534, 65533]),
        ("main", []),
    ]
    notes = {cell: note for region in machine.regions() for cell, note in region.notes.items()}
    assert (notes[65535], notes[65532]) == ("return to #BACK", "◂FP return to #ret2")


@pytest.mark.parametrize("call", ["jmp 0 #F", "mov 2 #F|jmp 2 0", "jmp 3 #F", "beq 0 0 #F"])
def test_the_four_ways_to_call(call):
    text = f"jmp 0 #main|#F: ptn 0|jmp 1 0|#main: mov 1 #back|{call}|#back: hlt 0"
    machine, frames = load(text).start([]), []
    while not machine.run(1):
        frames.append([frame.name for frame in machine.frames()])
    assert frames[-3:] == [["#F", "main"], ["#F", "main"], ["main"]]
    assert frames[0] == ["main"]


@pytest.mark.parametrize("heap", [0, 1])
@pytest.mark.parametrize("method", [1, 2])
def test_a_frame_is_named_for_where_its_call_left_the_dispatch_chain(heap, method):
    start = f"mov 7 65535|mov 6 65535|mov 5 {heap}|mov 2 {method}|mov 1 #back|jmp 0 #VTABLE|#back: hlt 0"
    methods = [f"#C1M{n}: blt 5 6 #ok{n}|hlt 0|#ok{n}: str 6 0 7|jmp 0 #EQUALEND" for n in (1, 2)]
    chain = "#VTABLE: mov 3 1|beq 2 3 #one|mov 3 2|beq 2 3 #C1M2|hlt 3|#one: jmp 0 #C1M1"
    machine, names = load("|".join([start, *methods, "#EQUALEND: ptn 2|jmp 1 0", chain])).start([]), []
    while not machine.run(1):
        names.append(machine.frames()[0].name)
    assert list(dict.fromkeys(names)) == ["main", "#VTABLE", f"#C1M{method}"]
    assert names[-3:] == [f"#C1M{method}", f"#C1M{method}", "main"]


@pytest.mark.parametrize(("code", "meaning"), [(77, "stack is full"), (88, "null pointer")])
def test_halt_codes_are_hinted_at_only_in_compiler_output(code, meaning):
    assert meaning in run(load(f"mov 7 65535|mov 6 65535|mov 5 1|mov 1 {code}|hlt 1"))[1].hint
    assert not run(load(f"mov 1 {code}|hlt 1"))[1].hint


def test_calls_that_never_return_are_bounded():
    machine, _ = run(load("#f: mov 1 #back|jmp 0 #f|#back: hlt 0"), limit=200_000)
    assert machine.depth == 100_000
    assert len(machine.frames()) <= 65_537


def test_the_explanation_has_live_values():
    machine, _ = run(example("nm.dism"), [8, 4], limit=3)
    assert machine.explain(machine.preview()) == "R2 (4) ≠ R0 (0): no jump to #END"
