"""``hl.fit``: the models by name, and the rule that picks the default."""

import inspect
from collections.abc import Callable
from functools import partial
from typing import Any

import pandas as pd

from ..records import InputError
from ..records._internal import DAY, YEAR, as_record, as_table, check_choice, check_count
from ._classical.markov_rain import MarkovRainModel
from ._classical.quimpo import QuimpoModel
from ._classical.roesner import RoesnerYevdjevichModel
from ._classical.thomas_fiering import ThomasFieringModel
from ._classical.yevjevich import YevjevichModel
from ._default.borrowed_days import BorrowedDaysModel
from ._default.normal_scores import NormalScoreModel
from ._model import Model
from ._structural.structural import StructuralModel
from ._uncertainty import with_uncertainty

_MODELS: dict[str, Callable[..., Model]] = {
    "normal_scores": NormalScoreModel.fit,
    "borrowed_days": BorrowedDaysModel.fit,
    "structural": StructuralModel.fit,
    "thomas_fiering": ThomasFieringModel.fit,
    "yevjevich": YevjevichModel.fit,
    "quimpo": QuimpoModel.fit,
    "roesner_yevdjevich": RoesnerYevdjevichModel.fit,
    "markov_rain": MarkovRainModel.fit,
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
    fit_model = _MODELS[name]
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
