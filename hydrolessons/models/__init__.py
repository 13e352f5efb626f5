"""Models that are fitted to a record and then generate, and the stages that they are built from."""

from ._arma import *
from ._arma_fit import *
from ._fit import *
from ._model import *
from ._seasons import *
from ._structural import *
from ._transform import *
from ._validate import *
