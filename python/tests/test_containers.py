"""Containers that iterate over something other than their coefficients, and interrupted ones."""

from collections import ChainMap, Counter, UserDict, deque
from collections.abc import Callable
from fractions import Fraction
from types import MappingProxyType
from typing import Any

import numpy as np
import pandas as pd
import pytest
from fpseries import LazySystem, Poly, Series, convolve, series

P = 998244353
Reader = Callable[[Any], Any]
READERS: list[Reader] = [
    lambda values: convolve(values, [1]),
    lambda values: convolve([1], values, P),
    lambda values: Poly(values, P),
    lambda values: Series(values, P),
    lambda values: series("f", 3, inputs={"f": values}),
]


@pytest.mark.parametrize("read", READERS)
def test_coefficients_are_read_from_the_lowest_degree(read: Reader) -> None:
    for values in [
        np.poly1d([3, 0, 5]),
        np.poly1d([Fraction(3), 0, 5]),
        np.polynomial.Polynomial(np.array([5, 0, 3], dtype=object)),
        pd.DataFrame({"a": [5, 0, 3]})["a"],
        {0: 5, 1: 0, 2: 3}.values(),
        deque([5, 0, 3]),
    ]:
        assert list(read(values)) == [5, 0, 3]


@pytest.mark.parametrize("read", READERS)
def test_labels_keys_and_other_bases_are_refused(read: Reader) -> None:
    terms, exact = {0: 5, 2: 3}, np.array([5, 0, 3], dtype=object)
    for values, words in [
        (pd.DataFrame([[5, 0, 3]]), "DataFrame: pass one row or column"),
        (pd.DataFrame([5, 0, 3]), "DataFrame: pass one row or column"),
        *(
            (kind(terms), "mapping")
            for kind in [dict, Counter, ChainMap, UserDict, MappingProxyType]
        ),
        (np.polynomial.Chebyshev(exact), "powers of x"),
        (np.polynomial.Polynomial(exact, domain=[0, 4]), "powers of x"),
        (np.poly1d([0.5, 1]), "float"),
    ]:
        with pytest.raises(TypeError, match=words):
            read(values)


def interrupted_once(name: str, kind: type[BaseException], **members: Any) -> Any:
    """An object whose member `name` raises on its first use, as it would under a signal."""
    pending, member = [kind], members[name]

    def interrupted(self: object) -> Any:
        if pending:
            raise pending.pop()
        return member(self)

    members[name] = interrupted
    wrapped = {key: call if key[0] == "_" else property(call) for key, call in members.items()}
    return type("Interrupted", (), wrapped)()


@pytest.mark.parametrize("kind", [KeyboardInterrupt, TimeoutError])
@pytest.mark.parametrize("read", READERS)
def test_an_interrupted_sequence_passes_it_on(read: Reader, kind: type[BaseException]) -> None:
    members = {"__iter__": lambda _: iter([1, 2]), "__len__": lambda _: 2, "ndim": lambda _: 1}
    for name in members:
        with pytest.raises(kind):
            read(interrupted_once(name, kind, **members))


@pytest.mark.parametrize("kind", [KeyboardInterrupt, TimeoutError])
@pytest.mark.parametrize(
    "use",
    [
        lambda number: convolve([number], [1]),
        lambda number: convolve([number], [1], P),
        lambda number: Poly([1], P) * number,
        lambda number: Poly([1], P) ** number,
        lambda number: Poly([1], P) == number,
        lambda number: Series([1], P) == number,
        lambda number: LazySystem(P).x() + number,
    ],
)
def test_an_interrupted_number_passes_it_on(use: Reader, kind: type[BaseException]) -> None:
    whole = {"__index__": lambda _: 2}
    fraction = {"numerator": lambda _: 2, "denominator": lambda _: 1}
    for members in [whole, fraction]:
        for name in members:
            with pytest.raises(kind):
                use(interrupted_once(name, kind, **members))


def test_an_interrupted_preview_passes_it_on() -> None:
    def interrupt(index: int, term: int) -> int:
        raise KeyboardInterrupt

    for show in [repr, lambda lazy: lazy._repr_latex_()]:
        with pytest.raises(KeyboardInterrupt):
            show(LazySystem(P).x().map(interrupt))
