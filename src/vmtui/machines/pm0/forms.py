"""How instructions are spelt for the reader: beside the code, and in the help."""

from vmtui.machines.pm0.dialect import Dialect
from vmtui.machines.pm0.opcodes import BASIC, MEANINGS, REGISTER_MEANINGS, SIGNS, USING_NO_REGISTER, Decoded

_USE_A_LEVEL = ("lod", "sto", "cal")


def instruction_text(instruction: Decoded, label: str | None) -> str:
    name = instruction.name
    if name is None:
        return "(unknown)"
    if name in ("ret", "halt") or (name not in BASIC and instruction.r is None):
        return name
    if name in ("read", "write"):
        return f"{name} {instruction.r}"
    return " ".join(map(str, (name, *instruction.fields[:-1], label or instruction.m)))


def instruction_set(dialect: Dialect) -> list[tuple[str, str]]:
    """Each instruction's form and meaning, in the order of their numbers."""
    meanings = REGISTER_MEANINGS if dialect.registers else MEANINGS
    encodings = {name: numbers for name in meanings if (numbers := dialect.encode(name))}
    return [
        (_form(dialect, name, *encodings[name]), meanings[name].format(negates=dialect.negates))
        for name in sorted(encodings, key=encodings.__getitem__)
    ]


def _form(dialect: Dialect, name: str, op: int, m: int) -> str:
    uses_level, uses_m, register = name in _USE_A_LEVEL, name in BASIC, ""
    if dialect.registers:
        register = "0 " if name in USING_NO_REGISTER else "R "
        uses_level = uses_level or name in SIGNS or (name == "neg" and dialect.negates == "L")
        uses_m = uses_m or name in SIGNS
    return f"{op:2} {register}{'L' if uses_level else 0} {'M' if uses_m else m:<2} {name}"
