"""`vmtui asm`"""

import sys
from argparse import Namespace

from vmtui.cli.loading import load_and_warn
from vmtui.cli.process import Exit
from vmtui.protocol import LoadError


def main(arguments: Namespace) -> int:
    program = load_and_warn(arguments)
    if (text := program.assembled()) is None:
        message = f"this is {program.title}, which runs as it is; `asm` translates SML and PL/0"
        raise LoadError.about(program.source, message, "If it is one of those, say so with --machine.")
    sys.stdout.write(text)
    return Exit.OK
