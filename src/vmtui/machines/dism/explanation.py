"""The next DISM instruction in words. Results come from its effects, never from computing them again."""

from vmtui.machines.dism.linking import Linked
from vmtui.protocol import Effects, Machine

_SIGNS = {"add": "+", "sub": "−", "mul": "×"}


def explain(machine: Machine, instruction: Linked, is_call: bool, is_return: bool, effects: Effects) -> str:
    opcode, values, _ = instruction
    name = machine.program.address_name
    result = next(iter(effects.writes.values()), None)

    def live(register: int) -> str:
        return f"R{register} ({machine.read(f'R{register}')})"

    def cell(register: int, offset: int) -> str:
        address = next(place for place in (*effects.reads, *effects.writes) if isinstance(place, int))
        return f"M[R{register}{_signed(offset)}] = M[{address}]"

    match opcode, values:
        case ("add" | "sub" | "mul", (d, s1, s2)):
            floor = opcode == "sub" and machine.read(f"R{s1}") < machine.read(f"R{s2}")
            return f"R{d} ← {live(s1)} {_SIGNS[opcode]} {live(s2)} = {result}" + (" (sub stops at 0)" * floor)
        case ("mov", (d, n)):
            return f"R{d} ← {n}"
        case ("lod", (d, s, i)):
            return f"R{d} ← {cell(s, i)}, which holds {result}"
        case ("str", (d, i, s)):
            return f"store {live(s)} in {cell(d, i)}, which holds {machine.read(next(iter(effects.writes)))}"
        case ("jmp", (s, i)):
            verb = "call" if is_call else "return to" if is_return else "jump to"
            plain = s == 0 and effects.next_address == i
            return f"{verb} {name(effects.next_address or 0)}" + ("" if plain else f": {live(s)}{_signed(i)}")
        case ("beq", (_, _, n)) if is_call:
            return f"call {name(n)}"
        case ("beq" | "blt" | "bgt", (s1, s2, n)):
            left, right = machine.read(f"R{s1}"), machine.read(f"R{s2}")
            relation = "=" if left == right else "≠" if opcode == "beq" else "<" if left < right else ">"
            outcome = "jump" if (test := machine.dataflow().condition) and test.value else "no jump"
            return f"{live(s1)} {relation} {live(s2)}: {outcome} to {name(n)}"
        case ("rdn", (d,)):
            return f"read a number into R{d}" + ("" if effects.stop else f": the next input is {result}")
        case ("ptn", (s,)):
            return f"print {live(s)}"
        case _:
            return f"halt with the code in {live(values[0])}"


def _signed(offset: int) -> str:
    return "" if offset == 0 else f" + {offset}" if offset > 0 else f" − {-offset}"
