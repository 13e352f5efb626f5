"""What a study found, in plain words."""

import calendar
from typing import NamedTuple

import numpy as np
import pandas as pd

from ..models import Validation
from ..models._internal import GAPPY_SHARE, SHORT_YEARS
from ..records import InputError
from ..records._internal import MONTH, as_record, unit_of
from ..stats import jump_test, trend_test
from ..stats._internal import show
from ._study import Study, is_seasonal, plural

_SHORTAGE = {
    "driest year": "traces too high",
    "driest five years": "traces too high",
    "longest drought": "traces too low",
    "largest drought deficit": "traces too low",
    "storage for 40 % demand": "traces too low",
    "storage for 70 % demand": "traces too low",
}


class Finding(NamedTuple):
    """A headline, what lies behind it and follows from it, and whether it is a reason for care."""

    headline: str
    text: str
    caution: bool = False


def amount(value: float, record: pd.Series) -> str:
    return f"{show(float(f'{value:.3g}'))} {unit_of(record).replace('m3', 'm³')}".strip()


def findings(study: Study) -> list[Finding]:
    change = _change(study)
    found = [
        _length(study),
        _gaps(study),
        _zeros(study),
        change,
        _seasons(study),
        _memory(study, change.caution),
    ]
    return [finding for finding in (*found, _believable(study), _annual(study)) if finding]


def _length(study: Study) -> Finding:
    record, step = study.record, study.request.step
    n_years = record.count() / step.per_year
    facts = (
        f"It holds {n_years:.0f} years between {record.index.year[0]} and {record.index.year[-1]}. Its values, "
        f"in {plural(step)}, average {amount(record.mean(), record)}, and range from {amount(record.min(), record)} to "
        f"{amount(record.max(), record)}."
    )
    if round(n_years) >= SHORT_YEARS:
        return Finding("The record is long enough to model.", facts)
    follows = (
        f" With under {SHORT_YEARS} years it has probably missed the worst droughts and floods, and tests can "
        "see little. Take the traces as a first sketch, not as a basis for design."
    )
    return Finding("The record is short.", facts + follows, True)


def _gaps(study: Study) -> Finding | None:
    missing = study.record.isna()
    if not missing.any():
        return None
    share = show(float(f"{100 * missing.mean():.2g}"))
    facts = f"Of its {len(missing)} {plural(study.request.step)} it lacks {missing.sum()} ({share} %)."
    if missing.mean() <= GAPPY_SHARE:
        return Finding(
            "It has some gaps.",
            f"{facts} The gaps keep their place in time, and are few enough not to matter much.",
        )
    follows = (
        " The models use what is there. If the gauge failed in floods, droughts or ice, the traces lack those too, and "
        "the record's longest drought may lie hidden in a gap."
    )
    return Finding("Much of the record is missing.", facts + follows, True)


def _zeros(study: Study) -> Finding | None:
    share = (study.record == 0).sum() / study.record.count()
    if negative := (study.record < 0).sum():
        text = f"{negative} values are below zero, so the traces can be too. If they are codes for gaps, declare them."
        return Finding("Some values are negative.", text, True)
    if share < 0.01:
        return None
    text = f"{100 * share:.0f} % of its {plural(study.request.step)} are zero."
    if study.model is study.structural:
        return Finding("It is sometimes dry.", f"{text} This model keeps that share only roughly.", True)
    return Finding(
        "It is sometimes dry.", f"{text} The default model keeps that share; the structural model may not."
    )


def _change(study: Study) -> Finding:
    try:
        trend, jump = trend_test(study.record), jump_test(study.record)
    except InputError:
        text = "That needs ten years, each at least two-thirds complete. The traces assume that nothing is changing."
        return Finding("It cannot be tested for a trend or a jump.", text, True)
    if not (trend.reject or jump.reject):
        text = (
            f"Allowing for persistence, p = {trend.p_value:.2g} for a trend and {jump.p_value:.2g} for a jump. That is "
            "no proof of a steady record: a slow change can hide among the ups and downs of the years."
        )
        return Finding("There is no evidence of a trend or a jump.", text)
    parts = []
    if trend.reject:
        verb = "rises" if trend.slope > 0 else "falls"
        parts.append(
            f"{verb} by {amount(10 * abs(trend.slope), study.record)} a decade (p = {trend.p_value:.2g})"
        )
    if jump.reject:
        before, after = (amount(mean, study.record) for mean in (jump.mean_before, jump.mean_after))
        parts.append(f"jumps from {before} to {after} after {jump.after} (p = {jump.p_value:.2g})")
    text = f"Its level {' or '.join(parts)}{'; each can pass for the other' * (len(parts) == 2)}. Nothing was removed, "
    text += (
        "so the traces mix earlier and later years, and describe neither. Look for a cause in the gauge's history; if "
        "there is one, analyse the years since then alone."
    )
    return Finding("The record does not look stationary.", text, True)


def _seasons(study: Study) -> Finding | None:
    if not is_seasonal(study):
        return None
    record, step = as_record(study.staged)
    normal = record.groupby(step.season(record.index)).transform("mean")
    share = normal[record.notna()].var() / record.var()
    high, low = (calendar.month_name[date.month] for date in (normal.idxmax(), normal.idxmin()))
    strength = "strong" if share > 0.5 else "clear" if share > 0.15 else "weak"
    text = (
        f"They explain {100 * share:.0f} % of the variance of the {plural(step)}. On average the highest is "
    )
    lead = "" if step == MONTH else "in " if step.unit == "day" else "the one from "
    text += f"{lead}{high} ({amount(normal.max(), record)}) "
    text += f"and the lowest {lead}{low} ({amount(normal.min(), record)})."
    return Finding(f"The seasons are {strength}.", text)


def _memory(study: Study, changing: bool) -> Finding:
    r, step = study.validation.table["observed"]["lag-one correlation"], study.request.step
    text = f"{'With the seasons taken out, the' if is_seasonal(study) else 'The'} correlation between neighbouring "
    text += f"{plural(step)} is {r:.2f}"
    if r < 2 / np.sqrt(study.record.count()) and r < 0.3:
        return Finding("It shows little or no memory.", f"{text}, which is no more than chance could give.")
    if r < 0.2:
        return Finding("Its memory is slight.", f"{text}: more than chance, but too little to matter much.")
    return Finding(
        f"Its memory is {'strong' if r > 0.7 else 'moderate'}.",
        f"{text}, so low values come in runs." + " A trend or a jump would raise this figure too." * changing,
    )


def _believable(study: Study) -> Finding:
    result = study.validation
    n, failed = len(result.table), result.failed
    if not failed:
        return Finding(
            "The record could pass for one of the traces.",
            f"It lies within their range on all {n} statistics.",
        )
    text = f"The record stands out on {len(failed)} of {n} statistics: {', '.join(failed)}."
    if _too_mild(result):
        text += " The traces' droughts are milder than the record's worst, so check any design against the record too."
        return Finding("The traces understate drought.", text, True)
    if len(failed) <= 2:
        return Finding("The traces are mostly like the record.", f"{text} About one would by chance.")
    return Finding("The traces differ from the record.", f"{text} Do not use them where those matter.", True)


def _too_mild(result: Validation) -> bool:
    return any(result.table["verdict"].get(name) == verdict for name, verdict in _SHORTAGE.items())


def _annual(study: Study) -> Finding | None:
    if is_seasonal(study) or study.request.step != study.source_step:
        return None
    text = (
        "If they are the largest floods or storms of each year, droughts and storage mean nothing for them, "
        "and a design value should come from a frequency analysis (lesson 15), not from these traces."
    )
    return Finding("These are annual values.", text)
