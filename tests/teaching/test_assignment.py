import csv
import shutil

import nbformat
import numpy as np
import pytest
from statsmodels.regression.linear_model import GLSAR
from statsmodels.tsa.ar_model import ar_select_order

import hydrolessons as hl
from hydrolessons.cli import main
from hydrolessons.course._lab import copy_course
from hydrolessons.records._datasets import course_folder
from hydrolessons.teaching._assignment import read_key
from hydrolessons.teaching._hidden_river import Truth, hidden_river

METHOD = """
mean, test = flow.mean(), hl.stats.trend_test(flow)
trend = "none" if not test.reject else "up" if test.slope > 0 else "down"
steady = hl.stats.remove_trend(logs) if test.reject else logs
harmonics = hl.stats.significant_harmonics(steady).harmonics
z = hl.models.Seasons.fit(steady, "all", "all").remove(steady)
best = min((hl.models.fit_arma(z, p) for p in (1, 2, 3)), key=lambda fit: fit.bic)
order, phi = best.order[0], best.phi[0]
"""


def test_a_record_depends_on_the_id_and_the_secret_alone():
    first = hidden_river("s1", "a long secret")[0]
    assert first.equals(hidden_river("s1", "a long secret")[0])
    assert not first.equals(hidden_river("s2", "a long secret")[0])
    assert not first.equals(hidden_river("s1", "another secret")[0])


@pytest.mark.filterwarnings("ignore::hydrolessons.HydroWarning")
def test_every_truth_is_in_its_record_by_another_librarys_methods():
    """The records were chosen by this package's tests, so statsmodels judges them: one regression with AR errors."""
    truths = []
    for number in range(10):
        record, truth = hidden_river(f"s{number}", "a long secret")
        angles = 2 * np.pi * np.outer(record.index.month, range(1, 6)) / 12
        design = np.column_stack([np.ones(720), np.linspace(-0.5, 0.5, 720), np.cos(angles), np.sin(angles)])
        model = GLSAR(np.log(record.to_numpy()), design, rho=3)
        fit = model.iterative_fit()

        trend = "none" if fit.pvalues[1] > 0.01 else "up" if fit.params[1] > 0 else "down"
        harmonics = [j for j in range(1, 6) if fit.f_test(np.eye(12)[[1 + j, 6 + j]]).pvalue < 0.01]
        memory = ar_select_order(model.endog - design @ fit.params, maxlag=3, ic="bic", trend="n")
        assert (trend, harmonics, max(memory.ar_lags)) == truth[1:4]
        assert memory.model.fit().params[0] == pytest.approx(truth.phi[0], abs=0.05)
        truths.append(truth)
    assert len({truth.trend for truth in truths}) > 1 and len({truth.order for truth in truths}) > 1


def test_a_copied_answer_fails_where_the_work_passes(tmp_path):
    (tmp_path / "roster.txt").write_text("s1\ns2\ns3\n")
    assert (
        main(
            [
                "assign",
                str(tmp_path / "roster.txt"),
                "--out",
                str(tmp_path / "set"),
                "--secret",
                "a long secret",
            ]
        )
        == 0
    )
    truth = read_key(tmp_path / "set" / "key.csv")["s1"]
    (handed_in := tmp_path / "in").mkdir()
    for student, source in {"s1": METHOD, "s2": f"mean = {truth.mean}"}.items():
        notebook = nbformat.read(tmp_path / "set" / "students" / student / "assignment.ipynb", 4)
        notebook.cells.append(nbformat.v4.new_code_cell(source))
        nbformat.write(notebook, handed_in / f"{student}.ipynb")
    out = tmp_path / "marks.csv"
    assert main(["grade", str(handed_in), "--out", str(out), "--key", str(tmp_path / "set" / "key.csv")]) == 0
    with out.open(encoding="utf-8-sig") as file:
        assert [(row["student"], row["total"]) for row in csv.DictReader(file)] == [
            ("s1", "5"),
            ("s2", "0"),
            ("s3", "0"),
        ]


def test_a_key_in_the_first_format_opens(tmp_path):
    (key := tmp_path / "key.csv").write_bytes(
        b"\xef\xbb\xbfstudent,mean,trend,harmonics,order,phi\r\n007,12.5,up,1 3,2,0.300 0.250\r\n"
    )
    assert read_key(key) == {"007": Truth(12.5, "up", [1, 3], 2, [0.3, 0.25])}


@pytest.mark.parametrize(
    ("roster", "secret", "cause"),
    [
        ("../x", "a long secret", "cannot name a folder"),
        ("Ab\nab", "a long secret", "twice"),
        ("", "a long secret", "empty"),
        ("a", "short", "secret"),
    ],
)
def test_refusals(tmp_path, capsys, roster, secret, cause):
    (tmp_path / "roster.txt").write_text(roster)
    assert (
        main(["assign", str(tmp_path / "roster.txt"), "--out", str(tmp_path / "set"), "--secret", secret])
        == 1
    )
    assert cause in capsys.readouterr().err and not (tmp_path / "set").exists()


def test_a_students_copy_has_no_solutions_and_never_gains_them(tmp_path):
    assert main(["student-copy", str(tmp_path)]) == 0
    copy_course(tmp_path)
    assert (tmp_path / "exercises" / "checks" / "04.py").exists() and not (tmp_path / "solutions").exists()
    assert not any("BEGIN SOLUTION" in path.read_text(encoding="utf-8") for path in tmp_path.rglob("*.ipynb"))
    assert main(["student-copy", str(tmp_path)]) == 1


def test_progress_follows_the_saved_notebooks(tmp_path):
    (folder := tmp_path / "exercises").mkdir()
    shutil.copy(course_folder() / "solutions" / "04_fisher_g_test.ipynb", folder)
    shutil.copy(course_folder() / "exercises" / "00_start_here.ipynb", folder)
    (folder / "05_damaged.ipynb").write_text("{")
    progress = hl.progress(folder)
    assert progress.passed == ["04.1", "04.2", "04.3", "04.4"]
    assert "✓ ✓ ✓ ✓" in repr(progress) and "○ ○ ○" in repr(progress) and "cannot be opened" in repr(progress)
