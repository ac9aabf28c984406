"""What can be told of a program without running it: which words are reached, and where its jumps land."""

from vmtui.machines.sml.dialects import Dialect
from vmtui.machines.sml.image import Image, Placed
from vmtui.machines.sml.opcodes import Decoded, in_hex_and_decimal
from vmtui.protocol import Diagnostic


class Flow:
    def __init__(self, image: Image, dialect: Dialect) -> None:
        self.image = image
        self.dialect = dialect
        self.words = {placed.address: placed for placed in image.code}
        self.reached = self._reach()
        """Machine code does not mark its data, so only what can be reached there counts as code."""
        self.jumps = {
            placed: decoded.target for placed, decoded in self.reached.items() if decoded.target is not None
        }

    def _reach(self) -> dict[Placed, Decoded]:
        decoded = {placed: self.dialect.decode(placed.value) for placed in self.words.values()}
        constants = [each for each in decoded.values() if each.name == "load#"]
        reached: dict[Placed, Decoded] = {}
        pending = [self.image.start] if self.image.numeric else list(self.words)
        while pending:
            if (placed := self.words.get(pending.pop())) and placed not in reached:
                reached[placed] = instruction = decoded[placed]
                if instruction.target is not None:
                    pending.append(instruction.target)
                if instruction.jumps_through_register:
                    pending += [constant.xy for constant in constants if constant.r == instruction.t]
                if instruction.goes_on:
                    pending.append(placed.address + 2)
        return reached

    def is_outside(self, address: int) -> bool:
        return address not in self.words and address - 1 not in self.words

    def jumps_land(self) -> bool:
        return all(target in self.words for target in self.jumps.values())

    def flaws(self) -> list[Diagnostic]:
        """What is legal but seldom meant."""
        return self._overwrites() + self._stray_jumps()

    def _overwrites(self) -> list[Diagnostic]:
        flaws = []
        owners: dict[int, Placed] = {}
        for placed in self.image.code:
            if earlier := owners.get(placed.address) or owners.get(placed.address + 1):
                flaws.append(_warning(f"this overwrites the instruction on line {earlier.line}", placed))
            owners[placed.address] = owners[placed.address + 1] = placed
        for placed in self.image.data:
            if earlier := owners.get(placed.address):
                flaws.append(_warning(f"this data overwrites the instruction on line {earlier.line}", placed))
        return flaws

    def _stray_jumps(self) -> list[Diagnostic]:
        flaws = []
        fix = "If the program is meant to be loaded elsewhere, say where with --origin."
        for placed, target in self.jumps.items():
            jump = f"this jumps to {in_hex_and_decimal(target)}"
            if self.is_outside(target):
                flaws.append(
                    _warning(f"{jump}, outside the loaded code", placed, fix if self.image.movable else "")
                )
            elif target not in self.words:
                parity = "an odd address, " if target % 2 else ""
                flaws.append(_warning(f"{jump}, {parity}the middle of an instruction", placed))
        return flaws


def _warning(message: str, placed: Placed, fix: str = "") -> Diagnostic:
    return Diagnostic("warning", message, placed.line, placed.column, fix=fix)
