"""Statistics and tests, one topic to a file."""

from ._change_under_persistence import *
from ._correlation import *
from ._cross_correlation import *
from ._distributions import *
from ._droughts import *
from ._fisher import *
from ._floods import *
from ._goodness import *
from ._harmonics import *
from ._jumps import *
from ._markov import *
from ._moments import *
from ._periodic import *
from ._random_numbers import *
from ._ranks import *
from ._record_extension import *
from ._regional import *
from ._regression import *
from ._reservoirs import *
from ._result import *
from ._short_records import *
from ._significance import *
from ._spectrum import *
from ._storage import *
from ._trend import *
