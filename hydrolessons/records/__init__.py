"""Load, read, check and aggregate records."""

from ._aggregate import *
from ._datasets import *
from ._errors import *
from ._reader import *
