"""Models that are fitted to a record and then generate, and the stages that they are built from."""

from ..stats._relations.pooling import *
from ._classical.acceptance import *
from ._classical.markov_rain import *
from ._classical.periodic_model import *
from ._classical.quimpo import *
from ._classical.roesner import *
from ._classical.yevjevich import *
from ._default.borrowed_days import *
from ._default.disaggregation import *
from ._default.normal_scores import *
from ._fit import *
from ._forecasting.forecast import *
from ._forecasting.gap_filling import *
from ._model import *
from ._stages.ar_checks import *
from ._stages.arma import *
from ._stages.arma_fit import *
from ._stages.periodic_ar import *
from ._stages.seasons import *
from ._stages.transform import *
from ._structural.structural import *
from ._uncertainty import *
from ._validation.validate import *
