"""PL/0 as Wirth and other courses spell it."""

import pytest
from pygments.token import Comment, Keyword, Name, Operator

from tests.support import errors, load, output, run

ARITHMETIC = """
(* Multiply, divide and gcd, by shifting and subtracting. *)
CONST FIRST = 12, SECOND = 90;
VAR P, Q, ANSWER, REST;
PROCEDURE TIMES;
  VAR U, V;
BEGIN U := P; V := Q; ANSWER := 0;
  WHILE V > 0 DO BEGIN IF ODD V THEN ANSWER := ANSWER + U; U := 2 * U; V := V / 2; END
END;
PROCEDURE OVER;
  VAR D;
BEGIN REST := P; ANSWER := 0; D := Q;
  WHILE D ≤ REST DO D := 2 * D;
  WHILE D > Q DO
  BEGIN ANSWER := 2 * ANSWER; D := D / 2;
    IF D <= REST THEN BEGIN REST := REST - D; ANSWER := ANSWER + 1 END
  END
END;
PROCEDURE COMMON;
BEGIN
  WHILE P # Q DO BEGIN IF P < Q THEN Q := Q - P; IF Q < P THEN P := P - Q END;
  ANSWER := P
END;
BEGIN
  P := FIRST; Q := SECOND; CALL TIMES; !ANSWER;
  ?P; ?Q; CALL OVER; !ANSWER; !REST;
  ?P; ?Q; CALL COMMON; ! ANSWER
END .
"""


def test_a_program_in_wirths_style():
    assert output(run(load(ARITHMETIC), [47, 5, 84, 60])[0]) == [1080, 9, 2, 12]


@pytest.mark.parametrize(
    ("text", "plain"),
    [
        ("var a, b; begin ?a; read(b, a); !-a end.", "var a, b; begin read a; read b; read a; write -a end."),
        ("write((1 + 2) * 3, 4).", "begin write (1 + 2) * 3; write 4 end."),
        ("{ a } (* b|*) // c|# d|! 1 # e|.", "write 1."),
        ("if (1 + 2) # (3) then # 4|write 5.", "if 1 + 2 <> 3 then write 5."),
        ("if 1 + # two|2 # 3 # three|then write 5.", "if 1 + 2 <> 3 then write 5."),
        ("if odd 1 # one|then write 5.", "if odd 1 then write 5."),
        ("if even 1 # one|then write 5.", "if even 1 then write 5."),
        ("var even; if even # 1 then skip.", "var e; if e <> 1 then ."),
        (
            "var when; begin when := when - 1 # less|; ! when # it|end.",
            "var w; begin w := w - 1; write w end.",
        ),
        ("Var n; When n # 2 Do n := n + 1.", "var n; while n <> 2 do n := n + 1."),
        ("var End, If; Begin End := If # a name|end.", "var a, b; begin a := b end."),
        ("PROCEDURE Write; WRITE 1; CALL Write.", "procedure p; write 1; call p."),
        ("var a; const k = 1; var b; const j = 2; b := j.", "var a, b; b := 2."),
        ("var return, skip; begin return := 1; skip := return end.", "var a, b; begin a := 1; b := a end."),
        ("write (1). so, (* what", "write 1."),
    ],
)
def test_it_compiles_as_the_plain_spelling_does(text, plain):
    assert load(text, "pl0").assembled() == load(plain).assembled()


@pytest.mark.parametrize("comment", ["# c", "// c", "{ c }", "(* c *)"])
def test_it_is_recognised_below_a_comment(comment):
    assert output(run(load(f"{comment}|!7 - -2 * +3."))[0]) == [13]


@pytest.mark.parametrize(
    ("text", "told"),
    [
        ("procedure p(a, b); write a; call p(1, 2).", "parameters are not supported"),
        ("procedure p; ; call p().", "parameters are not supported"),
        ("procedure p; begin return 1 end; call p.", "`return` is not supported"),
        ("procedure p; return := 1; call p.", "`return` is not supported"),
        ("var x; procedure p; ; x := call p.", "gives a value is not supported"),
        ("var a[9]; a[1] := 2.", "arrays are not supported"),
        ("var a(1:9); a(1) := 2.", "arrays are not supported"),
        ("procedure skip; write 1; skip.", "expected a statement"),
    ],
)
def test_what_is_not_supported_is_named(text, told):
    assert told in errors(text)[0].message


def test_colours():
    text = "Var End; { a }\nbegin IF End # 1 then !End # b\nend.\n"
    pieces = [(colour, piece) for _, colour, piece in load(text).lexer().get_tokens_unprocessed(text)]
    assert "".join(piece for _, piece in pieces) == text
    assert {(Keyword, "IF"), (Name, "End"), (Operator, "#"), (Comment, "# b"), (Comment, "{ a }")} < set(
        pieces
    )
