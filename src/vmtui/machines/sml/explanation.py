"""The next SML instruction in words. Results come from its effects, never from computing them again."""

from vmtui.machines.sml.floats import float_value
from vmtui.machines.sml.opcodes import decode
from vmtui.protocol import Effects, Machine

_SIGNS = {"add": "+", "or": "or", "and": "and", "xor": "xor"}


def explain(machine: Machine, word: int, effects: Effects) -> str:
    nibbles = " ".join(f"{word:04X}")
    return f"[{nibbles}] {_meaning(machine, word, effects)}"


def _meaning(machine: Machine, word: int, effects: Effects) -> str:
    name, r, s, t, xy = decode(word)
    layout = machine.program.layout
    result = next(iter(effects.writes.values()), 0)

    def value(register: int) -> int:
        return machine.read(f"R{register}")

    def live(register: int) -> str:
        return f"R{register} ({value(register):02X})"

    label = machine.program.label_at(xy)
    target = f"{label}, {layout.address(xy)}" if label else layout.address(xy)
    match name:
        case "load":
            return f"R{r} ← {layout.place(xy)}, which holds {_both(result)}"
        case "load#":
            return f"R{r} ← {_both(result)}"
        case "store":
            return f"store R{r} = {_both(result)} in {layout.place(xy)}, which holds {machine.read(xy):02X}"
        case "move":
            return f"R{t} ← R{s} = {_both(result)}"
        case "add" | "or" | "and" | "xor":
            return f"R{r} ← {live(s)} {_SIGNS[name]} {live(t)} = {_both(result)}"
        case "addf":
            left, right, total = (f"{float_value(byte):g}" for byte in (value(s), value(t), result))
            return f"R{r} ← R{s} ({left}) + R{t} ({right}) = {result:02X} ({total}), as floats"
        case "ror":
            return f"rotate R{r} right by {t}: {value(r):08b} becomes {result:08b} ({result:02X})"
        case "jeq" | "jgt":
            left_value, right_value = value(r), value(0)
            relation = (
                "=" if left_value == right_value else "≠" if name == "jeq" else "<>"[left_value > right_value]
            )
            outcome = "jump" if effects.next_address == xy else "no jump"
            return f"{live(r)} {relation} {live(0)}: {outcome} to {target}"
        case "jmp":
            return f"jump to {target}"
        case _:
            return "halt"


def _both(byte: int) -> str:
    return f"{byte:02X} ({byte})"


def describe_byte(byte: int) -> str:
    signed = byte - 256 if byte > 127 else byte
    return f"hex {byte:02X} · dec {byte} · signed {signed} · bin {byte:08b} · float {float_value(byte):g}"
