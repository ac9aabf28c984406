"""The run loop of `diagnose`."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass

from vmtui.machines.engine.checking.checker import Checker, Probe
from vmtui.machines.engine.checking.instrumentation import Step, instrument
from vmtui.machines.engine.checking.shadows import Shadow
from vmtui.machines.engine.evaluation import Plan
from vmtui.machines.engine.interpreter import Interpreter
from vmtui.protocol import Finding, Inspection, Place, Stop


@dataclass(slots=True)
class _Site:
    """All that is needed to run the instruction at one address."""

    probe: Probe | None
    step: Step
    following: int
    made: Shadow


class ShadowRun(Inspection):
    def __init__(self, machine: Interpreter, checker: Checker, ignored: Collection[str]) -> None:
        self._machine = machine
        self._checker = checker
        self._steps: dict[Plan, Step] = {}
        self._sites: dict[int, _Site] = {}
        self._changeable_sites: dict[int, _Site] = {}
        checker.findings.ignored = ignored
        Shadow.through.cache_clear()  # Garbage in it holds on to the last run's machine.

    @property
    def findings(self) -> Sequence[Finding]:
        return self._checker.findings.told

    def run(self, limit: int) -> None:
        machine, sites = self._machine, self._sites
        machine.tapes.trim()
        for _ in range(0 if machine.halt else limit):
            here = machine.pc
            site = sites[here] if here in sites else self._site(here)
            probe, step = site.probe, site.step
            if probe:
                probe()
            target = step(here, site.following, site.made)
            if target is None:
                machine.interpret(machine.plan_at(here), None, None)
                return
            machine.previous_pc, machine.pc = here, target
            machine.steps += 1

    def _site(self, address: int) -> _Site:
        machine, checker = self._machine, self._checker
        plan = machine.plan_at(address)
        if not (step := self._steps.get(plan)):
            step = self._steps[plan] = instrument(plan, machine, checker)
        site = self._changeable_sites.get(address)
        if not site or site.step is not step:
            site = _Site(checker.probe(address), step, machine.following(address), checker.constant(address))
            (self._changeable_sites if machine.code_cells(address) else self._sites)[address] = site
        return site

    def edit(self, place: Place, value: int) -> None:
        self._machine.write(place, value)
        self._checker.edited(place)

    def ending(self, stop: Stop, step: int, is_here: bool) -> Finding | None:
        finding = self._checker.ending(stop, step, is_here)
        return finding if finding and finding.kind not in self._checker.findings.ignored else None
