"""Linear recurrences, and the classic counting sequences."""

from ._native import (
    Recurrence,
    bell,
    bernoulli,
    partitions,
    stirling1_column,
    stirling1_row,
    stirling2_column,
    stirling2_row,
    subset_sums,
)

__all__ = [
    "Recurrence",
    "bell",
    "bernoulli",
    "partitions",
    "stirling1_column",
    "stirling1_row",
    "stirling2_column",
    "stirling2_row",
    "subset_sums",
]
