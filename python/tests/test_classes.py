"""The classes as Python objects: operators, indexing and text."""

import gc
import itertools
import weakref
from collections.abc import Callable
from fractions import Fraction

import numpy as np
import pytest
from fpseries import LazySeries, LazySystem, Poly, Series

P = 998244353


def test_mixed_operands():
    x, s, lazy = Poly([0, 1], 7), Series([1, 1], 7, 4), LazySystem(7).x()
    assert np.int64(2) * x + Fraction(1, 2) == Poly([4, 2], 7)
    assert x * s == s * x == Series([0, 1, 1, 0], 7)
    assert 1 / s == s**-1 == Series([1, -1, 1, -1], 7)
    assert (s * s) ** Fraction(1, 2) == s
    assert (s * lazy - x)[:4] == [0, 0, 1, 0]
    assert (x * x + 1)(s) == s * s + 1 and (+x).mul_x_pow(2) == x**3
    assert x % x == 0 and s / s == 1 and x != 1 and s != "s" and {Poly([3], 7)} == {3}
    assert len({x, Poly([7, 8, 0], 7), Poly([0, 1], 5), s}) == 3
    assert not Poly([7], 7) and not Series([0, 0], 7) and x and s


def test_indexing():
    f, s = Poly([1, 2, 3], 7), Series([1, 2, 3], 7, 4)
    assert (f[1], f[-1], f[10**30], f[::-2], len(f), list(f)) == (2, 3, 0, [3, 1], 3, [1, 2, 3])
    assert (s[3], s[1:99], len(s), list(reversed(s))) == (0, [2, 3, 0], 4, [0, 3, 2, 1])
    assert 3 in f and 5 not in f
    for sequence, index in [(s, 4), (s, -5), (f, -4)]:
        with pytest.raises(IndexError):
            sequence[index]


def test_text():
    f, s = Poly([1, 0, 3], 7), Series([0, 1], 7, 3)
    assert (str(f), str(s)) == ("1 + 3*x^2", "x + O(x^3)")
    assert eval(repr(f)) == f and eval(repr(s)) == s
    assert repr(Poly(range(10**5), P)).endswith(f"9, ..., 99997, 99998, 99999], mod={P})")
    assert f._repr_latex_() == r"$1 + 3 x^{2} \pmod{7}$"
    assert s._repr_latex_() == r"$x + O(x^{3}) \pmod{7}$"
    assert repr(LazySystem(7).x()) == "<LazySeries mod 7: x + O(x^8)>"
    assert "f is declared but not defined" in repr(LazySystem(7).declare("f"))


def test_newton_passes_on_exceptions():
    x, start = Series([0, 1], P, 6), Series([1], P)
    catalan = start.newton(6, lambda f: x * f * f - f + 1, lambda f: 2 * x * f - 1)
    assert list(catalan) == [1, 1, 2, 5, 14, 42]
    with pytest.raises(KeyError):
        start.newton(6, lambda f: {}[0], lambda f: 1)


def test_lazy_series():
    system = LazySystem(2**61 - 1)
    x = system.x()
    trees = system.solve("T", lambda t: x * t.mset())
    assert trees[10] == 719 and trees[2:9:3] == [1, 9, 115]
    assert list(itertools.islice(trees, 6)) == [0, 1, 1, 2, 4, 9]
    assert (1 / (1 - x))(2 * x**2).map(lambda k, term: -k * term)[4] == system.mod - 16
    with pytest.raises(ValueError, match="does not determine"):
        system.solve("f", lambda f: f + x)[3]
    with pytest.raises(ValueError, match="different systems"):
        x + LazySystem(system.mod).x()
    for key, kind in [(-1, IndexError), (slice(2, None), ValueError), (10**30, ValueError)]:
        with pytest.raises(kind):
            x[key]
    with pytest.raises(TypeError, match="never end"):
        assert 5 in x


def test_a_failing_map_leaves_the_system_usable():
    x = LazySystem(P).x()
    with pytest.raises(ZeroDivisionError, match="by zero"):
        x.map(lambda k, term: 1 // (k - 2))[5]
    with pytest.raises(ValueError, match="must not use the system"):
        x.map(lambda k, term: x.exp()[k])[0]
    assert x.exp()[1] == 1


def test_only_the_least_residue_hashes_as_its_constant() -> None:
    for constant in [Poly([6], 7), Series([6], 7, 3)]:
        assert constant == -1 and constant == 6 and hash(constant) == hash(6)
        assert constant != Fraction(1, 7) and constant != Poly([6], 11)


class Scaler:
    def __init__(self) -> None:
        self.system = LazySystem(P)
        self.scaled = (1 / (1 - self.system.x())).map(self.scale)
        self.terms = iter(self.scaled)

    def scale(self, index: int, term: int) -> int:
        return index * term


@pytest.mark.parametrize("handle", [lambda f: f, lambda f: f + 0, lambda f: LazySystem(P)(f)])
def test_a_cycle_through_a_map_lasts_as_long_as_its_last_series(
    handle: Callable[[LazySeries], LazySeries],
) -> None:
    scaler = Scaler()
    alive, survivor = weakref.ref(scaler), handle(scaler.scaled)
    del scaler
    gc.collect()
    assert alive() is not None and survivor[:4] == [0, 1, 2, 3]
    del survivor
    gc.collect()
    assert not any(isinstance(found, Scaler) for found in gc.get_objects())
