"""``hydrolessons grade``: a folder of notebooks to a sheet of marks, and feedback for each student."""

import ast
import re
from collections import Counter, defaultdict
from concurrent.futures import ThreadPoolExecutor
from functools import cache, partial
from pathlib import Path

from tqdm import tqdm

from ..checks._runner import read_check_file
from ..course._exercises import as_python
from ..course._notebooks import read_notebook
from ..records import InputError
from ..records._internal import check_choice, check_count, check_number
from ._assignment import assignment_paper, read_key
from ._marking import Marks, Paper, mark
from ._sheets import write_sheet

_NOT_WORK = ("notebooks", "solutions")  # in case a student hands in their whole copy of the course


def find_submissions(folder: Path) -> dict[str, list[Path]]:
    """Each student's notebooks. A student is named by their folder, or by a lone notebook's file."""
    if not folder.is_dir():
        raise InputError(f"{folder} is not a folder. Name the one that holds the submitted notebooks.")
    found: dict[str, list[Path]] = defaultdict(list)
    for entry in sorted(folder.iterdir()):
        if entry.name.startswith((".", "__")):
            continue
        if entry.is_dir():
            inside = ((path, path.relative_to(entry).parts) for path in sorted(entry.rglob("*.ipynb")))
            found[entry.name] += [
                p for p, parts in inside if not any(n[0] == "." or n in _NOT_WORK for n in parts)
            ]
        elif entry.suffix.lower() == ".ipynb":
            found[entry.stem].append(entry)
    if not any(found.values()):
        raise InputError(f"There are no notebooks in {folder}. Unpack any archives first.")
    return found


def lesson_paper(course: Path, lesson: str) -> Paper:
    """A lesson's checks, and the expressions that its exercise notebook hands to them."""
    exercises, expressions = read_check_file(course / "exercises" / "checks" / f"{lesson}.py"), {}
    for path in (course / "exercises").glob(f"{lesson}_*.ipynb"):
        for cell in read_notebook(path).cells:
            for node in ast.walk(ast.parse(as_python(cell.source))) if cell.cell_type == "code" else ():
                match node:
                    case ast.Call(ast.Attribute(attr="check"), [ast.Constant(str(id)), answer]) if (
                        id in exercises
                    ):
                        expressions[id] = ast.unparse(answer)
    return Paper(exercises, expressions)


def _lesson_of(path: Path, lessons: list[str]) -> str | None:
    """From the exercises that the file names, which works on a damaged one too; or else from its name."""
    text = path.read_text(encoding="utf-8", errors="replace") if path.is_file() else ""
    named = Counter(id for id in re.findall(r"""check\(\s*\\?["'](\w+)\.\w+""", text) if id in lessons)
    return (
        named.most_common(1)[0][0]
        if named
        else next((id for id in lessons if path.name.startswith(f"{id}_")), None)
    )


def grade(
    folder: Path,
    out: Path,
    course: Path,
    *,
    lesson: str | None,
    key: Path | None,
    seconds: float,
    jobs: int,
    overwrite: bool,
) -> tuple[dict[str, Marks], Path]:
    """Write the marks to ``out``, and return them with the folder of feedback."""
    check_number(seconds, "--timeout", 0)
    feedback = out.with_name(f"{out.stem}_feedback")
    if out.is_dir() or not out.absolute().parent.is_dir():
        raise InputError(f"Cannot write {out}. Name a file in a folder that exists, such as marks.csv.")
    if not overwrite and (taken := [path for path in (out, feedback) if path.exists()]):
        raise InputError(f"{taken[0]} exists. Choose another name with --out, or add --overwrite.")
    lessons = sorted(path.stem for path in (course / "exercises" / "checks").glob("*.py"))
    if lesson is not None:
        check_choice(lesson, lessons, "lesson")
    truths, paper_of = read_key(key) if key else {}, cache(partial(lesson_paper, course))

    submissions = {
        name: paths for name, paths in find_submissions(folder).items() if folder / name != feedback
    }
    marks = {student: Marks() for student in (*submissions, *truths)}
    work: list[tuple[str, Path, Paper]] = []
    for student, sheet in marks.items():
        chosen: dict[str, Path] = {}
        for path in submissions.get(student, ()):
            which = (
                ("assignment" if student in truths else None) if key else _lesson_of(path, lessons) or lesson
            )
            if which is None or (lesson and which != lesson):
                why = (
                    "the key has no such student"
                    if key
                    else f"it is not for {f'lesson {lesson}' if lesson else 'a lesson'}"
                )
                sheet.notes.append(f"{path.name} was not marked: {why}.")
            elif which in chosen:
                sheet.notes.append(
                    f"{path.name} was not marked: {chosen[which].name} is for the same exercises."
                )
            else:
                chosen[which] = path
                work.append(
                    (
                        student,
                        path,
                        assignment_paper(key, student, truths[student]) if key else paper_of(which),
                    )
                )
        if not submissions.get(student):
            sheet.notes.append("No notebook was handed in.")

    with ThreadPoolExecutor(check_count(jobs, "--jobs")) as pool:
        try:
            marked = pool.map(lambda job: mark(job[1], job[2], seconds), work)
            for (student, *_), found in zip(
                work, tqdm(marked, "Marking", len(work), leave=False, delay=2), strict=True
            ):
                marks[student].results |= found.results
                marks[student].notes += found.notes
        finally:
            pool.shutdown(cancel_futures=True)
    _write(marks, out, feedback)
    return marks, feedback


def _write(marks: dict[str, Marks], out: Path, feedback: Path) -> None:
    ids = sorted({id for sheet in marks.values() for id in sheet.results})
    rows: list[list[object]] = [["student", "total", "out_of", *ids, "notes"]]
    feedback.mkdir(exist_ok=True)
    for student, sheet in marks.items():
        total = sum(result.passed for result in sheet.results.values())
        each = [int(sheet.results[id].passed) if id in sheet.results else "" for id in ids]
        rows.append([student, total, len(ids), *each, " ".join(" ".join(sheet.notes).split())])
        lines = [
            f"{student}: {total} of {len(ids)}",
            "",
            *(result.message for result in sheet.results.values()),
            "",
            *sheet.notes,
        ]
        (feedback / f"{student}.txt").write_text(
            "\n".join(lines).rstrip() + "\n", encoding="utf-8", errors="replace"
        )
    write_sheet(out, rows)
