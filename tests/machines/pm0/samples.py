"""Files in the forms that the course's terms use."""

REGISTER_CODE = """6 0 0 5
{read}
4 0 0 4
5 0 0 7
3 1 0 4
{write}
{halt}
6 0 0 4
3 0 1 4
1 1 0 3
{mul} 0 0 1
4 0 1 4
2 0 0 0
"""
"""Reads a number, has a procedure treble it, and prints it."""
_BY_OPCODE = {"read": "10 0 0 2", "write": "9 1 0 1", "halt": "11 0 0 3", "mul": 15}
TREBLE = {
    "2017r": REGISTER_CODE.format(**_BY_OPCODE),
    "2018r": REGISTER_CODE.format(read="9 0 0 2", write="9 1 0 1", halt="9 0 0 3", mul=13),
    "2020sp": REGISTER_CODE.format(**_BY_OPCODE),
}

PRINTOUT = """Source Program:
const step = 4; var total;
procedure grow; var old;
begin old := total; total := old + step end;
begin total := 3; call grow; if odd total then write total end.

No errors, program is syntactically correct

Assembly Code:
Line OP L M
0 JMP 0 30
1 JMP 0 6
2 INC 0 4
3 LOD 1 3
4 STO 0 3
5 LOD 0 3
6 LIT 0 4
7 ADD 0 1
8 STO 1 3
9 RTN 0 0
10 INC 0 4
11 LIT 0 3
12 STO 0 3
13 CAL 0 3
14 LOD 0 3
15 ODD 0 11
16 JPC 0 57
17 LOD 0 3
18 WRT 0 1
19 HAL 0 3

Symbol Table:
Kind | Name  | Value | Level | Address | Mark
---------------------------------------------
   1 |  step |     4 |     0 |       0 |    1
   2 | total |     0 |     0 |       3 |    1
   3 |  grow |     0 |     0 |       3 |    1
   2 |   old |     0 |     1 |       3 |    1
"""
