import pytest

from tests.machines.pm0.samples import PRINTOUT
from tests.support import Debugging, load, output, run
from vmtui.machines import registry
from vmtui.machines.language import Options
from vmtui.protocol import LoadError, Refusal, Source


def loaded(text):
    return registry.load(Source.from_text("out.txt", text), Options())


def table_first(text):
    code, heading, table = text.partition("Symbol Table:")
    return code.replace("Assembly Code:", f"{heading}{table}\nAssembly Code:")


@pytest.mark.parametrize("arranged", [str, table_first, lambda text: text[text.index("Assembly") :]])
def test_the_listing_runs_and_the_table_names_things(arranged):
    program = loaded(arranged(PRINTOUT))
    assert (output(run(program)[0]), program.warnings) == ([7], ())
    debug = Debugging(program)
    debug("break grow", "continue", "stepi 4")
    assert [frame.name for frame in debug.machine.frames()] == ["grow", "main"]
    assert debug.value("old * 100 + total * 10 + step") == 334


def test_a_name_that_does_not_fit_the_code_is_left_out():
    debug = Debugging(loaded(PRINTOUT.replace("0 |       3 |    1\n   3", "0 |       9 |    1\n   3")))
    assert debug.value("step") == 4
    with pytest.raises(Refusal):
        debug.value("total")


@pytest.mark.parametrize(
    ("text", "term"),
    [
        ("6 0 1|1 0 5|4 0 0|7 0 12|9 0 3", "Fall 2021"),
        ("6 0 0 5|1 0 0 2|1 1 0 3|13 0 0 1|11 0 0 0", "Spring 2022"),
        ("6 0 4|9 0 3|PC BP SP DP data", "Fall 2021"),
        ("6 0 4|9 0 3|Initial values: 0 0 -1", "Spring 2021"),
    ],
)
def test_a_term_that_passes_for_another_is_warned_of(text, term):
    assert any(term in warning.message for warning in load(text).warnings)


@pytest.mark.parametrize("others", ["LIT 0 2\nOPR 0 0", "INC 0 1\nLIT 0 2\nOPR 0 0"])
def test_no_advice_turns_int_into_inc(others):
    with pytest.raises(LoadError) as caught:
        loaded(f"JMP 0 1\nINT 0 4\n{others}")
    assert not any("did you mean" in error.fix.lower() for error in caught.value.errors)
    with pytest.raises(LoadError, match="Did you mean `inc`"):
        loaded(f"JMP 0 1\nICN 0 4\n{others}")
