"""Read a record from a file."""

from pathlib import Path

import pandas as pd

from ._inputs import as_record

__all__ = ["read_record"]


def read_record(path: str | Path, column: str | None = None) -> pd.Series:
    """Read a plain CSV file whose first column holds ISO dates."""
    table = pd.read_csv(path, index_col=0, parse_dates=True)
    return as_record(table if column is None else table[column], at_least=2, varying=False)[0]
