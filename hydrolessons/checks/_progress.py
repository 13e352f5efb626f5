"""Which exercises a student has passed, as their saved notebooks show."""

import json
import re
from dataclasses import dataclass
from pathlib import Path

from ..records import InputError
from ._runner import HEADLINES

_MARKS = {"passed": "✓", "failed": "✗", "blank": "○", "unreadable": "?"}


@dataclass(frozen=True, repr=False)
class Progress:
    """``lessons`` maps each notebook's name to its exercises, and each exercise's id to its status."""

    lessons: dict[str, dict[str, str]]

    @property
    def passed(self) -> list[str]:
        return [id for found in self.lessons.values() for id, status in found.items() if status == "passed"]

    def __repr__(self) -> str:
        width = max(map(len, self.lessons))
        lines = [
            f"{name:{width}}  {' '.join(_MARKS[status] for status in found.values())}"
            for name, found in self.lessons.items()
        ]
        total = sum(map(len, self.lessons.values()))
        key = "✓ passed, ✗ not right yet, ○ not attempted"
        if any("?" in line for line in lines):
            key += ", ? cannot be opened"
        return "\n".join([*lines, f"{len(self.passed)} of {total} passed ({key})"])


def progress(folder: str | Path = ".") -> Progress:
    """The last verdict on every exercise, read from the outputs in the saved exercise notebooks.

    Save a notebook first if you have just run it. ``folder`` is the course's, or one inside it.
    """
    places = (Path(folder, near) for near in ("exercises", "../exercises", "hydrolessons-course/exercises"))
    paths = next(filter(None, (sorted(place.glob("*.ipynb")) for place in places)), None)
    if paths is None:
        raise InputError(
            f"There are no exercises near {Path(folder).resolve()}. Name the folder that holds the course."
        )
    return Progress({path.stem: _statuses(path) for path in paths})


def _statuses(path: Path) -> dict[str, str]:
    try:
        cells = [cell for cell in json.loads(path.read_bytes())["cells"] if cell["cell_type"] == "code"]
        source = "".join("".join(cell["source"]) for cell in cells)
        cells.sort(key=lambda cell: cell.get("execution_count") or 0)
        printed = "\n".join("".join(output.get("text", "")) for cell in cells for output in cell["outputs"])
    except (ValueError, KeyError, TypeError):
        return {path.stem: "unreadable"}
    found = {}
    for id in sorted(set(re.findall(r"""check\(\s*["'](\w+\.\w+)["']""", source))):
        last = {status: printed.rfind(headline.format(id)) for status, headline in HEADLINES.items()}
        found[id] = max(last, key=last.__getitem__) if max(last.values()) >= 0 else "blank"
    return found
