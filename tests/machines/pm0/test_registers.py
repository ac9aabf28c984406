import pytest

from tests.machines.pm0.samples import TREBLE
from tests.support import errors, load, output, run
from vmtui.protocol import Reason


@pytest.mark.parametrize("dialect", TREBLE)
def test_each_dialect_runs_told_or_not(dialect):
    for program in (load(TREBLE[dialect], dialect=dialect), load(TREBLE[dialect])):
        assert output(run(program, [14])[0]) == [42]
    assert load(TREBLE[dialect]).dialect == dialect.replace("2020sp", "2017r")


@pytest.mark.parametrize(("dialect", "printed"), [("2017r", -7), ("2020sp", -5)])
def test_the_terms_disagree_on_neg(dialect, printed):
    code = "1 0 0 5|1 1 0 7|12 0 1 0|9 0 0 1|11 0 0 3"
    assert output(run(load(code, dialect=dialect))[0]) == [printed]


def test_a_register_that_the_term_lacks_faults():
    code = "1 9 0 5|11 0 0 3"
    assert run(load(code, dialect="2017r"))[1].reason is Reason.HALTED
    assert "has 0 to 7, not 9" in run(load(code, dialect="2020sp"))[1].message


def test_padded_code_is_not_taken_for_sml():
    program = load("06 00 00 04|01 00 00 42|09 00 00 01|09 00 00 03")
    assert (program.dialect, program.warnings) == ("2018r", ())
    assert load("20 00 21 01|22 05 C0 00").machine_name == "sml"


def test_a_dialect_of_the_other_machine_is_refused():
    assert "2017r" in errors(TREBLE["2017r"], dialect="2024fa")[0].fix


def test_explanations_name_the_registers():
    machine, _ = run(load(TREBLE["2017r"]), [14], limit=7)
    assert machine.explain(machine.preview()) == "R0 ← R0 × R1 = 14 × 3 = 42"


@pytest.mark.parametrize(
    ("dialect", "rows"),
    [
        ("2017r", "1 sio 0 0 2 2 1 5 0 0 0 0 0|2 sto 0 0 4 3 1 5 0 0 0 0 14"),
        ("2018r", "2 sto 0 0 4 3 1 5 0 0 0 0 14|RF: 14 0 0 0 0 0 0 0"),
        ("2018r", "OUTPUT: 42|5 sio 1 0 1 6 1 5 0 0 0 0 42"),
        ("2020sp", "2 sto 0 0 4 3 1 5 14 0 0 0 0 0 0 0|Stack: 0 0 0 0 14"),
        ("2020sp", "Stack:" + " 0" * 40),
    ],
)
def test_traces(cli, write, dialect, rows):
    trace = cli("run", "--trace", "--dialect", dialect, "--input", "14", write("p", TREBLE[dialect])).out
    assert f"|{rows}|" in "|".join(" ".join(row.split()) for row in trace.splitlines())
