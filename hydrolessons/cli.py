"""The ``hydrolessons`` command. Each subcommand imports what it needs, so that the others start quickly."""

import argparse
import io
import os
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


def _lab(args: argparse.Namespace) -> int:
    """Copy the course into a folder, and open it in JupyterLab. Further arguments go to JupyterLab."""
    from .course._lab import copy_course, default_folder, open_lab

    folder = (args.folder or default_folder()).expanduser().resolve()
    copied, kept = copy_course(folder)
    print(f"The course is in {folder}" + (f" (files copied: {len(copied)})." if copied else "."))
    for name in kept:
        print(f"Kept your own {name}.")
    open_lab(folder, args.jupyter)
    return 0


def _analyse(args: argparse.Namespace) -> int:
    """Analyse a file or a bundled dataset, and write report.html and synthetic.csv."""
    from .report import analyse
    from .report._command import READER_OPTIONS, open_source, with_flags
    from .report._files import TRACES, check_folder

    options = {name: value for name in READER_OPTIONS if (value := getattr(args, name)) is not None}
    try:
        check_folder(args.out, args.overwrite)
        record, title, origin = open_source(args.source, options)
        analysis = analyse(
            record,
            step=args.step,
            how=args.how,
            n_years=args.years,
            n_traces=args.traces,
            seed=args.seed,
            title=title,
            origin=origin,
            progress=True,
        )
        report = analysis.save(args.out, overwrite=args.overwrite, progress=True)
    except InputError as error:
        raise InputError(with_flags(str(error))) from None
    print(f"{analysis}\n\nWrote {report} and {report.with_name(TRACES)}.")
    return 0


def _analyse_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("source", metavar="FILE_OR_DATASET")
    parser.add_argument("--out", metavar="DIR", type=Path, required=True, help="the folder for the results")
    parser.add_argument("--overwrite", action="store_true", help="replace results that are there")
    parser.add_argument("--step", help="day, week, month or year; by default days become months")
    parser.add_argument(
        "--how",
        choices=["mean", "sum", "max", "min"],
        help="by default, sum for depths and mean for the rest",
    )
    parser.add_argument("--years", type=int, default=100, help="the length of each trace (default 100)")
    parser.add_argument("--traces", type=int, default=100, help="the number of traces (default 100)")
    parser.add_argument("--seed", type=int, default=1, help="the same seed gives the same traces (default 1)")
    reading = parser.add_argument_group(
        "reading the file", "Needed only where it is ambiguous; an error then says which."
    )
    for name in ("column", "sheet", "station", "parameter"):
        reading.add_argument(f"--{name}", help=f"the {name} to read")
    reading.add_argument(
        "--day-first", dest="dayfirst", action="store_const", const=True, help="01/02 is 1 February"
    )
    reading.add_argument(
        "--month-first", dest="dayfirst", action="store_const", const=False, help="01/02 is 2 January"
    )
    reading.add_argument("--century", type=int, help="where two-digit years start, such as 1900")
    reading.add_argument("--decimal", choices=".,", metavar="MARK", help="the decimal mark")
    reading.add_argument(
        "--missing", action="append", metavar="CODE", help="a code for a gap; may be repeated"
    )
    reading.add_argument(
        "--below-limit", choices=["zero", "half", "limit", "gap"], help="what <0.01 stands for"
    )
    reading.add_argument(
        "--duplicates", choices=["first", "last", "mean"], help="for a date with several values"
    )
    reading.add_argument("--daily", choices=["mean", "sum", "max", "min"], help="for several readings a day")
    reading.add_argument("--unit", help="the unit, if the file names none")
    reading.add_argument("--to-unit", metavar="UNIT", help="a unit to convert to, such as m3/s")


def _progress(args: argparse.Namespace) -> int:
    """Show which exercises you have passed."""
    from .checks import progress

    print(progress(args.folder))
    return 0


def _grade(args: argparse.Namespace) -> int:
    """Mark a folder of submitted notebooks. This runs the students' code as you, and is no sandbox."""
    from .course._lab import nearest_course
    from .teaching._grade import grade

    marks, feedback = grade(
        args.folder,
        args.out,
        args.course or nearest_course(),
        lesson=args.lesson,
        key=args.key,
        seconds=args.timeout,
        jobs=args.jobs,
        overwrite=args.overwrite,
    )
    noted = sum(bool(sheet.notes) for sheet in marks.values())
    print(f"Wrote {args.out} and {feedback}. Students: {len(marks)}; with notes to read: {noted}.")
    return 0


def _grade_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "folder", metavar="DIR", type=Path, help="one folder or one notebook for each student"
    )
    parser.add_argument("--out", metavar="FILE", type=Path, default="marks.csv", help="by default, marks.csv")
    parser.add_argument("--overwrite", action="store_true", help="replace marks that are there")
    paper = parser.add_mutually_exclusive_group()
    paper.add_argument("--lesson", metavar="ID", help="mark only this lesson's exercises, such as 04")
    paper.add_argument(
        "--key", metavar="FILE", type=Path, help="mark an assignment, by the key.csv that assign wrote"
    )
    parser.add_argument(
        "--timeout",
        metavar="SECONDS",
        type=float,
        default=120,
        help="for a notebook (default 120); a cell gets a quarter",
    )
    parser.add_argument("--jobs", type=int, default=2, help="notebooks run at once (default 2)")


def _assign(args: argparse.Namespace) -> int:
    """Give each student a record of their own, with a hidden truth, and write the lecturer's key."""
    from .teaching._assignment import KEY, assign

    count = assign(args.roster, args.out, args.secret or os.environ.get("HYDROLESSONS_SECRET", ""))
    print(
        f"Students: {count}. Give each their folder in {args.out / 'students'}, and keep {args.out / KEY} to yourself."
    )
    return 0


def _student_copy(args: argparse.Namespace) -> int:
    """Copy the course without its solutions."""
    from .course._lab import nearest_course
    from .teaching._student_copy import student_copy

    print(
        f"The copy is in {args.folder} (files: {student_copy(args.folder, args.course or nearest_course())})."
    )
    return 0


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

    lab = command("lab", _lab)
    lab.add_argument("folder", metavar="DIR", type=Path, nargs="?", help="by default, hydrolessons-course")

    _analyse_arguments(command("analyse", _analyse))

    progress = command("progress", _progress)
    progress.add_argument(
        "folder", metavar="DIR", type=Path, nargs="?", default=".", help="your copy of the course"
    )

    grade = command("grade", _grade)
    _grade_arguments(grade)

    assign = command("assign", _assign)
    assign.add_argument(
        "roster", metavar="ROSTER", type=Path, help="a text file with one student id on each line"
    )
    assign.add_argument("--out", metavar="DIR", type=Path, required=True, help="a new folder")
    assign.add_argument(
        "--secret", help="any phrase that students cannot guess; by default $HYDROLESSONS_SECRET"
    )

    copy = command("student-copy", _student_copy)
    copy.add_argument("folder", metavar="DIR", type=Path, help="a new folder")

    for reader in (grade, copy):
        reader.add_argument(
            "--course", metavar="DIR", type=Path, help="your own copy of the course, if it is not here"
        )

    store = command("store", _store)
    store.add_argument("notebooks", metavar="NOTEBOOK", type=Path, nargs="+")

    exercises = command("exercises", _exercises)
    exercises.add_argument("folder", metavar="DIR", type=Path, nargs="?", default=".", help="the course")

    for writer in (store, exercises):
        writer.add_argument("--force", action="store_true", help="overwrite work done in exercises/")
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
        _complain(error)
        return 1
    except KeyboardInterrupt:
        return 130
