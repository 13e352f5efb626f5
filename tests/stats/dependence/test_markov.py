import numpy as np
import pandas as pd
import pytest

import hydrolessons as hl
from hydrolessons.stats import MarkovChain, spell_lengths

# Statistical techniques for data analysis, table 4.9
FLOWS = MarkovChain(
    pd.DataFrame(
        [[0.4, 0.25, 0.25, 0.1], [0.2, 0.3, 0.4, 0.1], [0.1, 0.4, 0.3, 0.2], [0.1, 0.2, 0.3, 0.4]],
        list("ABCD"),
        list("ABCD"),
    )
)


def test_the_textbook_chain():
    np.testing.assert_allclose(FLOWS.steady_state, [0.1863, 0.3039, 0.3211, 0.1887], atol=5e-5)
    printed = {
        0: [0, 1, 0, 0],
        2: [0.19, 0.32, 0.32, 0.17],
        3: [0.189, 0.306, 0.323, 0.183],
        7: [0.186, 0.304, 0.321, 0.189],
    }
    for n, row in printed.items():
        np.testing.assert_allclose(FLOWS.n_step(n).loc["B"], row, atol=5e-4)


def test_a_long_simulation_gives_back_the_matrix_and_the_spells():
    path = FLOWS.simulate(60_000, seed=1)
    np.testing.assert_allclose(MarkovChain.fit(path).matrix, FLOWS.matrix, atol=0.015)
    spells = spell_lengths(path, "A")
    assert spells.mean() == pytest.approx(FLOWS.mean_spell["A"], rel=0.03)
    np.testing.assert_allclose(
        np.bincount(spells)[1:5] / len(spells), FLOWS.spell_probabilities("A", 4), atol=0.02
    )


def test_traces_start_in_the_steady_state_or_where_asked():
    assert np.mean(FLOWS.simulate(1, 20_000, seed=2) == "A") == pytest.approx(0.1863, abs=0.01)
    assert (FLOWS.simulate(3, 5, seed=2, start="D")[0] == "D").all()


def test_gaps_break_pairs_and_spells():
    days = pd.Series([0, 1, 1, 0, 0, np.nan, 1, 0, 1, 0], pd.date_range("2000-01-01", periods=10))
    for sequence in (days, days.dropna(), days.tolist(), days.map({0: False, 1: True})):
        assert MarkovChain.fit(sequence).counts.to_numpy().tolist() == [[1, 2], [3, 1]]
        assert spell_lengths(sequence, 1).tolist() == [2, 1]
        assert spell_lengths(sequence, 0).tolist() == [1]


def test_categories_keep_their_order_and_columns_follow_their_labels():
    classes = pd.qcut(hl.load("nile"), 3, ["low", "middle", "high"])
    chain = MarkovChain.fit(classes)
    assert list(chain.matrix.index) == ["low", "middle", "high"]
    np.testing.assert_allclose(MarkovChain(chain.matrix.iloc[:, ::-1]).matrix, chain.matrix)


def test_periodic_and_absorbing_chains():
    np.testing.assert_allclose(MarkovChain([[0, 1], [1, 0]]).steady_state, [0.5, 0.5])
    absorbing = MarkovChain([[0.5, 0.5], [0, 1]])
    np.testing.assert_allclose(absorbing.steady_state, [0, 1], atol=1e-12)
    assert absorbing.mean_spell.tolist() == [2, np.inf]


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: MarkovChain([[0.8, 0.5], [0.2, 0.5]]), "add up to 1"),
        (lambda: MarkovChain([[0.5, 0.5]]), "a row and a column"),
        (lambda: MarkovChain(np.eye(2)).steady_state, "never reach"),
        (lambda: MarkovChain.fit(["a", "a", "b"]), "never followed"),
        (lambda: MarkovChain.fit(hl.load("flat_brook")), "classes"),
        (lambda: MarkovChain.fit([]), "has 0 values"),
        (lambda: spell_lengths(["a", "b"], "c"), "no state"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(hl.InputError, match=message):
        call()
