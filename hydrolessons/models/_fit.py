"""``hl.fit``: the models by name."""

import inspect
from typing import Any

import pandas as pd

from ..records._errors import InputError, check_choice
from ._model import Model
from ._structural import StructuralModel

__all__ = ["fit"]

_MODELS: dict[str, Any] = {"structural": StructuralModel}


def fit(record: pd.Series | pd.DataFrame, model: str | None = None, **options: Any) -> Model:
    """Fit a model that can generate synthetic records. Print it to see each choice and its reason."""
    name = "structural" if model is None else check_choice(model, _MODELS, "model")
    fit_model = _MODELS[name].fit
    known = list(inspect.signature(fit_model).parameters)[1:]
    if unknown := [option for option in options if option not in known]:
        raise InputError(
            f"The model {name!r} has no option {unknown[0]!r}. Its options are: {', '.join(known)}."
        )
    return fit_model(record, **options)
