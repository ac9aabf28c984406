"""What is said of the next instruction."""

import pytest

from tests.support import load, run


def explained(text, steps, machine=None):
    at, _ = run(load(text, machine), limit=steps)
    return at.explain(at.preview())


BRANCHES_TO_THE_NEXT = [
    ("dism", "mov 1 {}|beq 1 0 #n|#n: hlt 0", 0, 5),
    ("dism", "mov 1 {}|blt 0 1 #n|#n: hlt 0", 5, 0),
    ("sml", "L 1 #{}|J 1 4|H", 0, 5),
    ("sml", "L 1 #{}|G 1 4|H", 5, 0),
    ("sml", "load R1,{}|jmpLE R1<=R0,4|halt", -1, 5),
    ("sml", "MOV {} -> R1|JMPEQ 4, R1|HALT", 0, 5),
    ("sml", "MOV 4 -> R1|JMP{} R1, R1|HALT", "GT", "LT"),
    ("pm0", "1 0 {}|8 0 2|11 0 3", 0, 1),
]


@pytest.mark.parametrize(("machine", "text", "taken", "not_taken"), BRANCHES_TO_THE_NEXT)
def test_a_branch_to_the_next_instruction_goes_by_its_test(machine, text, taken, not_taken):
    assert "no jump to" in explained(text.format(not_taken), 1, machine)
    said = explained(text.format(taken), 1, machine)
    assert "jump to" in said and "no jump" not in said


@pytest.mark.parametrize(
    ("instruction", "explanation"),
    [
        ("A 4 1 2", "R4 ← R1 (100) + R2 (70) = 170 (0xAA)"),
        ("A 14 13 13", "R14 ← R13 (200) + R13 (200) = 144 (0x90), wrapped round"),
        ("N 4 1 2", "R4 ← R1 (0x64) and R2 (0x46) = 68 (0x44)"),
        ("addf 4 1 2", "R4 ← R1 (1) + R2 (0.375) = 1.375 (0x5B), as floats"),
        ("R 13 12", "rotate R13 right by 12: bits 11001000 become 10001100 (0x8C)"),
        ("L 4 #16", "R4 ← 16 (0x10)"),
        ("L 4 200", "R4 ← M[0xC8] (200), which holds 255 (0xFF)"),
        ("S 13 200", "store R13 = 200 (0xC8) in M[0xC8] (200), over 255"),
        ("M 1 4", "R4 ← R1 = 100 (0x64)"),
        ("G 1 0", "R1 (100) > R0 (0): jump to 0x00 (0)"),
    ],
)
def test_sml_marks_every_hex_number(instruction, explanation):
    said = explained(f"L 1 #100|L 2 #70|L 13 #200|{instruction}|H|D 200 255", 3, "sml")
    assert said.partition("] ")[2] == explanation
    assert len(f" next: {said}") <= 78
