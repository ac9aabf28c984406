"""With no dialect given, a file gives the right result or is doubted."""

from contextlib import suppress

import pytest

from tests.machines.pl0.test_random_programs import Writer
from tests.machines.pm0.samples import TREBLE
from tests.support import example, load, output, run
from vmtui.debugger.doubt import find_doubts
from vmtui.machines.language import Options
from vmtui.machines.pl0 import program as pl0
from vmtui.machines.pm0.dialect_files import names
from vmtui.protocol import LoadError, Source

INPUT = [5, 3]
SOURCES = [
    "write 6 * 7.",
    "write -5.",
    "var x; begin read x; if odd x then write 1 end.",
    "var x; begin read x; while x > 9 do x := x - 1; write x mod 2 end.",
    "var x; procedure p; x := x / 2; begin read x; call p; write x end.",
    *(Writer(seed).block([], [], 0)[0] + "." for seed in range(3)),
]


def rivals(program, inputs=INPUT):
    return [rival.reading.dialect for doubt in find_doubts(program, inputs) for rival in doubt.rivals]


@pytest.mark.parametrize("source", SOURCES)
def test_never_wrong_in_silence(source):
    compiled = {}
    for dialect in names():
        for compiler in (pl0.load, pl0.load_calling_jumps):
            with suppress(LoadError):  # Too long for this dialect.
                program = compiler(Source.from_text("p", source), Options(dialect=dialect))
                compiled[program.assembled()] = program
    assert len(compiled) > 3
    for code, meant in compiled.items():
        guessed = load(code)
        assert output(run(guessed, INPUT)[0]) == output(run(meant, INPUT)[0]) or rivals(guessed), (
            meant.dialect
        )


def test_where_nothing_decides_the_newest_is_taken_and_the_rest_are_rivals():
    program = load("7 0 3|6 0 3|1 0 6|1 0 7|2 0 3|9 0 1|9 0 3")
    assert (program.dialect, "2025fa" in rivals(program)) == ("2026sp", True)


def test_evidence_spares_the_question():
    program = load(load("var x; begin read x; write x + 1 end.", dialect="2025fa").assembled())
    assert (output(run(program, [7])[0]), rivals(program)) == ([8], [])


def test_a_halt_above_the_procedures_is_not_mistaken_for_a_write():
    assert rivals(load(TREBLE["2018r"])) == rivals(load("6 0 4|5 0 3|9 0 3|6 0 4|2 0 0")) == []


def test_a_flawed_reading_stays_when_the_others_are_flawed_too():
    assert "2025fa" in [
        each.reading.dialect for each in load("6 0 3|1 0 1|1 0 2|2 0 1|2 0 1|9 0 3").alternatives
    ]


def test_jumps_that_were_not_multiplied_by_3_do_not_pass_for_an_older_term():
    program = load("7 0 1|6 0 4|1 0 5|4 0 3|3 0 3|9 0 1|9 0 3")
    assert (output(run(program)[0]), "2025fa" in rivals(program)) == ([5], True)


def test_which_number_is_true_matters_only_where_it_is_used_as_a_number():
    def meanings(code):
        return [load(code, dialect=dialect).meanings() for dialect in ("2021su", "2021su-b")]

    first, second = meanings("1 0 1|1 0 2|2 0 10|8 0 12|9 0 3")
    assert first == second
    first, second = meanings("1 0 1|1 0 2|2 0 10|9 0 1|9 0 3")
    assert first != second


def test_in_recursion_a_link_says_which_frame():
    source = "procedure p; procedure q; call p; call q; call p."
    machine, _ = run(load(source), limit=10)
    notes = [note for region in machine.regions() for note in region.notes.values()]
    assert [frame.name for frame in machine.frames()] == ["q", "p", "q", "p", "main"]
    assert {"static link: p, frame 1", "static link: p, frame 3"} <= set(notes)


@pytest.mark.parametrize("name", ["fibonacci.pl0", "links.pl0", "factorial.pm0"])
def test_explanations_fit_a_narrow_screen(name):
    machine = example(name).start([5])
    while not machine.halt:
        assert len(machine.explain(machine.preview())) <= 78
        machine.run(1)
