"""The commands for those who write lessons and exercises."""

import argparse
import time
from collections.abc import Callable, Iterable
from pathlib import Path

from ..records import InputError
from ._commands import AddCommand, complain


def _for_each(paths: Iterable[Path], action: Callable[[Path], None]) -> int:
    """Carry on past a file that fails, and return the exit status."""
    status = 0
    for path in paths:
        try:
            action(path)
        except InputError as error:
            complain(error)
            status = 1
    return status


def _write_exercise(solution: Path, force: bool) -> None:
    from ..course._exercises import write_exercise

    changed = write_exercise(solution, force=force)
    print(f"exercises/{solution.name}: {'written' if changed else 'unchanged'}")


def _store(args: argparse.Namespace) -> int:
    """Run notebooks in a fresh kernel, and store them with their outputs."""
    from ..course._store import store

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


def add_commands(command: AddCommand) -> None:
    store = command("store", _store)
    store.add_argument("notebooks", metavar="NOTEBOOK", type=Path, nargs="+")

    exercises = command("exercises", _exercises)
    exercises.add_argument("folder", metavar="DIR", type=Path, nargs="?", default=".", help="the course")

    for writer in (store, exercises):
        writer.add_argument("--force", action="store_true", help="overwrite work done in exercises/")
