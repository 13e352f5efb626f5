import numpy as np
import pytest
from matplotlib.figure import Figure
from scipy import stats as scipy_stats

import hydrolessons as hl
from hydrolessons import InputError, plots, stats


@pytest.fixture
def ax():
    return Figure().subplots()


@pytest.fixture
def peaks():
    return hl.load("potomac_peaks")


def test_qq_pairs_ranked_values_with_quantiles(ax, peaks):
    assert plots.qq(peaks, ax=ax) is ax
    expected, observed = ax.lines[1].get_data()
    assert observed[0] == peaks.max()
    assert expected[0] == pytest.approx(scipy_stats.norm.isf(0.6 / 106.2, peaks.mean(), peaks.std()))
    assert ax.get_ylabel() == "Flow (m³/s)"


def test_density_has_unit_area_and_tells_fits_apart(ax, peaks):
    plots.density(peaks, ["gev", stats.fit_distribution(peaks, "gev", "moments")], ax=ax, label="Peak")
    assert sum(bar.get_width() * bar.get_height() for bar in ax.patches) == pytest.approx(1)
    assert [line.get_label() for line in ax.lines] == ["GEV, L-moments", "GEV, moments"]
    assert ax.get_xlabel() == "Peak"


@pytest.mark.parametrize("paper", ["gumbel", "normal", "lognormal"])
def test_a_family_is_straight_on_its_own_paper(ax, peaks, paper):
    plots.return_levels(peaks, paper, paper=paper, limits="analytic", ax=ax)
    ax.figure.draw_without_rendering()
    on_screen = ax.transData.transform(ax.lines[1].get_xydata())
    assert np.corrcoef(on_screen.T)[0, 1] == pytest.approx(1, abs=1e-9)
    assert len(ax.collections) == 1


def test_values_that_the_paper_cannot_show_are_counted(ax, peaks):
    plots.return_levels([0, 0, *peaks], paper="lognormal", ax=ax)
    assert ax.lines[0].get_label() == "observed (2 off this paper)"
    with pytest.raises(InputError, match="Limits belong to a fit"):
        plots.return_levels(peaks, limits="bootstrap", ax=ax)


def test_l_moment_diagram_has_the_known_curves(ax):
    rain = hl.load("texas_rain_maxima")
    plots.l_moment_diagram(rain, ax=ax)
    lines = {line.get_label(): line.get_data() for line in ax.lines}
    l_skew, l_kurtosis = lines["generalised Pareto"]
    assert l_kurtosis == pytest.approx(l_skew * (1 + 5 * l_skew) / (5 + l_skew), abs=1e-3)
    assert np.interp(0.1699, *lines["GEV"]) == pytest.approx(0.1504, abs=5e-4)
    assert lines["stations"][0] == pytest.approx(stats.l_moment_ratios(rain)["l_skew"].to_numpy())
