"""The next PM/0 instruction in words. Results come from its effects, never from computing them again."""

from vmtui.machines.pm0.opcodes import COMPARISONS, SIGNS, UNARY, Decoded
from vmtui.machines.pm0.stack import Stack
from vmtui.protocol import Effects, Frame, Machine
from vmtui.protocol.text import plural


def explain(machine: Machine, stack: Stack, effects: Effects) -> str:
    instruction = stack.code.at(machine.pc)
    assert instruction
    match instruction.name:
        case "inc":
            sp = machine.read("SP")
            return f"make room for {plural(instruction.m, 'cell')}: SP {sp} → {effects.writes['SP']}"
        case "cal":
            static_link, _, back_to = list(_cells_written(effects).values())[-3:]
            link = f"static link {static_link} ({_record_name(stack, static_link)})"
            target = _target(machine, stack, instruction)
            return f"call {target}: record at {effects.writes['BP']}, {link}, return to {back_to}"
        case "ret" if effects.next_address is not None:
            caller = effects.writes["BP"]
            return f"return to {effects.next_address} in {_record_name(stack, caller)}: BP ← {caller}"
        case "ret":
            return "return from the main program, which halts"
        case "jmp":
            return f"jump to {_target(machine, stack, instruction)}"
        case "halt" | None:
            return "halt"
        case _ if stack.code.dialect.registers:
            return _with_registers(machine, stack, instruction, effects)
        case _:
            return _with_the_stack(machine, stack, instruction, effects)


def _with_the_stack(machine: Machine, stack: Stack, instruction: Decoded, effects: Effects) -> str:
    name, sp = instruction.name, machine.read("SP")
    result = next(iter(_cells_written(effects).values()), None)
    match name:
        case "lit":
            return f"push {instruction.m}"
        case "lod":
            return f"push {result} from {_variable(stack, instruction, effects)}"
        case "sto":
            return f"pop {result} into {_variable(stack, instruction, effects)}"
        case "jpc":
            return f"pop {machine.read(sp)}: {_branch(machine, stack, instruction, machine.read(sp))}"
        case "read":
            return "read a number and push it" + ("" if effects.stop else f": the next input is {result}")
        case "write":
            return f"pop {machine.read(sp)} and print it"
        case str() if name in SIGNS:
            working = f"{machine.read(sp - stack.code.stack.step)} {SIGNS[name]} {machine.read(sp)}"
            if name in COMPARISONS:
                return f"pop two; {working} is {_truth(stack, result)}, so push {result}"
            return f"pop two and push {working} = {result}"
        case _:
            return f"replace the top, {machine.read(sp)}, by {name}({machine.read(sp)}) = {result}"


def _with_registers(machine: Machine, stack: Stack, instruction: Decoded, effects: Effects) -> str:
    name, r = instruction.name, f"R{instruction.r}"
    value, result = machine.read(r), effects.writes.get(r)
    sources = [f"R{number}" for number in stack.code.dialect.sources(instruction)]
    match name:
        case "lod":
            return f"{r} ← {result} from {_variable(stack, instruction, effects)}"
        case "sto":
            return f"store {r} = {value} in {_variable(stack, instruction, effects)}"
        case "jpc":
            return f"{r} is {value}: {_branch(machine, stack, instruction, value)}"
        case "read":
            return f"read a number into {r}" + ("" if effects.stop else f": the next input is {result}")
        case "write":
            return f"print {r}, which is {value}"
        case str() if name in UNARY:
            return f"{r} ← {name}({sources[0]}) = {name}({machine.read(sources[0])}) = {result}"
        case str() if name in SIGNS:
            sign = f" {SIGNS[name]} "
            working = sign.join(str(machine.read(source)) for source in sources)
            if name in COMPARISONS:
                return f"{sign.join(sources)}: {working} is {_truth(stack, result)}, so {r} ← {result}"
            return f"{r} ← {sign.join(sources)} = {working} = {result}"
        case _:
            return f"{r} ← {result}"


def _cells_written(effects: Effects) -> dict[int, int]:
    return {place: value for place, value in effects.writes.items() if isinstance(place, int)}


def _target(machine: Machine, stack: Stack, instruction: Decoded) -> str:
    return machine.program.address_name(stack.code.dialect.jump_address(instruction.m))


def _branch(machine: Machine, stack: Stack, instruction: Decoded, condition: int) -> str:
    outcome = "false, so jump" if condition == stack.code.dialect.jump_on else "true, so no jump"
    return f"{outcome} to {_target(machine, stack, instruction)}"


def _truth(stack: Stack, result: int | None) -> str:
    return "true" if result == stack.code.dialect.true else "false"


def _variable(stack: Stack, instruction: Decoded, effects: Effects) -> str:
    places = effects.writes if instruction.name == "sto" else effects.reads
    cell = [place for place in places if isinstance(place, int)][-1]
    level, offset = instruction.level, instruction.m
    base = cell - stack.code.stack.step * offset
    owner = _frame_at(stack, base)
    name = stack.symbols.variables(owner.address).get(offset) if owner else None
    place = f"{name}, M[{cell}]" if name else f"M[{cell}]"
    record = owner.name if owner else f"the record at {base}"
    hops = f", {plural(level, 'static link')} up" if level > 0 else ""
    return f"{place}: offset {offset} in {record}{hops}"


def _record_name(stack: Stack, base: int) -> str:
    frame = _frame_at(stack, base)
    return frame.name if frame else "no record"


def _frame_at(stack: Stack, base: int) -> Frame | None:
    return next((frame for frame in stack.frames() if base in frame.cells[:1]), None)
