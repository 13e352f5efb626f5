"""The seasonal cycle."""

import calendar

import pandas as pd
from matplotlib.figure import Figure

from ... import plots
from ...models import Decision
from ...records import InputError
from ...records._internal import MONTH, as_record, never_measured
from .._section import Finding, Section, decisions_on, picture
from .._study import Study
from .._subject import Subject, plural


def section(study: Study) -> Section:
    record, model, findings = study.subject.staged, study.structural, [_strength(study.subject)]
    if isinstance(model, InputError):
        closed = never_measured(*as_record(record))
        reason = f"It needs every season, and the record {closed}." if closed else str(model)
        return Section(
            "Seasons",
            "lesson 03",
            findings,
            picture=picture(
                lambda figure: plots.seasons(record, ax=figure.subplots()), "The mean of each season."
            ),
            decisions=[Decision("structural model", "Not fitted", reason)],
        )

    def draw(figure: Figure) -> None:
        values = model.transform.apply(record) if model.transform else record
        for ax, of in zip(figure.subplots(1, 2), ("mean", "sd"), strict=True):
            plots.seasons(values, model.seasons, of=of, ax=ax)

    caption = "Each season's mean and standard deviation, and the smooth curves that stand for them."
    return Section(
        "Seasons",
        "lessons 03 and 04",
        findings,
        picture=picture(draw, caption),
        decisions=decisions_on(model, "seasons"),
    )


def _strength(subject: Subject) -> Finding:
    record, step = as_record(subject.staged)
    normal = record.groupby(step.season(record.index)).transform("mean")
    share = normal[record.notna()].var() / record.var()
    strength = "strong" if share > 0.5 else "clear" if share > 0.15 else "weak"

    def season(date: pd.Timestamp) -> str:
        lead = "" if step == MONTH else "in " if step.unit == "day" else "the one from "
        return f"{lead}{calendar.month_name[date.month]} ({subject.amount(normal[date])})"

    return Finding(
        f"The seasons are {strength}.",
        f"They explain {100 * share:.0f} % of the variance of the {plural(step)}. On average the highest is "
        f"{season(normal.idxmax())} and the lowest {season(normal.idxmin())}.",
    )
