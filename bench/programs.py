"""The programs that are timed."""

from itertools import count

_PROLOGUE = "mov 7 65535\nmov 6 65535\nmov 5 1\n"


def compiler_output(n: int) -> str:
    """Recursive fib(n), as a student's compiler writes it: every value goes through a checked stack."""
    serials = count()

    def push(register: int) -> str:
        ok = f"#ok{next(serials)}"
        return f"str 6 0 {register}\nmov 1 1\nsub 6 6 1\nblt 5 6 {ok}\nmov 1 77\nhlt 1\n{ok}: mov 0 0\n"

    def pop(register: int) -> str:
        return f"lod {register} 6 1\nmov 1 1\nadd 6 6 1\n"

    def constant(value: int) -> str:
        return f"mov 2 {value}\n{push(2)}"

    def argument() -> str:
        return f"lod 2 7 -1\n{push(2)}"

    def binary(opcode: str, left: str, right: str) -> str:
        return f"{left}{right}{pop(3)}{pop(2)}{opcode} 2 2 3\n{push(2)}"

    def call(value: str) -> str:
        back = f"#ret{next(serials)}"
        return f"mov 2 {back}\n{push(2)}{value}jmp 0 #fib\n{back}: mov 0 0\n"

    smaller = (call(binary("sub", argument(), constant(less))) for less in (1, 2))
    return (
        f"{_PROLOGUE}{constant(0)}{call(constant(n))}{pop(2)}ptn 2\nhlt 0\n"
        f"#fib: mov 0 0\n{push(7)}mov 1 3\nadd 7 6 1\n"
        f"{argument()}{constant(2)}{pop(3)}{pop(2)}blt 2 3 #small\n"
        f"{binary('add', *smaller)}jmp 0 #done\n#small: mov 0 0\n{argument()}"
        f"#done: mov 0 0\n{pop(2)}lod 3 7 0\nadd 6 7 0\nlod 7 7 -2\n{push(2)}jmp 3 0\n"
    )


DISM_LOOP = """
       mov 2 1
       mov 3 100000000
#loop: add 1 1 2
       str 0 5 1
       lod 4 0 5
       sub 5 3 4
       blt 1 3 #loop
       hlt 0
"""

# Four nested counters, with a load and a store in the innermost.
SML_COUNTERS = """
      L 1 #1
loop: L 2 100
      A 2 2 1
      S 2 100
      X 6 6 2
      G 2 loop
      A 3 3 1
      G 3 loop
      A 4 4 1
      G 4 loop
      A 5 5 1
      G 5 loop
      H
"""

PL0_FIBONACCI = """
var n, result;
procedure fib;
  var k, first;
  begin
    k := n;
    if k < 2 then result := k
    else begin n := k - 1; call fib; first := result; n := k - 2; call fib; result := first + result end
  end;
begin n := 40; call fib; write result end.
"""

# The worst case for history: it prints for ever, and keeps all of memory full and changing.
DISM_FLOOD = """
       mov 1 1
       mov 3 65536
#wrap: mov 4 0
#loop: add 2 2 1
       str 4 0 2
       ptn 2
       add 4 4 1
       blt 4 3 #loop
       jmp 0 #wrap
"""


def long_program(lines: int) -> str:
    body = (f"#l{n}: mov 1 {n} ; line {n}" if n % 5 == 0 else "add 2 2 1" for n in range(lines - 1))
    return "\n".join([*body, "hlt 0\n"])
