import pytest

from tests.support import errors, example, load, run
from vmtui.machines.pm0.dialect_files import names
from vmtui.protocol import Refusal

STORE_AND_WRITE = "var x; begin x := 5; write x end."  # 7 instructions
STARTS = {
    **dict.fromkeys(["2011", "2014", "2016", "2017"], (0, 1, 0)),
    "2020su": (0, 999, 1000),
    **dict.fromkeys(["2021su", "2021su-b", "2022su", "2023fa"], (0, 21, 20)),
    "2024sp": (0, 499, 500),
    **dict.fromkeys(["2024fa", "2025sp", "2025su"], (10, 499, 500)),
    "2025fa": (499, 478, 479),
    "2026sp": (0, 480, 481),
    "2026fa": (200, 999, 1000),
}


@pytest.mark.parametrize("dialect", names())
def test_initial_registers(dialect):
    assert tuple(load(STORE_AND_WRITE, dialect=dialect).start([]).registers().values()) == STARTS[dialect]


def test_the_preferred_dialect_breaks_ties_but_does_not_beat_evidence():
    code = example("fibonacci.pl0", dialect="2024fa").assembled()
    assert load(code, preferred_dialects=("2024fa",)).dialect == "2024fa"
    assert load(code, preferred_dialects=("2011",)).dialect != "2011"


def test_a_listings_mnemonics_tell_of_its_term():
    assert load("INC 0 3|LIT 0 7|SYS 0 1|SYS 0 3").dialect == load("6 0 3|1 0 7|9 0 1|9 0 3").dialect


def test_code_in_memory_never_changes():
    machine, stop = run(load("6 0 3|1 0 1|4 0 489|9 0 3", dialect="2024fa"))
    assert (machine.read(10), "in the code" in stop.message) == (6, True)
    with pytest.raises(Refusal):
        machine.write(10, 1)


def test_a_later_terms_trace(cli, write):
    file = write("p.txt", "6 0 3\n9 0 2\n9 0 1\n9 0 3\n")
    rows = cli("run", "--trace", "--dialect", "2024sp", "--input", "8", file).out.splitlines()
    assert [" ".join(row.split()) for row in rows if row] == [
        "PC BP SP stack",
        "Initial values: 0 499 500",
        "INC 0 3 3 499 497 0 0 0",
        "Please Enter an Integer: 8",
        "SIN 0 2 6 499 496 0 0 0 8",
        "Output result is: 8",
        "SOU 0 1 9 499 497 0 0 0",
        "EOP 0 3 12 499 497 0 0 0",
    ]


def test_a_new_term_starts_from_an_old_one(write):
    program = load(STORE_AND_WRITE, dialect=write("2027sp.toml", 'base = "2026fa"\nfirst_pc = 50\nbp = 700'))
    assert (program.dialect, program.start([]).registers()) == ("2027sp", {"PC": 50, "BP": 700, "SP": 701})


def test_an_empty_dialect_file_is_not_taken_for_the_default(write):
    assert "sets nothing" in errors("11 0 3", "pm0", dialect=write("my.toml", ""))[0].message


@pytest.mark.parametrize(
    ("settings", "told"),
    [
        ("cell = 5", "Did you mean `cells`?"),
        ('stack = "left"', '"up" or "down"'),
        ("bp = 5000", "outside memory"),
        ('base = "1999"', "no dialect `1999`"),
        ("cells = ", "not valid TOML"),
    ],
)
def test_a_wrong_dialect_file(write, settings, told):
    (error,) = errors("11 0 3", "pm0", dialect=write("my.toml", f"\n{settings}"))
    assert error.line == 2
    assert told in error.message + error.fix
