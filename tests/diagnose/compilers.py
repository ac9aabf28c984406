"""A small compiler in the manner of a DJ compiler, with a switch for each habit that real ones have.

A program has one class with two fields, a static field, and methods of one parameter and two variables.
"""

import random
from itertools import count

HABITS = (
    "lowers-first",
    "pushes-by-subroutine",
    "keeps-a-one",
    "pops-first",
    "pushes-again",
    "clears-popped",
    "loads-through-null",
    "fp-from-popped-frame",
    "result-from-popped-frame",
    "shares-epilogue",
    "zeroes-in-a-loop",
    "absolute-variables",
    "statics-by-number",
    "calls-by-register",
    "calls-by-beq",
    "equality-by-sub",
    "heap-from-zero",
    "tag-first",
    "fresh-heap",
    "leaky-last-if",
)
METHODS, VARIABLES = 3, 2


def random_expression(rng, depth, callable_methods):
    """As a tuple. A method calls only earlier ones, and loops count down, so every program halts."""
    leaves = [
        ("number", rng.randrange(4)),
        ("variable", 0),
        ("field", rng.randrange(2)),
        ("static",),
        ("null?",),
    ]
    if depth == 0:
        return rng.choice(leaves)

    def part():
        return random_expression(rng, depth - 1, callable_methods)

    kind = rng.choice(
        "add sub mul equal less if if set-variable set-field set-static print call call then".split()
    )
    if kind == "call" and callable_methods:
        return kind, rng.randrange(callable_methods), part()
    if kind == "if":
        return kind, part(), part(), part()
    if kind in ("set-variable", "set-field", "set-static", "print", "call"):
        return "print" if kind == "call" else kind, part()
    return kind, part(), part()


class Compiler:
    def __init__(self, habits):
        self.habits, self.lines, self.labels = set(habits), [], count()
        self.in_main = True

    def has(self, habit):
        return habit in self.habits

    def emit(self, text):
        self.lines += text.split("|")

    def label(self):
        return f"#L{next(self.labels)}"

    def move(self, opcode, cells=1, register=6):
        if self.has("keeps-a-one") and cells == 1:
            self.emit(f"{opcode} {register} {register} 4")
        else:
            self.emit(f"mov 3 {cells}|{opcode} {register} {register} 3")

    def lower(self):
        after = self.label()
        if self.has("pushes-by-subroutine") and not self.has("keeps-a-one"):
            self.emit(f"mov 4 {after}|jmp 0 #lower|{after}: mov 0 0")
        else:
            self.move("sub")
            self.emit(f"blt 5 6 {after}|mov 1 77|hlt 1|{after}: mov 0 0")

    def push(self, register=1):
        if self.has("lowers-first"):
            self.lower()
            self.emit(f"str 6 1 {register}")
        else:
            self.emit(f"str 6 0 {register}")
            self.lower()

    def pop(self, register=1):
        if self.has("pops-first"):
            self.move("add")
            self.emit(f"lod {register} 6 0")
        else:
            self.emit(f"lod {register} 6 1")
            self.move("add")
        if self.has("clears-popped") and not self.has("pushes-again"):
            self.emit("str 6 0 0")

    def place(self, variable):
        """A register and an offset. Variable 0 is the parameter, 1 a counter, and 2 the object."""
        if self.in_main and self.has("absolute-variables"):
            self.emit(f"mov 2 {65535 - variable}")
            return 2, 0
        return 7, -variable if self.in_main else (-2, -4, -1)[variable]

    def load(self, variable):
        self.emit("lod 1 {} {}".format(*self.place(variable)))

    def store(self, variable):
        self.emit("str {} {} 1".format(*self.place(variable)))

    def field(self, number):
        """Leaves the object in R2, and gives the offset."""
        fine = self.label()
        self.emit("lod 2 {} {}".format(*self.place(2)))
        if self.has("loads-through-null"):
            self.emit("lod 3 2 0")
        self.emit(f"blt 0 2 {fine}|mov 1 88|hlt 1|{fine}: mov 0 0")
        return 1 + number if self.has("tag-first") else -1 - number

    def static(self):
        if self.has("statics-by-number"):
            self.emit("mov 2 1")
            return "2 0"
        return "0 1"

    def truth(self, branch):
        yes, end = self.label(), self.label()
        self.emit(f"{branch} {yes}|mov 1 0|jmp 0 {end}|{yes}: mov 1 1|{end}: mov 0 0")

    def expression(self, tree, is_last=False):
        kind, *parts = tree
        if kind in ("add", "sub", "mul", "equal", "less"):
            self.binary(kind, *parts)
        elif kind == "if":
            self.choice(*parts, is_last)
        elif kind == "then":
            self.statement(parts[0])
            self.expression(parts[1])
        elif kind == "call":
            self.call(*parts)
        elif kind in ("print", "set-variable", "set-field", "set-static"):
            self.consume(kind, *parts)
        else:
            self.leaf(kind, *parts)

    def leaf(self, kind, number=0):
        if kind == "number":
            self.emit(f"mov 1 {number}")
        elif kind == "variable":
            self.load(number)
        elif kind == "field":
            self.emit(f"lod 1 2 {self.field(number)}")
        elif kind == "static":
            self.emit(f"lod 1 {self.static()}")
        else:
            return self.binary("equal", ("variable", 2), ("number", 0))
        return self.push()

    def consume(self, kind, value):
        self.expression(value)
        if self.has("pushes-again"):
            self.pop()
        else:
            self.emit("lod 1 6 1")
        if kind == "print":
            self.emit("ptn 1")
        elif kind == "set-variable":
            self.store(0)
        else:
            self.emit(f"str 2 {self.field(0)} 1" if kind == "set-field" else f"str {self.static()} 1")
        if self.has("pushes-again"):
            self.lower()

    def binary(self, kind, left, right):
        self.expression(left)
        self.expression(right)
        in_place = not self.has("pops-first")
        if in_place:
            self.emit("lod 1 6 2|lod 2 6 1")
        else:
            self.pop(2)
            self.pop(1)
        if kind == "equal" and self.has("equality-by-sub"):
            self.emit("sub 3 1 2|sub 2 2 1|add 1 2 3")
            self.truth("beq 1 0")
        elif kind in ("equal", "less"):
            self.truth("beq 1 2" if kind == "equal" else "blt 1 2")
        else:
            self.emit(f"{kind} 1 1 2")
        if in_place:
            self.emit("str 6 2 1")
            self.move("add")
        else:
            self.push()

    def choice(self, condition, then, otherwise, is_last):
        no, end = self.label(), self.label()
        self.expression(condition)
        self.emit(f"lod 1 6 1|beq 1 0 {no}")
        if not (is_last and self.has("leaky-last-if")):
            self.move("add")
        self.expression(then)
        self.emit(f"jmp 0 {end}|{no}: mov 0 0")
        self.move("add")
        self.expression(otherwise)
        self.emit(f"{end}: mov 0 0")

    def statement(self, tree):
        self.expression(tree)
        self.move("add")

    def repeat(self, times, body):
        top, end = self.label(), self.label()
        self.emit(f"mov 1 {times}")
        self.store(1)
        self.emit(f"{top}: mov 0 0")
        self.expression(("variable", 1))
        self.pop()
        self.emit(f"beq 1 0 {end}")
        self.statement(body)
        self.expression(("sub", ("variable", 1), ("number", 1)))
        self.pop()
        self.store(1)
        self.emit(f"jmp 0 {top}|{end}: mov 0 0")

    def call(self, method, argument):
        back = self.label()
        self.emit(f"mov 1 {back}")
        self.push()
        self.expression(("variable", 2))
        self.expression(argument)
        if self.has("calls-by-register"):
            self.emit(f"mov 2 #M{method}|jmp 2 0")
        else:
            self.emit(f"{'beq 0 0' if self.has('calls-by-beq') else 'jmp 0'} #M{method}")
        self.emit(f"{back}: mov 0 0")

    def zeros(self, cells):
        if not self.has("zeroes-in-a-loop"):
            for _ in range(cells):
                self.push(0)
            return
        top, end = self.label(), self.label()
        self.emit(f"mov 2 {cells}|{top}: beq 2 0 {end}")
        self.push(0)
        self.emit(f"mov 1 1|sub 2 2 1|jmp 0 {top}|{end}: mov 0 0")

    def new(self):
        for is_tag in (True, False, False) if self.has("tag-first") else (False, False, True):
            if is_tag:
                self.emit("mov 1 1|str 5 0 1|add 1 5 0")
            elif not self.has("fresh-heap"):
                self.emit("str 5 0 0")
            self.move("add", register=5)

    def epilogue(self):
        if self.has("result-from-popped-frame"):
            self.emit("add 1 6 0|add 6 7 0|lod 1 1 1")
        else:
            self.emit("lod 1 6 1|add 6 7 0")
        self.emit("lod 2 7 0" if self.has("fp-from-popped-frame") else "lod 2 7 0|lod 7 7 -3")
        self.push()
        self.emit("lod 7 7 -3|jmp 2 0" if self.has("fp-from-popped-frame") else "jmp 2 0")

    def method(self, number, body):
        self.emit(f"#M{number}: mov 0 0")
        self.push(7)
        self.emit("mov 1 4|add 7 6 1")
        self.zeros(1 + number)
        self.repeat(2, body[0])
        self.expression(("if", *body[1:]), is_last=True)
        if self.has("shares-epilogue"):
            self.emit("jmp 0 #return")
        else:
            self.epilogue()

    def program(self, rng):
        self.emit(f"mov 7 65535|mov 6 65535|mov 5 {0 if self.has('heap-from-zero') else 1}|mov 0 0|mov 4 1")
        self.move("add", 2, register=5)
        if self.has("fresh-heap"):
            self.move("sub", 3)
        else:
            self.zeros(3)
        self.new()
        self.store(2)
        self.repeat(3, ("print", ("call", METHODS - 1, ("variable", 1))))
        self.statement(("print", random_expression(rng, 3, METHODS)))
        self.emit("hlt 0")
        self.in_main = False
        for number in range(METHODS):
            self.method(number, [random_expression(rng, 2, number) for _ in range(4)])
        self.emit("#return: mov 0 0")
        self.epilogue()
        self.emit("#lower: mov 3 1|sub 6 6 3|blt 5 6 #room|mov 1 77|hlt 1|#room: jmp 4 0")
        return "\n".join(self.lines) + "\n"


def compiled(seed, habits):
    return Compiler(habits).program(random.Random(seed))
