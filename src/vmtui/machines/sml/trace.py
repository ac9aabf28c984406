"""What the course's simulator prints."""

from vmtui.machines.sml.dialects import Dialect
from vmtui.machines.sml.image import Image
from vmtui.machines.sml.opcodes import WINDOW, word_at
from vmtui.protocol import Machine, Printer, Stop

_NEW_LINE = 0x0A
_LONGEST_LINE = 80


class SummaryPrinter(Printer):
    def __init__(self, machine: Machine, at_terminal: bool) -> None:
        super().__init__(machine, at_terminal)
        self._line = bytearray()

    def value_written(self, value: int) -> str:
        self._line.append(value)
        return _take_text(self._line) if value == _NEW_LINE or len(self._line) == _LONGEST_LINE else ""

    def closing(self, stop: Stop) -> str:
        machine = self.machine
        return (
            _take_text(self._line)
            + _registers(machine, range(8))
            + _registers(machine, range(8, 16))
            + _window(machine)
            + _count(machine)
        )


class TracePrinter(Printer):
    step_limit = 100

    def __init__(self, machine: Machine, image: Image, dialect: Dialect, at_terminal: bool) -> None:
        super().__init__(machine, at_terminal)
        self._image = image
        self._dialect = dialect
        self._fetched = ""
        self._printed = bytearray()

    def opening(self) -> str:
        code = "".join(f"{placed.address:02X} {placed.value:04X}\n" for placed in self._image.code)
        data = "".join(f"{placed.address:02X} {placed.value:02X}\n" for placed in self._image.data)
        return f"{code}\n{data}\n"

    def before_step(self) -> str:
        pc = self.machine.pc
        word = word_at(self.machine.memory, pc)
        self._fetched = f"PC:{pc:02X} IR:{word:04X} {self._dialect.decode(word).name}\n"
        return ""

    def value_written(self, value: int) -> str:
        self._printed.append(value)
        return ""

    def after_step(self) -> str:
        state = _registers(self.machine, range(8)) + _window(self.machine)
        return self._fetched + state + (f"output {_take_text(self._printed)}" if self._printed else "")

    def closing(self, stop: Stop) -> str:
        return _count(self.machine)


def _take_text(printed: bytearray) -> str:
    """Empties it into a line of text and then hex, since some courses print numbers. No byte is obeyed."""
    characters = printed.removesuffix(b"\n")
    text = "".join(chr(byte) if 0x20 <= byte < 0x7F else "." for byte in characters)
    line = f"{text}  [{printed.hex(' ').upper()}]\n" if printed else ""
    printed.clear()
    return line


def _registers(machine: Machine, numbers: range) -> str:
    return "R " + " ".join(f"{number}:{machine.read(f'R{number}'):02X}" for number in numbers) + "\n"


def _window(machine: Machine) -> str:
    return "M[64] " + " ".join(f"{machine.read(address):02X}" for address in WINDOW) + "\n"


def _count(machine: Machine) -> str:
    return f"execute {machine.steps} instructions\n"
