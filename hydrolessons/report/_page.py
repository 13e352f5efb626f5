"""The report as one self-contained page."""

from collections.abc import Callable
from pathlib import Path

import jinja2

from .. import __version__, plots
from ..models import Validation
from ..records._internal import DAY, unit_of
from ..stats._internal import show
from ._findings import findings
from ._stages import picture, sections
from ._study import MIN_COVERAGE, Study, plural


def _number(value: float) -> str:
    return show(float(f"{value:.3g}"))


def _cells(result: Validation | None, name: str) -> dict[str, object] | None:
    if result is None or name not in result.table.index:
        return None
    row = result.table.loc[name]
    numbers = {column: _number(row[column]) for column in ("observed", "low", "median", "high")}
    return {**numbers, "verdict": row["verdict"], "failed": name in result.failed}


def python_lines(study: Study, loading: str) -> str:
    """A script that makes the same traces and validation; ``loading`` is the expression that gives the record."""
    request = study.request

    def at(step: str) -> str:
        return f"hl.aggregate(record, {step!r}, {request.how!r}, min_coverage={MIN_COVERAGE})"

    lines = ["import hydrolessons as hl", "", f"record = {loading}"]
    if request.step != study.source_step:
        lines.append(f"record = {at(request.step.name)}")
    testing = f"generate({study.n_years}, {request.n_test_traces}, seed={request.seed})"
    lines += [
        "model = hl.fit(record)",
        f"traces = model.generate(n_years={request.n_years}, n_traces={request.n_traces}, seed={request.seed})",
        "print(model)",
        f"print(hl.validate(record, model.{testing}))",
    ]
    if study.structural_validation:
        staged = "months" if request.step == DAY else "record"
        lines += ["", *[f"months = {at('month')}"] * (request.step == DAY)]
        lines += [f"structural = hl.fit({staged}, model='structural')", "print(structural)"]
        lines.append(f"print(hl.validate({staged}, structural.{testing}))")
    return "\n".join(lines)


def render(study: Study, title: str, loading: str, done: Callable[[], object]) -> str:
    loader = jinja2.FileSystemLoader(Path(__file__).parent)
    environment = jinja2.Environment(loader=loader, autoescape=True, undefined=jinja2.StrictUndefined)
    ours, theirs = study.validation, study.structural_validation
    names = dict.fromkeys([*ours.table.index, *(theirs.table.index if theirs else ())])
    page = environment.get_template("report.html.j2").render(
        title=title,
        study=study,
        steps=plural(study.request.step),
        unit=unit_of(study.record),
        daily=study.request.step == DAY,
        findings=findings(study),
        notes=study.source.attrs.get("notes", ()),
        sections=list(sections(study)),
        rows=[(name, _cells(ours, name), _cells(theirs, name)) for name in names],
        standing=picture(
            lambda figure: plots.validation(ours, ax=figure.subplots()), 1 + 0.22 * len(ours.table)
        ),
        code=python_lines(study, loading),
        version=__version__,
    )
    done()
    return page
