"""The next SML instruction in words. Results come from its effects, never from computing them again.

A bare number is decimal, and hex always has its `0x`, as in `why`.
"""

from vmtui.machines.sml.dialects import Dialect
from vmtui.machines.sml.floats import float_value
from vmtui.machines.sml.opcodes import Decoded
from vmtui.protocol import Effects, Machine


def explain(machine: Machine, word: int, dialect: Dialect, effects: Effects, prints: bool) -> str:
    nibbles = " ".join(f"{word:04X}")
    explainer = _Explainer(machine, dialect, effects)
    printing = f"; prints {_character(explainer.result)}" if prints else ""
    return f"[{nibbles}] {explainer.meaning(dialect.decode(word))}{printing}"


class _Explainer:
    def __init__(self, machine: Machine, dialect: Dialect, effects: Effects) -> None:
        self._machine = machine
        self._layout = machine.program.layout
        self._name = dialect.register
        self.result = next(iter(effects.writes.values()), 0)

    def meaning(self, decoded: Decoded) -> str:
        name, r, s, t, x, xy = decoded
        register, result = self._name, self.result
        shown = self._layout.value(result)
        cell = self._value(s) if name.endswith("@") else xy
        place = (f"M[{register(s)}] = " if name.endswith("@") else "") + self._layout.place(cell)
        match name:
            case "load" | "load@":
                return f"{register(r)} ← {place}, which holds {shown}"
            case "load#":
                return f"{register(r)} ← {shown}"
            case "store" | "store@":
                return f"store {register(r)} = {shown} in {place}, over {self._machine.read(cell)}"
            case "move":
                return f"{register(t)} ← {register(s)} = {shown}"
            case "add":
                wrap = "" if result == self._value(s) + self._value(t) else ", wrapped round"
                return f"{register(r)} ← {self._live(s)} + {self._live(t)} = {shown}{wrap}"
            case "or" | "and" | "xor":
                left, right = (f"{register(each)} (0x{self._value(each):02X})" for each in (s, t))
                return f"{register(r)} ← {left} {name} {right} = {shown}"
            case "addf":
                left, right = (f"{register(each)} ({float_value(self._value(each)):g})" for each in (s, t))
                return (
                    f"{register(r)} ← {left} + {right} = {float_value(result):g} (0x{result:02X}), as floats"
                )
            case "ror":
                bits = f"bits {self._value(r):08b} become {result:08b}"
                return f"rotate {register(r)} right by {x}: {bits} (0x{result:02X})"
            case "nop":
                return "do nothing"
            case "halt":
                return "halt"
            case _:
                return self._jump(decoded)

    def _jump(self, decoded: Decoded) -> str:
        address = self._value(decoded.t) if decoded.jumps_through_register else decoded.xy
        label = self._machine.program.label_at(address)
        target = f"{label}, {self._layout.address(address)}" if label else self._layout.address(address)
        if decoded.jumps_through_register:
            target += f", where {self._name(decoded.t)} points"
        if decoded.name in ("jmp", "jmp@"):
            return f"jump to {target}"
        test = self._machine.dataflow().condition  # The next address cannot tell, if it is the target too.
        outcome = "jump" if test and test.value else "no jump"
        return f"{self._comparison(decoded)}: {outcome} to {target}"

    def _comparison(self, decoded: Decoded) -> str:
        left, right = self._value(decoded.r), self._value(0)
        if decoded.name == "jle":
            left, right = _signed(left), _signed(right)
            return f"{self._name(decoded.r)} ({left}) {_relation(left, right)} R0 ({right}), signed"
        only_equality = decoded.name in ("jeq", "jeq@", "jne@")
        relation = "≠" if only_equality and left != right else _relation(left, right)
        return f"{self._live(decoded.r)} {relation} {self._live(0)}"

    def _value(self, register: int) -> int:
        return self._machine.read(f"R{register}")

    def _live(self, register: int) -> str:
        return f"{self._name(register)} ({self._value(register)})"


def _relation(left: int, right: int) -> str:
    return "=" if left == right else "<" if left < right else ">"


def _signed(byte: int) -> int:
    return byte - 256 if byte > 127 else byte


def _character(byte: int) -> str:
    return ascii(chr(byte))


def describe_byte(byte: int, as_text: bool) -> str:
    numbers = f"hex {byte:02X} · dec {byte} · signed {_signed(byte)} · bin {byte:08b}"
    text = f" · text {_character(byte)}" if as_text else ""
    return f"{numbers} · float {float_value(byte):g}{text}"
