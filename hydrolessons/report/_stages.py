"""The report's sections: each stage's figure, its decision and the reason."""

import base64
import io
from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np
from matplotlib.figure import Figure

from .. import plots
from ..models import Decision, Model, StructuralModel
from ..plots import FITTED, OBSERVED, REFERENCE, legend
from ..plots._internal import course_style, value_label
from ..records import InputError
from ..records._internal import as_record, decimal_years
from ..stats import correlogram, jump_test, trend_test
from ..stats._internal import annual_means
from ._study import MIN_COVERAGE, Study, is_seasonal, plural


class Section(NamedTuple):
    title: str
    lesson: str
    decisions: list[Decision]
    picture: str  # a PNG in base 64, or "" if it could not be drawn
    caption: str


def picture(draw: Callable[[Figure], object], height: float = 3.0) -> str:
    with course_style():
        figure, png = Figure(figsize=(8, height)), io.BytesIO()
        draw(figure)
        figure.savefig(png, format="png", dpi=120, metadata={"Software": None})
    return base64.b64encode(png.getvalue()).decode()


def _section(
    title: str, lesson: str, decisions: list[Decision], draw: Callable[[Figure], object], caption: str
) -> Section:
    try:
        return Section(title, lesson, decisions, picture(draw), caption)
    except InputError as error:
        return Section(title, lesson, decisions, "", f"There is no figure. {error}")


def _of(model: Model, *stages: str) -> list[Decision]:
    return [decision for decision in model.decisions if decision.stage in stages]


def sections(study: Study) -> Iterator[Section]:
    yield _record(study)
    yield _stationarity(study)
    if study.structural:
        yield from _structure(study, study.structural)
    else:
        refused = Decision("structural model", "Not fitted", study.refusal)
        yield _section(
            "Seasons",
            "03",
            [refused],
            lambda figure: plots.seasons(study.staged, ax=figure.subplots()),
            "The mean of each season.",
        )
    yield _generation(study)


def _record(study: Study) -> Section:
    request, decision = (
        study.request,
        Decision("step", plural(study.request.step).capitalize(), "As in the record."),
    )
    if request.step != study.source_step:
        reason = f"A period counts if {100 * MIN_COVERAGE:.0f} % of it was measured"
        reason += ", and its total is then scaled up to the whole." if request.how == "sum" else "."
        how = {"mean": "Means", "sum": "Totals", "max": "Maxima", "min": "Minima"}[request.how]
        decision = Decision(
            "step", f"{how} of {plural(request.step)}, from {plural(study.source_step)}", reason
        )
    caption = (
        "The whole record. Look for what no test will name: flat stretches, a changed floor, a lone spike."
    )
    return _section(
        "The record",
        "01",
        [decision],
        lambda figure: plots.record(study.record, ax=figure.subplots()),
        caption,
    )


def _stationarity(study: Study) -> Section:
    def draw(figure: Figure) -> None:
        annual = annual_means(study.record, at_least=3).series
        ax, years = plots.record(annual, ax=figure.subplots()), decimal_years(annual.index)
        ax.axhline(annual.mean(), color=REFERENCE, lw=1, label="mean")
        if annual.count() >= 10:
            trend, jump = trend_test(annual), jump_test(annual)
            if trend.reject:
                line = annual.mean() + trend.slope * (years - years[annual.notna()].mean())
                ax.plot(years, line, color=FITTED, ls="--", label="trend")
            if jump.reject:
                levels = np.where(years <= jump.after, jump.mean_before, jump.mean_after)
                ax.step(years, levels, where="mid", color=FITTED, label="jump")
        legend(ax)

    caption = f"Each year's {'mean' if is_seasonal(study) else 'value'}, and any trend or jump that passes its test."
    return _section("Stationarity", "02", _of(study.model, "stationarity"), draw, caption)


def _structure(study: Study, model: StructuralModel) -> Iterator[Section]:
    record, step = as_record(study.staged)
    y = model.transform.apply(record) if model.transform else record
    z, residuals = model.dependence.series, model.dependence.residuals()

    def shapes(figure: Figure) -> None:
        for ax, values in zip(
            figure.subplots(1, 2 if model.transform else 1, squeeze=False)[0], (record, y), strict=False
        ):
            ax.hist(values.dropna(), min(40, len(values) // 4 + 3), color=OBSERVED, alpha=0.6)
            ax.set(xlabel=value_label(values), ylabel="Number of values")

    def seasons(figure: Figure) -> None:
        for ax, of in zip(figure.subplots(1, 2), ("mean", "sd"), strict=True):
            plots.seasons(y, model.seasons, of=of, ax=ax)

    def memory(figure: Figure) -> None:
        for ax, partial in zip(figure.subplots(1, 2, sharey=True), (False, True), strict=True):
            plots.correlogram(correlogram(z), partial=partial, model=model.dependence, ax=ax)

    def noise(figure: Figure) -> None:
        left, right = figure.subplots(1, 2)
        plots.density(residuals, {"fitted": model.noise}, ax=left, label="Residual (–)")
        plots.qq(residuals, model.noise, ax=right, label="Residual (–)")

    caption = f"The histogram of the {plural(step)}" + (
        ", before and after taking logarithms." if model.transform else "."
    )
    yield _section("Transform", "03", _of(model, "transform"), shapes, caption)
    if is_seasonal(study):
        caption = "Each season's mean and standard deviation, and the smooth curves that stand for them."
        yield _section("Seasons", "03 and 04", _of(model, "seasons"), seasons, caption)
    caption = (
        "The correlograms of the standardised values. Independent values would mostly stay in the grey band."
    )
    yield _section("Memory", "05 and 06", _of(model, "dependence", "memory"), memory, caption)
    caption = "What the memory leaves unexplained. Points that leave the line are tails that the fit misses."
    yield _section("Noise", "07", _of(model, "noise", "back to flows"), noise, caption)


def _generation(study: Study) -> Section:
    def draw(figure: Figure) -> None:
        left, right = figure.subplots(1, 2)
        n_years = 2 if study.request.step.per_year > 100 else 10 if is_seasonal(study) else study.n_years
        plots.traces(study.test_traces.iloc[: n_years * study.request.step.per_year, :1], ax=left)
        plots.flow_duration(study.record, study.test_traces.iloc[:, :100], ax=right)

    decisions = [decision for decision in study.model.decisions if decision.stage != "stationarity"]
    if study.model is study.structural:
        decisions = [
            Decision(
                "model", "The structural model above", "It is the default for annual or negative values."
            )
        ]
    caption = "The start of one trace; and the record's duration curve, over those of traces of its length."
    return _section("The model that makes the traces", "08 and 10", decisions, draw, caption)
