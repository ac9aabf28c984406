"""What each PM/0 instruction does. Each builder returns a closure that executes it and gives the next PC."""

from collections.abc import Callable
from functools import lru_cache

from vmtui.machines.engine import Fault, Halt, Operation, Ports, raising
from vmtui.machines.numbers import signed32
from vmtui.machines.pm0.arithmetic import OF_ONE, OF_TWO
from vmtui.machines.pm0.dialect import Dialect
from vmtui.machines.pm0.opcodes import ARITHMETIC, UNARY, Decoded

BP, SP = 0, 1


Moves = list[int | None]


@lru_cache(16)
def _stack_moves(stack: range, cells: int) -> tuple[Moves, Moves, Moves]:
    """By SP: its value after a push, after a pop, and after two operands become one; None if that faults.

    One look-up is both the sum and its check. SP can be -1, which is last, as Python indexes lists.
    """
    d, values = stack.step, (*range(cells + 1), -1)
    return (
        [sp + d if sp + d in stack else None for sp in values],
        [sp - d if sp in stack else None for sp in values],
        [sp - d if sp in stack and sp - d in stack else None for sp in values],
    )


class Builder:
    """Builds the instruction at one address."""

    def __init__(self, dialect: Dialect, count: int, stack: range, pc: int, ports: Ports) -> None:
        self.dialect = dialect
        self.count = count
        self.stack = stack
        self.low, self.high = sorted((stack[0], stack[-1]))
        self.pushed, self.popped, self.combined = _stack_moves(stack, dialect.cells)
        self.pc = pc
        self.following = pc + dialect.pc_step
        self.ports = ports

    def build(self, instruction: Decoded) -> Operation:
        name, _, level, m = instruction
        match name:
            case None:
                return raising(lambda: Fault(unknown(instruction, self.dialect)))
            case "halt":
                return raising(lambda: Halt(f"Halted at PC={self.pc}.", self.following))
            case "lit" | "read" | "write" | "inc":
                return self._on_top(name, m)
            case "lod" | "sto":
                return self._variable(name, level, m)
            case "jmp" | "jpc":
                return self._jump(name, m)
            case "cal":
                return self._call(level, m)
            case "ret":
                return self._return()
            case _:
                return self._operation(name)

    def _on_top(self, name: str, operand: int) -> Operation:
        r, r_out, m, m_out, tapes, *_ = self.ports
        pushed, popped, following = self.pushed, self.popped, self.following
        low, high, d = self.low, self.high, self.stack.step

        def lit() -> int:
            if (sp := pushed[r[SP]]) is None:
                raise self._outside_stack(r[SP] + self.stack.step)
            m_out[sp] = operand
            r_out[SP] = sp
            return following

        def read() -> int:
            if (sp := pushed[r[SP]]) is None:
                raise self._outside_stack(r[SP] + d)
            m_out[sp] = tapes.read()
            r_out[SP] = sp
            return following

        def write() -> int:
            if (sp := popped[top := r[SP]]) is None:
                raise self._outside_stack(top)
            tapes.events.append(m[top])
            r_out[SP] = sp
            return following

        def inc() -> int:
            sp = r[SP] + d * operand
            if (sp < low or sp > high) and sp != self.stack[0] - d:
                raise self._outside_stack(sp)
            r_out[SP] = sp
            return following

        return {"lit": lit, "read": read, "write": write, "inc": inc}[name]

    def _variable(self, name: str, level: int, offset: int) -> Operation:
        r, r_out, m, m_out, *_ = self.ports
        pushed, popped, following, low, high = self.pushed, self.popped, self.following, self.low, self.high
        base, distance = self._base(level), self.stack.step * offset

        def lod() -> int:
            address = (r[BP] if base is None else base()) + distance
            if address < low or address > high:
                self._check_variable(address, distance)
            if (sp := pushed[r[SP]]) is None:
                raise self._outside_stack(r[SP] + self.stack.step)
            m_out[sp] = m[address]
            r_out[SP] = sp
            return following

        def sto() -> int:
            address = (r[BP] if base is None else base()) + distance
            if address < low or address > high:
                self._check_variable(address, distance)
            if (sp := popped[top := r[SP]]) is None:
                raise self._outside_stack(top)
            m_out[address] = m[top]
            r_out[SP] = sp
            return following

        return lod if name == "lod" else sto

    def _operation(self, name: str) -> Operation:
        r, r_out, m, m_out, *_ = self.ports
        combined, following = self.combined, self.following
        if name in UNARY:
            apply = OF_ONE[name]

            def unary() -> int:
                if (top := r[SP]) not in self.stack:
                    raise self._outside_stack(top)
                m_out[top] = apply(m[top])
                return following

            return unary

        combine, true, false = OF_TWO[name], self.dialect.true, 1 - self.dialect.true

        def arithmetic() -> int:
            if (sp := combined[top := r[SP]]) is None:
                raise self._outside_stack(top, operands=2)
            result = combine(m[sp], m[top])
            # CPython compares quickly only below 2**30.
            m_out[sp] = result if result > -0x3FFF_FFFF and result < 0x3FFF_FFFF else signed32(result)
            r_out[SP] = sp
            return following

        def comparison() -> int:
            if (sp := combined[top := r[SP]]) is None:
                raise self._outside_stack(top, operands=2)
            m_out[sp] = true if combine(m[sp], m[top]) else false
            r_out[SP] = sp
            return following

        return arithmetic if name in ARITHMETIC else comparison

    def _jump(self, name: str, operand: int) -> Operation:
        r, r_out, m, *_ = self.ports
        popped, following = self.popped, self.following
        target, jump_on = self.dialect.jump_address(operand), self.dialect.jump_on

        def jmp() -> int:
            return target

        def jpc() -> int:
            if (sp := popped[top := r[SP]]) is None:
                raise self._outside_stack(top)
            r_out[SP] = sp
            return target if m[top] == jump_on else following

        return self._going_to(target, jmp if name == "jmp" else jpc)

    def _call(self, level: int, operand: int) -> Operation:
        r, r_out, _, m_out, _, calls, _ = self.ports
        low, high, d, following = self.low, self.high, self.stack.step, self.following
        target, base = self.dialect.jump_address(operand), self._base(level)
        to_links = d * self.dialect.static_link

        def cal() -> int:
            bp = r[SP] + d
            links = bp + to_links
            last = links + d + d
            if bp < low or bp > high or last < low or last > high:
                raise self._outside_stack(last)
            static_link = r[BP] if base is None else base()
            if to_links:
                m_out[bp] = 0  # The return value.
            m_out[links] = static_link
            m_out[links + d] = r[BP]
            m_out[last] = following
            r_out[BP] = bp
            calls.enter(following)
            return target

        return self._going_to(target, cal)

    def _return(self) -> Operation:
        r, r_out, m, _, _, calls, break_off = self.ports
        d, main, cells = self.stack.step, self.stack[0], self.dialect.cells
        to_dynamic_link = d * (self.dialect.static_link + 1)
        code = frozenset(map(self.dialect.address_of, range(self.count)))

        def ret() -> int:
            bp = r[BP]
            link = bp + to_dynamic_link
            last = link + d
            if bp < 0 or bp >= cells or last < 0 or last >= cells:
                raise Fault(f"BP is {bp}, so the record, M[{bp}] to M[{last}], is not all inside memory")
            caller, back_to = m[link], m[last]
            # A call made on an empty stack also has its record at main's base, but links to it.
            if bp == main and caller != main:
                hint = "The main program ended with a return instead of a halt, as older programs do."
                raise Halt(f"Halted at PC={self.pc}.", self.following, hint=hint)
            if back_to not in code:
                break_off()
            r_out[SP] = bp - d
            r_out[BP] = caller
            calls.leave()
            return back_to

        return ret

    def _going_to(self, target: int, operation: Operation) -> Operation:
        in_code = self.dialect.index_at(target, self.count) is not None
        return operation if in_code else self.ports.breaking_off(operation)

    def _base(self, level: int) -> Callable[[], int] | None:
        """The handout's `base(L)`, or None where it is BP. One level is common, so it is spared the loop."""
        r, m, cells = self.ports.registers, self.ports.memory, self.dialect.cells
        to_static_link = self.stack.step * self.dialect.static_link

        def one_up() -> int:
            link = r[BP] + to_static_link
            if link < 0 or link >= cells:
                raise _broken_chain(level, 0, link)
            return m[link]

        def any_number_up() -> int:
            if level > cells:
                raise Fault(f"L is {level}, and no chain of static links can be that long")
            bp = r[BP]
            for hop in range(level):
                if not 0 <= (link := bp + to_static_link) < cells:
                    raise _broken_chain(level, hop, link)
                bp = m[link]
            return bp

        return None if level <= 0 else one_up if level == 1 else any_number_up

    def _check_variable(self, address: int, distance: int) -> None:
        """For an address off the stack, which may still be a cell that a program can use."""
        working = f"base {address - distance} {'+' if distance >= 0 else '-'} {abs(distance)}"
        if not 0 <= address < self.dialect.cells:
            raise Fault(f"address {address} ({working}) is outside memory (0 to {self.dialect.cells - 1})")
        if address in self.dialect.code_cells(self.count):
            raise Fault(f"address {address} ({working}) is in the code, which is not for variables")

    def _outside_stack(self, cell: int, operands: int = 1) -> Fault:
        if (cell - self.stack[-1]) * self.stack.step > 0:
            return Fault(f"stack overflow: cell {cell} is needed, but the stack ends at {self.stack[-1]}")
        if cell in self.stack:
            return Fault(f"popping an empty stack: {operands} operands are needed, but it holds only one")
        return Fault(
            f"popping an empty stack: its top would be cell {cell}, but it starts at {self.stack[0]}"
        )


def _broken_chain(level: int, hops: int, link: int) -> Fault:
    return Fault(f"L is {level}, but after {hops} static links the address {link} is outside memory")


def unknown(instruction: Decoded, dialect: Dialect) -> str:
    _, op, _, m = instruction
    if op == dialect.opcodes.index("opr") + 1:
        return f"unknown operation: dialect {dialect.name} has OPR 0 to {len(dialect.operations)}, not {m}"
    if op in (dialect.write[0], dialect.read[0], dialect.halt[0]):
        return f"unknown operation: opcode {op} with M = {m} means nothing in dialect {dialect.name}"
    return f"unknown opcode {op} in dialect {dialect.name}"


def outside_code(pc: int, dialect: Dialect, count: int) -> Fault:
    last = dialect.address_of(count - 1)
    cause = "; the program ran off its end without a halt" if pc == dialect.address_of(count) else ""
    stride = f", in steps of {abs(dialect.pc_step)}" if dialect.code_in_memory else ""
    message = f"PC {pc} is outside the code ({dialect.first_pc} to {last}{stride}){cause}"
    return Fault(message, blames_previous=True)
