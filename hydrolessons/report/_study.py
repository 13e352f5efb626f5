"""The calculations behind a report: the record at its working step, both models, and their validation."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import pandas as pd

from ..models import Model, StructuralModel, Validation, fit, validate
from ..models._internal import FEWEST_YEARS, check_memory, fitting_record
from ..records import InputError, aggregate
from ..records._internal import DAY, MONTH, YEAR, Step, as_record, check_count, parse_step, unit_of

MIN_COVERAGE = 0.8
N_STEPS = 4


@dataclass(frozen=True)
class Request:
    step: Step
    how: str
    n_years: int
    n_traces: int
    seed: int

    @property
    def n_test_traces(self) -> int:
        return 100 if self.step == DAY else 500


@dataclass(frozen=True)
class Study:
    """``record`` is the ``source`` at the step asked for. ``staged`` is the same, or its months if it is daily.

    The structural model cannot take every record; ``refusal`` then says why there is none.
    """

    request: Request
    source: pd.Series
    source_step: Step
    record: pd.Series
    staged: pd.Series
    model: Model
    test_traces: pd.DataFrame
    validation: Validation
    structural: StructuralModel | None
    structural_validation: Validation | None
    refusal: str

    @property
    def n_years(self) -> int:
        return self.validation.n_years


def make_request(
    source: pd.Series, step: str | None, how: str | None, n_years: int, n_traces: int, seed: int
) -> Request:
    """Check all that can be checked before any work starts."""
    own = as_record(source)[1]
    chosen = (MONTH if own == DAY else own) if step is None else parse_step(step)
    is_depth = unit_of(source).removesuffix("/day") in ("mm", "cm", "in")
    request = Request(
        chosen,
        how or ("sum" if is_depth else "mean"),
        check_count(n_years, "The number of years"),
        check_count(n_traces, "The number of traces"),
        check_count(seed, "The seed", 0),
    )
    check_memory(request.n_years * chosen.per_year, request.n_traces)
    return request


def at_step(record: pd.Series, step: Step, how: str) -> pd.Series:
    return (
        record
        if as_record(record)[1] == step
        else aggregate(record, step.name, how, min_coverage=MIN_COVERAGE)
    )


def run_study(source: pd.Series, request: Request, done: Callable[[], object]) -> Study:
    """``done`` is called after each of the ``N_STEPS`` steps."""
    source, source_step = as_record(source)
    if (n_years := source.count() / source_step.per_year) < FEWEST_YEARS - 0.01:
        raise InputError(
            f"The record is too short: it holds {n_years:.1f} years of values, and a model needs at least "
            f"{FEWEST_YEARS}. Find a longer one, or extend it from a neighbouring gauge (lesson 17)."
        )
    record, _ = fitting_record(at_step(source, request.step, request.how))
    staged = at_step(record, MONTH, request.how) if request.step == DAY else record
    model = fit(record)
    done()
    length = int(np.ptp(record.index.year)) + 1
    traces = model.generate(length, request.n_test_traces, request.seed)
    done()
    validation = validate(record, traces)
    done()
    structural, its_validation, refusal = None, None, ""
    if isinstance(model, StructuralModel):
        structural = model
    else:
        try:
            structural = StructuralModel.fit(staged)
            its_validation = validate(
                staged, structural.generate(length, request.n_test_traces, request.seed)
            )
        except InputError as error:
            structural, refusal = None, str(error)
    done()
    return Study(
        request,
        source,
        source_step,
        record,
        staged,
        model,
        traces,
        validation,
        structural,
        its_validation,
        refusal,
    )


def plural(step: Step) -> str:
    """The step as a plural noun, such as "months" or "periods of 14 days"."""
    return f"periods of {step.name}" if step.name[0].isdigit() else f"{step.name}s"


def is_seasonal(study: Study) -> bool:
    return study.request.step != YEAR
