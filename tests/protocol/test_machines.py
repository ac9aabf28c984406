"""What every machine must do."""

from collections import Counter

import pytest

from tests.support import example, load, run, state
from tests.toy import COUNTDOWN, ToyProgram
from vmtui.protocol import PC, Reason, Refusal, Source, Traps, WriteLog

INPUT = [3]
HALTING = {
    "dism": lambda: example("factorial.dism"),
    "sml": lambda: example("sort.sml"),
    "pm0": lambda: example("factorial.pm0"),
    "pl0": lambda: example("fibonacci.pl0", dialect="2025fa"),
    "toy": lambda: ToyProgram(Source.from_text("toy", COUNTDOWN)),
}
FAULTING = {
    "dism": lambda: load("mov 1 70000|lod 2 1 0"),
    "sml": lambda: load("2105|F000"),
    "pm0": lambda: load("1 0 1|1 0 0|2 0 5|11 0 3"),
    "toy": lambda: ToyProgram(Source.from_text("toy", "out\ndec")),
}


@pytest.fixture(params=HALTING)
def program(request):
    return HALTING[request.param]()


def each_step(program):
    machine = program.start(list(INPUT))
    while not machine.halt:
        yield machine
        machine.run(1)


def places(machine):
    registers = {name: value for name, value in machine.registers().items() if name != PC}
    return registers | {cell: machine.read(cell) for cell in machine.used_cells()}


def test_one_step_at_a_time_is_the_same_as_all_at_once(program):
    *_, stepped = each_step(program)
    whole, stop = run(program, INPUT)
    assert stop.reason is Reason.HALTED
    assert state(stepped) == state(whole)


def test_a_halted_machine_stays_halted(program):
    machine, stop = run(program, INPUT)
    before = state(machine)
    assert machine.run(5) == stop
    assert state(machine) == before


def test_a_snapshot_brings_any_machine_of_the_program_back(program):
    other, _ = run(program, INPUT)
    for machine in each_step(program):
        other.restore(machine.save())
        assert state(other) == state(machine)
        assert not list(other.differences(machine.save()))
        other.run(10_000)
        assert other.halt


def test_a_preview_changes_nothing_and_comes_true(program):
    machine = program.start(list(INPUT))
    while not machine.halt:
        before, values, effects = state(machine), places(machine), machine.preview()
        assert machine.explain(effects)
        assert state(machine) == before
        assert machine.run(1) == effects.stop
        assert effects.stop or machine.pc == effects.next_address
        expected = values | dict(effects.writes)
        assert all(machine.read(place) == expected.get(place, 0) for place in {*expected, *places(machine)})


def test_a_trapped_address_stops_the_run_but_not_at_its_start(program):
    visits = [machine.pc for machine in each_step(program)]
    address, times = Counter(visits[1:]).most_common(1)[0]
    machine, traps, arrivals = program.start(list(INPUT)), Traps(frozenset([address])), []
    while not machine.run(10_000, traps):
        arrivals.append(machine.pc)
    assert arrivals == [address] * times


def test_a_trapped_place_stops_just_after_each_read(program):
    reads = [(machine.steps + 1, machine.preview().reads) for machine in each_step(program)]
    for place in {place for _, places in reads for place in places}:
        machine, traps, stops = program.start(list(INPUT)), Traps(reads=frozenset([place])), []
        while not machine.halt:
            machine.run(10_000, traps)
            stops += [machine.steps for touch in machine.touches if touch.place == place]
        assert stops == [step for step, places in reads if place in places]


def test_a_log_has_every_write_to_its_place(program):
    writes = [(machine.steps, machine.pc, machine.preview().writes) for machine in each_step(program)]
    for place in {place for *_, values in writes for place in values}:
        machine, log = program.start(list(INPUT)), WriteLog(place)
        while not machine.halt:
            machine.run(10_000, observer=log)
        assert log.entries == [(step, pc, values[place]) for step, pc, values in writes if place in values]


def test_a_test_at_an_address_sees_the_machine_as_it_is(program):
    expected, seen = [(each.steps, each.registers()) for each in each_step(program)], {}
    tests = {
        each.address: lambda machine: seen.update({machine.steps: machine.registers()})
        for each in program.instructions
    }
    program.start(list(INPUT)).run(1000, Traps(tests=tests))
    assert list(seen.items()) == expected[1:1000]


def test_counts_are_the_visits(program):
    counts = Counter()
    program.start(list(INPUT)).run(10_000, counts=counts)
    assert counts == Counter(machine.pc for machine in each_step(program))


def test_waiting_for_input_changes_nothing(program):
    machine, stop = run(program)
    if program.layout.prompt:
        assert stop.reason is Reason.NEEDS_INPUT
        machine.tapes.inputs += INPUT
        machine.run(10_000)
    assert state(machine) == state(run(program, INPUT)[0])


@pytest.mark.parametrize("name", FAULTING)
def test_a_fault_changes_nothing_and_is_not_counted(name):
    program = FAULTING[name]()
    machine, stop = run(program)
    assert (stop.reason, stop.address) == (Reason.FAULT, machine.pc)
    assert state(machine) == state(run(program, limit=machine.steps)[0])
    assert machine.run(1) == machine.preview().stop == stop


def test_values_out_of_range_are_refused(program):
    machine = program.start([])
    cell, values = program.layout.cells // 2, program.layout.word.values
    machine.write(cell, values[-1])
    for place, value in ((cell, values[-1] + 1), (cell, values[0] - 1), (PC, -1)):
        with pytest.raises(Refusal):
            machine.write(place, value)
    assert machine.read(cell) == values[-1]


def test_regions_show_every_cell_once(program):
    for machine in each_step(program):
        shown = [region.cells for region in machine.regions() if not region.window and region.cells]
        spans = sorted(sorted((cells[0], cells[-1])) for cells in shown)
        assert [low for low, _ in spans] == [0, *(high + 1 for _, high in spans[:-1])]
        assert spans[-1][1] == program.layout.cells - 1


def test_there_is_a_frame_for_each_pending_call(program):
    for machine in each_step(program):
        assert len(machine.frames()) == machine.depth + 1
        assert machine.frames()[0].address == machine.pc


def test_the_lexer_keeps_the_text(program):
    text = "\n".join(program.source.lines)
    assert "".join(value for *_, value in program.lexer().get_tokens_unprocessed(text)) == text
