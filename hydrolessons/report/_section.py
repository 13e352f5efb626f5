"""What a topic hands to the page."""

import base64
import io
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from matplotlib.figure import Figure

from ..models import Decision, Model
from ..plots._internal import course_style
from ..records import InputError
from ..records._internal import Caution


class Finding(NamedTuple):
    """A headline, what lies behind it and follows from it, and whether it is a reason for care."""

    headline: str
    text: str
    caution: bool = False


class Picture(NamedTuple):
    png: str  # in base 64, or "" if it could not be drawn
    caption: str


class Cell(NamedTuple):
    text: str = ""
    style: str = ""
    span: int = 1


class Table(NamedTuple):
    head: list[list[Cell]]
    body: list[list[Cell]]  # each row's first cell names it


@dataclass(frozen=True)
class Section:
    """One topic's part of the report.

    Its ``findings`` and ``remarks`` go to the top of the page, and its ``code`` into the script at the end.
    The rest stands under its ``title``; a topic with nothing to show there has none.
    """

    title: str = ""
    lessons: str = ""
    findings: Sequence[Finding] = ()
    remarks: Sequence[str] = ()
    introduction: str = ""
    table: Table | None = None
    picture: Picture | None = None
    decisions: Sequence[Decision] = ()
    cautions: Sequence[str] = ()
    notes: Sequence[str] = ()
    code: Sequence[str] = ()


def picture(draw: Callable[[Figure], object], caption: str, height: float = 3.0) -> Picture:
    """The figure that ``draw`` makes, or the reason why this record allows none."""
    with course_style():
        figure, png = Figure(figsize=(8, height)), io.BytesIO()
        try:
            draw(figure)
        except InputError as error:
            return Picture("", f"There is no figure. {error}")
        figure.savefig(png, format="png", dpi=120, metadata={"Software": None})
    return Picture(base64.b64encode(png.getvalue()).decode(), caption)


def decisions_on(model: Model, *stages: str) -> list[Decision]:
    return [decision for decision in model.decisions if decision.stage in stages]


def cautions_on(model: Model, headlines: Mapping[str, str]) -> list[Finding]:
    """The model's cautions of these kinds as findings, each under its kind's headline."""
    cautions = map(Caution, model.cautions)
    return [
        Finding(headlines[caution.kind], str(caution), True)
        for caution in cautions
        if caution.kind in headlines
    ]
