"""Any bytes give a result or a diagnostic. FUZZ_ROUNDS makes it longer: `make fuzz`."""

import os
import random
import re
from contextlib import suppress

import pytest

from tests.support import PROGRAMS, ROOT, Debugging, example, load, run
from vmtui.debugger.commands.completion import completions
from vmtui.debugger.commands.dispatch import execute
from vmtui.debugger.commands.table import COMMANDS
from vmtui.machines import registry
from vmtui.machines.language import Options
from vmtui.machines.reading import decode
from vmtui.protocol import LoadError, Reason, Refusal

pytestmark = pytest.mark.parametrize("seed", range(int(os.environ.get("FUZZ_ROUNDS", "1"))))

NASTY = [
    *(b"9" * 5000, b"-1", b"0", b"2000000000", b"-2147483648", b"65535", b"0x", b"FF", b"1e999", b"nan"),
    *(b"(" * 400, b"[" * 400, b"begin " * 200, b"-" * 400, b"/*", b"#", b":", b";", b"|", b'"', b"=", b","),
    *(b"\n", b"\r", b"\t", b"\0", b"\x1a", b"\x1b[2J", b"\xff\xfe", b"\xef\xbb\xbf", b"\xa0", b"[/]", b"{}"),
    *(text.encode() for text in ("²", "٣", "漢", "İ", "ſ", "\u2028", "\u0301", "true", "M[", "if", "PC")),
]


def mutated(chance, sample):
    pieces = re.findall(rb"\w+|\s+|.", sample, re.DOTALL)
    for _ in range(chance.choice([1, 1, 2, 3, 10])):
        at = chance.randrange(len(pieces) + 1)
        news = [[chance.choice(NASTY)], [chance.choice(pieces or NASTY)], [b"%d" % chance.randrange(14)], []]
        news += [[chance.randbytes(2)], pieces[chance.randrange(at + 1) : at]]
        pieces[at : at + chance.choice([0, 1, 1, 1, 5, 1000])] = chance.choice(news)
    return b"".join(pieces)


def mutations(seed, sample, count):
    chance = random.Random(seed)
    return (mutated(chance, sample.encode()) for _ in range(count))


SOURCES = {
    **{name: (PROGRAMS / name).read_text() for name in ("factorial.dism", "sort.sml", "factorial.pm0")},
    "fibonacci.pl0": (PROGRAMS / "fibonacci.pl0").read_text(),
    "hex.sml": "Title\n10: 2105 ; five\n12: 0x3 0x1 0x64\n14: b1 10 C0 00\n",
    "object.sml": example("add.txt").assembled(),
    "listing.pm0": "Line OP L M\n0 jmp 0 1\n1 inc 0 4\n2 cal 0 1\n3 sio 0 3\n",
    "later.pm0": example("links.pl0", dialect="2025fa").assembled(),
}


def exercise(program):
    machine = program.start([3, 0])
    for steps in (0, 1, 5, 30, 2000):
        machine.run(steps)
        effects = machine.preview()
        assert machine.regions()
        assert machine.frames()[0]
        assert (effects.stop and effects.stop.reason is not Reason.NEEDS_INPUT) or machine.explain(effects)


@pytest.mark.parametrize("name", SOURCES)
def test_programs(seed, name):
    for count, data in enumerate(mutations(seed, SOURCES[name], 150)):
        try:
            program = registry.load(decode(name if count % 2 else "file", data), Options())
        except LoadError as error:
            assert error.errors
            assert "\x1b" not in str(error)
        else:
            assert all(warning.render(program.source) for warning in program.warnings)
            exercise(program)


def test_dialect_files(seed, write):
    sample = (ROOT / "src/vmtui/machines/pm0/dialects/2020su.toml").read_text()
    chance = random.Random(seed)
    settings = ["pc_step = 3", "pc_step = -3", 'bp = "after-code"', 'stack = "up"', 'jumps = "offset"']
    settings += ["first_pc = 7", "first_pc = 499", "cells = 60", "bp = 3", "record = 3", "operations = []"]
    mixtures = ("\n".join(chance.sample(settings, 3)) for _ in range(100))
    for data in (*mutations(seed, sample, 100), *mixtures):
        try:
            exercise(example(chance.choice(["links.pl0", "sum.pm0"]), dialect=write("my.toml", data)))
        except LoadError as error:
            assert error.errors


def test_cases_files(seed, cli, write):
    sample = (PROGRAMS / "nm.cases.toml").read_text() + 'set = { "M[1]" = 3 }\nexpect = ["M[R0 + 1] == 3"]\n'
    for data in mutations(seed, sample, 100):
        assert cli("check", write("cases.toml", data), PROGRAMS / "nm.dism").code in (0, 1, 3)


def test_traces(seed, cli, write):
    program = write("p.txt", "6 0 3\n9 0 2\n5 0 12\n9 0 3\n6 0 3\n2 0 0\n")
    sample = cli("run", "--trace", "--input", "4", "--dialect", "2024sp", program).out
    for data in mutations(seed, sample, 60):
        assert cli("diff", program, write("trace", data)).code in (0, 1, 3)


@pytest.mark.parametrize("name", ["factorial.dism", "sort.sml", "factorial.pm0", "fibonacci.pl0"])
def test_commands_and_expressions(seed, name):
    chance, debug = random.Random(seed), Debugging(name, [4])
    session = debug.session
    session.screen_command = None
    arguments = ["", "1", "2 3", ":7", "4 if M[PC + 1] > -(2 << 3) % 5", "R1", "SP", "k", "M[998]", "main"]
    arguments += ["M[995] = 7", "PC = 4", "BP = 990", "SP = 3", "R7 = 70000", "n = k * 2", "registers"]
    for _ in range(600):
        argument = chance.choice(arguments).encode()
        argument = mutated(chance, argument) if chance.random() < 0.4 else argument
        line = f"{chance.choice(COMMANDS).name} {argument.decode(errors='replace')}"
        assert all(isinstance(each, str) for each in completions(debug.debugger, line))
        with suppress(Refusal):
            execute(session, line)
        for _ in range(3):
            if session.running:
                session.work()
        assert debug.machine.steps <= debug.debugger.history.frontier


def test_absurd_numbers_are_ordinary(seed):
    _, stop = run(load(f"3 {'9' * (5000 + seed)} 4|3 2000000000 4|11 0 3", "pm0"))
    assert stop.reason is Reason.FAULT
