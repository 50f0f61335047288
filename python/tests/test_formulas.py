from fractions import Fraction
from math import comb

import pytest
from fpseries import Series, explain, guess, series, triangle

P = 998244353


@pytest.mark.parametrize("mod", [None, 10, P, 2**64])
def test_a_triangle_is_a_list_of_rows(mod):
    pascal = [[comb(n, k) % (mod or 10**9) for k in range(n + 1)] for n in range(12)]
    assert triangle("1/(1 - x - x*y)", 12, mod) == pascal
    assert triangle("1/(1 - x^2*y)", 3, mod) == [[1], [0], [0, 1]]


def test_rows_can_be_scaled_and_chosen():
    assert triangle("exp(y*(exp(x) - 1))", 4, egf=True)[3] == [0, 1, 3, 1]
    assert triangle("(1 + x + x*y)^2", 2, by="y") == [[1, 2, 1], [0, 2, 2]]
    with pytest.raises(ValueError, match="two variables"):
        series("1/(1 - x - x*y)", 3)


def test_a_series_may_start_anywhere():
    assert series("cot(x)", 3, start=-1) == [1, 0, Fraction(-1, 3)]
    assert series("G.f.: Product_{k>=1} 1/(1 - x^k).", 2, mod=P, start=99) == [169229875, 190569292]


def test_special_functions_agree_with_programs():
    x = Series([0, 1], P, 20)
    assert list(x.lambert_w()) == series("A*exp(A) = x", 20, P)
    assert list(x.hypergeometric([Fraction(1, 2)], [])) == series("(1 - x)^(-1/2)", 20, P)
    partitions = (x / (1 - x)).euler_transform()
    assert list(partitions) == series("Product_{k>=1} 1/(1 - x^k)", 20, P)
    assert partitions.inverse_euler_transform() == x / (1 - x)


def test_an_explanation_gives_the_same_terms():
    text = "E.g.f.: exp(y*(e^x - 1)/2x)"
    with pytest.warns(UserWarning, match="/2\\*x"):
        program, egf, by = explain(text)
        rows = triangle(text, 5)
    assert (program, egf, by) == ("exp(y*(e^x - 1)/2*x)", True, "x")
    assert triangle(program, 5, egf=egf, by=by) == rows
    assert explain("2f", inputs={"f": [1]}).program == "2*f"


def test_a_guess_that_only_zeros_confirm_is_warned_of():
    with pytest.warns(UserWarning, match="zeros"):
        assert guess(series("cos(x^3)", 30)).spare == 0
