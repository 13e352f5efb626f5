"""The record itself: its length, its gaps and its zeros."""

from ... import plots
from ...models import Decision, StructuralModel
from ...models._internal import GAPPY_SHARE, SHORT_YEARS
from ...stats._internal import show
from .._section import Finding, Section, picture
from .._study import Study
from .._subject import MIN_COVERAGE, Subject, plural

_COMBINED = {"mean": "Means", "sum": "Totals", "max": "Maxima", "min": "Minima"}


def section(study: Study) -> Section:
    subject = study.subject
    code = [f"record = {study.request.origin}"]
    if subject.step != subject.source_step:
        code.append(f"record = {subject.aggregating(subject.step)}")
    return Section(
        "The record",
        "lesson 01",
        findings=[found for found in (_length(study), _gaps(study), _zeros(study)) if found],
        picture=picture(
            lambda figure: plots.record(subject.record, ax=figure.subplots()),
            "The whole record. Look for what no test will name: flat stretches, a changed floor, a lone spike.",
        ),
        decisions=[_step(subject)],
        notes=subject.source.attrs.get("notes", ()),
        code=code,
    )


def _step(subject: Subject) -> Decision:
    if subject.step == subject.source_step:
        return Decision("step", subject.steps.capitalize(), "As in the record.")
    reason = f"A period counts if {100 * MIN_COVERAGE:.0f} % of it was measured"
    reason += ", and its total is then scaled up to the whole." if subject.how == "sum" else "."
    choice = f"{_COMBINED[subject.how]} of {subject.steps}, from {plural(subject.source_step)}"
    return Decision("step", choice, reason)


def _length(study: Study) -> Finding:
    subject, record = study.subject, study.subject.record
    n_years = record.count() / subject.step.per_year
    facts = (
        f"It holds {n_years:.0f} years between {record.index.year[0]} and {record.index.year[-1]}. Its values, "
        f"in {subject.steps}, average {subject.amount(record.mean())}, and range from "
        f"{subject.amount(record.min())} to {subject.amount(record.max())}."
    )
    if round(n_years) >= SHORT_YEARS:
        return Finding("The record is long enough to model.", facts)
    follows = (
        f" With under {SHORT_YEARS} years it has probably missed the worst droughts and floods, and tests can "
        "see little. Take the traces as a first sketch, not as a basis for design."
    )
    return Finding("The record is short.", facts + follows, True)


def _gaps(study: Study) -> Finding | None:
    missing = study.subject.record.isna()
    if not missing.any():
        return None
    share = show(float(f"{100 * missing.mean():.2g}"))
    facts = f"Of its {len(missing)} {study.subject.steps} it lacks {missing.sum()} ({share} %)."
    if missing.mean() <= GAPPY_SHARE:
        return Finding(
            "It has some gaps.",
            f"{facts} The gaps keep their place in time, and are few enough not to matter much.",
        )
    follows = (
        " The models use what is there. If the gauge failed in floods, droughts or ice, the traces lack those too, and "
        "the record's longest drought may lie hidden in a gap."
    )
    return Finding("Much of the record is missing.", facts + follows, True)


def _zeros(study: Study) -> Finding | None:
    record = study.subject.record
    if negative := (record < 0).sum():
        text = f"{negative} values are below zero, so the traces can be too. If they are codes for gaps, declare them."
        return Finding("Some values are negative.", text, True)
    share = (record == 0).sum() / record.count()
    if share < 0.01:
        return None
    text = f"{100 * share:.0f} % of its {study.subject.steps} are zero."
    if isinstance(study.model, StructuralModel):
        return Finding("It is sometimes dry.", f"{text} This model keeps that share only roughly.", True)
    return Finding(
        "It is sometimes dry.", f"{text} The default model keeps that share; the structural model may not."
    )
