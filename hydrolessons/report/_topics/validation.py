"""Could the record pass for one of the traces?"""

from ... import plots
from ...models import Validation
from ...records._internal import DAY, MONTH
from .._section import Cell, Finding, Section, Table, picture
from .._study import Study
from .._subject import three_digits

# The verdicts which mean that the traces' droughts are too mild.
_TOO_MILD = {
    "driest year": "traces too high",
    "driest five years": "traces too high",
    "longest drought": "traces too low",
    "largest drought deficit": "traces too low",
    "storage for 40 % demand": "traces too low",
    "storage for 70 % demand": "traces too low",
}


def section(study: Study) -> Section:
    subject, result = study.subject, study.validation
    lengths = "months" if subject.step.unit == "day" else subject.steps
    return Section(
        "Validation",
        "lesson 08",
        findings=[_verdict(result, known_to_miss="fit" in study.kinds_of_caution)],
        introduction=(
            f"Each model made {study.n_test_traces} records of {subject.n_years} years, with the real one's gaps. A "
            "statistic fails if the record lies outside the range that holds 95 % of them; “too low” means that the "
            "traces fall short of the record. A sound model fails about one in twenty by chance. Droughts are runs "
            f"below the season's median. Their lengths are in {lengths}, and deficits and storage in years of mean "
            "flow. A misfit is the distance from the traces' usual seasons."
        ),
        table=_table(study),
        picture=picture(
            lambda figure: plots.validation(result, ax=figure.subplots()),
            "Where the record stands among the default model's traces. Inside the green bars it passes.",
            height=1 + 0.22 * len(result.table),
        ),
        code=_code(study),
    )


def _verdict(result: Validation, known_to_miss: bool) -> Finding:
    n, failed = len(result.table), result.failed
    if not failed:
        return Finding(
            "The record could pass for one of the traces.",
            f"It lies within their range on all {n} statistics.",
        )
    text = f"The record stands out on {len(failed)} of {n} statistics: {', '.join(failed)}."
    if any(result.table["verdict"].get(name) == verdict for name, verdict in _TOO_MILD.items()):
        text += " The traces' droughts are milder than the record's worst, so check any design against the record too."
        return Finding("The traces understate drought.", text, True)
    if len(failed) <= 2 and not known_to_miss:
        return Finding("The traces are mostly like the record.", f"{text} About one would by chance.")
    return Finding("The traces differ from the record.", f"{text} Do not use them where those matter.", True)


def _table(study: Study) -> Table:
    """The models side by side. They share one column for the record, unless one has days and the other months."""
    daily = study.subject.step == DAY
    results = {"Default model, days" if daily else "Default model": study.validation}
    if study.structural_validation:
        results["Structural model, months" if daily else "Structural model"] = study.structural_validation

    models, columns = [Cell()], [Cell("Statistic")]
    rows = {name: [Cell(name)] for result in results.values() for name in result.table.index}
    if not daily:
        models.append(Cell())
        columns.append(Cell("Record"))
        for name, row in rows.items():
            table = next(result.table for result in results.values() if name in result.table.index)
            row.append(Cell(three_digits(table.loc[name, "observed"])))
    for title, result in results.items():
        headings = [Cell("Median"), Cell("95 % range"), Cell("Verdict", "verdict")]
        if daily:
            headings.insert(0, Cell("Record"))
        models.append(Cell(title, span=len(headings)))
        columns += headings
        for name, row in rows.items():
            known = name in result.table.index
            row += _cells(result, name)[-len(headings) :] if known else [Cell(span=len(headings))]
    return Table([models, columns], list(rows.values()))


def _cells(result: Validation, name: str) -> list[Cell]:
    row = result.table.loc[name]
    return [
        Cell(three_digits(row["observed"])),
        Cell(three_digits(row["median"])),
        Cell(f"{three_digits(row['low'])} to {three_digits(row['high'])}"),
        Cell(
            row["verdict"].removeprefix("traces "), "verdict failed" if name in result.failed else "verdict"
        ),
    ]


def _code(study: Study) -> list[str]:
    subject = study.subject
    generate = f"generate({subject.n_years}, {study.n_test_traces}, seed={study.request.seed})"
    lines = [f"print(hl.validate(record, model.{generate}))"]
    if study.structural_validation:
        staged = "record"
        lines.append("")
        if subject.step == DAY:
            staged = "months"
            lines.append(f"months = {subject.aggregating(MONTH)}")
        lines += [
            f"structural = hl.fit({staged}, model='structural')",
            "print(structural)",
            f"print(hl.validate({staged}, structural.{generate}))",
        ]
    return lines
