"""The record itself: its values, its length and its gaps."""

from ... import plots
from ...models import Decision, StructuralModel
from ...models._internal import GAPPY_SHARE, SHORT_YEARS
from ...records._internal import negative_values, stray_values, while_closed, years_of_values
from ...stats._internal import show
from .._section import Finding, Section, cautions_on, picture
from .._study import Study
from .._subject import MIN_COVERAGE, Subject, plural

_HEADLINES = {
    "impossible values": "Some values may be wrong.",
    "negative values": "Some values are negative.",
    "closed": "The gauge is closed for part of the year.",
}
_COMBINED = {"mean": "Means", "sum": "Totals", "max": "Maxima", "min": "Minima"}


def section(study: Study) -> Section:
    subject = study.subject
    code = [f"record = {study.request.origin}"]
    if subject.step != subject.source_step:
        code.append(f"record = {subject.aggregating(subject.step)}")
    findings = [
        _length(study),
        *cautions_on(study.model, _HEADLINES),
        _in_source(study),
        _gaps(study),
        _zeros(study),
    ]
    return Section(
        "The record",
        "lesson 01",
        findings=[finding for finding in findings if finding],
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


def _in_source(study: Study) -> Finding | None:
    """A wrong day can hide in its month's mean, where the model cannot see it."""
    subject, seen = study.subject, study.kinds_of_caution
    if subject.step == subject.source_step:
        return None
    unseen = f"That goes into the {subject.steps}, and so into the traces."
    if "negative values" not in seen and (negative := negative_values(subject.source)):
        text = f"{negative}. {unseen} If it is a code for a gap, declare it as missing."
        return Finding(_HEADLINES["negative values"], text, True)
    if "impossible values" not in seen and (stray := stray_values(subject.source)):
        text = f"The record holds {stray}. {unseen} Check for a slip of the unit or the decimal point."
        return Finding(_HEADLINES["impossible values"], text, True)
    return None


def _length(study: Study) -> Finding:
    subject, record = study.subject, study.subject.record
    n_years = years_of_values(record, subject.step)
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
    record = study.subject.record
    missing = record[~while_closed(record, study.subject.step)].isna()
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
    share = (record == 0).sum() / record.count()
    if share < 0.01:
        return None
    text = f"{100 * share:.0f} % of its {study.subject.steps} are zero."
    if isinstance(study.model, StructuralModel):
        return Finding("It is sometimes dry.", f"{text} This model keeps that share only roughly.", True)
    return Finding(
        "It is sometimes dry.", f"{text} The default model keeps that share; the structural model may not."
    )
