"""What the course's simulator prints."""

from vmtui.machines.sml.image import Image
from vmtui.machines.sml.opcodes import CELLS, WINDOW, decode
from vmtui.protocol import Machine, Printer, Stop


class SummaryPrinter(Printer):
    def closing(self, stop: Stop) -> str:
        machine = self.machine
        return (
            _registers(machine, range(8))
            + _registers(machine, range(8, 16))
            + _window(machine)
            + _count(machine)
        )


class TracePrinter(Printer):
    step_limit = 100

    def __init__(self, machine: Machine, image: Image, at_terminal: bool) -> None:
        super().__init__(machine, at_terminal)
        self._image = image
        self._fetched = ""

    def opening(self) -> str:
        code = "".join(f"{placed.address:02X} {placed.value:04X}\n" for placed in self._image.code)
        data = "".join(f"{placed.address:02X} {placed.value:02X}\n" for placed in self._image.data)
        return f"{code}\n{data}\n"

    def before_step(self) -> str:
        pc = self.machine.pc
        word = self.machine.read(pc) << 8 | self.machine.read((pc + 1) % CELLS)
        self._fetched = f"PC:{pc:02X} IR:{word:04X} {decode(word).name}\n"
        return ""

    def after_step(self) -> str:
        return self._fetched + _registers(self.machine, range(8)) + _window(self.machine)

    def closing(self, stop: Stop) -> str:
        return _count(self.machine)


def _registers(machine: Machine, numbers: range) -> str:
    return "R " + " ".join(f"{number}:{machine.read(f'R{number}'):02X}" for number in numbers) + "\n"


def _window(machine: Machine) -> str:
    return "M[64] " + " ".join(f"{machine.read(address):02X}" for address in WINDOW) + "\n"


def _count(machine: Machine) -> str:
    return f"execute {machine.steps} instructions\n"
