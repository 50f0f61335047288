"""Fast polynomials and formal power series, for any modulus and length.

>>> convolve([1, 2, 3], [4, 5], mod=998244353)
[4, 13, 22, 15]
>>> series("T = x*exp(T)", 6, egf=True)
[0, 1, 2, 9, 64, 625]
"""

from . import convolutions, multivariate, sequence
from ._errors import NotInvertibleError
from ._explain import Explanation, explain
from ._guess import Guess, guess
from ._native import (
    GF,
    FieldElement,
    LazySeries,
    LazySystem,
    OnlineConvolution,
    PointTree,
    Poly,
    PolyModulus,
    PreparedFactor,
    SemiOnlineConvolution,
    Series,
    __version__,
    convolve,
    convolve_constacyclic,
    convolve_cyclic,
    convolve_falling,
    convolve_low,
    convolve_middle,
    correlate,
    falling_from_values,
    falling_to_values,
    inverse_ntt,
    is_prime,
    nth,
    ntt,
    primitive_root,
    release_memory,
    series,
    shift_samples,
    triangle,
)

__all__ = [
    "GF",
    "Explanation",
    "FieldElement",
    "Guess",
    "LazySeries",
    "LazySystem",
    "NotInvertibleError",
    "OnlineConvolution",
    "PointTree",
    "Poly",
    "PolyModulus",
    "PreparedFactor",
    "SemiOnlineConvolution",
    "Series",
    "__version__",
    "convolutions",
    "convolve",
    "convolve_constacyclic",
    "convolve_cyclic",
    "convolve_falling",
    "convolve_low",
    "convolve_middle",
    "correlate",
    "explain",
    "falling_from_values",
    "falling_to_values",
    "guess",
    "inverse_ntt",
    "is_prime",
    "multivariate",
    "nth",
    "ntt",
    "primitive_root",
    "release_memory",
    "sequence",
    "series",
    "shift_samples",
    "triangle",
]
