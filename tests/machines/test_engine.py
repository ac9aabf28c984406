"""Compiled and interpreted runs are equal, whatever the program, the limits, the traps and the edits."""

import os
import random
from collections import Counter
from contextlib import suppress

import pytest

from tests.random_programs import MAKERS
from tests.support import load, run, state
from vmtui.machines.engine import calls, profile
from vmtui.machines.engine.effects import R
from vmtui.protocol import ConditionalTrap, Derivation, Making, Refusal, Traps, WriteLog, WriteMarks

NEVER = 10**9
ROUNDS = int(os.environ.get("FUZZ_ROUNDS", 1))


def places_of(program, chance):
    stack = program.start([]).registers().get("BP", 0)
    cells = [cell for offset in range(-8, 9) if 0 <= (cell := stack + offset) < program.layout.cells]
    return [*(register.name for register in program.layout.registers[1:5]), *chance.sample(cells, 5)]


def random_traps(chance, addresses, places):
    def few(choices):
        return frozenset(chance.sample(choices, chance.choice([0, 0, 0, 1, 2])))

    conditional = ConditionalTrap(chance.choice(addresses), chance.choice(places), chance.randrange(4))
    return Traps(
        addresses=few(addresses),
        reads=few(places),
        changes=few(places),
        depths=few([0, 1, 2]),
        conditional=chance.choice([None, conditional]),
        tests=dict.fromkeys(few(addresses), lambda machine: machine.steps % 3 == 0),
    )


def observed_run(program, seed):
    """Everything that can be seen of a run that is cut up, trapped, edited and rewound at random."""
    chance, machine = random.Random(seed), program.start([3, 0, 2**31 - 1, 7])
    addresses, places = [each.address for each in program.instructions], places_of(program, chance)
    seen, saved = [], machine.save()
    for _ in range(8):
        traps = random_traps(chance, addresses, places) if chance.random() < 0.6 else Traps()
        observer = chance.choice([None, WriteLog(chance.choice(places)), WriteMarks(program.layout.cells)])
        counts = Counter()
        for _ in range(6):
            stop = machine.run(chance.choice([1, 7, 40, 150]), traps, counts, observer)
            seen.append((stop, machine.steps, machine.previous_pc, machine.registers(), machine.visited))
            seen.append(list(machine.touches))
            if stop:
                machine.write("PC", chance.choice(addresses))
        seen.append((state(machine), counts, observer and vars(observer)))
        with suppress(Refusal):
            machine.write(chance.choice(places), chance.choice([0, 1, 5, 255, 65_535, 2**31 - 1]))
        if chance.random() < 0.2:
            machine.restore(saved)
    return seen


@pytest.mark.parametrize("name", MAKERS)
def test_compiled_and_interpreted_runs_are_equal(monkeypatch, name):
    monkeypatch.setattr(calls, "MOST_PENDING", 6)
    monkeypatch.setattr(calls, "_FORGOTTEN_AT_ONCE", 2)
    monkeypatch.setattr(profile, "_ASKED_BEFORE_COMPILING", 0)
    compiled = 0
    for seed in range(30 * ROUNDS):
        monkeypatch.setattr(profile, "LONGEST", 4 + seed % 30)
        monkeypatch.setattr(profile, "HOT", NEVER)
        expected = observed_run(MAKERS[name](random.Random(seed)), seed)
        monkeypatch.setattr(profile, "HOT", 1 + seed % 3)
        program = MAKERS[name](random.Random(seed))
        assert observed_run(program, seed) == expected, f"seed {seed}:\n{program.source.code}"
        compiled += any(program.shared(profile.Profile)._compiled.values())
    assert compiled > 20 * ROUNDS


def test_a_hot_loop_that_rewrites_itself_runs_what_is_in_memory():
    text = "L 0 #200|L 2 #1|loop: L 3 #0|A 4 4 3|A 1 1 2|S 1 5|J 1 done|B loop|done: H"
    machine, _ = run(load(text, "sml"))
    assert machine.read("R4") == sum(range(200)) % 256


def test_the_longest_chain_of_static_links_is_followed():
    machine, stop = run(load("6 0 6|1 0 999|4 0 1|1 0 42|4 0 4|3 1000 4|9 0 1|11 0 3", dialect="2020su"))
    assert (stop.reason.value, machine.tapes.events) == ("halted", [42])


def dataflow_after(text, steps, machine=None):
    return run(load(text, machine), [9], limit=steps)[0].dataflow()


@pytest.mark.parametrize(
    ("last", "derivation"),
    [
        ("mov 3 4", Derivation(Making.CONSTANT, 4)),
        ("rdn 3", Derivation(Making.INPUT, 9)),
        ("mul 3 1 2", Derivation(Making.COMPUTED, 35, ("R1", "R2"), "5 × 7")),
        ("sub 3 1 2", Derivation(Making.COMPUTED, 0, ("R1", "R2"), "5 − 7, but at least 0")),
        ("sub 3 0 2", Derivation(Making.COMPUTED, 0, ("R2",), "0 − 7, but at least 0")),
        ("add 3 0 2", Derivation(Making.COPY, 7, ("R2",), "7")),
        ("sub 3 1 0", Derivation(Making.COPY, 5, ("R1",), "5")),
        ("add 3 1 4", Derivation(Making.COMPUTED, 5, ("R1", "R4"), "5 + 0")),
        ("lod 3 2 -1", Derivation(Making.COPY, 0, (6,), "0")),
    ],
)
def test_how_a_value_is_made(last, derivation):
    assert dataflow_after(f"mov 1 5|mov 2 7|{last}", 2).writes == {"R3": derivation}


def test_reads_are_told_apart_as_values_addresses_and_conditions():
    store = dataflow_after("mov 1 5|mov 2 7|str 2 -1 1", 2)
    assert (store.writes[6].operands, store.addresses[6][2:]) == (("R1",), (("R2",), "7 − 1"))
    branch = dataflow_after("mov 1 5|blt 0 1 0", 1)
    assert (branch.writes, branch.condition[2:]) == ({}, (("R1",), "0 < 5"))


def test_a_value_cannot_be_tested_while_it_is_described():
    with pytest.raises(TypeError, match="not known until"):
        bool(R[0] == 0)
