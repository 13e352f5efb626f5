"""The student's commands."""

import argparse
from pathlib import Path

from ._commands import AddCommand


def _lab(args: argparse.Namespace) -> int:
    """Copy the course into a folder, and open it in JupyterLab. Further arguments go to JupyterLab."""
    from ..course._lab import copy_course, default_folder, open_lab

    folder = (args.folder or default_folder()).expanduser().resolve()
    copied, kept = copy_course(folder)
    print(f"The course is in {folder}" + (f" (files copied: {len(copied)})." if copied else "."))
    for name in kept:
        print(f"Kept your own {name}.")
    open_lab(folder, args.jupyter)
    return 0


def _progress(args: argparse.Namespace) -> int:
    """Show which exercises you have passed."""
    from ..checks import progress

    print(progress(args.folder))
    return 0


def add_commands(command: AddCommand) -> None:
    lab = command("lab", _lab)
    lab.add_argument("folder", metavar="DIR", type=Path, nargs="?", help="by default, hydrolessons-course")

    progress = command("progress", _progress)
    progress.add_argument(
        "folder", metavar="DIR", type=Path, nargs="?", default=".", help="your copy of the course"
    )
