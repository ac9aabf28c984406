"""A program on a real pseudo-terminal, for the tests and the benchmark. POSIX only."""

import fcntl
import os
import pty
import select
import struct
import subprocess
import sys
import termios
import time
from collections.abc import Mapping, Sequence
from typing import Self

import pyte

VMTUI = (sys.executable, "-m", "vmtui")
_PATIENCE_SECONDS = 120
_TRACEBACK = b"(most recent call last)"
_TRACEBACK_SECONDS = 0.2


class Terminal:
    def __init__(
        self,
        command: Sequence[str | os.PathLike[str]],
        env: Mapping[str, str] | None = None,
        size: tuple[int, int] = (80, 24),
    ) -> None:
        self._master, self._slave = pty.openpty()
        fcntl.ioctl(self._slave, termios.TIOCSWINSZ, struct.pack("HHHH", size[1], size[0], 0, 0))
        self._modes = termios.tcgetattr(self._slave)
        self._screen = pyte.Screen(*size)
        self._stream = pyte.ByteStream(self._screen)
        self._interpreted = 0
        self._text = ""
        self.output = bytearray()
        inherited = {k: v for k, v in os.environ.items() if k not in ("NO_COLOR", "COLUMNS", "LINES")}
        self.process = subprocess.Popen(
            command,
            stdin=self._slave,
            stdout=self._slave,
            stderr=self._slave,
            env=inherited | {"TERM": "xterm-256color", "COLORTERM": "truecolor", **(env or {})},
            start_new_session=True,
            preexec_fn=lambda: fcntl.ioctl(0, termios.TIOCSCTTY, 0),
        )

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.process.kill()
        self.process.wait()
        os.close(self._master)
        os.close(self._slave)

    def send(self, keys: str) -> None:
        os.write(self._master, keys.encode())

    @property
    def text(self) -> str:
        if self._interpreted < len(self.output):
            self._stream.feed(bytes(self.output[self._interpreted :]))
            self._interpreted = len(self.output)
            self._text = "\n".join(self._screen.display)
        return self._text

    def hang_up(self) -> None:
        with open(os.devnull) as nothing:
            os.dup2(nothing.fileno(), self._master)

    def clear(self) -> None:
        self.output += b"\x1b[2J"

    def wait_for(self, text: str) -> None:
        """Until the screen shows the text."""
        deadline = time.monotonic() + _PATIENCE_SECONDS
        while text not in self.text:
            self._read_more(text, deadline)
            self.drain()

    def time(self, keys: str, text: str) -> float:
        """Seconds from the keys until the text is sent. It skips the emulator, which would take longer."""
        self.drain()
        start, searched = time.monotonic(), len(self.output)
        self.send(keys)
        while self.output.find(text.encode(), searched) < 0:
            searched = max(searched, len(self.output) - len(text.encode()))
            self._read_more(text, start + _PATIENCE_SECONDS)
        return time.monotonic() - start

    def drain(self, seconds: float = 0) -> None:
        """Take in what has been sent, and what comes in this time."""
        deadline = time.monotonic() + seconds
        while select.select([self._master], [], [], max(0, deadline - time.monotonic()))[0]:
            self.output += os.read(self._master, 1 << 16)

    def _read_more(self, wanted: str, deadline: float) -> None:
        ended = self.process.poll() is not None
        if select.select([self._master], [], [], 0.05)[0]:
            self.output += os.read(self._master, 1 << 16)
        elif ended:
            raise EOFError(f"the program ended without showing {wanted!r}:\n{self.text}")
        elif _TRACEBACK in self.output:  # Under a shell, the terminal outlives a crash.
            self.drain(_TRACEBACK_SECONDS)
            raise EOFError(f"the program crashed without showing {wanted!r}:\n{self.text}")
        if time.monotonic() > deadline:
            raise TimeoutError(f"{wanted!r} never appeared:\n{self.text}")

    def exit_code(self) -> int:
        deadline = time.monotonic() + _PATIENCE_SECONDS
        while self.process.poll() is None and time.monotonic() < deadline:
            self.drain(0.02)
        self.drain()
        return self.process.wait(0)

    @property
    def is_restored(self) -> bool:
        """Line editing is back, the alternate screen is left, the cursor shows and the mouse is released."""
        switches = ((b"?1049h", b"?1049l"), (b"?25l", b"?25h"), (b"?1003h", b"?1003l"))
        undone = all(self.output.rfind(on) <= self.output.rfind(off) for on, off in switches)
        return undone and termios.tcgetattr(self._slave) == self._modes
