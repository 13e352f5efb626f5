"""Time ``hydrolessons analyse`` on 80 years of days, from the command's start: python benchmarks/report.py"""

import subprocess
import sys
import tempfile
import time

for step in ("month", "day"):
    with tempfile.TemporaryDirectory() as folder:
        start = time.perf_counter()
        command = [
            sys.executable,
            "-m",
            "hydrolessons",
            "analyse",
            "flat_brook",
            "--step",
            step,
            "--out",
            folder,
        ]
        subprocess.run(command, check=True, capture_output=True)
        print(f"report by the {step}, with 100 traces of 100 years: {time.perf_counter() - start:.1f} s")
