"""Linear recurrences, factorials, and the classic counting sequences."""

from ._native import (
    Holonomic,
    Recurrence,
    bell,
    bernoulli,
    factorial,
    factorials,
    geometric_sum,
    partitions,
    stirling1_column,
    stirling1_row,
    stirling2_column,
    stirling2_row,
    subset_sums,
)

__all__ = [
    "Holonomic",
    "Recurrence",
    "bell",
    "bernoulli",
    "factorial",
    "factorials",
    "geometric_sum",
    "partitions",
    "stirling1_column",
    "stirling1_row",
    "stirling2_column",
    "stirling2_row",
    "subset_sums",
]
