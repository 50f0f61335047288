import math
import pickle

import pytest
from fpseries import guess, nth, series
from fpseries.sequence import Holonomic, factorial, factorials, geometric_sum

P = 998244353


def catalan(n):
    return math.comb(2 * n, n) // (n + 1)


@pytest.mark.parametrize("mod", [P, 2**61 - 1])
def test_a_recurrence_gives_near_and_far_terms(mod):
    sequence = Holonomic([1], [[1, 1], [2, -4]], mod)
    assert sequence.terms(0, 30) == [catalan(n) % mod for n in range(30)]
    assert sequence.nth(20000) == catalan(20000) % mod
    assert pickle.loads(pickle.dumps(sequence)) == sequence == eval(repr(sequence))


def test_a_vanishing_leading_coefficient_names_its_index():
    with pytest.raises(ArithmeticError, match="100"):
        Holonomic([1], [[1, 1], [2, -4]], 101).nth(10**6)


def test_factorials_and_sums():
    assert factorial(P - 1, P) == P - 1
    assert factorials([0, 5, 9999], P) == [math.factorial(k) % P for k in [0, 5, 9999]]
    assert geometric_sum(3, [0, 1, 4], P, 50) == sum(3**i * i * i for i in range(50)) % P
    assert geometric_sum(pow(2, -1, P), [0, 1], P) == 2


@pytest.mark.parametrize("mod", [None, P])
def test_a_guess_is_a_program(mod):
    found = guess([catalan(n) for n in range(14)], mod)
    assert found.kind == "algebraic equation" and found.spare >= 4
    assert series(found.program, 40) == [catalan(n) for n in range(40)]
    assert nth(found.program, 30000) == catalan(30000)
    assert guess([2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41], mod) is None
