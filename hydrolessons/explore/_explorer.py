"""The frame of every widget: some controls, and one picture that is redrawn in place."""

import base64
import io
import textwrap
from collections.abc import Callable, Iterable, Mapping
from typing import Any

import ipywidgets as widgets
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.layout_engine import ConstrainedLayoutEngine
from matplotlib.transforms import Bbox

from ..plots._internal import course_style
from ..records import InputError


def slider(label: str, value: float, low: float, high: float, step: float = 1) -> widgets.ValueWidget:
    """A slider, of whole numbers if every argument is one. It redraws on release, so no work queues up."""
    whole = all(isinstance(number, int) for number in (value, low, high, step))
    kind = widgets.IntSlider if whole else widgets.FloatSlider
    return kind(value=value, min=low, max=high, step=step, description=label, continuous_update=False)


def choice(label: str, options: Iterable[Any] | Mapping[str, Any], value: Any = None) -> widgets.ValueWidget:
    """A menu of values, or of {label: value}; the first is chosen unless ``value`` is given."""
    items = list(options.items() if isinstance(options, Mapping) else options)
    return widgets.Dropdown(options=items, description=label, **({} if value is None else {"value": value}))


def switch(label: str, value: bool = False) -> widgets.ValueWidget:
    return widgets.Checkbox(value=value, description=label)


def text_box(label: str, example: str) -> widgets.ValueWidget:
    return widgets.Text(description=label, placeholder=example, continuous_update=False)


def _align(controls: Iterable[widgets.ValueWidget]) -> None:
    """Give every label the room that the longest needs, since one that does not fit is cut short."""
    labelled = [control for control in controls if hasattr(control.style, "description_width")]
    pixels = 10 + round(7.3 * max(len(control.description) for control in labelled))
    for control in labelled:
        control.style.description_width = f"{pixels}px"
        control.layout.width, control.layout.max_width = f"{pixels + 215}px", "95%"


class Explorer(widgets.VBox):
    """Calls ``draw(figure, **values)`` with the controls' values whenever one changes.

    ``summary`` is the text that stands for the widget where it cannot run. An ``InputError`` from
    ``draw`` is shown in the picture's place, and kept in ``problem``.
    """

    def __init__(
        self,
        draw: Callable[..., None],
        summary: str,
        controls: Mapping[str, widgets.ValueWidget],
        size: tuple[float, float] = (8, 3.2),
    ) -> None:
        self.controls = dict(controls)
        self.image = widgets.Image(format="png", layout={"max_width": "100%", "align_self": "flex-start"})
        self.problem: str | None = None
        self._draw, self._summary, self._size = draw, summary, size
        self._positions: list[Bbox] = []
        _align(controls.values())
        row = widgets.Box(list(controls.values()), layout={"flex_flow": "row wrap", "max_width": "800px"})
        super().__init__([row, self.image])
        for control in controls.values():
            control.observe(self._redraw, names="value")
        self._redraw()

    def _redraw(self, _change: object = None) -> None:
        picture = io.BytesIO()
        with course_style():
            figure = Figure(figsize=self._size, layout="constrained")
            canvas = FigureCanvasAgg(figure)
            try:
                self._draw(figure, **{name: control.value for name, control in self.controls.items()})
            except InputError as error:
                self.problem = str(error)
                figure.clear()
                figure.text(
                    0.5, 0.5, textwrap.fill(self.problem, 80), ha="center", va="center", parse_math=False
                )
            else:
                self.problem = None
                self._place_axes(figure)
            figure.set_layout_engine("none")
            canvas.print_png(picture, metadata={"Software": None})
        self.image.value = picture.getvalue()

    def _place_axes(self, figure: Figure) -> None:
        """Lay the axes out once and reuse the places: they stay still, and a redraw takes half the time."""
        if len(self._positions) != len(figure.axes):
            ConstrainedLayoutEngine(w_pad=0.08, h_pad=0.06).execute(figure)
            self._positions = [ax.get_position(original=True) for ax in figure.axes]
        for ax, position in zip(figure.axes, self._positions, strict=True):
            ax.set_position(position)

    def _repr_mimebundle_(self, **kwargs: Any) -> dict[str, Any]:
        # The still picture is what GitHub, the site and a notebook that has not been run will show.
        still = base64.b64encode(self.image.value).decode()
        return {**super()._repr_mimebundle_(**kwargs), "text/plain": self._summary, "image/png": still}
