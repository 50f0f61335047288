"""How a program is read."""

from collections.abc import Iterable
from fractions import Fraction
from typing import NamedTuple, SupportsIndex

from ._native import explain_program


class Explanation(NamedTuple):
    """A program in the plain grammar, and the `egf` and `by` that give it the same terms."""

    program: str
    egf: bool
    by: str | None


def explain(
    program: str,
    *,
    inputs: dict[str, Iterable[SupportsIndex | Fraction]] | None = None,
    by: str | None = None,
) -> Explanation:
    """The program as it is read, with every `*` and every bracket that matters.

    >>> explain("E.g.f.: e^(2x)")
    Explanation(program='e^(2*x)', egf=True, by=None)
    """
    return Explanation(*explain_program(program, inputs, by))
