"""What a release promises to keep: its names, arguments and flags, and the numbers that its seeds give.

To add a release, run this file with that release's package first on the path:

    PYTHONPATH=RELEASE python tests/promises/measure.py tests/promises/COMMIT
"""

import argparse
import dataclasses
import hashlib
import inspect
import json
import re
import sys
import warnings
from functools import cache
from pathlib import Path

import numpy as np
import pandas as pd

import hydrolessons as hl
from hydrolessons import checks, cli, models, report, stats
from hydrolessons.records._datasets import course_folder
from hydrolessons.teaching._hidden_river import hidden_river

MODULES = [hl, hl.records, stats, models, hl.plots, hl.explore, checks, report]


def arguments(function):
    """Each argument as [name, kind, default], with None for no default."""
    return [
        [p.name, p.kind.name, None if p.default is p.empty else re.sub(r" at 0x\w+", "", repr(p.default))]
        for p in inspect.signature(function).parameters.values()
    ]


def names():
    """Every public name, with its arguments if it can be called."""
    found = {}
    for module in MODULES:
        for name in dir(module):
            member, path = getattr(module, name), f"{module.__name__}.{name}"
            if name.startswith("_"):
                continue
            is_error = inspect.isclass(member) and issubclass(member, Exception)
            found[path] = arguments(member) if callable(member) and not is_error else None
            if inspect.isclass(member) and not is_error:
                fields = dataclasses.fields(member) if dataclasses.is_dataclass(member) else ()
                for part in {*dir(member), *(field.name for field in fields)} - set(dir(tuple)):
                    if not part.startswith("_"):
                        method = getattr(member, part, None)
                        is_method = inspect.isfunction(method) or inspect.ismethod(method)
                        found[f"{path}.{part}"] = arguments(method) if is_method else None
    return dict(sorted(found.items()))


def flags():
    """Each command's flags and positions, with their defaults and choices."""
    [commands] = [
        action for action in cli._parser()._actions if isinstance(action, argparse._SubParsersAction)
    ]
    return {
        f"{command} {flag}": {"default": str(action.default), "choices": list(action.choices or ())}
        for command, parser in commands.choices.items()
        for action in parser._actions
        for flag in action.option_strings or [action.metavar]
    }


def exercise_ids():
    files = (course_folder() / "exercises" / "checks").glob("*.py")
    return sorted(id for path in files for id in checks._runner.read_check_file(path))


def dataset_fingerprints():
    return {
        name: fingerprint(pd.DataFrame(hl.load(name)).select_dtypes("number")) for name in hl.datasets().index
    }


@cache
def record(name, step=None, how="mean"):
    return hl.load(name) if step is None else hl.aggregate(hl.load(name), step, how)


def months():
    return record("flat_brook", "month")


def gappy_months():
    return months().mask(np.arange(len(months())) % 17 == 3)


def without_ties(days):
    """a176180 ordered equal months by rounding error, so its days changed with the unit and the processor.

    That was corrected. A record in which no two months are equal must still give the same days.
    """
    return days.mul(1 + 1e-4 * np.sin(np.arange(len(days))), axis=0)


def traces(data, *model, **options):
    return hl.fit(data, *model, **options).generate(12, 4, seed=1)


SEEDED = {
    "months": lambda: traces(months()),
    "months with gaps": lambda: traces(gappy_months()),
    "months with zeros": lambda: traces(record("colorado_rain").iloc[:, 0]),
    "months with negative values": lambda: traces(months() - 2),
    "weeks": lambda: traces(record("silver_river", "week")["1990":]),
    "quarters": lambda: traces(record("flat_brook", "quarter")),
    "years": lambda: traces(record("nile")),
    "years of a small river": lambda: traces(record("flat_brook", "year")),
    "days, by the month": lambda: hl.aggregate(traces(record("flat_brook")), "month"),
    "days": lambda: traces(without_ties(record("flat_brook"))),
    "days of rain, by the month": lambda: hl.aggregate(traces(without_ties(record("fort_collins"))), "month"),
    "stations by the month": lambda: traces(record("delaware", "month")),
    "stations by the day": lambda: traces(without_ties(record("delaware")["1995":].iloc[:, :2])),
    "structural": lambda: traces(months(), "structural"),
    "structural by hand": lambda: traces(months(), "structural", order=(1, 1), noise="pearson3"),
    "thomas_fiering": lambda: traces(months(), "thomas_fiering", noise="pearson3"),
    "yevjevich": lambda: traces(months(), "yevjevich"),
    "roesner_yevdjevich": lambda: traces(months(), "roesner_yevdjevich"),
    "quimpo": lambda: traces(record("flat_brook"), "quimpo"),
    "markov_rain": lambda: traces(record("fort_collins"), "markov_rain"),
    "uncertainty": lambda: traces(months()["1995":], uncertainty=3),
    "years into months": lambda: models.disaggregate(1.01 * record("flat_brook", "year"), months(), seed=1),
    "months into days": lambda: models.disaggregate(
        months()[:60], without_ties(record("flat_brook")), seed=1
    ),
    "filled gaps": lambda: models.fill_gaps(gappy_months(), method="draw", seed=1).record,
    "ARMA": lambda: models.ARMA([0.5], [0.2]).simulate(50, 3, seed=1),
    "periodic AR": lambda: models.PeriodicAR([0.2, 0.8]).simulate(50, 3, seed=1),
    "Markov chain": lambda: stats.MarkovChain([[0.8, 0.2], [0.5, 0.5]]).simulate(50, 3, seed=1),
    "distribution": lambda: stats.fit_distribution(record("potomac_peaks"), "gev").sample(50, seed=1),
    "analyse": lambda: hl.analyse(record("nile"), n_years=12, n_traces=4, seed=1).traces,
}


def fingerprint(values):
    """Numbers and not a hash, since the last digits differ between processors. The sums see every value."""
    table = pd.DataFrame(values)
    x = np.nan_to_num(table.to_numpy(float)).ravel()
    scrambled = np.arange(len(x)) * 0.6180339887 % 1
    return {
        "shape": list(table.shape),
        "ends": [str(table.index[0]), str(table.index[-1])],
        "numbers": [*x[:: len(x) // 5].tolist(), x.mean(), x.std(), x @ scrambled / len(x)],
    }


def assignment(student):
    """The hash of a student's record.csv, whose flows are rounded, and their truth."""
    flows, truth = hidden_river(student, "a long secret")
    text = flows.to_csv(lineterminator="\n")
    return [hashlib.sha256(text.encode()).hexdigest()[:16], truth.trend, truth.harmonics, truth.order]


if __name__ == "__main__":
    warnings.simplefilter("ignore", hl.HydroWarning)
    for kind, facts in {
        "names": names(),
        "flags": flags(),
        "exercises": dict.fromkeys(exercise_ids()),
        "datasets": dataset_fingerprints(),
        "seeded": {case: fingerprint(make()) for case, make in SEEDED.items()},
        "assignment": {f"s{number}": assignment(f"s{number}") for number in range(24)},
    }.items():
        lines = ",\n".join(f"{json.dumps(key)}: {json.dumps(value)}" for key, value in facts.items())
        Path(sys.argv[1], f"{kind}.json").write_text(f"{{\n{lines}\n}}\n", encoding="utf-8")
