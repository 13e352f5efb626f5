"""A record that came as one value a year may be of floods, and not of mean flows."""

from .._section import Finding, Section
from .._study import Study


def section(study: Study) -> Section:
    text = (
        "If they are the largest floods or storms of each year, droughts and storage mean nothing for them, "
        "and a design value should come from a frequency analysis (lesson 15), not from these traces."
    )
    return Section(findings=[Finding("These are annual values.", text)])
