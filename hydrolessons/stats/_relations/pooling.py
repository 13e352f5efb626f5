"""Improve each station's estimate of a parameter with those of its region."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from ...records import InputError
from ...records._internal import Values, as_sample, from_to, to_floats
from .._result import Result, Rows


@dataclass(frozen=True, repr=False, eq=False)
class Pooled(Result):
    """By station: the ``regional`` value, the ``weight`` of its own estimate, and the ``pooled`` blend.

    ``spread`` is the sd of the true values about the regional ones, once sampling error is taken out.
    """

    regional: pd.Series
    weight: pd.Series
    pooled: pd.Series
    spread: float
    n: int

    def _title(self) -> str:
        return f"Estimates pooled over {self.n} stations"

    def _rows(self) -> Rows:
        for name, values in (("regional value", self.regional), ("weight of own estimate", self.weight)):
            yield name, from_to(f"{values.min():.3g}", f"{values.max():.3g}")
        yield "true spread about the region", f"{self.spread:.3g}"
        if missing := len(self.pooled) - self.n:
            yield "without an estimate", f"{missing}, given the regional value"


def pool_stations(estimates: Values, errors: Values, *, coordinates: pd.DataFrame | None = None) -> Pooled:
    """Draw each station's estimate towards its region's: pooled = regional + w (estimate − regional).

    The weight is w = spread² / (spread² + error²), and the spread is found by DerSimonian and Laird's
    method of moments. A station without an estimate takes the regional value. Sampling errors are taken
    as independent; where neighbours share storms, their common error stays in the regional value.

    Parameters
    ----------
    estimates, errors
        A parameter at each station, and its standard error: one for all, or one each.
    coordinates
        One row a station, such as longitude and latitude. The regional value is then a plane in these
        columns, the simplest trend surface of Yevjevich (1972, section 2.7). Without them it is a mean.
    """
    as_sample(estimates, varying=False)
    values = to_floats(estimates).ravel()
    stations = estimates.index if isinstance(estimates, pd.Series) else pd.RangeIndex(len(values))
    labelled = isinstance(estimates, pd.Series)
    known = ~np.isnan(values)
    error = (
        np.full(len(values), to_floats(errors))
        if np.ndim(errors) == 0
        else _by_station(errors, stations, labelled, "errors")[:, 0]
    )
    if not (error[known] > 0).all():
        raise InputError("Every estimate needs a standard error above zero. Check errors for gaps and zeros.")
    design = np.ones((len(values), 1))
    if coordinates is not None:
        places = _by_station(coordinates, stations, labelled, "coordinates")
        if np.isnan(places).any():
            raise InputError("Some stations have no coordinates. Supply them, or leave those stations out.")
        design = np.column_stack(
            [design, (places - places.mean(axis=0)) / np.maximum(places.std(axis=0), 1e-300)]
        )
    x, y, variance = design[known], values[known], error[known] ** 2
    n, p = x.shape
    if n < p + 2 or np.linalg.matrix_rank(x) < p:
        raise InputError(
            f"A surface of {p} coefficients needs at least {p + 2} stations, not all in a line. Use fewer coordinates."
        )

    def surface(w: np.ndarray) -> np.ndarray:
        return design @ np.linalg.solve(x.T * w @ x, x.T * w @ y)

    w = 1 / variance
    q = w @ (y - surface(w)[known]) ** 2
    between = max((q - (n - p)) / (w.sum() - np.trace(np.linalg.solve(x.T * w @ x, x.T * w**2 @ x))), 0)
    regional = pd.Series(surface(1 / (variance + between)), stations, name="regional")
    weight = pd.Series(0.0, stations, name="weight")
    weight[known] = between / (between + variance)
    pooled = regional + weight * (values - regional).fillna(0)
    return Pooled(regional, weight, pooled.rename("pooled"), float(np.sqrt(between)), n)


def _by_station(data: Values | pd.DataFrame, stations: pd.Index, labelled: bool, name: str) -> np.ndarray:
    """``data`` as one row a station, matched by label where both sides have labels."""
    if labelled and isinstance(data, pd.Series | pd.DataFrame) and not data.index.equals(stations):
        if data.index.has_duplicates or not stations.isin(data.index).all():
            raise InputError(
                f"{name} must name each station once, as the estimates do. Give both the same index."
            )
        data = data.loc[stations]
    values = to_floats(data)
    if values.shape[:1] != (len(stations),):
        raise InputError(
            f"There are {len(stations)} stations, but {name} has shape {values.shape}. Give a row for each."
        )
    return values.reshape(len(stations), -1)
