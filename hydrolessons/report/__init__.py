"""Run every stage on one record, and write the report and the traces."""

from ._analysis import Analysis, analyse

__all__ = ["Analysis", "analyse"]
