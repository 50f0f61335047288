"""Convolutions over other operations than the sum of the indices, and set power series.

>>> xor_convolve([1, 2], [3, 4], mod=998244353)
[11, 10]
"""

from ._native import (
    and_convolve,
    cyclic_convolve,
    dirichlet_convolve,
    gcd_convolve,
    lcm_convolve,
    multiplicative_convolve,
    or_convolve,
    set_compose,
    set_exp,
    set_inv,
    set_log,
    set_power_projection,
    subset_convolve,
    xor_convolve,
)

__all__ = [
    "and_convolve",
    "cyclic_convolve",
    "dirichlet_convolve",
    "gcd_convolve",
    "lcm_convolve",
    "multiplicative_convolve",
    "or_convolve",
    "set_compose",
    "set_exp",
    "set_inv",
    "set_log",
    "set_power_projection",
    "subset_convolve",
    "xor_convolve",
]
