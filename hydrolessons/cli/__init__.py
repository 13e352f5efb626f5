"""The ``hydrolessons`` command. Each subcommand imports what it needs, so that the others start quickly."""

import argparse
import io
import sys
from collections.abc import Callable, Sequence

from .. import __version__
from ..records import InputError
from . import _analyse, _author, _lecturer, _student
from ._commands import complain


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="hydrolessons", description="A course in stochastic hydrology.")
    parser.add_argument("--version", action="version", version=f"hydrolessons {__version__}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)

    def command(name: str, run: Callable[[argparse.Namespace], int]) -> argparse.ArgumentParser:
        subparser = commands.add_parser(name, help=run.__doc__, description=run.__doc__, allow_abbrev=False)
        subparser.set_defaults(run=run)
        return subparser

    for group in (_student, _analyse, _lecturer, _author):
        group.add_commands(command)
    return parser


def _parse(argv: list[str]) -> argparse.Namespace:
    # argparse would take the 9000 of "lab --port 9000" for DIR, so JupyterLab's part is cut off first.
    ours = len(argv)
    if argv[:1] == ["lab"] and not {"-h", "--help"} & set(argv):
        ours = 2 if argv[1:] and not argv[1].startswith("-") else 1
    return _parser().parse_args(argv[:ours], argparse.Namespace(jupyter=argv[ours:]))


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command line, and return its exit status."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace", line_buffering=True)
    args = _parse(list(sys.argv[1:] if argv is None else argv))
    try:
        return args.run(args)
    except (InputError, OSError) as error:
        complain(error)
        return 1
    except KeyboardInterrupt:
        return 130
