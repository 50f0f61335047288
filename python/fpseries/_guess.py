"""The formula behind some terms."""

from collections.abc import Iterable
from fractions import Fraction
from typing import NamedTuple, SupportsIndex

from ._native import guess_program


class Guess(NamedTuple):
    """The form that fits, a program for `series` or `nth`, and the terms left to confirm it."""

    kind: str
    program: str
    spare: int


def guess(terms: Iterable[SupportsIndex | Fraction], mod: int | None = None) -> Guess | None:
    """A rational function, algebraic equation, recurrence or product that gives these terms.

    >>> guess([1, 0, 1, 2, 9, 44, 265, 1854, 14833, 133496, 1334961, 14684570]).kind
    'polynomial recurrence'
    """
    found = guess_program(terms, mod)
    return None if found is None else Guess(*found)
