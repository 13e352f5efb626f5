"""Time the marking of a class, and every widget's redraw: python benchmarks/teaching.py"""

import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import hydrolessons as hl

ROOT = Path(__file__).parents[1]


def marking() -> None:
    with tempfile.TemporaryDirectory() as scratch:
        (folder := Path(scratch, "class")).mkdir()
        for student in range(30):
            shutil.copy(ROOT / "solutions" / "04_fisher_g_test.ipynb", folder / f"student{student}.ipynb")
        start = time.perf_counter()
        command = [sys.executable, "-m", "hydrolessons", "grade", folder, "--out", Path(scratch, "marks.csv")]
        subprocess.run(command, check=True, capture_output=True)
        print(f"30 submissions of exercise 04: {time.perf_counter() - start:.0f} s")


def redraws() -> None:
    print("\nRedraw times in seconds, over both ends of each slider and every other setting")
    for name in dir(hl.explore):
        times = []
        for control in getattr(hl.explore, name)().controls.values():
            attribute = "index" if hasattr(control, "options") else "value"
            if hasattr(control, "options"):
                settings = range(len(control.options))
            elif hasattr(control, "min"):
                settings = [control.min, control.max]
            else:
                settings = [not control.value] * isinstance(control.value, bool)
            for setting in settings:
                if getattr(control, attribute) != setting:
                    start = time.perf_counter()
                    setattr(control, attribute, setting)
                    times.append(time.perf_counter() - start)
        print(f"{name:24} median {statistics.median(times):.2f}, slowest {max(times):.2f}")


if __name__ == "__main__":
    marking()
    redraws()
