"""What the structural model leaves unexplained."""

from matplotlib.figure import Figure

from ... import plots
from ...records import InputError
from .._section import Section, decisions_on, picture
from .._study import Study


def section(study: Study) -> Section:
    model = study.structural
    if isinstance(model, InputError):
        return Section()

    def draw(figure: Figure) -> None:
        residuals = model.dependence.residuals()
        left, right = figure.subplots(1, 2)
        plots.density(residuals, {"fitted": model.noise}, ax=left, label="Residual (–)")
        plots.qq(residuals, model.noise, ax=right, label="Residual (–)")

    caption = "What the memory leaves unexplained. Points that leave the line are tails that the fit misses."
    return Section(
        "Noise",
        "lesson 07",
        picture=picture(draw, caption),
        decisions=decisions_on(model, "noise", "back to flows"),
        cautions=[
            f"(Structural model.) {text}" for text in model.cautions if text not in study.model.cautions
        ],
    )
