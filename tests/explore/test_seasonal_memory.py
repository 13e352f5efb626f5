import pytest
from matplotlib.figure import Figure

from hydrolessons.explore._seasonal_memory import _draw


def test_each_estimate_errs_as_its_number_of_parameters_predicts():
    """With no swing, k of 12 parameters err by √(k / 12) × (1 − ρ²) / √years."""
    _draw(figure := Figure(), swing=0, years=100)
    errors = [bar.get_height() for bar in figure.axes[1].containers[0]]
    assert errors == pytest.approx([0.075 * (k / 12) ** 0.5 for k in (1, 3, 12)], rel=0.35)
