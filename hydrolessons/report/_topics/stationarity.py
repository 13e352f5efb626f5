"""Has the river changed?"""

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from ... import plots
from ...plots import FITTED, REFERENCE, legend
from ...records import InputError
from ...records._internal import decimal_years
from ...stats import TestResult, jump_test, trend_test
from ...stats._internal import annual_means
from .._section import Finding, Section, cautions_on, decisions_on, picture
from .._study import Study
from .._subject import Subject

_HEADLINES = {"change of seasons": "Its seasons have changed.", "change of spread": "Its spread has changed."}


def section(study: Study) -> Section:
    subject = study.subject
    try:
        tests = trend_test(subject.record), jump_test(subject.record)
    except InputError:
        tests = None

    what = "mean" if subject.is_seasonal else "value"
    return Section(
        "Stationarity",
        "lesson 02",
        findings=[_level(subject, *tests) if tests else _untested(), *cautions_on(study.model, _HEADLINES)],
        picture=picture(
            lambda figure: _draw(figure, subject.record, tests),
            f"Each year's {what}, and any trend or jump that passes its test.",
        ),
        decisions=decisions_on(study.model, "stationarity"),
    )


def _untested() -> Finding:
    text = (
        "That needs ten years, each at least two-thirds complete. The traces assume that nothing is changing."
    )
    return Finding("It cannot be tested for a trend or a jump.", text, True)


def _level(subject: Subject, trend: TestResult, jump: TestResult) -> Finding:
    changes = []
    if trend.reject:
        verb = "rises" if trend.slope > 0 else "falls"
        changes.append(
            f"{verb} by {subject.amount(10 * abs(trend.slope))} a decade (p = {trend.p_value:.2g})"
        )
    if jump.reject:
        before, after = subject.amount(jump.mean_before), subject.amount(jump.mean_after)
        changes.append(f"jumps from {before} to {after} after {jump.after} (p = {jump.p_value:.2g})")
    if not changes:
        text = (
            f"Allowing for persistence, p = {trend.p_value:.2g} for a trend and {jump.p_value:.2g} for a jump. That is "
            "no proof of a steady record: a slow change can hide among the ups and downs of the years."
        )
        return Finding("There is no evidence of a trend or a jump.", text)

    text = f"Its level {' or '.join(changes)}"
    text += "; each can pass for the other. " if len(changes) == 2 else ". "
    text += (
        "Nothing was removed, so the traces mix earlier and later years, and describe neither. Look for a cause in "
        "the gauge's history; if there is one, analyse the years since then alone."
    )
    return Finding("The record does not look stationary.", text, True)


def _draw(figure: Figure, record: pd.Series, tests: tuple[TestResult, TestResult] | None) -> None:
    annual = annual_means(record, at_least=3).series
    ax, years = plots.record(annual, ax=figure.subplots()), decimal_years(annual.index)
    ax.axhline(annual.mean(), color=REFERENCE, lw=1, label="mean")
    if tests:
        trend, jump = tests
        if trend.reject:
            line = annual.mean() + trend.slope * (years - years[annual.notna()].mean())
            ax.plot(years, line, color=FITTED, ls="--", label="trend")
        if jump.reject:
            levels = np.where(years <= jump.after, jump.mean_before, jump.mean_after)
            ax.step(years, levels, where="mid", color=FITTED, label="jump")
    legend(ax)
