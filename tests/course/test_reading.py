"""The rules that the notebooks are held to can fail."""

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook, new_output

from .reading import broken_links, maths_faults, stale_in, stale_numbers

OUTPUTS = ["g = 0.6838, slope -0.0214, p = 3.24e-05, 12345.6 m3, in 1965", "false alarms: 5.2 %"]


@pytest.mark.parametrize(
    "phrase",
    [
        *["0.684", "0.68", "−0.021", "12,346 m³", "12,300", "5.2 %", "5%", "1965", "0.68–0.684"],
        *["3.2 × 10⁻⁵", r"$p = 3.2\times10^{-5}$", "$r_1 = 0.68$", "r₁ = 0.68", "3.24e-5"],
        *["Exercise 04.2", "AR(2)", "ARMA(1, 1)", "100-year flood", "lag-7", "7. Predict", "no number"],
    ],
)
def test_a_current_number_passes(phrase):
    assert stale_numbers(f"It is **{phrase}**, not 77 or `2**77**2`.", OUTPUTS) == []


@pytest.mark.parametrize(
    "phrase",
    ["0.683", "0.69", "0.68381", "0.021", "−0.68", "12,345", "10,000", "68 %", "0.68 %", "5.3 %", "1966"]
    + ["3.2 × 10⁻⁶", "0.68 and 0.7123", "0.68–0.72", "$g = 0.61$", "65", "0.61\nm³/s", "*p* = 0.61"],
)
def test_a_stale_number_fails(phrase):
    assert stale_numbers(f"It is **{phrase}**.", OUTPUTS) == [phrase]


@pytest.mark.parametrize(
    "text", ["$x", r"\(x\)", r"$\operatorname{var} x$", "$$\nx\n\n$$", "$ x $", "$x_{t$"]
)
def test_maths_that_github_refuses(text):
    assert maths_faults(text)


def test_maths_that_github_renders():
    assert maths_faults("$x$ costs \\$5, `$HOME`\n\n$$\n\\left\\{ a \\\\[2pt] b_{t} \\right.\n$$") == []


def test_links(tmp_path):
    nbformat.write(new_notebook(cells=[new_markdown_cell("## Two are enough")]), tmp_path / "a.ipynb")
    good = ["a.ipynb", "a.ipynb#Two-are-enough", "#whats-here", "https://example.org/x"]
    bad = ["b.ipynb", "a.ipynb#two-are-enough", "#nowhere"]
    page = tmp_path / "page.md"
    page.write_text("# What's here?\n$E[x](t)$ `[a](b)` " + " ".join(f"[a]({link})" for link in good + bad))
    assert broken_links(page) == bad


def test_a_bold_number_must_come_from_a_cell_just_above_it():
    def prints(text):
        return new_code_cell(outputs=[new_output("stream", text=text)])

    cells = [
        prints("0.11 0.15"),
        new_markdown_cell("**0.11**"),
        prints("0.22"),
        prints("0.33"),
        new_code_cell(),
    ]
    cells += [new_markdown_cell("**0.11** **0.15** **0.22** **0.33** **0.44**"), prints("0.44")]
    assert stale_in(new_notebook(cells=cells)) == ["0.15", "0.44"]
