"""One figure to a function. Each takes ``ax`` and returns it."""

from ._correlation import *
from ._distributions import *
from ._records import *
from ._seasons import *
from ._spectrum import *
from ._style import *
from ._validation import *
