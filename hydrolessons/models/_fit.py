"""``hl.fit``: the models by name, and the rule that picks the default."""

import inspect
import sys
from functools import partial
from typing import Any

import pandas as pd

from ..records._calendar import DAY, YEAR
from ..records._errors import InputError, check_choice
from ..records._inputs import as_record, as_table, check_count
from ._model import Model
from ._uncertainty import with_uncertainty

__all__ = ["fit"]

_MODELS = {
    "normal_scores": "NormalScoreModel",
    "borrowed_days": "BorrowedDaysModel",
    "structural": "StructuralModel",
    "thomas_fiering": "ThomasFieringModel",
    "yevjevich": "YevjevichModel",
    "quimpo": "QuimpoModel",
    "roesner_yevdjevich": "RoesnerYevdjevichModel",
    "markov_rain": "MarkovRainModel",
}
_REFITS = 50


def fit(
    record: pd.Series | pd.DataFrame,
    model: str | None = None,
    *,
    uncertainty: bool | int = False,
    **options: Any,
) -> Model:
    """Fit a model that can generate synthetic records. Print it to see each choice and its reason.

    It warns if the record is short, gappy, or shows a trend or a jump, and never detrends unasked.

    Parameters
    ----------
    record
        A dated Series, or for the default models a table with one column for each station.
    model
        By default "borrowed_days" for a daily record; "structural" for one station's annual record, or
        one with negative values; and "normal_scores" for the rest. The classical models are
        "thomas_fiering", "yevjevich", "quimpo", "roesner_yevdjevich" and "markov_rain".
    uncertainty
        Carry the parameters' sampling error into the traces, by refitting the model to 50 synthetic
        records, or to as many as you give. It takes that many times as long.
    **options
        Those of the model's own ``fit``, such as ``hl.models.StructuralModel.fit``.
    """
    name = _default(record) if model is None else check_choice(model, _MODELS, "model")
    fit_model = getattr(sys.modules[__package__], _MODELS[name]).fit
    known = list(inspect.signature(fit_model).parameters)[1:]
    if unknown := [option for option in options if option not in known]:
        others = (
            f"Its options are: {', '.join(known)}."
            if known
            else "For choices by hand use model='structural'."
        )
        raise InputError(f"The model {name!r} has no option {unknown[0]!r}. {others}")
    if not uncertainty:
        return fit_model(record, **options)
    n_refits = _REFITS if uncertainty is True else check_count(uncertainty, "uncertainty", 2)
    return with_uncertainty(record, partial(fit_model, **options), n_refits)


def _default(record: pd.Series | pd.DataFrame) -> str:
    table, step = as_table(record if isinstance(record, pd.DataFrame) else as_record(record)[0])
    if step == DAY:
        return "borrowed_days"
    return (
        "structural"
        if table.shape[1] == 1 and (step == YEAR or (table < 0).any(axis=None))
        else "normal_scores"
    )
