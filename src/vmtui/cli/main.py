"""`vmtui`: reads the arguments and hands over to a subcommand, which is imported only then."""

import gc
import sys
from collections.abc import Sequence
from importlib import import_module

from vmtui.cli.arguments import parse_arguments
from vmtui.cli.process import Exit, complain, guarded
from vmtui.cli.wildcards import matching_file
from vmtui.protocol import LoadError


def main(argv: Sequence[str] | None = None) -> int:
    if argv is not None:
        return guarded(lambda: _dispatch(argv))
    # The process is ours. Importing makes many objects and no garbage, and leaving needs none collected.
    gc.disable()
    try:
        return main(sys.argv[1:])
    finally:
        gc.freeze()


def _dispatch(argv: Sequence[str]) -> int:
    subcommand, arguments = parse_arguments(argv)
    try:
        for name in ("file", "cases", "trace"):
            if isinstance(pattern := getattr(arguments, name, None), str):
                setattr(arguments, name, matching_file(pattern))
        module = import_module(f"vmtui.cli.{subcommand}")
        if not gc.isenabled():
            gc.freeze()
            gc.enable()
        status: int = module.main(arguments)
    except LoadError as error:
        complain(str(error))
        return Exit.NOT_LOADED
    return status
