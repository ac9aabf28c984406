"""The next PM/0 instruction in words. Results come from its effects, never from computing them again."""

from vmtui.machines.pm0.opcodes import COMPARISONS, SIGNS, UNARY
from vmtui.machines.pm0.stack import Stack
from vmtui.protocol import Effects, Machine
from vmtui.protocol.text import plural


def explain(machine: Machine, stack: Stack, effects: Effects) -> str:
    instruction = stack.code.at(machine.pc)
    assert instruction
    name, _, level, m = instruction
    program = machine.program
    dialect, d = stack.code.dialect, stack.code.stack.step
    sp = machine.read("SP")
    cells_read = [place for place in effects.reads if isinstance(place, int)]
    written = {place: value for place, value in effects.writes.items() if isinstance(place, int)}
    result = next(iter(written.values()), None)
    target = program.address_name(dialect.jump_address(m))

    match name:
        case "lit":
            return f"push {m}"
        case "lod":
            return f"push {result} from {_variable(stack, cells_read[-1], level, m)}"
        case "sto":
            return f"pop {result} into {_variable(stack, next(iter(written)), level, m)}"
        case "inc":
            return f"make room for {plural(m, 'cell')}: SP {sp} → {effects.writes['SP']}"
        case "cal":
            static_link, _, back_to = list(written.values())[-3:]
            link = f"static link {static_link} ({_record_name(stack, static_link)})"
            return f"call {target}: new record at {effects.writes['BP']}, {link}, return to {back_to}"
        case "ret" if effects.next_address is not None:
            caller = effects.writes["BP"]
            return f"return to {effects.next_address} in {_record_name(stack, caller)}: BP ← {caller}"
        case "jmp":
            return f"jump to {target}"
        case "jpc":
            top = machine.read(sp)
            return (
                f"pop {top}: "
                + ("false, so jump" if top == dialect.jump_on else "true, so no jump")
                + f" to {target}"
            )
        case "read":
            return "read a number and push it" + ("" if effects.stop else f": {result} is waiting")
        case "write":
            return f"pop {machine.read(sp)} and print it"
        case str() if name in UNARY:
            return f"replace the top, {machine.read(sp)}, by {name}({machine.read(sp)}) = {result}"
        case str() if name in SIGNS:
            working = f"{machine.read(sp - d)} {SIGNS[name]} {machine.read(sp)}"
            if name in COMPARISONS:
                return (
                    f"pop two; {working} is {'true' if result == dialect.true else 'false'}, so push {result}"
                )
            return f"pop two and push {working} = {result}"
        case "ret":
            return "return from the main program, which halts"
        case _:
            return "halt"


def _variable(stack: Stack, cell: int, level: int, offset: int) -> str:
    base = cell - stack.code.stack.step * offset
    owner = next((frame for frame in stack.frames() if base in frame.cells[:1]), None)
    name = stack.symbols.variables(owner.address).get(offset) if owner else None
    record = f"{owner.name}'s record" if owner else "the record"
    hops = f", {plural(level, 'static link')} up" if level > 0 else ""
    return f"{f'{name}, ' if name else ''}M[{cell}]: offset {offset} in {record} at {base}{hops}"


def _record_name(stack: Stack, base: int) -> str:
    return next((frame.name for frame in stack.frames() if base in frame.cells[:1]), "no record")
