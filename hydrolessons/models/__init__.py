"""Models that are fitted to a record and then generate, and the stages that they are built from."""

from ._acceptance import *
from ._ar_checks import *
from ._arma import *
from ._arma_fit import *
from ._borrowed_days import *
from ._disaggregation import *
from ._fit import *
from ._forecast import *
from ._gap_filling import *
from ._markov_rain import *
from ._model import *
from ._normal_scores import *
from ._periodic_ar import *
from ._periodic_model import *
from ._pooling import *
from ._quimpo import *
from ._roesner import *
from ._seasons import *
from ._structural import *
from ._transform import *
from ._uncertainty import *
from ._validate import *
from ._yevjevich import *
