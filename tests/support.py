"""Short ways to load, run and debug a program."""

from pathlib import Path

import pytest

from vmtui.debugger.debugger import Debugger
from vmtui.debugger.session import Session
from vmtui.machines import registry
from vmtui.machines.language import Options
from vmtui.protocol import LoadError, Source

ROOT = Path(__file__).parent.parent
PROGRAMS = ROOT / "programs"


def load(text, machine=None, **options):
    """`|` stands for a new line."""
    return registry.load(Source.from_text("test", text.replace("|", "\n")), Options(machine, **options))


def example(name, **options):
    return registry.load_file(str(PROGRAMS / name), Options(**options))


def errors(text, machine=None, **options):
    with pytest.raises(LoadError) as caught:
        load(text, machine, **options)
    return caught.value.errors


def run(program, inputs=(), limit=100_000):
    machine, stop = program.start(list(inputs)), None
    while not stop and machine.steps < limit:
        stop = machine.run(limit - machine.steps)
    return machine, stop


def output(machine):
    return [event for event in machine.tapes.events if isinstance(event, int)]


def state(machine):
    """Everything that time travel must bring back."""
    return (
        machine.steps,
        machine.registers(),
        {cell: machine.read(cell) for cell in machine.used_cells()},
        list(machine.frames()),
        machine.depth,
        machine.tapes.events[-100:],
        machine.tapes.event_count,
        machine.tapes.values_read,
        machine.halt,
        machine.instruction_register(),
    )


class Debugging:
    """Call it with commands; it returns what the last of them said."""

    def __init__(self, program, inputs=()):
        self.said = []
        self.debugger = Debugger(example(program) if isinstance(program, str) else program, inputs)
        self.session = Session(self.debugger, lambda text, tone: self.said.append(text), lambda *_: None)

    def __call__(self, *commands):
        for command in commands:
            self.said.clear()
            self.session.execute(command)
            while self.session.running:
                self.session.work()
        return "\n".join(self.said)

    @property
    def machine(self):
        return self.debugger.machine

    @property
    def reason(self):
        return self.session.stop.reason

    def value(self, expression):
        return self.debugger.parse(expression).value(self.debugger.scope)
