"""How far one value tells of the next."""

import numpy as np
from matplotlib.figure import Figure

from ... import plots, stats
from ...records import InputError
from .._section import Finding, Section, decisions_on, picture
from .._study import Study


def section(study: Study) -> Section:
    model, findings = study.structural, [_strength(study)]
    if isinstance(model, InputError):
        return Section(findings=findings)

    def draw(figure: Figure) -> None:
        correlogram = stats.correlogram(model.dependence.series)
        for ax, is_partial in zip(figure.subplots(1, 2, sharey=True), (False, True), strict=True):
            plots.correlogram(correlogram, partial=is_partial, model=model.dependence, ax=ax)

    caption = (
        "The correlograms of the standardised values. Independent values would mostly stay in the grey band."
    )
    return Section(
        "Memory",
        "lessons 05 and 06",
        findings,
        picture=picture(draw, caption),
        decisions=decisions_on(model, "dependence", "memory"),
    )


def _strength(study: Study) -> Finding:
    subject, r = study.subject, study.validation.table["observed"]["lag-one correlation"]
    text = "With the seasons taken out, the" if subject.is_seasonal else "The"
    text += f" correlation between neighbouring {subject.steps} is {r:.2f}"
    if r < 2 / np.sqrt(subject.record.count()) and r < 0.3:
        return Finding("It shows little or no memory.", f"{text}, which is no more than chance could give.")
    if r < 0.2:
        return Finding("Its memory is slight.", f"{text}: more than chance, but too little to matter much.")
    text += ", so low values come in runs."
    if "change of level" in study.kinds_of_caution:
        text += " A trend or a jump would raise this figure too."
    return Finding(f"Its memory is {'strong' if r > 0.7 else 'moderate'}.", text)
