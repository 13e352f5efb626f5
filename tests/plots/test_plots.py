import matplotlib
import numpy as np
import pytest
from matplotlib.figure import Figure

import hydrolessons as hl

MONTHS = hl.aggregate(hl.load("flat_brook"), "month")
TRACES = hl.fit(MONTHS).generate(80, 40, seed=1)
PROCESS = hl.models.ARMA([0.5], [0.2])
PLOTS = {
    "record": lambda: [MONTHS],
    "traces": lambda: [TRACES],
    "flow_duration": lambda: [MONTHS, TRACES],
    "seasons": lambda: [MONTHS, hl.models.Seasons.fit(MONTHS)],
    "harmonics": lambda: [hl.stats.significant_harmonics(MONTHS)],
    "correlogram": lambda: [hl.stats.correlogram(MONTHS)],
    "lag_plot": lambda: [MONTHS],
    "roots": lambda: [PROCESS],
    "validation": lambda: [hl.validate(MONTHS, TRACES)],
    "statistic": lambda: [hl.validate(MONTHS, TRACES), "longest drought"],
}


@pytest.mark.parametrize("name", PLOTS)
def test_a_plot_draws_on_the_given_axes_and_leaves_the_style_alone(name):
    before, ax = matplotlib.rcParams["axes.grid"], Figure().subplots()
    assert getattr(hl.plots, name)(*PLOTS[name](), ax=ax) is ax
    assert ax.has_data() and ax.get_xlabel()
    assert matplotlib.rcParams["axes.grid"] == before


def test_a_record_is_drawn_against_years_and_broken_at_its_gaps():
    ax = hl.plots.record(MONTHS.drop(MONTHS.index[5]), ax=Figure().subplots())
    x, y = ax.lines[0].get_data()
    assert x[0] == 1945 and np.isnan(np.asarray(y)[5]) and ax.get_ylabel() == "Flow (m³/s)"


def test_our_transforms_relabel_the_axis():
    logs = hl.models.LogTransform().apply(MONTHS)
    assert hl.plots.record(logs, ax=Figure().subplots()).get_ylabel() == "Logarithm (ln m³/s)"
