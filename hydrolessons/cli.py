"""The ``hydrolessons`` command. Each subcommand imports what it needs, so that the others start quickly."""

import argparse
import io
import sys
import time
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path

from . import __version__
from .records import InputError


def _complain(error: Exception) -> None:
    print("hydrolessons:", *str(error).split(), file=sys.stderr)


def _for_each(paths: Iterable[Path], action: Callable[[Path], None]) -> int:
    """Carry on past a file that fails, and return the exit status."""
    status = 0
    for path in paths:
        try:
            action(path)
        except InputError as error:
            _complain(error)
            status = 1
    return status


def _write_exercise(solution: Path, force: bool) -> None:
    from .course._exercises import write_exercise

    changed = write_exercise(solution, force=force)
    print(f"exercises/{solution.name}: {'written' if changed else 'unchanged'}")


def _store(args: argparse.Namespace) -> int:
    """Run notebooks in a fresh kernel, and store them with their outputs."""
    from .course._store import store

    def run(path: Path) -> None:
        start = time.perf_counter()
        outcome = "stored" if store(path) else "unchanged"
        print(f"{path}: {outcome}, {time.perf_counter() - start:.1f} s, {path.stat().st_size / 1000:.0f} KB")
        if path.resolve().parent.name == "solutions":
            _write_exercise(path, args.force)

    return _for_each(args.notebooks, run)


def _exercises(args: argparse.Namespace) -> int:
    """Make exercises/ from solutions/, by taking out the answers."""
    solutions = sorted((args.folder / "solutions").glob("*.ipynb"))
    if not solutions:
        raise InputError(f"There are no notebooks in {args.folder / 'solutions'}. Name the course's folder.")
    return _for_each(solutions, lambda path: _write_exercise(path, args.force))


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="hydrolessons", description="A course in stochastic hydrology.")
    parser.add_argument("--version", action="version", version=f"hydrolessons {__version__}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)

    def command(name: str, run: Callable[[argparse.Namespace], int]) -> argparse.ArgumentParser:
        subparser = commands.add_parser(name, help=run.__doc__, description=run.__doc__, allow_abbrev=False)
        subparser.set_defaults(run=run)
        return subparser

    store = command("store", _store)
    store.add_argument("notebooks", metavar="NOTEBOOK", type=Path, nargs="+")

    exercises = command("exercises", _exercises)
    exercises.add_argument("folder", metavar="DIR", type=Path, nargs="?", default=".", help="the course")

    for writer in (store, exercises):
        writer.add_argument("--force", action="store_true", help="overwrite work done in exercises/")
    return parser


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command line, and return its exit status."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace", line_buffering=True)
    args = _parser().parse_args(argv)
    try:
        return args.run(args)
    except (InputError, OSError) as error:
        _complain(error)
        return 1
    except KeyboardInterrupt:
        return 130
