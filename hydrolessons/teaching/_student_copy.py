"""``hydrolessons student-copy``: the course without its solutions."""

from pathlib import Path

from ..course._exercises import strip_solutions
from ..course._lab import copy_course
from ..course._notebooks import read_notebook, write_notebook
from ..records import InputError


def student_copy(folder: Path, course: Path) -> int:
    """Copy ``course`` into a new folder, and return the number of files."""
    if folder.exists() and (not folder.is_dir() or any(folder.iterdir())):
        raise InputError(f"{folder} is not an empty folder. Name a new one.")
    copied, _ = copy_course(folder, course, withhold=True)
    # Made afresh, in case the lecturer has tried the exercises in their own copy.
    for solution in (course / "solutions").glob("*.ipynb"):
        write_notebook(strip_solutions(read_notebook(solution)), folder / "exercises" / solution.name)
    return len(copied)
