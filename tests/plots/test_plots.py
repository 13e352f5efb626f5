import matplotlib
import numpy as np
import pandas as pd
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


def drawn(name, *arguments, **options):
    return getattr(hl.plots, name)(*arguments, **options, ax=Figure().subplots())


def line(ax, label):
    [found] = [line for line in ax.lines if line.get_label() == label]
    return found.get_xydata().T


def band_at(ax, x):
    corners = ax.collections[0].get_paths()[0].vertices
    heights = corners[np.isclose(corners[:, 0], x), 1]
    return [heights.min(), heights.max()]


def test_a_record_shows_its_values():
    np.testing.assert_array_equal(drawn("record", MONTHS).lines[0].get_ydata(), MONTHS)


def test_traces_show_the_first_few_over_the_middle_nine_tenths():
    ax = drawn("traces", TRACES, n=2)
    np.testing.assert_array_equal(np.transpose([line.get_ydata() for line in ax.lines]), TRACES[[1, 2]])
    assert band_at(ax, 2030) == pytest.approx(TRACES.loc["2030-01-01"].quantile([0.05, 0.95]).tolist())


def test_a_duration_curve_falls_from_the_largest_value():
    assert line(drawn("flow_duration", [2, 9, 4]), "record").tolist() == [[25, 50, 75], [9, 4, 2]]
    ax = drawn("flow_duration", MONTHS, TRACES)
    assert band_at(ax, 100 / 961) == pytest.approx(TRACES.max().quantile([0.05, 0.95]).tolist())


@pytest.mark.parametrize(("of", "statistic"), [("mean", "mean"), ("sd", "std")])
def test_seasons_show_each_months_statistic(of, statistic):
    flat = hl.models.Seasons.fit(MONTHS, 0, 0, restandardise=False)
    ax, expected = (
        drawn("seasons", MONTHS, flat, of=of, traces=TRACES),
        MONTHS.groupby(MONTHS.index.month).agg(statistic),
    )
    np.testing.assert_allclose(line(ax, "record"), [range(1, 13), expected])
    np.testing.assert_allclose(line(ax, "fitted")[1], expected.mean())
    marches = TRACES[TRACES.index.month == 3].agg(statistic)
    assert band_at(ax, 3) == pytest.approx(marches.quantile([0.05, 0.95]).tolist())


def test_harmonics_mark_the_significant_ones_at_their_share():
    angle = 2 * np.pi * MONTHS.index.month.to_numpy() / 12
    noise = np.random.default_rng(1).normal(0, 0.01, len(MONTHS))
    record = pd.Series(2 * np.cos(angle) + np.sin(3 * angle) + noise, MONTHS.index)
    ax = drawn("harmonics", hl.stats.significant_harmonics(record))
    np.testing.assert_allclose(line(ax, "significant"), [[1, 3], [80, 20]], atol=0.1)
    assert line(ax, "not significant")[0].tolist() == [2, 4, 5, 6]


@pytest.mark.parametrize(
    ("partial", "sample", "model"), [(False, [0.4, -0.1], [0.5, 0.25]), (True, [0.4, -0.31], [0.5, 0])]
)
def test_a_correlogram_shows_the_sample_the_model_and_the_limits(partial, sample, model):
    ax = drawn(
        "correlogram", hl.stats.correlogram([1, 2, 3, 4, 5], 2), partial=partial, model=hl.models.ARMA([0.5])
    )
    np.testing.assert_allclose(ax.lines[1].get_xydata().T, [[1, 2], sample], atol=1e-3)
    np.testing.assert_allclose(line(ax, "model")[1], model, atol=1e-9)
    assert band_at(ax, 1) == pytest.approx([(-1 - 1.96 * 3**0.5) / 4, (-1 + 1.96 * 3**0.5) / 4], abs=1e-4)


def test_a_lag_plot_has_the_earlier_value_across():
    assert drawn("lag_plot", [1, 5, 2, 8, 3], 2).lines[0].get_xydata()[2:].tolist() == [
        [1, 2],
        [5, 8],
        [2, 3],
    ]


def test_roots_lie_where_the_coefficients_put_them():
    ax = drawn("roots", PROCESS)
    assert line(ax, "AR").tolist() == [[0.5], [0]] and line(ax, "MA").tolist() == [[-0.2], [0]]


def test_a_validation_crosses_what_fails_in_its_own_row():
    ax = drawn("validation", hl.validate(MONTHS, 2 * TRACES))
    names = [label.get_text() for label in ax.get_yticklabels()]
    crosses = {names[int(row)]: below for below, row in line(ax, "stands out").T}
    assert crosses["mean"] == 0 and "skew" not in crosses and names.index("skew") in line(ax, "passes")[1]


def test_one_statistic_shows_every_trace_and_the_record():
    ax = drawn("statistic", hl.validate(MONTHS, TRACES), "mean")
    bars = ax.containers[0]
    assert sum(bar.get_height() for bar in bars) == 40 and bars[0].get_x() == pytest.approx(
        TRACES.mean().min()
    )
    assert line(ax, "record")[0] == pytest.approx(MONTHS.mean())


def test_a_spectrum_and_its_model_share_their_unit_of_frequency():
    estimate = hl.stats.blackman_tukey(MONTHS, 24)
    ax = drawn("spectrum", estimate, model=hl.models.ARMA(noise_sd=3))
    np.testing.assert_array_equal(line(ax, "estimate")[1], estimate.density)
    np.testing.assert_allclose(line(ax, "model")[1], 9 / 6)  # white noise spreads over 0 to 6 cycles a year
