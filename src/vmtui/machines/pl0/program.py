"""Loading a PL/0 program: PM/0 code that knows its source's names and lines."""

from collections import Counter
from collections.abc import Mapping
from typing import TYPE_CHECKING

from vmtui.machines.language import Options
from vmtui.machines.pl0.generation import Generator
from vmtui.machines.pl0.symbols import Pl0Symbols
from vmtui.machines.pl0.syntax import parse
from vmtui.machines.pl0.tree import Block
from vmtui.machines.pm0 import dialect_files
from vmtui.machines.pm0.dialect import Dialect
from vmtui.machines.pm0.program import Pm0Program
from vmtui.protocol import Reading, Report, Source

if TYPE_CHECKING:
    from pygments.lexer import Lexer


def load(source: Source, options: Options) -> "Pl0Program":
    return _compile(source, options, calls_jumps=False)


def load_calling_jumps(source: Source, options: Options) -> "Pl0Program":
    """The code of the many compilers whose calls go to a procedure's JMP, not to its INC."""
    return _compile(source, options, calls_jumps=True)


def _compile(source: Source, options: Options, calls_jumps: bool) -> "Pl0Program":
    report = Report(source)
    dialect = _choose_dialect(source, options, report)
    generator = Generator(dialect, report, calls_jumps)
    generator.block(parse(source, report))
    return Pl0Program(generator, dialect, report)


def _choose_dialect(source: Source, options: Options, report: Report) -> Dialect:
    course = options.course.get("pm0", Reading()).dialect
    known = (*dialect_files.names(), *dialect_files.names(registers=True))
    # Every dialect fits PL/0 equally, which is a tie for the preferred one to break.
    preferred = next((name for name in options.preferred_dialects if name in known), None)
    dialect = dialect_files.find(options.dialect or course or preferred or dialect_files.DEFAULT, source)
    if not dialect.registers:
        return dialect
    cause = f"dialect {dialect.name} is a register machine, and PL/0 compiles only for the stack machine"
    if options.dialect:
        report.abort(cause, fix=f"Leave out --dialect, or give one such as {dialect_files.DEFAULT}.")
    report.note(f"{cause}, so {dialect_files.DEFAULT} is used", "--dialect chooses another.")
    return dialect_files.built_in(dialect_files.DEFAULT)


class Pl0Program(Pm0Program):
    title = "PL/0 on PM/0"
    numeric = False

    def __init__(self, generator: Generator, dialect: Dialect, report: Report) -> None:
        self._generator = generator
        super().__init__(generator.code, dialect, report)
        self.symbols = Pl0Symbols(generator, dialect)
        self.line_starts = frozenset(map(dialect.address_of, generator.line_starts))

    def make_labels(self) -> Mapping[str, int]:
        """A procedure whose name is used twice is also named by its parents: `outer.inner`."""
        entries = self._generator.entries
        uses = Counter(block.name for block in entries)
        names = {block: block.name if uses[block.name] == 1 else _qualified(block) for block in entries}
        return {names[block]: self.code.dialect.address_of(entry) for block, entry in entries.items()}

    def assembled(self) -> str:
        return "".join(f"{instruction.encoding}\n" for instruction in self.instructions)

    def lexer(self) -> "Lexer":
        from vmtui.machines.pl0.lexer import Pl0Lexer

        return Pl0Lexer({name for block in self._generator.entries for name in block.names})


def _qualified(block: Block) -> str:
    return f"{_qualified(block.parent)}.{block.name}" if block.parent and block.parent.parent else block.name
