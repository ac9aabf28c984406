"""`vmtui asm`"""

import sys
from argparse import Namespace

from vmtui.cli.loading import doubts_about, load_and_warn, warn_of
from vmtui.cli.process import Exit
from vmtui.protocol import LoadError


def main(arguments: Namespace) -> int:
    program = load_and_warn(arguments)
    if (text := program.assembled()) is None:
        message = f"this is {program.title}, which runs as it is; `asm` translates SML and PL/0"
        raise LoadError.about(program.source, message, "If it is one of those, say so with --machine.")
    sys.stdout.write(text)
    warn_of(doubts_about(program))
    return Exit.OK
