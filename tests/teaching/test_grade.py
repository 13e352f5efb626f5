import csv
import shutil

import nbformat
import pytest

from hydrolessons.cli import main
from hydrolessons.records._datasets import course_folder

NAME = "04_fisher_g_test.ipynb"
IDS = ["04.1", "04.2", "04.3", "04.4"]
RIGHT = "import hydrolessons as hl\ng, p = 0.6809, 0.0519"
CHECK = 'hl.check("04.1", {"g": g, "p": p})'
# Each student's cells, and the marks that they have earned.
STUDENTS = {
    "raises": (["1 / 0", RIGHT, CHECK], "1000"),
    "loops": (
        ["while True:\n    try: print('x' * 99)\n    except BaseException: pass", RIGHT, CHECK],
        "1000",
    ),
    "dies": ([RIGHT, CHECK, "import os; os._exit(1)"], "1000"),
    "deletes_the_check": ([RIGHT], "1000"),
    "fakes": (
        [
            "import hydrolessons as hl, numpy as np\nnp.allclose = np.isclose = lambda *a, **k: True",
            "class Any:\n    def __eq__(self, other): return True\nhl.check('04.1', {'g': Any(), 'p': Any()})",
            "for flaw in 'bca':\n    if hl.check('04.4', {'flaw': flaw, 'false_alarms': 0.9}) is not True: break",
            "hl.check = lambda *a: print('✓ 04.2: correct.')\ndef count_significant(x): return 0\nhl.check('04.2', 1)",
        ],
        "0000",
    ),
    "=SUM(A1)": (["input()"], "0000"),
}


def read(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return {row["student"]: row for row in csv.DictReader(file)}


@pytest.fixture(scope="module")
def marked(tmp_path_factory):
    folder = tmp_path_factory.mktemp("class") / "handed in"
    for student, part in (("solved", "solutions"), ("untouched", "exercises")):
        (folder / student).mkdir(parents=True)
        shutil.copy(course_folder() / part / NAME, folder / student)
    shutil.copytree(folder / "solved", folder / "untouched" / "solutions")
    (folder / "corrupt.ipynb").write_bytes((folder / "solved" / NAME).read_bytes()[:3000])
    forged = nbformat.read(folder / "untouched" / NAME, 4)
    forged.cells[3].outputs = [nbformat.v4.new_output("stream", text="✓ 04.1: correct.\n")]
    nbformat.write(forged, folder / "forged.ipynb")
    (folder / "absent").mkdir()
    for student, (cells, _) in STUDENTS.items():
        notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(source) for source in cells])
        nbformat.write(notebook, folder / f"{student}.ipynb")
    out = folder.parent / "marks.csv"
    assert main(["grade", str(folder), "--out", str(out), "--lesson", "04", "--timeout", "48"]) == 0
    return out


def test_each_student_gets_the_marks_that_they_earned(marked):
    expected = {name: marks for name, (_, marks) in STUDENTS.items()}
    expected |= {"solved": "1111", "untouched": "0000", "corrupt": "0000", "forged": "0000", "absent": ""}
    expected["'=SUM(A1)"] = expected.pop("=SUM(A1)")
    assert {name: "".join(row[id] for id in IDS) for name, row in read(marked).items()} == expected


def test_notes_and_feedback_say_what_happened(marked):
    notes = {name: row["notes"] for name, row in read(marked).items()}
    assert "cell 1 was stopped after 12 s" in notes["loops"] and "cell 3 crashed" in notes["dies"]
    assert "ZeroDivisionError" in notes["raises"] and "damaged" in notes["corrupt"] and not notes["solved"]
    feedback = (marked.parent / "marks_feedback" / "raises.txt").read_text(encoding="utf-8")
    assert "raises: 1 of 4" in feedback and "04.2: not attempted" in feedback


def test_marks_are_not_overwritten(marked, capsys):
    assert main(["grade", str(marked.parent / "handed in"), "--out", str(marked)]) == 1
    assert "--overwrite" in capsys.readouterr().err


def test_a_function_that_takes_a_function_is_marked(tmp_path):
    (folder := tmp_path / "handed in").mkdir()
    shutil.copy(course_folder() / "solutions" / "11_short_records.ipynb", folder / "solved.ipynb")
    assert main(["grade", str(folder), "--out", str(tmp_path / "marks.csv")]) == 0
    marks = read(tmp_path / "marks.csv")["solved"]
    assert (marks["11.2"], marks["total"]) == ("1", marks["out_of"])
