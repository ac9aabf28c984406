"""What each DISM instruction does. Each builder returns a closure that executes it and gives the next PC."""

from collections.abc import Callable
from typing import NamedTuple

from vmtui.machines.dism.opcodes import CELLS
from vmtui.machines.engine import Fault, Halt, Operation, Ports
from vmtui.machines.numbers import signed32


class Site(NamedTuple):
    """What an instruction needs to know of its surroundings."""

    pc: int
    code_size: int
    is_call: bool
    frame_pointer: Callable[[], int]
    halt_hint: Callable[[int], str]


def build(opcode: str, values: tuple[int, ...], site: Site, ports: Ports) -> Operation:
    match opcode:
        case "add" | "sub" | "mul" | "mov":
            return _arithmetic(opcode, site.pc + 1, ports, *values)
        case "lod":
            return _load(site.pc, ports, *values)
        case "str":
            return _store(site.pc, ports, *values)
        case "jmp":
            return _jump(site, ports, *values)
        case "beq" | "blt" | "bgt":
            return _branch(opcode, site, ports, *values)
        case _:
            return _system(opcode, site, ports, *values)


def _arithmetic(opcode: str, following: int, ports: Ports, d: int, s1: int, s2: int = 0) -> Operation:
    r, r_out, n = ports.registers, ports.registers_out, s1

    def add() -> int:
        total = r[s1] + r[s2]
        r_out[d] = total if total < 0x3FFF_FFFF else total & 0xFFFF_FFFF  # CPython is quick below 2**30.
        return following

    def sub() -> int:
        difference = r[s1] - r[s2]
        r_out[d] = difference if difference > 0 else 0
        return following

    def mul() -> int:
        r_out[d] = (r[s1] * r[s2]) & 0xFFFF_FFFF
        return following

    def mov() -> int:
        r_out[d] = n
        return following

    return {"add": add, "sub": sub, "mul": mul, "mov": mov}[opcode]


def _load(pc: int, ports: Ports, d: int, s: int, i: int) -> Operation:
    r, r_out, m, following = ports.registers, ports.registers_out, ports.memory, pc + 1

    def lod() -> int:
        address = r[s] + i
        if address < 0 or address > 65_535:
            address = _wrapped_address(following - 1, s, r[s], i)
        r_out[d] = m[address]
        return following

    return lod


def _store(pc: int, ports: Ports, d: int, i: int, s: int) -> Operation:
    r, m_out, following = ports.registers, ports.memory_out, pc + 1

    def store() -> int:
        address = r[d] + i
        if address < 0 or address > 65_535:
            address = _wrapped_address(following - 1, d, r[d], i)
        m_out[address] = r[s]
        return following

    return store


def _wrapped_address(pc: int, register: int, base: int, offset: int) -> int:
    """The sum is taken as a signed 32-bit number, which may bring it back into range."""
    address = signed32(base + offset)
    if 0 <= address < CELLS:
        return address
    raise Fault(
        f"address {address} is outside memory (0 to {CELLS - 1}): "
        f"R{register} is {base} and the offset {offset}",
        f"Error: out-of-range data-memory address {address} at PC {pc}",
    )


def _jump(site: Site, ports: Ports, s: int, i: int) -> Operation:
    r, calls, returns = ports.registers, ports.calls, ports.calls.returns
    code_size, is_call = site.code_size, site.is_call

    def jmp() -> int:
        target = r[s] + i
        if target < 0 or target >= code_size:
            target = signed32(target)
            if target < 0:
                raise Fault(
                    f"jump to the negative address {target}: R{s} is {r[s]} and the offset {i}",
                    f"Error: Illegal PC value of {target} set at instruction {site.pc}",
                )
            ports.break_off()
        if is_call:
            calls.enter(site.pc + 1, site.frame_pointer())
        elif s and returns and returns[-1] == target:
            calls.leave()
        return target

    return jmp


def _branch(opcode: str, site: Site, ports: Ports, s1: int, s2: int, n: int) -> Operation:
    r, following = ports.registers, site.pc + 1

    def beq() -> int:
        return n if r[s1] == r[s2] else following

    def blt() -> int:
        return n if r[s1] < r[s2] else following

    def bgt() -> int:
        return n if r[s1] > r[s2] else following

    branch = {"beq": beq, "blt": blt, "bgt": bgt}[opcode]
    return branch if n < site.code_size else ports.breaking_off(branch)


def _system(opcode: str, site: Site, ports: Ports, register: int) -> Operation:
    r, r_out, following = ports.registers, ports.registers_out, site.pc + 1
    read, write = ports.tapes.read, ports.tapes.events.append

    def rdn() -> int:
        r_out[register] = read()
        return following

    def ptn() -> int:
        write(r[register])
        return following

    def hlt() -> int:
        code = r[register]
        raise Halt(
            f"Simulation completed with code {code} at PC={site.pc}.", site.pc, code, site.halt_hint(code)
        )

    return {"rdn": rdn, "ptn": ptn, "hlt": hlt}[opcode]


def past_the_end(pc: int, code_size: int) -> Fault:
    cause = "the program ran off its end without a `hlt`" if pc == code_size else "a jump left the program"
    return Fault(
        f"there is no instruction {pc}: {cause} (the last instruction is {code_size - 1})",
        f"Error: invalid instruction number {pc} sought",
        blames_previous=True,
    )
