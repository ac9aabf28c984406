"""The likely slip behind a difference, from the instructions that led up to it."""

from collections.abc import Iterator

from vmtui.machines.pl0.checking.actions import Executed
from vmtui.machines.pl0.checking.difference import Difference
from vmtui.machines.pl0.checking.expression_slips import in_expression, named, whereabouts, wrong_access
from vmtui.machines.pl0.checking.lockstep import Input, Lockstep
from vmtui.machines.pl0.checking.repairs import recounted, with_operands
from vmtui.machines.pl0.checking.scene import Scene
from vmtui.machines.pm0.opcodes import IO, JUMPS, OPERATIONS
from vmtui.protocol.text import plural

_MOST_JUMPS_TRIED = 4
_MOST_WORK = 50_000
_ENDS_OF_STATEMENTS = (*JUMPS, "sto", "write", "inc", "ret", "halt")


def likely_slip(lockstep: Lockstep, difference: Difference) -> str | None:
    scene = Scene(lockstep, difference)
    in_the_code = (_in_link, _miscounted_jump, _broken_code, _in_record, _missing_return)
    in_the_run = (_in_condition, _halt_for_return, _in_statement, _wrong_way)
    slips = (slip for kind in (*in_the_code, *in_the_run) for slip in kind(scene))
    return next(slips, None) if scene.path else None


def _in_link(scene: Scene) -> Iterator[str]:
    user, callee = scene.event.activation, scene.event.callee
    if scene.field == "static link" and callee and callee.enclosing:
        yield f"`{callee.block.name}` is declared in {whereabouts(user, callee.enclosing)}"


def _miscounted_jump(scene: Scene) -> Iterator[str]:
    """Each usual way to miscount is tried, and told only if undoing it helps."""
    dialect = scene.dialect
    start = dialect.jump_operand(0)
    taken = {each.address: each for each in named(scene.path, *JUMPS) if scene.jumps(each)}
    for jump in list(taken.values())[-_MOST_JUMPS_TRIED:] if dialect.code_in_memory else ():
        m, code = jump.instruction.m, scene.program.code
        tests = [each.m for each in code.instructions if each.name == "jpc"]
        is_sound_test = jump.instruction.name == "jpc" and jump.next_address in code.addresses
        if is_sound_test and max(tests) - start >= len(code.instructions):
            continue  # They do not count instructions, and a new target could hide a wrong condition.
        for repaired, reason in recounted(dialect, m).items():
            if _agrees_longer(scene, jump, repaired):
                yield f"{reason}, so the M of {scene.cite(jump)} should be {repaired}"


def _agrees_longer(scene: Scene, jump: Executed, m: int) -> bool:
    program, lockstep = scene.program, scene.lockstep
    repaired = with_operands(program, {program.code.addresses.index(jump.address): m})
    given = Input(iter(lockstep.run.machine.tapes.inputs))
    again = Lockstep(lockstep.main, repaired, given, most=lockstep.agreed + 2)
    return not again.difference or again.agreed > lockstep.agreed


def _another_target_helps(scene: Scene, jump: Executed) -> bool:
    """A jump that was only passed on the way is not to blame. After a long run, trying costs too much."""
    code = scene.program.code.instructions
    starts = [index + 1 for index, each in enumerate(code[:-1]) if each.name in _ENDS_OF_STATEMENTS]
    if len(starts) * (scene.lockstep.agreed + len(code)) > _MOST_WORK:
        return False
    return any(_agrees_longer(scene, jump, scene.dialect.jump_operand(index)) for index in (0, *starts))


def _halt_for_return(scene: Scene) -> Iterator[str]:
    decoding, last = scene.program.decoding, scene.path[-1]
    index = scene.program.code.addresses.index(last.address)
    ends_procedure = index in decoding.body(*decoding.called) - decoding.body(0)
    if last.instruction.name == "halt" and ends_procedure:
        yield f"{scene.cite(last)} ends a procedure, so it should be a return, {scene.numbers('ret')}"


def _broken_code(scene: Scene) -> Iterator[str]:
    event, last, dialect = scene.event, scene.path[-1], scene.dialect
    name, addresses = last.instruction.name, scene.program.code.addresses
    if last.next_address == addresses.stop and not scene.jumps(last):
        yield f"the code runs off its end; a program ends with {scene.numbers('halt')}"
    if name in JUMPS and last.next_address not in (None, *addresses):
        yield f"{scene.cite(last)} leads to no instruction"
    is_unknown_io = name is None and last.instruction.op != dialect.opr
    is_missing = all(each.name != event.kind for each in scene.program.code.instructions)
    if event.kind in IO and (is_unknown_io or (name in IO and is_missing)):
        yield f"in dialect {dialect.name}, `{event.kind}` is {scene.numbers(event.kind)}"
    if scene.action.stop and "overflow" in scene.action.stop.message and (leak := scene.lockstep.leak):
        yield f"operands are left on the stack, first by line {leak.line}"


def _in_record(scene: Scene) -> Iterator[str]:
    placement = scene.placement
    for activation in scene.event.activation.call_stack():
        block, entry = activation.block, placement.entries[activation.block]
        size, needed = placement.size(block), placement.size_needed(block)
        line = scene.program.instructions[entry].line
        if not size and (block.variables or block.parent):
            yield f"{block.name} starts at your line {line}, which is no `inc`: is the jump there right?"
        if 0 < size < needed:
            parts = f"{scene.dialect.record} cells of links and {plural(len(block.variables), 'variable')}"
            yield f"{block.name} has {parts}, so the M of its `inc`, your line {line}, should be {needed}"


def _in_condition(scene: Scene) -> Iterator[str]:
    for test, stretch in zip(scene.event.tests, scene.stretches()[:-1], strict=False):
        jpc = stretch[-1]
        aims_at_next = scene.dialect.jump_address(jpc.instruction.m) == jpc.address + scene.dialect.pc_step
        if scene.jumps(jpc) != bool(test.value) or (aims_at_next and test.value):
            continue
        if aims_at_next:
            yield f"{scene.cite(jpc)} leads to the very next instruction, so it skips nothing"
        yield from in_expression(scene, test, stretch)
        outcome = "true, but {} jumps" if test.value else "false, but {} does not jump"
        yield f"the condition on line {test.line} is {outcome.format(scene.cite(jpc))}"


def _in_statement(scene: Scene) -> Iterator[str]:
    event, stretches = scene.event, scene.stretches()
    if len(stretches) != len(event.tests) + 1 or not (code := stretches[-1]):
        return
    for test, stretch in zip(event.tests, stretches, strict=False):
        cells = {each.cell for each in named(stretch, "lod")}
        if named(stretch, "jmp") and any(scene.placement.cell(slot) not in cells for slot, _ in test.loads):
            return  # Their code has strayed into some other condition.
    if scene.field == "variable" and event.target:
        loads = len(event.evaluation.loads) if event.evaluation else 0
        looks_alike = len(named(code, "lod")) == loads and not any(map(scene.jumps, named(code, "jmp")))
        if scene.action.value == event.value or looks_alike:
            yield from wrong_access(scene, event.target, event.activation, code[-1])
    if scene.action.kind == "fault" and event.target and named(code[-1:], "sto"):
        yield from wrong_access(scene, event.target, event.activation, code[-1])
    if event.evaluation and (scene.field == "value" or named(code[-1:], *OPERATIONS, "lod", None)):
        yield from in_expression(scene, event.evaluation, code)
    if scene.field == "procedure" and event.callee:
        block, placement = event.callee.block, scene.placement
        entry = placement.entries.get(block)
        if entry in (None, scene.lockstep.entry_of(scene.action)):
            entry = placement.usual_entries.get(block)
        if entry is not None:
            line, m = scene.program.instructions[entry].line, scene.dialect.jump_operand(entry)
            yield f"`{block.name}` starts at your line {line}, so M should be {m}"


def _missing_return(scene: Scene) -> Iterator[str]:
    code = scene.program.code
    before = code.at(scene.path[0].address - code.addresses.step)
    follows_a_store_or_write = before and before.name in ("sto", "write")
    previous = [before if follows_a_store_or_write else None, *(each.instruction for each in scene.path)]
    for last, each in zip(previous, scene.path, strict=False):
        index = scene.program.decoding.past_jumps(code.addresses.index(each.address))
        if code.instructions[index].name == "inc" and last and last.name not in ("jmp", "cal"):
            yield f"the code runs on into {scene.cite(each)}; a procedure ends with {scene.numbers('ret')}"


def _wrong_way(scene: Scene) -> Iterator[str]:
    program, path, event = scene.program, scene.path, scene.event
    expression = event.evaluation.expression if event.evaluation else []
    if scene.field == "value" and len(scene.stretches()[-1]) > len(expression):
        return  # The whole statement was run.
    instead = "the source halts" if event.kind == "halt" else f"the source goes on at line {event.line}"
    if path[-1].instruction.name == "ret" and scene.action.kind == "halt":
        yield f"{scene.cite(path[-1])} ends the main program, but {instead}"
    taken = {each.address: each for each in named(path, "jmp", "jpc") if scene.jumps(each)}
    for jump in reversed(list(taken.values())[-_MOST_JUMPS_TRIED:]):
        if _another_target_helps(scene, jump):
            line = program.line_at(jump.next_address or 0)
            yield f"{scene.cite(jump)} leads to your line {line}, but {instead}"
    tests = [each for each in program.code.instructions if each.name == "jpc"]
    branches = {scene.dialect.jump_address(test.m) for test in tests}
    branches -= {jump.next_address for jump in taken.values()}  # The slip is in falling through to one.
    for line in (program.line_at(each.address) for each in path if each.address in branches):
        yield f"before your line {line}, a `jmp` should skip an `else` or go back to a `while`"
