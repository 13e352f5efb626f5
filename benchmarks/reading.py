"""Time the reader on daily files of 10, 100 and 1,000 years: python benchmarks/reading.py"""

import io
import timeit

import numpy as np

import hydrolessons as hl

LAYOUTS = {
    "ISO dates, commas": lambda day, flow: f"{day},{flow:.2f},A",
    "day first, decimal commas": lambda day, flow: f"{day:%d/%m/%Y};{flow:.2f};A".replace(".", ","),
}


def seconds(years: int, layout: str) -> float:
    days = np.arange("1700", str(1700 + years), dtype="datetime64[D]").tolist()
    flows = np.random.default_rng(1).lognormal(3, 1, len(days))
    data = "\n".join([*map(LAYOUTS[layout], days, flows), ""]).encode()
    return min(timeit.repeat(lambda: hl.read_record(io.BytesIO(data)), number=1, repeat=2))


if __name__ == "__main__":
    for layout in LAYOUTS:
        short, century, long = (seconds(years, layout) for years in (10, 100, 1000))
        print(f"{layout}: 10 years {short:.2f} s, 100 years {century:.2f} s, 1,000 years {long:.2f} s")
        print(f"  ten times the rows take {century / short:.1f} and {long / century:.1f} times as long")
