"""The ten families: each is a standard form, shifted and scaled, of the values or of their logarithms."""

import re
from dataclasses import dataclass
from typing import Any

import numpy as np

from ...records._internal import check_choice
from .standard_forms import (
    Exponential,
    Gamma,
    Gev,
    Gumbel,
    Lognormal3,
    Normal,
    Numbers,
    Pareto,
    Pearson3,
    StandardForm,
    Triple,
)

# At and beyond a distribution's bounds, infinities are the right answers.
quietly = np.errstate(divide="ignore", over="ignore", invalid="ignore")


@dataclass(frozen=True)
class Family:
    """``names`` are those of theta = (location, scale, shape); one that has no name is zero."""

    title: str
    form: StandardForm
    names: tuple[str, str, str]
    logs: bool = False
    default_method: str = "l_moments"

    @property
    def has_shape(self) -> bool:
        return bool(self.names[2])

    @property
    def positive(self) -> bool:
        """Whether it takes only values above zero."""
        return self.logs or not self.names[0]

    @quietly
    def transform(self, x: Numbers) -> Numbers:
        return np.log(np.maximum(x, 0)) if self.logs else x

    @quietly
    def restore(self, y: Numbers) -> Numbers:
        return np.exp(y) if self.logs else y

    @quietly
    def cdf(self, x: Numbers, theta: Triple) -> Numbers:
        location, scale, shape = theta
        return self.form.cdf((self.transform(x) - location) / scale, shape)

    @quietly
    def quantile(self, p: Numbers, theta: Triple) -> Numbers:
        location, scale, shape = theta
        return self.restore(location + scale * self.form.quantile(p, shape))

    @quietly
    def log_pdf(self, x: Numbers, theta: Triple) -> Numbers:
        location, scale, shape = theta
        y = self.transform(x)
        log_f = self.form.log_pdf((y - location) / scale, shape) - np.log(scale)
        return np.where(x <= 0, -np.inf, log_f - y) if self.logs else log_f

    @quietly
    def draw(self, rng: np.random.Generator, size: Any, theta: Triple) -> np.ndarray:
        location, scale, shape = theta
        return self.restore(location + scale * self.form.draw(rng, size, shape))


FAMILIES = {
    "normal": Family("normal", Normal(), ("mean", "sd", ""), False, "moments"),
    "lognormal": Family("lognormal", Normal(), ("log_mean", "log_sd", ""), True, "moments"),
    "lognormal3": Family("three-parameter lognormal", Lognormal3(), ("location", "scale", "shape")),
    "exponential": Family("exponential", Exponential(), ("location", "scale", "")),
    "gamma": Family("gamma", Gamma(), ("", "scale", "shape")),
    "gumbel": Family("Gumbel", Gumbel(), ("location", "scale", "")),
    "gev": Family("GEV", Gev(), ("location", "scale", "shape")),
    "generalised_pareto": Family("generalised Pareto", Pareto(), ("location", "scale", "shape")),
    "pearson3": Family("Pearson III", Pearson3(), ("mean", "sd", "skew")),
    "log_pearson3": Family(
        "log-Pearson III", Pearson3(), ("log_mean", "log_sd", "log_skew"), True, "moments"
    ),
}
METHODS = {
    "moments": "moments",
    "l_moments": "L-moments",
    "likelihood": "maximum likelihood",
    "mixed_moments": "mixed moments",
}
_SPELLINGS = {
    "normal": "norm gaussian",
    "lognormal": "lognorm lognormal2 ln2",
    "lognormal3": "ln3 gno threeparameterlognormal",
    "exponential": "exp expon",
    "gamma": "gamma2",
    "gumbel": "ev1 gumbelr",
    "gev": "genextreme generalisedextremevalue",
    "generalised_pareto": "gp gpa gpd genpareto",
    "pearson3": "p3 pe3 pt3 gamma3",
    "log_pearson3": "lp3 lpt3",
    "moments": "mom",
    "l_moments": "lmom pwm probabilityweightedmoments",
    "likelihood": "ml mle maximumlikelihood",
}


def canonical(text: object, choices: Any, name: str) -> str:
    """The choice that ``text`` spells: "Log-Pearson type III" and "lp3" are both "log_pearson3"."""
    key = re.sub(r"[\W_]|type", "", str(text).lower()).replace("iii", "3").replace("ized", "ised")
    for choice in choices:
        if key in (choice.replace("_", ""), *_SPELLINGS.get(choice, "").split()):
            return choice
    return check_choice(text, choices, name)
