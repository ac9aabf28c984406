"""The form of each instruction."""

REGISTERS = 8
CELLS = 65_536

# Operands are named as in the handout: d and s are registers, n is a natural number, i an integer.
OPERANDS = {
    "add": ("d", "s1", "s2"),
    "sub": ("d", "s1", "s2"),
    "mul": ("d", "s1", "s2"),
    "mov": ("d", "n"),
    "lod": ("d", "s", "i"),
    "str": ("d", "i", "s"),
    "jmp": ("s", "i"),
    "beq": ("s1", "s2", "n"),
    "blt": ("s1", "s2", "n"),
    "bgt": ("s1", "s2", "n"),
    "rdn": ("d",),
    "ptn": ("s",),
    "hlt": ("s",),
}
BRANCHES = ("beq", "blt", "bgt")
WRITING_A_REGISTER = ("add", "sub", "mul", "mov", "lod", "rdn")
DIALECTS = ("blt", "bgt")

MEANINGS = {
    "add": "R[d] = R[s1] + R[s2], modulo 2^32",
    "sub": "R[d] = R[s1] - R[s2], or 0 if that is negative",
    "mul": "R[d] = R[s1] * R[s2], modulo 2^32",
    "mov": "R[d] = n",
    "lod": "R[d] = M[R[s] + i]",
    "str": "M[R[d] + i] = R[s]",
    "jmp": "jump to R[s] + i",
    "beq": "jump to n if R[s1] = R[s2]",
    "blt": "jump to n if R[s1] < R[s2]",
    "bgt": "jump to n if R[s1] > R[s2]",
    "rdn": "read a natural number into R[d]",
    "ptn": "print R[s]",
    "hlt": "halt with the code R[s]",
}


def form(opcode: str) -> str:
    return " ".join((opcode, *OPERANDS[opcode]))


def is_register(operand_name: str) -> bool:
    return operand_name[0] in "ds"
