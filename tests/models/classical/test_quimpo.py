import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import hydrolessons as hl
from hydrolessons.models import ARMA, damped_wave, quenouille_test, yule_walker

pytestmark = pytest.mark.filterwarnings("ignore::hydrolessons.HydroWarning")
FLOW = hl.load("flat_brook")

# Quimpo (1967): r₁ from table 5; a₁, a₂, the larger root and the residual variance from table 6.
TABLE_6 = {
    "Batten Kill": (0.78956, -0.90850, 0.15065, 0.69023, 0.3681),  # his "computed" variance
    "Tioga": (0.59174, -0.60930, 0.02967, 0.55593, 0.6493),
    "Cowpasture": (0.65989, -0.71559, 0.08441, 0.56661, 0.5605),
    "Greenbrier": (0.70010, -0.77385, 0.10534, 0.59755, 0.5042),
    "Mad": (0.63625, -0.60875, -0.04321, 0.67295, 0.5941),
    "Powell": (0.84002, -1.07380, 0.27830, 0.63671, 0.2716),
    "Oconto": (0.79593, -0.54176, -0.31933, 0.89754, 0.3291),
    "Jump": (0.67083, -0.58300, -0.13094, 0.75617, 0.5405),
    "Madison": (0.93719, -0.92528, -0.01270, 0.93881, 0.1217),  # root printed as 0.95069
    "Delaware": (0.58911, -0.65798, 0.11690, 0.34192, 0.6440),
    "Current": (0.71192, -0.73531, 0.03285, 0.68753, 0.4926),  # root printed as 0.77756
    "Neches": (0.96823, -1.32541, 0.36890, 0.92780, 0.0540),
    "Falls Creek": (0.80647, -0.94554, 0.17244, 0.69876, 0.3392),
    "Merced": (0.82632, -0.80397, -0.02704, 0.83630, 0.3170),  # variance printed as 0.3175
    "St. Maries": (0.55836, -0.42437, -0.23998, 0.74604, 0.6486),  # a₂ printed as −0.023998, root as 0.78219
    "Boise": (0.95457, -1.03034, 0.07937, 0.94648, 0.0882),
    "McKenzie": (0.93866, -0.98179, 0.04594, 0.93252, 0.1186),
}


@pytest.mark.parametrize("river", TABLE_6)
def test_table_6_follows_from_its_correlations(river):
    r1, a1, a2, root, variance = TABLE_6[river]
    process = yule_walker([r1, -a1 * r1 - a2])  # he does not print r₂
    assert_allclose(process.phi, [-a1, -a2], atol=1e-4)
    assert np.abs(process.ar_roots).max() == pytest.approx(root, abs=2e-4)
    assert process.noise_sd**2 == pytest.approx(variance, abs=1e-4)


@pytest.mark.parametrize(
    ("river", "periodic", "printed"),
    [("Batten Kill", 0.2778, 0.4564), ("Powell", 0.1734, 0.6021), ("Boise", 0.6710, 0.3000)],
)
def test_table_10_is_recovered_from_a_record_with_his_parameters(river, periodic, printed):
    _, a1, a2, *_ = TABLE_6[river]
    process, dates = ARMA([-a1, -a2]), pd.date_range("1801", "2100-12-31")
    z = process.simulate(len(dates), seed=1) / np.sqrt(process.variance)
    cycle = np.sqrt(2 * periodic) * np.cos(2 * np.pi * dates.day_of_year.to_numpy() / 365)
    model = hl.fit(pd.Series(10 + cycle + np.sqrt(1 - periodic) * z, dates), model="quimpo")
    assert_allclose(model.explained_variance[["periodic", "autoregressive"]], [periodic, printed], atol=0.015)


@pytest.mark.parametrize(
    ("name", "first_year", "printed", "within"),
    [
        ("boise_twin_springs", 1921, 1172.7, 0.002),
        ("mad_springfield", 1921, 487.2, 0.002),
        ("neches_rockland", 1924, 2385.2, 0.002),
        ("mckenzie_bridge", 1924, 1638.2, 0.002),
        ("madison_west_yellowstone", 1924, 458.6, 0.012),  # these two differ by 1 %, for no known reason
        ("current_van_buren", 1922, 1921.0, 0.012),
    ],
)
def test_his_mean_flows(reference_data, name, first_year, printed, within):
    months = hl.read_record(reference_data / "published" / f"{name}_monthly.csv")
    years = hl.aggregate(months, "year", start_month=10).loc[str(first_year) : "1960"]
    assert years.mean() / 0.028316846592 == pytest.approx(printed, rel=within)


def made_record(phi, years=300):
    dates = pd.date_range("1801", f"{1800 + years}-12-31")
    angle = 2 * np.pi * (dates.day_of_year.to_numpy() - (dates.is_leap_year & (dates.day_of_year > 59))) / 365
    z = ARMA(phi).simulate(len(dates), seed=1) / np.sqrt(ARMA(phi).variance)
    return pd.Series(50 + 10 * np.cos(angle) + 4 * np.sin(6 * angle) + (5 + 2 * np.sin(angle)) * z, dates)


@pytest.mark.parametrize("phi", [[0.8], [1.1, -0.3], [0.9, -0.3, 0.25]])
def test_known_parameters_are_recovered(phi):
    model = hl.fit(made_record(phi), model="quimpo", order=None)
    assert_allclose(model.process.phi, phi, atol=0.012)
    expected = np.zeros((6, 4))
    expected[0, 0], expected[5, 1], expected[0, 3] = 10, 4, 2
    assert_allclose(model.harmonics.drop(columns="share", level=1), expected, atol=0.25)
    assert model.explained_variance["periodic"] == pytest.approx(58 / (58 + 27), abs=0.01)
    assert model.explained_variance.sum() == pytest.approx(1)
    assert model.residuals.std() == pytest.approx(model.process.noise_sd, rel=1e-3)


def test_traces_keep_the_moments_and_state_their_negative_share():
    model = hl.fit(FLOW, model="quimpo", floor=False)
    traces = model.generate(40, 20, seed=1)
    assert len(traces) == 14_610
    assert_allclose([traces.mean(axis=None), traces.std().mean()], [FLOW.mean(), FLOW.std()], rtol=0.02)
    assert hl.stats.acf(model.seasons.remove(traces[1]), 1)[1] == pytest.approx(
        model.process.acf(1)[1], abs=0.02
    )
    stated = float(model.decisions[-1].reason.split()[0])
    assert 100 * (traces < 0).mean(axis=None) == pytest.approx(stated, abs=1)
    assert_allclose(hl.fit(FLOW, model="quimpo").generate(40, 20, seed=1), traces.clip(lower=0))


@pytest.mark.parametrize("noise", ["normal", "double_gamma"])
def test_the_unit_does_not_matter(noise):
    one, other = (hl.fit(FLOW * k, model="quimpo", noise=noise).generate(2, seed=1) / k for k in (1, 1e-6))
    assert_allclose(one, other, atol=1e-5)


def test_gaps_and_zeros():
    gappy = FLOW.where(np.random.default_rng(1).random(len(FLOW)) > 0.05)
    whole, found = (hl.fit(x, model="quimpo") for x in (FLOW, gappy))
    assert_allclose(found.process.acf(2), whole.process.acf(2), atol=0.04)
    assert hl.fit(hl.load("platte"), model="quimpo").generate(3, seed=1).min(axis=None) == 0


def test_what_cannot_be_fitted_is_refused():
    with pytest.raises(hl.InputError, match="standard deviation is zero or below"):
        hl.fit(FLOW.where(FLOW.index.month < 5, 0), model="quimpo")
    with pytest.raises(hl.InputError, match="for days"):
        hl.fit(hl.aggregate(FLOW, "month"), model="quimpo")
    with pytest.raises(hl.InputError, match="order"):
        hl.fit(FLOW, model="quimpo", order=4)


def test_a_fitted_sd_near_zero_is_named():
    dates = pd.date_range("1951", "2000-12-31")
    sd = np.where(dates.day_of_year < 150, 8.5, 1.0)
    record = pd.Series(100 + sd * np.random.default_rng(1).normal(size=len(dates)), dates)
    assert any("far below" in text for text in hl.fit(record, model="quimpo", sd_harmonics=6).cautions)


@pytest.mark.parametrize("phi", [[0.8], [1.1, -0.3], [0.9, -0.3, 0.25]])
def test_quenouille_holds_its_level(phi):
    tests = [quenouille_test(x, len(phi)) for x in ARMA(phi).simulate(2000, 600, seed=1).T]
    assert 0.025 < np.mean([test.reject for test in tests]) < 0.08
    assert np.mean([test.statistic for test in tests]) == pytest.approx(10, abs=0.6)


def test_quenouille_is_the_sum_over_the_filtered_correlogram():
    x = ARMA([1.1, -0.3]).simulate(300, seed=1)
    r, j = hl.stats.acf(x, 12).to_numpy(), np.arange(3, 13)
    a1, a2 = np.negative(yule_walker(r[1:3]).phi)
    remainder = r[j] + 2 * a1 * r[j - 1] + (a1**2 + 2 * a2) * r[j - 2] + 2 * a1 * a2 * r[j - 3]
    remainder += a2**2 * r[abs(j - 4)]
    variance = (1 - a2) / (1 + a2) * ((1 + a2) ** 2 - a1**2)
    assert quenouille_test(x, 2).statistic == pytest.approx(300 * np.sum(remainder**2) / variance**2)


def test_scattered_gaps_raise_no_false_alarms():
    records = ARMA([0.9]).simulate(3000, 500, seed=1)
    records[np.random.default_rng(2).random(records.shape) < 0.1] = np.nan
    assert 0.025 < np.mean([quenouille_test(x).reject for x in records.T]) < 0.08


def test_quenouille_finds_a_missing_term():
    assert (
        np.mean([quenouille_test(x).reject for x in ARMA([0.9, -0.15]).simulate(2000, 100, seed=1).T]) > 0.9
    )


@pytest.mark.parametrize("phi", [[1.0, -0.6], [-0.7, -0.5], [0.0, -0.4]])
def test_the_damped_wave_is_the_correlogram(phi):
    wave, k = damped_wave(ARMA(phi)), np.arange(20)
    found = wave.damping**k * np.sin(2 * np.pi * k / wave.period + wave.phase) / np.sin(wave.phase)
    assert_allclose(found, ARMA(phi).acf(19), atol=1e-12)
    with pytest.raises(hl.InputError, match="real"):
        damped_wave(ARMA([0.5, 0.2]))
