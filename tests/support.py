"""Short ways to load, run and debug a program."""

import re
import sys
from pathlib import Path

import pytest

from vmtui.debugger.commands.dispatch import execute
from vmtui.debugger.commands.session import Session
from vmtui.debugger.debugger import Debugger
from vmtui.machines import registry
from vmtui.machines.language import Options
from vmtui.protocol import LoadError, Source

ROOT = Path(__file__).parent.parent
PROGRAMS = ROOT / "programs"
FLOOD = "mov 1 1\n#a: add 2 2 1\nptn 2\njmp 0 #a"
"""Counts and prints for ever, three steps to a round."""


def load(text, machine=None, **options):
    """`|` stands for a new line."""
    return registry.load(Source.from_text("test", text.replace("|", "\n")), Options(machine, **options))


def example(name, **options):
    return registry.load_file(str(PROGRAMS / name), Options(**options))


def blocks(page, language):
    """The fenced code of a page of the manual."""
    return re.findall(rf"```{language}\n(.*?)```", (ROOT / "docs" / page).read_text("utf-8"), re.DOTALL)


def errors(text, machine=None, **options):
    with pytest.raises(LoadError) as caught:
        load(text, machine, **options)
    return caught.value.errors


def run(program, inputs=(), limit=100_000):
    machine = program.start(list(inputs))
    return machine, machine.run_to(limit)


def output(machine):
    return [event for event in machine.tapes.events if isinstance(event, int)]


def set_constants(monkeypatch, package, **values):
    """In every loaded module of the package that has the name, whether it defines it or imports it."""
    modules = [module for name, module in sys.modules.items() if f"{name}.".startswith(f"{package}.")]
    for name, value in values.items():
        holders = [module for module in modules if name in vars(module)]
        assert holders, f"nothing in {package} is called {name}"
        for module in holders:
            monkeypatch.setattr(module, name, value)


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
            execute(self.session, command)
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
