"""Series in several variables, truncated in each.

A series is a flat sequence with the first variable fastest: for `sizes = [a, b]`, the coefficient
of `x**i * y**j` is at `i + a*j`.
"""

from ._native import multivariate_convolve as convolve
from ._native import multivariate_inv as inv

__all__ = ["convolve", "inv"]
