"""Random programs for each machine, made so that most of them loop."""

from tests.support import load
from tests.toy import ToyProgram
from vmtui.protocol import Source

LENGTH = 14


def dism(chance):
    def register():
        return chance.randrange(4)

    def instruction(at):
        target, offset = chance.randrange(LENGTH + 1), chance.choice([0, 0, 1, 2, 3, -1, 65_535])
        number = chance.choice([0, 1, 1, 2, 3, target, 65_535, 2**30, 2**31 - 1])
        return chance.choice(
            [
                *(
                    f"{name} {register()} {register()} {register()}"
                    for name in ("add", "add", "sub", "sub", "mul")
                ),
                *(f"{name} {register()} {register()} {target}" for name in ("beq", "blt")),
                f"mov {register()} {number}",
                f"mov {register()} {number}",
                f"lod {register()} {register()} {offset}",
                f"str {register()} {offset} {register()}",
                f"str {register()} {offset} {register()}",
                f"mov 3 #r{at} jmp 0 {target} #r{at}: ptn 3",
                f"jmp {chance.choice([3, 3, 1])} 0",
                f"{chance.choice(['ptn', 'ptn', 'rdn', 'hlt'])} {register()}",
            ]
        )

    return load("|".join([*map(instruction, range(LENGTH)), "beq 0 0 0"]), "dism")


def sml(chance):
    def word():
        opcode = chance.choice([1, 2, 2, 3, 3, 4, 5, 5, 6, 7, 8, 9, 10, 11, 13, 14])
        if opcode in (11, 13, 14):
            operand = 2 * chance.randrange(LENGTH)
        elif opcode < 4:
            operand = chance.choice([chance.randrange(2 * LENGTH), 100, 101, 255])
        else:
            operand = 16 * chance.randrange(4) + chance.randrange(4)
        return f"{opcode:X}{chance.randrange(4)}{operand:02X}"

    return load("|".join([*(word() for _ in range(LENGTH)), "B000"]), "sml", origin=0)


def _other_sml(chance, dialect, last_words):
    """The pointers start near the screen cell, so that stores through them hit it and miss it."""

    def word():
        r, s, t = (chance.choice([0, 1, 2, 15]) for _ in range(3))
        target, cell = 2 * chance.randrange(LENGTH), chance.choice([chance.randrange(2 * LENGTH), 254, 255])
        return chance.choice(
            [
                *(f"{opcode}{r:X}{cell:02X}" for opcode in (1, 2, 3)),
                *(f"{opcode}{r:X}{s:X}{t:X}" for opcode in (5, 9)),
                *(f"{opcode}0{r:X}{s:X}" for opcode in "4DEE"),
                "9223",
                f"B{r:X}{target:02X}",
                *last_words(r, target),
            ]
        )

    words = ["21FF", "22FE", "2301", *(word() for _ in range(LENGTH - 3)), "B006"]
    return load("|".join(words), "sml", dialect=dialect, origin=0, screen=chance.choice([None, 255, 255]))


def simpsim(chance):
    return _other_sml(chance, "simpsim", lambda r, target: [f"F{r:X}{target:02X}"] * 2)


def sussex(chance):
    def last_words(r, target):
        return ["0FFF", f"24{target:02X}", *(f"F{r:X}{chance.randrange(6)}4" for _ in range(2))]

    return _other_sml(chance, "sussex", last_words)


def pm0(chance):
    dialect, stride = chance.choice([("2020su", 1), ("2017", 1), ("2021su", 3), ("2025fa", 3)])

    def operand():
        number = chance.choice([0, 1, 2, -7, 2**30, 2**31 - 1, -(2**31)])
        return chance.choice([f"lit 0 {number}", f"lod {chance.choice([0, 0, 1, 2])} {chance.randrange(7)}"])

    def statement():
        target = stride * chance.randrange(2 * LENGTH)
        operation, variable = (
            f"opr 0 {chance.randrange(1, 12)}",
            f"{chance.randrange(2)} {chance.randrange(2, 7)}",
        )
        return chance.choice(
            [
                f"{operand()}|{operand()}|{operation}|sto {variable}",
                f"{operand()}|{operand()}|{operation}|jpc 0 {target}",
                f"{operand()}|sto {variable}",
                f"{operand()}|write 0 0",
                f"read 0 0|sto {variable}",
                f"cal {chance.randrange(2)} {target}",
                f"inc 0 {chance.randrange(-1, 6)}",
                "ret 0 0",
            ]
        )

    lines = ["inc 0 7", *(statement() for _ in range(LENGTH)), f"jmp 0 {stride}"]
    return load("|".join(lines), "pm0", dialect=dialect)


def toy(chance):
    names = ["in", "out", "put", "dec", "dec", "jnz 0", "jnz 2", "jnz 5"]
    return ToyProgram(Source.from_text("toy", "\n".join([*chance.choices(names, k=8), "jnz 1", "end"])))


MAKERS = {"dism": dism, "sml": sml, "simpsim": simpsim, "sussex": sussex, "pm0": pm0, "toy": toy}
