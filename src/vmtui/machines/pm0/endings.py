"""The words for PM/0's halts and faults."""

from vmtui.machines.engine.effects import Fault, Halt
from vmtui.machines.pm0.code import Code
from vmtui.machines.pm0.dialect import Dialect
from vmtui.machines.pm0.opcodes import SIGNS, Decoded


def halted(pc: int) -> Halt:
    return Halt(f"Halted at PC={pc}.")


def returned_from_main(pc: int) -> Halt:
    hint = "The main program ended with a return instead of a halt, as older programs do."
    return halted(pc)._replace(hint=hint)


def division_by_zero(name: str, dividend: int, divisor: int) -> Fault:
    return Fault(f"division by zero: {dividend} {SIGNS[name]} {divisor}")


def outside_stack(stack: range, cell: int) -> Fault:
    if (cell - stack[-1]) * stack.step > 0:
        return Fault(f"stack overflow: cell {cell} is needed, but the stack ends at {stack[-1]}")
    if cell in stack:
        return Fault("popping an empty stack: 2 operands are needed, but it holds only one")
    return Fault(f"popping an empty stack: its top would be cell {cell}, but it starts at {stack[0]}")


def no_variable(code: Code, base: int, address: int) -> Fault:
    working = f"base {base} {'+' if address >= base else '-'} {abs(address - base)}"
    if address in code.cells:
        return Fault(f"address {address} ({working}) is in the code, which is not for variables")
    return Fault(f"address {address} ({working}) is outside memory (0 to {code.dialect.cells - 1})")


def chain_too_long(level: int) -> Fault:
    return Fault(f"L is {level}, and no chain of static links can be that long")


def broken_chain(level: int, hops: int, link: int) -> Fault:
    return Fault(f"L is {level}, but after {hops} static links the address {link} is outside memory")


def record_outside_memory(bp: int, last: int) -> Fault:
    return Fault(f"BP is {bp}, so the record, M[{bp}] to M[{last}], is not all inside memory")


def unknown_instruction(instruction: Decoded, dialect: Dialect) -> Fault:
    op, m = instruction.op, instruction.m
    register = dialect.missing_register(instruction._replace(name=dialect.name_of(op, m)))
    if register is not None:
        return Fault(
            f"unknown register: dialect {dialect.name} has 0 to {dialect.registers - 1}, not {register}"
        )
    if op == dialect.opr:
        return Fault(
            f"unknown operation: dialect {dialect.name} has OPR 0 to {len(dialect.operations)}, not {m}"
        )
    if op in (dialect.write[0], dialect.read[0], dialect.halt[0]):
        return Fault(f"unknown operation: opcode {op} with M = {m} means nothing in dialect {dialect.name}")
    return Fault(f"unknown opcode {op} in dialect {dialect.name}")


def outside_code(code: Code, pc: int) -> Fault:
    addresses = code.addresses
    cause = "; the program ran off its end without a halt" if pc == addresses.stop else ""
    stride = f", in steps of {abs(addresses.step)}" if code.cells else ""
    message = f"PC {pc} is outside the code ({addresses[0]} to {addresses[-1]}{stride}){cause}"
    return Fault(message, blames_previous=True)
