"""An error in a widget's callback fails no notebook, so each control is moved to both its ends here."""

import io

import ipywidgets
import matplotlib.pyplot as plt
import pytest
from PIL import Image

import hydrolessons as hl
from hydrolessons.explore._explorer import Explorer, slider

TYPED = (ipywidgets.FileUpload, ipywidgets.Text)  # these have tests of their own


def ends(control):
    if isinstance(control, ipywidgets.Checkbox):
        return "value", [False, True]
    if isinstance(control, ipywidgets.Dropdown):
        return "index", range(len(control.options))
    return "value", [control.min, control.max]


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("name", dir(hl.explore))
def test_every_control_redraws_one_picture_of_one_size(name):
    figures, widget = plt.get_fignums(), getattr(hl.explore, name)()
    size = Image.open(io.BytesIO(widget.image.value)).size
    controls = [control for control in widget.controls.values() if not isinstance(control, TYPED)]
    pictures = [{widget.image.value} for _ in controls]
    # Up through every setting, ending with all at their highest; then down until all are at their lowest.
    for choose in (lambda settings: settings, lambda settings: settings[:1]):
        for control, seen in zip(controls, pictures, strict=True):
            before = widget.image.value
            attribute, settings = ends(control)
            for setting in choose(settings):
                setattr(control, attribute, setting)
                assert widget.problem is None
                assert Image.open(io.BytesIO(widget.image.value)).size == size
                if widget.image.value != before:
                    seen.add(widget.image.value)
    assert all(len(seen) > 1 for seen in pictures), "a control changes nothing"
    assert plt.get_fignums() == figures


def test_bad_input_is_shown_in_the_pictures_place():
    def draw(figure, n):
        figure.subplots().plot(hl.stats.acf(range(n)))

    widget = Explorer(draw, "a test", {"n": slider("n", 10, 1, 10)})
    widget.controls["n"].value = 1
    assert "needs at least 3" in widget.problem
    widget.controls["n"].value = 8
    assert widget.problem is None
