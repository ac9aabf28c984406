"""Slips in the code of an expression. Code may reorder and fold, so only a replacement is blamed."""

from collections import Counter
from collections.abc import Iterator, Sequence

from vmtui.machines.pl0.checking.actions import Executed
from vmtui.machines.pl0.checking.reference import Activation, Evaluation, Slot
from vmtui.machines.pl0.checking.scene import Scene
from vmtui.machines.pl0.tree import Constant
from vmtui.machines.pm0.opcodes import OPERATIONS, SIGNS

_NEVER_BUILT = ("add", "sub", "mul", "div")
_LEVELS = {0: "this very block", 1: "one level up", 2: "two levels up", 3: "three levels up"}


def whereabouts(user: Activation, owner: Activation) -> str:
    levels = user.block.level - owner.block.level
    return f"{owner.block.name}, {_LEVELS.get(levels, f'{levels} levels up')}, so L should be {levels}"


def wrong_access(scene: Scene, slot: Slot, user: Activation, access: Executed) -> Iterator[str]:
    instruction, offset = access.instruction, scene.placement.offset(slot)
    where = "" if access is scene.path[-1] else f" in {scene.cite(access)}"
    if instruction.m == offset:  # Then it was learnt from this very instruction, if it is wrong.
        offset = scene.placement.usual_offset(slot)
    if instruction.level != user.block.level - slot.owner.block.level:
        yield f"`{slot.name}` belongs to {whereabouts(user, slot.owner)}{where}"
    elif instruction.m != offset:
        yield f"`{slot.name}` is at offset {offset}, so M should be {offset}{where}"


def in_expression(scene: Scene, ours: Evaluation, theirs: Sequence[Executed]) -> Iterator[str]:
    yield from _in_loads(scene, ours, named(theirs, "lod"))
    dialect = scene.dialect
    operations, literals = named(theirs, *OPERATIONS, None), named(theirs, "lit")
    names = [each.instruction.name for each in operations]
    wanted: list[str | None] = [item for item in ours.expression if isinstance(item, str)]
    constants = [item.value for item in ours.expression if isinstance(item, Constant)]
    numbers_used = [each.instruction.m for each in literals]
    surplus = len(named(theirs, "lit", "lod")) - len(constants) - len(ours.loads)
    if surplus < 0 and len(literals) == 1 and not operations and not named(theirs, "lod"):
        yield f"{scene.cite(literals[0])} stands for the whole expression, whose value is {ours.value}"
    if surplus > 0:  # It builds an operation out of others.
        lacking = [SIGNS[str(name)] for name in Counter(wanted) - Counter(names) if name in _NEVER_BUILT]
        for item in (*lacking, *(Counter(constants) - Counter(numbers_used))):
            yield f"your code for line {ours.line} lacks a `{item}`"
    if surplus:
        return
    if swap := _replacement(wanted, names):
        name, found = str(wanted[swap[0]]), scene.cite(operations[swap[1]])
        need = f"line {ours.line} needs `{SIGNS.get(name, name)}`"
        if numbers := dialect.encode(name):
            number = f"opcode {numbers[0]}" if dialect.registers else f"OPR {numbers[1]}"
            yield f"{need}, which is {number} in dialect {dialect.name}, not {found}"
        yield f"{need}, which dialect {dialect.name} lacks; {found} is something else"
    if swap := _replacement(constants, numbers_used):
        yield f"the number in {scene.cite(literals[swap[1]])} should be {constants[swap[0]]}"
    for missing in map(str, Counter(wanted) - Counter(names)):
        yield f"your code for line {ours.line} lacks a `{SIGNS.get(missing, missing)}`"
    if wanted and Counter(wanted) == Counter(names) and not dialect.registers:
        what = "operands" if wanted == names else "operations"
        yield f"the {what} of line {ours.line} come in the wrong order"


def named(path: Sequence[Executed], *names: str | None) -> list[Executed]:
    return [each for each in path if each.instruction.name in names]


def _in_loads(scene: Scene, ours: Evaluation, theirs: Sequence[Executed]) -> Iterator[str]:
    cells = [scene.placement.cell(load.slot) for load in ours.loads]
    if swap := _replacement(cells, [each.cell for each in theirs]):
        yield from wrong_access(scene, ours.loads[swap[0]].slot, ours.activation, theirs[swap[1]])
    for (slot, value), cell in zip(ours.loads, cells, strict=True):
        for each in theirs:
            if each.cell == cell and each.value != value:
                found = f"{scene.cite(each)} finds {each.value}"
                yield f"`{slot.name}` should hold {value}, but {found}: its cell has been overwritten"


def _replacement(ours: Sequence[object], theirs: Sequence[object]) -> tuple[int, int] | None:
    """The index of the first item that only we have, and of the one that they have in its place."""
    missing, extra = Counter(ours) - Counter(theirs), Counter(theirs) - Counter(ours)
    if not missing or not extra:
        return None
    for index, (a, b) in enumerate(zip(ours, theirs, strict=False)):
        if a in missing and b in extra:
            return index, index
    return ours.index(next(iter(missing))), theirs.index(next(iter(extra)))
