"""Files that are named and not run, memory images, and the programs that resemble either."""

import json

import pytest

from tests.support import errors, load
from vmtui.machines.language import Options
from vmtui.machines.pl0.tokens import resemblance
from vmtui.machines.registry import load_file, looks_like_program
from vmtui.protocol import LoadError, Source

TRACE = "PC BP SP stack|Initial values: 0 499 500|INC 0 3 3 499 497 0 0 0|SYS 0 3 6 499 497 0 0 0"
TEXTS = [
    ("29 2 total 18 21 2 total 20 3 0 22 19", "token list"),
    ("21 31 3 5 22 19", "token list"),
    ("29 2 a 18 21 2 a 20 3 5 22 19", "token list"),
    ("Token List:|21 31 3 5 22 19", "token"),
    ("29|2 n|18|19", "token list"),
    ("var n;|n := 1.||Lexeme Table:|lexeme token type|var 29|n 2|; 18", "lexer's printout"),
    ("var 29|n 2|; 18|begin 21|end 22", "lexer's printout"),
    ("Error: then expected", '"Error: then expected"'),
    ("var n;|n := 1|***** Error number 9, no period", "Error number 9, no period"),
    ("0 jmp 0 1|1 int 0 4|2 lit 0 2|3 opr 0 0", "p-code"),
    ("8 2|1 5|11 0|13 0", "two numbers"),
    ("  .text go|go: ADDI $0, $t0, 1|  EXIT|  .end", "SRM and SSM"),
    (TRACE, "trace of a PM/0 run"),
    ("#include <stdio.h>|int n;|int main(void) { return 0; }", "C source"),
    ("class A extends Object { nat n; }|main { printNat(1); }", "DJ source"),
    ("{\\rtf1\\ansi 7 0 3}", "RTF"),
    ("%PDF-1.4|1 0 obj", "PDF"),
    ("<!DOCTYPE html>|<p>7 0 3</p>", "web page"),
]


@pytest.mark.parametrize("machine", [None, "pm0"])
@pytest.mark.parametrize(("text", "told"), TEXTS)
def test_text_is_named_in_one_error(text, told, machine):
    (error,) = errors(text, machine)
    assert told in error.message
    assert "--machine" not in error.fix


@pytest.mark.parametrize("machine", [None, "sml"])
@pytest.mark.parametrize(
    ("name", "data", "told"),
    [
        ("p", b"BO32\0\0\0\0", "SSM"),
        ("p.bof", b"\0\0\0\0\x08\0\0\0", "SRM"),
        ("p.bin", b"\x7fELF\x02\x01\0\0", "executable"),
        ("p", b"PK\x03\x04\0\0", "zip"),
        ("p", b"PK\x03\x04\0\0[Content_Types].xml word/document.xml", "Word"),
        ("p.bin", bytes(257), "at most 256 bytes"),
    ],
)
def test_a_binary_file_is_named(write, name, data, told, machine):
    with pytest.raises(LoadError, match=told):
        load_file(write(name, data), Options(machine))


@pytest.mark.parametrize(
    "text",
    ["21 15 22 16 53 12 C0 00", "21 12 22 19", "3 1 4 3 1 5", "var error; /*|Error: none|*/ error := 1."],
)
def test_a_program_that_is_a_little_like_one_loads(text):
    assert load(text).instructions


@pytest.mark.parametrize(
    ("text", "line"),
    [
        ("jmp 0 1|inc 0 4|int 0 1|lit 0 2|sio 0 3", 3),
        ("6 0 4|1 5|11 0 3", 2),
        ("var error;|/*|Error: none|#include <it>|*/|error := x.", 6),
        ("2105|22O6|C000", 2),
    ],
)
def test_a_faulty_program_keeps_its_own_errors(text, line):
    assert [error.line for error in errors(text)] == [line]


def test_naming_the_machine_does_not_run_prose_in_silence():
    text = "Dear diary|" * 20 + "6 0 4"
    assert "--machine" in errors(text)[0].fix
    assert any("little of this file" in warning.message for warning in load(text, "pm0").warnings)


def test_a_printout_that_starts_with_its_source_is_not_pl0():
    text = "var n;\nn := 1.\n"
    assert resemblance(Source.from_text("p", text + "/* Assembly Code: */")) == 1
    assert resemblance(Source.from_text("p", text + "Assembly Code:\n0 JMP 0 3")) == 0


def test_screen_is_ignored_with_a_note():
    assert "--screen is ignored" in load("ptn 0|hlt 0", screen=255).warnings[0].message


@pytest.mark.parametrize(
    "image",
    ["2107C000", "20002100C000", "002000210022", "2141220AC001", "21412242", "2107C00009", "31323B34C000"],
)
@pytest.mark.parametrize(("name", "machine"), [("P.BIN", None), ("p.bin", "sml")])
def test_an_image_loads_at_zero_whatever_its_bytes_look_like(write, image, name, machine):
    data = bytes.fromhex(image)
    program = load_file(write(name, data), Options(machine))
    assert program.source.line(1) == f"00: {image[:4]}"
    assert bytes(program.image.memory()) == data.ljust(256, b"\0")


def test_an_image_needs_its_name_or_the_machines(cli, write):
    data = bytes.fromhex("2107C000").ljust(256, b"\0")
    assert looks_like_program(write("p.bin", data))
    assert cli("run", write("p", data)).code == 3
    result = cli("run", write("p", data), "--machine", "sml", "--json")
    assert (json.loads(result.out)["registers"]["R1"], result.err) == (7, "")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16", "utf-16-le", "utf-16-be", "cp1252"])
@pytest.mark.parametrize("text", ["2107 ;  À\nC000\n", "2107 C000"])
def test_text_named_bin_is_text(write, encoding, text):
    program = load_file(write("p.bin", text.encode(encoding)), Options())
    assert program.image.memory()[:4] == [0x21, 0x07, 0xC0, 0]
