"""DISM has no call instruction, so which jumps are calls, and what they call, is inferred."""

from collections.abc import Iterator, Mapping, Sequence

from vmtui.machines.dism.linking import Linked
from vmtui.machines.dism.opcodes import BRANCHES, WRITING_A_REGISTER
from vmtui.machines.dism.syntax import Statement

_LOOK_AHEAD = 6
_ONLY_CHOOSING = ("add", "sub", "mul", "mov", "lod", "hlt", *BRANCHES)
_MOST_CHAINS = 64  # A compiler makes one or a few, near the end. Each takes a walk through the code.


def find_calls(
    statements: Sequence[Statement], code: Sequence[Linked], labels: Mapping[str, int]
) -> frozenset[int]:
    """A call always jumps, and some `mov` loads the label after it, other than to jump there at once."""
    return_addresses = {
        labels[statement.operands[1]]
        for address, statement in enumerate(statements)
        if statement.opcode == "mov" and statement.operands[1] in labels and not _loads_callee(code, address)
    }
    return frozenset(
        address - 1 for address in return_addresses if address and always_jumps(code[address - 1])
    )


def always_jumps(instruction: Linked) -> bool:
    opcode, values = instruction.opcode, instruction.values
    return opcode == "jmp" or (opcode == "beq" and values[0] == values[1])


def _loads_callee(code: Sequence[Linked], address: int) -> bool:
    register = code[address].values[0]
    for later in code[address + 1 : address + 1 + _LOOK_AHEAD]:
        if always_jumps(later) or later.opcode == "hlt":
            return later.opcode == "jmp" and later.values[0] == register
        if later.opcode in WRITING_A_REGISTER and later.values[0] == register:
            break
    return False


def find_methods(code: Sequence[Linked], calls: frozenset[int], pointers: Sequence[int]) -> frozenset[int]:
    """Where calls leave a dispatch chain. A branch on one of the `pointers` only checks for room."""
    callees = {code[call].values[-1] for call in calls if code[call].values[0] == 0}
    chains = sorted(callees)[-_MOST_CHAINS:]
    return frozenset(method for start in chains for method in _exits(code, calls, pointers, start))


def _exits(code: Sequence[Linked], calls: frozenset[int], pointers: Sequence[int], start: int) -> set[int]:
    """A chain does no work of its own, so each way through it jumps to the code that does."""
    exits, seen = set(), set()
    pending: list[tuple[int, int | None]] = [(start, None)]
    while pending:
        address, landing = pending.pop()
        if address in seen or not 0 <= address < len(code):
            continue
        seen.add(address)
        opcode, values = code[address].opcode, code[address].values
        if opcode not in _ONLY_CHOOSING and not (opcode == "jmp" and values[0] == 0 and address not in calls):
            if landing is None:
                return set()
            exits.add(landing)
            continue
        checks_room = opcode in BRANCHES and any(register in pointers for register in values[:2])
        for successor in _successors(code[address], address):
            lands = successor != address + 1 and not checks_room
            pending.append((successor, successor if lands else landing))
    return exits


def _successors(instruction: Linked, address: int) -> Iterator[int]:
    if instruction.opcode in ("jmp", *BRANCHES):
        yield instruction.values[-1]
    if instruction.opcode != "hlt" and not always_jumps(instruction):
        yield address + 1
