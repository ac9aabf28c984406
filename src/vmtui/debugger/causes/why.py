"""The tree of how a value was made. Each part is looked up only when it is opened."""

from collections import deque
from collections.abc import Iterable
from functools import partial

from vmtui.debugger.causes import nodes, trail
from vmtui.debugger.causes.nodes import Node, Opening
from vmtui.debugger.causes.provenance import Hop, Provenance, trace
from vmtui.debugger.causes.rounds import count_rounds, is_long_loop
from vmtui.debugger.causes.site import Site
from vmtui.debugger.expressions.scope import Scope
from vmtui.debugger.history.history import History
from vmtui.debugger.history.progress import Task, done
from vmtui.protocol import PC, Dataflow, Derivation, Machine, Place, Reason, Refusal, Stop
from vmtui.protocol.dataflow import operands_of
from vmtui.protocol.text import plural

_LATELY = 4096


class Why:
    def __init__(self, history: History) -> None:
        self.root = Node("looking…")
        self._history = history
        self._program = history.program

    # Questions

    def ask_about(self, place: Place, name: str) -> Task[None]:
        self.root = self._value_node(place, self._history.present.steps, name=name)
        yield from self.open(self.root)

    def ask_about_output(self, number: int) -> Task[None]:
        step = yield from trail.step_of_output(self._history, number, self._history.frontier)
        machine = self._history.replay_at(step)
        printed = machine.dataflow().printed
        assert printed
        layout = self._program.layout
        character = f"{chr(printed.value)!a}, " if layout.prints_text else ""
        text = f"{character}{layout.value(printed.value)} was printed"
        if len(printed.operands) != 1 or printed.formula != str(printed.value):
            text += f": {printed.formula or 'a constant'}"
        self.root = self._instruction_node(text, machine, [printed])
        yield from self.open(self.root)

    def ask_about_stop(self, stop: Stop) -> Task[None]:
        """Raises `Refusal`, before any work, if there is nothing to explain."""
        machine = self._history.present
        ending = machine.halt or machine.preview().stop
        if ending and ending.reason is Reason.FAULT:
            return self._ask_about_fault(ending, machine)
        if machine.halt and machine.halt.number:
            return self._ask_about_ending(f"halted with code {machine.halt.number}", machine.steps - 1)
        if stop.reason is Reason.ENDLESS_LOOP:
            return self._ask_about_loop()
        if machine.tapes.output_count:
            return self.ask_about_output(machine.tapes.output_count)
        if not machine.steps:
            raise Refusal("Nothing has happened yet. Run the program, and then ask why.")
        return self._ask_about_last_store()

    def ask_about_step(self, step: int) -> Task[None]:
        """The instruction that follows so many steps. Raises `Refusal`, before any work, if there is none."""
        if step > self._history.frontier:
            raise Refusal(f"The run has only reached step {self._history.frontier:,} so far.")
        machine = self._history.replay_at(step)
        if machine.halt:
            raise Refusal(f"The program has halted by then: its last instruction is at step {step - 1:,}.")
        if (stop := machine.preview().stop) and stop.reason is Reason.FAULT:
            return self._ask_about_fault(stop, machine)
        return self._ask_about_instruction(machine)

    def _ask_about_instruction(self, machine: Machine) -> Task[None]:
        self.root = Node(trail.effect_of(machine), Site.of(machine))
        scope, layout = Scope(machine), self._program.layout
        for place in _places_used(machine.dataflow()):
            name = (isinstance(place, int) and scope.name_of(place)) or layout.place(place)
            self.root.children.append(self._value_node(place, machine.steps, name=name))
        if not self.root.children:
            self.root.children = yield from self._last_branch(machine.steps)
        yield from self.open(self.root)

    def _ask_about_fault(self, fault: Stop, machine: Machine) -> Task[None]:
        blamed = machine.dataflow().ending
        if self._history.last_edit_of(PC, machine.steps) == machine.steps and fault.address != machine.pc:
            self.root = Node(f"fault: {fault.message}, where you set PC", Site(machine.steps, None))
            return
        if fault.address != machine.pc and machine.steps:  # The fault is in where the last one went.
            machine = self._history.replay_at(machine.steps - 1)
            blamed = list(filter(None, [machine.dataflow().target]))
        self.root = self._instruction_node(f"fault: {fault.message}", machine, blamed)
        if (instruction := machine.instruction_at(machine.pc)) and instruction.overwritten:
            place, size = self._program.layout.place, self._program.layout.cells
            length = (machine.following(machine.pc) - machine.pc) % size  # PC wraps round.
            cells = [(machine.pc + offset) % size for offset in range(length)]
            self.root.children += [self._value_node(cell, machine.steps, name=place(cell)) for cell in cells]
        if not self.root.children:
            self.root.children = yield from self._last_branch(machine.steps)
        yield from self.open(self.root)

    def _ask_about_ending(self, text: str, step: int) -> Task[None]:
        machine = self._history.replay_at(step)
        self.root = Node(text, Site.of(machine))
        self.root.children = yield from self._last_branch(step)
        # A constant code says nothing that the halt does not, unless there is nothing else to say.
        for place in operands_of(machine.dataflow().ending):
            found = yield from trace(self._history, place, step)
            if not (self.root.children and found.maker and not found.hops[0].derivation.operands):
                self.root.children.insert(0, self._value_node(place, step))
        yield from self.open(self.root)

    def _ask_about_loop(self) -> Task[None]:
        history, now = self._history, self._history.present.steps
        if (start := (yield from trail.start_of_branchless_lap(history))) is None:
            return (yield from self._ask_about_ending("an endless loop", now))
        self.root = Node("an endless loop: it has no branch that could leave it", Site.of(history.present))
        if (step := (yield from trail.closing_jump(history, start, now))) is not None:
            machine = history.replay_at(step)
            target = machine.dataflow().target
            how = trail.effect_of(machine) if target else "PC wraps round"
            self.root.children = [
                self._instruction_node(f"closed by: {how}", machine, filter(None, [target]))
            ]
        yield from self.open(self.root)

    def _ask_about_last_store(self) -> Task[None]:
        """A program that prints nothing leaves its answer in memory, or else in a register."""
        history, now = self._history, self._history.present.steps
        for kind, floor in ((int, max(0, now - _LATELY)), (str, 0)):
            step = yield from trail.last_step_that(partial(_writes_a, kind), history, now, floor)
            if step is not None:
                writes = history.replay_at(step).preview().writes
                place = next(each for each in writes if isinstance(each, kind))
                return (yield from self.ask_about(place, self._program.layout.place(place)))
        self.root = Node("nothing has been printed or written")

    # Opening

    def open(self, node: Node) -> Task[None]:
        if node.look_up:
            yield from node.look_up()
        if node.find_children:
            node.children[:0] = yield from node.find_children()
            node.find_children = None
        node.is_open = True
        for child in node.children:
            if child.look_up:
                yield from child.look_up()

    def open_addresses(self, node: Node) -> Task[None]:
        yield from self.open(node)
        node.children += node.addresses
        node.addresses = []

    def open_first(self, most_nodes: int, may_be_slow: bool) -> Task[None]:
        """Level by level, until about so many nodes show."""
        shown, waiting = 1 + len(self.root.children), deque(self.root.children)
        while waiting and shown < most_nodes:
            node = waiting.popleft()
            if node.can_open and (
                node.opening is Opening.FREE or (may_be_slow and node.opening is Opening.SLOW)
            ):
                yield from self.open(node)
                shown += len(node.children)
                waiting += node.children

    # Making nodes

    def _value_node(self, place: Place, step: int, user: Hop | None = None, name: str = "") -> Node:
        """For the value in a place at a step, when `user` read it."""
        value = self._history.replay_at(step).read(place)
        node = Node(f"{self._program.layout.value(value)}, in {self._program.layout.place(place)}")

        def look_up() -> Task[None]:
            found = yield from trace(self._history, place, step, past_zero=False)
            again = user and found.maker and found.maker.address == user.address
            loops = again and (yield from is_long_loop(self._history, found))
            self._describe(node, value, found, name)
            if loops:
                self._fold(node, value, found)
            node.look_up = None

        node.look_up = look_up
        return node

    def _describe(self, node: Node, value: int, found: Provenance, asked_as: str = "") -> None:
        program, maker = self._program, found.maker
        numbers_read = self._history.replay_at(maker.step).tapes.values_read if maker else 0
        name = asked_as or nodes.subject_name(found)
        node.text = nodes.story(program, value, found, numbers_read, name)
        node.remark = nodes.route(program, found, name)
        if found.step is not None:
            node.site = found.hops[-1].site if found.edited_at is None else Site(found.step, None)
        if maker and maker.derivation.operands:
            node.find_children = lambda: done(
                self._operand_nodes(maker.derivation.operands, maker.step, maker)
            )
        for text, hop, cell in nodes.accesses(program, found):
            node.addresses.append(access := Node(text, hop.site))
            if operands := hop.cells[cell].operands:
                access.find_children = partial(self._find_operands, operands, hop.step)

    def _fold(self, node: Node, value: int, found: Provenance) -> None:
        """The same instruction made one of its own operands: the earlier rounds of a loop."""
        latest = Node("")
        self._describe(latest, value, found)
        latest.opening, node.opening = Opening.ON_DEMAND, Opening.SLOW
        node.text = f"{node.text.partition(' = ')[0]}, from earlier rounds"
        node.remark, node.site, node.addresses = "", None, []

        def find_children() -> Task[list[Node]]:
            assert found.maker
            count, first = yield from count_rounds(self._history, found.maker)
            earliest = Node("")
            self._describe(earliest, first.derivation.value, Provenance([], 0, first.place, first))
            node.text = node.text.replace("earlier rounds", plural(count, "earlier round"))
            earliest.text, latest.text = f"round 1: {earliest.text}", f"round {count:,}: {latest.text}"
            return [earliest, latest]

        node.find_children = find_children

    def _operand_nodes(self, places: Iterable[Place], step: int, user: Hop | None = None) -> list[Node]:
        return [self._value_node(place, step, user) for place in places]

    def _find_operands(self, places: Iterable[Place], step: int) -> Task[list[Node]]:
        return done(self._operand_nodes(places, step))

    def _instruction_node(self, text: str, machine: Machine, derivations: Iterable[Derivation]) -> Node:
        node = Node(text, Site.of(machine))
        node.children = self._operand_nodes(operands_of(derivations), machine.steps)
        return node

    def _last_branch(self, end: int) -> Task[list[Node]]:
        if (step := (yield from trail.last_step_that(trail.branches, self._history, end))) is None:
            return []
        machine = self._history.replay_at(step)
        condition = machine.dataflow().condition
        assert condition
        verdict = "true, so it jumped" if condition.value else "false, so it went on"
        branch = self._instruction_node(f"{condition.formula} was {verdict}", machine, [condition])
        earlier = Node("the branch before that")
        earlier.opening = Opening.ON_DEMAND
        earlier.find_children = partial(self._branch_before, step)
        return [branch, earlier]

    def _branch_before(self, end: int) -> Task[list[Node]]:
        """Opened, since a branch says little without its operands."""
        if not (found := (yield from self._last_branch(end))):
            return [Node("there was none")]
        yield from self.open(found[0])
        return found


def _places_used(flow: Dataflow) -> list[Place]:
    """For values first, then for addresses. A stack machine's own SP is told only if nothing else is."""
    deciding = filter(None, (flow.condition, flow.printed, flow.target))
    places = operands_of([*deciding, *flow.ending, *flow.writes.values(), *flow.addresses.values()])
    return [place for place in places if place != "SP"] or places


def _writes_a(kind: type, machine: Machine) -> bool:
    return any(isinstance(place, kind) for place in machine.preview().writes)
