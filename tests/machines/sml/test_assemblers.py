"""SimpSim and Sussex assembly."""

import pytest
from pygments.token import Comment, Keyword, Name, Number

from tests.support import errors, load
from vmtui.machines.sml.dialects import DIALECTS
from vmtui.protocol import Reading


def assembled(text, **options):
    program = load(text, **options)
    assert not program.warnings
    return bytes(program.start([]).memory).rstrip(b"\0").hex().upper()


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ("load R1,15|load R2,[15]|load R3,[R4]", "210F120FD034"),
        ("store RA,[0x80]|STORE ra , [ rb ]|move R1,R2", "3A80E0AB4021"),
        ("addi R1,R2,R3|addf R1,R2,R3|or R1,R2,R3|and R1,R2,R3|xor R1,R2,R3", "51236123712381239123"),
        ("ror R1,12|top: jmpEQ R1=R0,TOP|jmpLE R2 <= R0, top|jmp top", "A10CB102F202B002"),
        ("halt|db -5,12,12d,1010b,0x1F,$1F,1Fh,0FFh", "C000FB0C0C0A1F1F1FFF"),
        ("""halt|db "a;b,",'c"\\' ; text has no escapes""", "C000613B622C63225C"),
        ("load R1,#a_~1|org 5|#a_~1:|db 1", "210500000001"),
        ("jmp go|db 1|go: load R1,go", "B003012103"),
    ],
)
def test_simpsim(text, code):
    assert (assembled(text), load(text).dialect) == (code, "simpsim")


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ("MOV 15 -> R1|mov [15] -> r2|MOV R3 -> [15]|MOV R1->R2", "2115121533154012"),
        ("MOV [R4] -> R3 // a|MOV R3 -> [R4] ; b|ADDI R2, R3 -> R1 # c|ROT R1, C", "D034E0345123A10C"),
        ("NOP|JMP 10|JMPEQ 10, R1|10: JMP R2", "0FFFB010B110" + "00" * 10 + "F002"),
        ("JMPEQ R1, R2|JMPNE R1, R2|JMPGE R1, R2", "F201F211F221"),
        ("JMPLE R1, R2|JMPGT R1, R2|JMPLT R1, R2", "F231F241F251"),
        ("NOP|DATA 10, 00000010, 10_d, 10_b, 10_h, FF", "0FFF10020A0210FF"),
        ("JMP go|DATA 1|go: MOV go -> R1", "B00401002104"),
        ("MOV n * 2 + 1 -> R1|MOV 0 - n / 2 -> R2|n: CONST 84", "210922BE"),
        ("MOV [face] -> R1|face: DATA 7", "110207"),
    ],
)
def test_sussex(text, code):
    assert (assembled(text), load(text).dialect) == (code, "sussex")


@pytest.mark.parametrize("name", DIALECTS)
def test_disassembly_assembles_to_the_same_word(name):
    dialect = DIALECTS[name]
    words = [each.encode({"r": 10, "s": 11, "t": 12, "x": 13, "xy": 0x1E}) for each in dialect.opcodes]
    program = load("|".join(map(dialect.disassemble, words)))
    assert [int(each.encoding, 16) for each in program.instructions] == words


@pytest.mark.parametrize(
    ("line", "told"),
    [
        ("load R1,256", "out of range"),
        ("load R1,-129", "out of range"),
        ("load R1,1F", "not a number"),
        ("load R1,nowhere", "not defined"),
        ("load R10,1", "do not fit"),
        ("jmpEQ R1=R2,0", "do not fit"),
        ("ror R1,16", "0 to 15"),
        ('db "open', "no closing quote"),
        ("db 1,,2", "missing"),
        ("R1: halt", "is a register"),
        ("a: a: halt", "defined twice"),
        ("MOV 1 / 0 -> R1", "divides by zero"),
        ("n: CONST n", "depends on itself"),
        ("MOV 100 -> R1", "out of range"),
    ],
)
def test_mistakes(line, told):
    first = "NOP" if "MOV" in line or "CONST" in line else "move R1,R2"
    error = errors(f"{first}|{first}|{line}", "sml")[0]
    assert error.line == 3
    assert told in error.message


@pytest.mark.parametrize(
    ("text", "told"),
    [
        ("db 1,2|load R1,1|halt", "this data is executed"),
        ("load R1,1|halt|org 1|db 2", "overwrites the instruction on line 1"),
        ("org 16|load R1,1|halt", "the run starts at 0x10"),
        ("MOV -10 -> R1|HALT", "read as hex"),
    ],
)
def test_what_is_seldom_meant_is_told(text, told):
    assert any(told in each.message for each in load(text).warnings)


@pytest.mark.parametrize(
    ("text", "caution"),
    [
        ("load R1,15|L 2 #3|S 2 9|H", "needs more than its `R` removed"),
        ("load R1,16|store R1,32|halt", "only brackets mean memory, in a `load` too"),
        ("load R1,16|loadi R2,1|halt", "operands differ too"),
        ("load R1,16|jmpGE R1,0|halt", "operands differ too"),
        ("load 1 16|mov 1 2|H", "operands differ too"),
    ],
)
def test_advice_does_not_lead_to_another_program(text, caution):
    assert caution in errors(text, "sml")[0].fix


def test_assembly_outranks_the_course_but_not_the_option():
    course = {"sml": Reading("sussex", origin=0x10)}
    assert assembled("load R1,15|halt", course=course) == "210FC0"
    assert "this is SimpSim assembly" in errors("load R1,15|halt", dialect="handout")[0].message


def test_an_object_file_keeps_its_dialect():
    program = load(load("load RF,[R1]|halt").assembled())
    assert (program.dialect, program.alternatives) == ("simpsim", [])


@pytest.mark.parametrize(
    ("text", "tokens"),
    [
        ("a: load R1,0FFh ;x", {"a:": Name.Label, "load": Keyword, "0FFh": Number, ";x": Comment}),
        ("a: MOV 2F -> R1 #x", {"a:": Name.Label, "MOV": Keyword, "2F": Number, "#x": Comment}),
    ],
)
def test_colours(text, tokens):
    found = {text: kind for kind, text in load(text).lexer().get_tokens(text)}
    assert tokens.items() <= found.items()
