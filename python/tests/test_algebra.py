"""Finite fields, power sums and the Chinese remainder theorem."""

import math

import pytest
from fpseries import Poly, PolyModulus

PRIMES = [2, 7, 998244353, 2**64 - 59]


@pytest.mark.parametrize("p", PRIMES)
def test_invariants_are_those_of_the_values_at_the_roots(p: int) -> None:
    roots, a = [1, 2, 3, 5, 8], Poly([3, 1, 4], p)
    ring, values = PolyModulus(Poly.from_roots(roots, p)), [a(root) for root in roots]
    assert ring.trace(a) == sum(values) % p
    assert ring.norm(a) == math.prod(values) % p
    assert ring.charpoly(a) == Poly.from_roots(values, p)
    assert ring.compose(ring.minpoly(a), a) == 0


@pytest.mark.parametrize("p", PRIMES)
def test_irreducibles_serve_as_coprime_moduli(p: int) -> None:
    moduli = [Poly.irreducible(degree, p) for degree in (1, 3, 6)]
    assert Poly.product(moduli, p).factor_distinct_degree() == [(m, m.degree()) for m in moduli]
    f = Poly(range(10), p)
    assert f.rem_many(moduli) == [f % m for m in moduli]
    assert Poly.crt(f.rem_many(moduli), moduli, p) == f


def test_power_sums_go_both_ways() -> None:
    f = Poly([-1, -1, 1], 101)
    assert f.power_sums(6) == [2, 1, 3, 4, 7, 11]
    assert Poly.from_power_sums([2, 1, 3], 101) == f


def test_the_powers_of_x_fill_the_field_of_a_primitive_polynomial() -> None:
    f, x = Poly.primitive(4, 3), Poly([0, 1], 3)
    assert len({pow(x, k, f) for k in range(80)}) == 80


def test_questions_without_an_answer_are_refused() -> None:
    x = Poly([0, 1], 7)
    with pytest.raises(Exception, match="share a factor"):
        Poly.crt([1, 2], [x, x], 7)
    with pytest.raises(Exception, match="repeated"):
        (x * x).factor_distinct_degree()
    with pytest.raises(Exception, match="must be prime"):
        Poly.irreducible(2, 8)
    with pytest.raises(Exception, match="not supported"):
        Poly.primitive(70_000, 2)
