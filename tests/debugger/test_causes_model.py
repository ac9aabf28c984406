"""Each question, on random programs, against a recording of every step. FUZZ_ROUNDS makes it longer."""

import os
import random
import re
from contextlib import suppress
from functools import cache

import pytest

from tests.debugger.recording import Recording, Story
from tests.machines.pl0.test_random_programs import Writer
from tests.random_programs import MAKERS
from tests.support import Debugging, load, set_constants
from vmtui.debugger.causes import trail
from vmtui.debugger.history.progress import finish
from vmtui.protocol import Refusal
from vmtui.protocol.text import ordinal

SEEDS = range(3 * int(os.environ.get("FUZZ_ROUNDS", "1")))


def pl0(chance):
    text, _ = Writer(chance.random()).block([], [], 0)
    return load(f"{text}.", dialect=chance.choice(["2020su", "2017", "2021su", "2025fa"]))


def pm0_registers(chance):
    def instruction():
        r, s, t = (chance.randrange(3) for _ in range(3))
        return chance.choice(
            [
                f"1 {r} 0 {chance.randrange(-2, 9)}",
                *(f"{opcode} {r} 0 {4 + s}" for opcode in (3, 4)),
                *(f"{opcode} {r} {s} {t}" for opcode in (13, 13, chance.randrange(12, 25))),
                f"8 {r} 0 {chance.randrange(1, 14)}",
                chance.choice([f"9 {r} 0 1", f"10 {r} 0 2"]),
            ]
        )

    return load("|".join(["6 0 0 7", *(instruction() for _ in range(12)), "7 0 0 1"]), dialect="2017r")


def counters(chance):
    """A counter goes through copies in a long loop, and now and then something else gets at it."""
    meddling = ["mov 1 0", "str 0 9 0", "str 0 9 5", "mov 3 2", "add 3 5 0", "lod 1 0 8", "str 0 8 3"]
    body = ["lod 1 0 9", "add 3 1 4", "str 0 9 3", "add 5 5 4"]
    body.insert(chance.randrange(4), f"blt 5 6 #on|mov 5 0|{chance.choice(meddling)}|#on: mov 0 0")
    return load(f"mov 4 1|mov 6 {chance.randrange(6, 16)}|#top: {'|'.join(body)}|jmp 0 #top", "dism")


KINDS = MAKERS | {"pl0": pl0, "pm0 registers": pm0_registers, "counters": counters}


class Pair:
    """The debugger and the model, after the same run with the same edits."""

    def __init__(self, kind, seed):
        self.chance = chance = random.Random(f"{kind} {seed}")
        self.program = KINDS[kind](chance)
        inputs = [chance.randrange(12) for _ in range(30)]
        self.debug, self.model = Debugging(self.program, inputs), Recording(self.program, inputs)
        for _ in range(3):
            self.model.run(chance.randrange(70))
            self.debug(f"goto {len(self.model.steps)}")
            if chance.random() < 0.4 and not self.model.machine.halt:
                place, value = self.any_place(), chance.randrange(9)
                with suppress(Refusal):  # PM/0's code never changes.
                    self.debug(f"set {self.spelling(place)} = {value}")
                    self.model.edit(place, value)
        self.end = len(self.model.steps)
        assert self.debug.machine.registers() == self.model.machine.registers()
        self.chains = cache(self._chains)

    def any_place(self):
        touched = [place for step in self.model.steps for place in (*step.reads, *step.writes)]
        return self.chance.choice([*touched, 9, self.program.layout.registers[1].name])

    def spelling(self, place):
        return f"M[{place}]" if isinstance(place, int) else place

    def moments(self):
        for step in (self.end, *(self.chance.randint(0, self.end) for _ in range(4))):
            self.debug(f"goto {step}")
            yield step

    def arrives(self, command, start, expected):
        self.debug(command)
        assert self.debug.machine.steps == expected, command
        if expected != start:
            self.debug("revisit")
        assert self.debug.machine.steps == start

    # The tree

    def story(self, place, step):
        def copies_a_mere_zero(at):
            zero = self.program.layout.zero_register
            if self.model.steps[at].copy[0] != zero or self.model.value(zero, at):
                return False
            change = self.model.last_change(zero, at)
            return not change or (change[1] is not None and self.is_constant(change[0]))

        return self.model.story(place, step, copies_a_mere_zero)

    def is_constant(self, step):
        return not (self.model.steps[step].reads or self.model.steps[step].reads_input)

    def operands(self, story):
        if story.kind != "made" or self.model.steps[story.step].copy[1:] == (story.source,):
            return ()
        step = self.model.steps[story.step]
        operands, zero = step.dataflow.writes[story.source].operands, self.program.layout.zero_register
        idle = {"BP", "SP"} if self.model.value(zero or "PC", story.step) else {"BP", "SP", zero}
        if step.jumped or "BP" in step.writes or story.source == "SP":
            assert set(operands) <= set(step.reads)
        else:
            assert set(operands) == set(step.reads) - idle
        return operands

    def _chains(self, step, place):
        """Each way back through the same instruction's makings, as its length and its first step."""
        stories = (self.story(each, step) for each in self.operands(Story(step, "made", place, [])))
        address = self.model.steps[step].address
        earlier = [s for s in stories if s.kind == "made" and self.model.steps[s.step].address == address]
        chains = {(length + 1, first) for s in earlier for length, first in self.chains(s.step, s.source)}
        return chains or {(1, step)}

    def check(self, tree, node, place, step, seen):
        """The node tells of this place at this step, and so on all the way down."""
        finish(tree.open(node))
        story, value = self.story(place, step), self.model.value(place, step)
        assert re.search(rf"(^|: ){re.escape(self.program.layout.value(value))}(,| =)", node.text)
        if folded := re.search(r"from (\d+) earlier rounds", node.text):
            first, node = node.children
            assert (int(folded[1]), first.site.step) in self.chains(story.step, story.source)
            assert node.text.startswith(f"round {folded[1]}: ")
            finish(tree.open(node))
        self.check_ending(node, story)
        operands = self.operands(story)
        assert len(node.children) == len(operands)
        if (key := (story.step, story.source, *story.copies[:1])) not in seen:
            seen.add(key)
            for child, operand in zip(node.children, operands, strict=True):
                self.check(tree, child, operand, story.step, seen)
            finish(tree.open_addresses(node))
            self.check_accesses(tree, node.children[len(operands) :], story, seen)

    def check_ending(self, node, story):
        steps = self.model.steps
        address = None if story.step is None or story.kind == "edited" else steps[story.step].address
        assert (node.site and node.site[:2]) == (None if story.step is None else (story.step, address))
        assert ("you set" in node.text) == (story.kind == "edited")
        assert ("from the start" in node.text) == (story.kind == "unwritten")
        if story.kind == "made" and steps[story.step].reads_input and story.source != "SP":
            number = sum(step.reads_input for step in steps[: story.step + 1])
            assert node.text.endswith(f"the {ordinal(number)} number read")

    def check_accesses(self, tree, accesses, story, seen):
        for access in accesses:
            at = access.site.step
            assert at in (*story.copies, story.step)
            step, is_store = self.model.steps[at], "stored in" in access.text
            cell = step.copy[is_store] if step.copy else story.source
            if not is_store and not step.copy:
                (cell,) = step.dataflow.writes[story.source].operands
            if self.program.line_starts is None:
                assert self.program.layout.place(cell) in access.text
            finish(tree.open(access))
            pointers = step.dataflow.addresses[cell].operands
            assert set(pointers) <= set(step.reads)
            for child, pointer in zip(access.children, pointers, strict=True):
                self.check(tree, child, pointer, at, seen)
        if self.program.machine_name != "pm0" and len(story.copies) <= 40:
            cells = [
                place for at in story.copies for place in self.model.steps[at].copy if isinstance(place, int)
            ]
            assert len(accesses) >= len(cells)


@pytest.fixture(params=[(kind, seed) for kind in KINDS for seed in SEEDS], ids=str)
def pair(request, tiny_history, monkeypatch):
    set_constants(monkeypatch, "vmtui.debugger.causes", _ROUNDS_FOLLOWED=2, _WINDOW=16)
    return Pair(*request.param)


def test_the_moves_go_where_the_recording_says(pair):
    steps = pair.model.steps
    prints = [at for at, step in enumerate(steps) for _ in step.printed]
    for now in pair.moments():
        for place in (pair.any_place(), pair.any_place()):
            story = pair.model.story(place, now)
            pair.arrives(f"cause {pair.spelling(place)}", now, now if story.step is None else story.step)
        pair.arrives("reverse-jump", now, max((at for at in range(now) if steps[at].jumped), default=now))
        if prints:
            number = pair.chance.randrange(len(prints))
            pair.arrives(f"output {number + 1}", now, prints[number])
    with pytest.raises(Refusal, match="has printed"):
        pair.debug(f"output {len(prints) + 1}")


def test_the_trail_and_the_history_list_what_was_recorded(pair):
    steps = pair.model.steps
    for now in pair.moments():
        footsteps = trail.trail(pair.debug.debugger.history, 20)
        recorded = [(at, steps[at].address, steps[at].jumped, steps[at].writes) for at in range(now)]
        assert [(each.step, each.address, each.jumped, each.writes) for each in footsteps] == recorded[-20:]
        place = pair.any_place()
        pair.debug(f"history {pair.spelling(place)}")
        writes, changes = pair.debug.session.inquiry.answer, pair.model.changes(place)
        assert [writes[index] for index in range(len(writes))] == changes
        assert writes.count_before(now) == sum(step < now for step, _, _ in changes)
        values = [pair.program.start([]).read(place), *(value for _, _, value in changes)]
        assert (writes.lowest, writes.highest) == (min(values), max(values))


def test_every_node_of_why_is_true(pair):
    seen = set()
    for now in pair.moments():
        place = pair.any_place()
        pair.debug(f"why {pair.spelling(place)}")
        tree = pair.debug.session.inquiry.answer
        pair.check(tree, tree.root, place, now, seen)
        assert pair.debug.machine.steps == now


def test_why_explains_any_stop_and_any_output(pair):
    prints = [at for at, step in enumerate(pair.model.steps) for _ in step.printed]
    for number, at in list(enumerate(prints, 1))[-2:]:
        pair.debug(f"why output {number}")
        tree, step = pair.debug.session.inquiry.answer, pair.model.steps[at]
        assert tree.root.site[:2] == (at, step.address)
        assert f"{pair.program.layout.value(step.printed[0])} was printed" in tree.root.text
        for child, place in zip(tree.root.children, step.dataflow.printed.operands, strict=True):
            pair.check(tree, child, place, at, set())
    for now in filter(None, pair.moments()):
        pair.debug("why")
        assert pair.debug.session.inquiry.answer.root.text != "looking…"
        assert pair.debug.machine.steps == now
