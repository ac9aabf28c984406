"""Short ways to diagnose a program."""

from tests.support import load
from vmtui.debugger.diagnosis import diagnose
from vmtui.debugger.history.history import History
from vmtui.debugger.history.progress import finish


def diagnosis(program, inputs=(), ignored=(), limit=100_000):
    return finish(diagnose(History(program, inputs), ignored, limit))


def findings(text, machine=None, inputs=(), **options):
    return diagnosis(load(text, machine, **options), inputs).findings


def assert_first_is(kind, words, text, machine=None, **options):
    """The guilty line is the one that ends in `!`."""
    lines = text.split("|")
    (guilty,) = (number for number, line in enumerate(lines, 1) if line.endswith("!"))
    first = findings("|".join(line.removesuffix("!") for line in lines), machine, **options)[0]
    assert (first.kind, first.line, first.lines[0]) == (kind, guilty, guilty), first
    assert words in first.message
