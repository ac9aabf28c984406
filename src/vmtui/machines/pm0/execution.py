"""What each PM/0 instruction does. Each builder returns a closure that executes it and gives the next PC."""

import operator
from collections.abc import Callable

from vmtui.machines.engine import Fault, Halt, Operation, Ports, raising
from vmtui.machines.numbers import signed32
from vmtui.machines.pm0.dialect import Dialect
from vmtui.machines.pm0.opcodes import ARITHMETIC, UNARY, Decoded

BP, SP = 0, 1


def _divide(a: int, b: int) -> int:
    if b == 0:
        raise Fault(f"division by zero: {a} / 0")
    return a // b if (a < 0) == (b < 0) else -(-a // b)


def _remainder(a: int, b: int) -> int:
    if b == 0:
        raise Fault(f"division by zero: {a} mod 0")
    return a - _divide(a, b) * b


_UNARY: dict[str, Callable[[int], int]] = {
    "neg": lambda a: signed32(-a),
    "odd": lambda a: _remainder(a, 2),
    "even": lambda a: 1 - a % 2,
}
_BINARY: dict[str, Callable[[int, int], int]] = {
    "add": operator.add,
    "sub": operator.sub,
    "mul": operator.mul,
    "div": _divide,
    "mod": _remainder,
    "eql": operator.eq,
    "neq": operator.ne,
    "lss": operator.lt,
    "leq": operator.le,
    "gtr": operator.gt,
    "geq": operator.ge,
}


class Builder:
    """Builds the instruction at one address."""

    def __init__(self, dialect: Dialect, count: int, stack: range, pc: int, ports: Ports) -> None:
        self.dialect = dialect
        self.count = count
        self.stack = stack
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

    def _bounds(self) -> tuple[int, int, int]:
        """The stack's lowest and highest cell, and the way it grows."""
        return min(self.stack[0], self.stack[-1]), max(self.stack[0], self.stack[-1]), self.stack.step

    def _on_top(self, name: str, operand: int) -> Operation:
        r, r_out, m, m_out, tapes, *_ = self.ports
        (low, high, d), following, outside = self._bounds(), self.following, self._outside_stack
        empty = self.stack[0] - d

        def lit() -> int:
            sp = r[SP] + d
            if sp < low or sp > high:
                raise outside(sp)
            m_out[sp] = operand
            r_out[SP] = sp
            return following

        def read() -> int:
            sp = r[SP] + d
            if sp < low or sp > high:
                raise outside(sp)
            m_out[sp] = tapes.read()
            r_out[SP] = sp
            return following

        def write() -> int:
            sp = r[SP]
            if sp < low or sp > high:
                raise outside(sp)
            tapes.events.append(m[sp])
            r_out[SP] = sp - d
            return following

        def inc() -> int:
            sp = r[SP] + d * operand
            if (sp < low or sp > high) and sp != empty:
                raise outside(sp)
            r_out[SP] = sp
            return following

        return {"lit": lit, "read": read, "write": write, "inc": inc}[name]

    def _variable(self, name: str, level: int, offset: int) -> Operation:
        r, r_out, m, m_out, *_ = self.ports
        (low, high, d), following, outside = self._bounds(), self.following, self._outside_stack
        base, check, distance = self._base(level), self._check_variable, d * offset

        def lod() -> int:
            address = (base() if level else r[BP]) + distance
            sp = r[SP] + d
            if address < low or address > high:
                check(address, distance)
            if sp < low or sp > high:
                raise outside(sp)
            m_out[sp] = m[address]
            r_out[SP] = sp
            return following

        def sto() -> int:
            address = (base() if level else r[BP]) + distance
            sp = r[SP]
            if address < low or address > high:
                check(address, distance)
            if sp < low or sp > high:
                raise outside(sp)
            m_out[address] = m[sp]
            r_out[SP] = sp - d
            return following

        return lod if name == "lod" else sto

    def _operation(self, name: str) -> Operation:
        r, r_out, m, m_out, *_ = self.ports
        (low, high, d), following, outside = self._bounds(), self.following, self._outside_stack
        if name in UNARY:
            apply = _UNARY[name]

            def unary() -> int:
                sp = r[SP]
                if sp < low or sp > high:
                    raise outside(sp)
                m_out[sp] = apply(m[sp])
                return following

            return unary

        combine, true, false = _BINARY[name], self.dialect.true, 1 - self.dialect.true
        low, high = max(low, low + d), min(high, high + d)  # Where the top of two operands can be.

        def arithmetic() -> int:
            sp = r[SP]
            if sp < low or sp > high:
                raise outside(sp, operands=2)
            below = sp - d
            result = combine(m[below], m[sp])
            m_out[below] = result if -0x8000_0000 <= result <= 0x7FFF_FFFF else signed32(result)
            r_out[SP] = below
            return following

        def comparison() -> int:
            sp = r[SP]
            if sp < low or sp > high:
                raise outside(sp, operands=2)
            below = sp - d
            m_out[below] = true if combine(m[below], m[sp]) else false
            r_out[SP] = below
            return following

        return arithmetic if name in ARITHMETIC else comparison

    def _jump(self, name: str, operand: int) -> Operation:
        r, r_out, m, *_ = self.ports
        (low, high, d), following, outside = self._bounds(), self.following, self._outside_stack
        target, jump_on = self.dialect.jump_address(operand), self.dialect.jump_on

        def jmp() -> int:
            return target

        def jpc() -> int:
            sp = r[SP]
            if sp < low or sp > high:
                raise outside(sp)
            r_out[SP] = sp - d
            return target if m[sp] == jump_on else following

        return self._going_to(target, jmp if name == "jmp" else jpc)

    def _call(self, level: int, operand: int) -> Operation:
        r, r_out, _, m_out, _, calls, _ = self.ports
        (low, high, d), following, outside = self._bounds(), self.following, self._outside_stack
        target, base = self.dialect.jump_address(operand), self._base(level)
        to_links = d * self.dialect.static_link

        def cal() -> int:
            bp = r[SP] + d
            links = bp + to_links
            last = links + d + d
            if not (low <= bp <= high and low <= last <= high):
                raise outside(last)
            static_link = base()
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
        code = range(self.dialect.first_pc, self.dialect.address_of(self.count), self.dialect.pc_step)

        def ret() -> int:
            bp = r[BP]
            link = bp + to_dynamic_link
            if not (0 <= link < cells and 0 <= link + d < cells):
                raise Fault(f"BP is {bp}, so the return address, M[{link + d}], is outside memory")
            caller, back_to = m[link], m[link + d]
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

    def _base(self, level: int) -> Callable[[], int]:
        r, m, cells = self.ports.registers, self.ports.memory, self.dialect.cells
        to_static_link, hops = self.stack.step * self.dialect.static_link, range(level)

        def base() -> int:
            if level > cells:
                raise Fault(f"L is {level}, and no chain of static links can be that long")
            bp = r[BP]
            for hop in hops:
                link = bp + to_static_link
                if link < 0 or link >= cells:
                    raise Fault(
                        f"L is {level}, but after {hop} static links the address {link} is outside memory"
                    )
                bp = m[link]
            return bp

        return base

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
