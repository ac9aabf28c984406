"""The options of every subcommand."""

import re
from argparse import ArgumentParser, ArgumentTypeError, Namespace, RawDescriptionHelpFormatter
from collections.abc import Sequence
from functools import partial
from typing import NoReturn

from vmtui import __version__
from vmtui.debugger.expressions.inputs import parse_numbers
from vmtui.protocol import NO_SCREEN, Refusal
from vmtui.protocol.text import integer, quoted, visible

APP = "app"
SUBCOMMANDS = {
    "run": "run a program to its end",
    "debug": "debug in line mode, for scripts and screen readers",
    "diagnose": "run a program, and tell what first went wrong",
    "asm": "print an SML object file, or the PM/0 code of a PL/0 program",
    "check": "grade programs against cases",
    "diff": "find the first step at which your own PM/0, or PL/0 compiler, goes wrong",
    "dap": "debug from an editor, by the Debug Adapter Protocol on standard input and output",
}
_NEGATIVE = re.compile(r"-[0-9]")
_SHIELD = "\0"  # No real argument can hold one.


def parse_arguments(argv: Sequence[str]) -> tuple[str, Namespace]:
    if argv and argv[0] in SUBCOMMANDS:
        return argv[0], _parser(argv[0]).parse_intermixed_args(_disambiguated(argv[1:]))
    return APP, _parser(APP).parse_intermixed_args(_disambiguated(argv))


def _disambiguated(argv: Sequence[str]) -> list[str]:
    """argparse would see an option in `--input -3,1`, and, as it parses intermixed, in a name after `--`."""
    words: list[str] = []
    for index, word in enumerate(argv):
        if word == "--":
            return words + [_SHIELD + name for name in argv[index + 1 :]]
        if words[-1:] == ["--input"] and _NEGATIVE.match(word):
            words[-1] += f"={word}"
        else:
            words.append(word)
    return words


def _unshielded(text: str) -> str:
    return text.replace(_SHIELD, "")


class _Parser(ArgumentParser):
    def error(self, message: str) -> NoReturn:
        super().error(visible(_unshielded(message)))


def _parser(subcommand: str) -> ArgumentParser:
    # To find the width, argparse would import shutil, which takes a twentieth of a short run.
    parser = _Parser(formatter_class=partial(RawDescriptionHelpFormatter, width=78), allow_abbrev=False)
    parser.register("type", None, _unshielded)  # For every argument with no type of its own.
    add = parser.add_argument
    if subcommand == APP:
        parser.prog = "vmtui"
        parser.description = "Debug a DISM, SML, PM/0 or PL/0 program, forwards and backwards."
        listing = "".join(f"\n  vmtui {name:<8} {summary}" for name, summary in SUBCOMMANDS.items())
        parser.epilog = f"without the screen (each has its own --help):{listing}"
        add("file", metavar="FILE", nargs="?", help="the program; without it, pick one from a list")
    else:
        parser.prog, parser.description = f"vmtui {subcommand}", SUBCOMMANDS[subcommand]

    match subcommand:
        case "dap":  # The editor gives the program and its options.
            return _with_version(parser)
        case "run" | "asm" | "diagnose":
            add("file", metavar="FILE", nargs="?", default="-", help="the program (default: standard input)")
        case "debug":
            add("file", metavar="FILE", help="the program")
        case "check":
            add("cases", metavar="CASES", help="a TOML file of cases")
            add("files", metavar="FILE", nargs="+", help="programs, or the zip or folder of a class")
            add("--csv", metavar="PATH", help="also write a spreadsheet of marks")
            add("--gradescope", metavar="PATH", help="also write Gradescope's results, for one submission")
            add("--junit", metavar="PATH", help="also write a JUnit XML report")
        case "diff":
            add("file", metavar="FILE", help="the PM/0 or PL/0 program")
            add(
                "trace",
                metavar="TRACE",
                help="your machine's trace, or your compiler's code; - for standard input",
            )

    if subcommand in ("run", "diagnose", "check", "diff"):
        formats = parser.add_mutually_exclusive_group()
        formats.add_argument("--json", action="store_true", help="print one JSON object and nothing else")
        if subcommand == "run":
            formats.add_argument(
                "--trace", action="store_true", help="print what the course's own tool prints"
            )
        if subcommand in ("run", "diagnose"):
            add("--max-steps", type=_natural, metavar="N", help="give up after N instructions; 0 is no limit")
    if subcommand == "diagnose":
        add("--ignore", action="append", default=[], metavar="KIND", help="a kind of finding; repeatable")
    if subcommand in (APP, "debug"):
        add(
            "-x",
            dest="commands",
            action="append",
            default=[],
            metavar="COMMAND",
            help="a debugger command; repeatable",
        )
        add(
            "-b",
            "--break",
            dest="breaks",
            action="append",
            default=[],
            metavar="LOCATION",
            help="a breakpoint: a label, an address or :line; repeatable",
        )
    if subcommand not in ("asm", "check"):
        add("--input", type=_numbers, metavar='"8 4"', help="the numbers that the program reads")
    add(
        "--machine",
        type=str.lower,
        choices=["dism", "sml", "pm0", "pl0"],
        help="if the content does not tell",
    )
    add("--dialect", metavar="NAME|FILE.toml", help="such as 2024fa for PM/0, simpsim for SML, bgt for DISM")
    add(
        "--origin", type=_natural, metavar="ADDRESS", help="where SML code is loaded and starts, such as 0xA0"
    )
    add("--screen", type=_screen, metavar="ADDRESS", help="an SML cell that prints what is stored in it")
    return _with_version(parser)


def _with_version(parser: ArgumentParser) -> ArgumentParser:
    parser.add_argument("--version", action="version", version=f"vmtui {__version__}")
    return parser


def _natural(text: str) -> int:
    if not re.fullmatch(r"0[xX][0-9A-Fa-f]+|[0-9]+(?:_[0-9]+)*", text):
        raise ArgumentTypeError(f"{quoted(text)} is not a number, 0 or more; hex starts with 0x")
    return integer(text.replace("_", ""))


def _screen(text: str) -> int:
    return NO_SCREEN if text == "none" else _natural(text)


def _numbers(text: str) -> list[int]:
    try:
        return parse_numbers(text) if text.strip() else []
    except Refusal as problem:
        raise ArgumentTypeError(str(problem)) from None
