import math
import operator

import pytest
from fpseries import convolutions

A, B, MOD = [3, 1, 4, 1, 5, 9, 2, 6], [2, 7, 1, 8, 2, 8, 1, -8], 1001


@pytest.mark.parametrize(
    ("function", "join", "first"),
    [
        (convolutions.and_convolve, operator.and_, 0),
        (convolutions.or_convolve, operator.or_, 0),
        (convolutions.xor_convolve, operator.xor, 0),
        (convolutions.subset_convolve, lambda i, j: None if i & j else i | j, 0),
        (convolutions.multiplicative_convolve, lambda i, j: i * j % 8, 0),
        (lambda *rest: convolutions.cyclic_convolve([2, 2, 2], *rest), operator.xor, 0),
        (convolutions.gcd_convolve, math.gcd, 1),
        (convolutions.lcm_convolve, math.lcm, 1),
        (convolutions.dirichlet_convolve, operator.mul, 1),
    ],
)
def test_each_matches_its_definition(function, join, first):
    pairs = [(join(i, j), a * b) for i, a in enumerate(A, first) for j, b in enumerate(B, first)]
    assert function(A, B, MOD) == [
        sum(c for at, c in pairs if at == k + first) % MOD for k in range(8)
    ]
    with pytest.raises(ValueError, match="length"):
        function(A, B[1:], MOD)


def test_set_power_series():
    f = [0, *A[1:]]
    exp, square = convolutions.set_exp(f, MOD), convolutions.subset_convolve(f, f, MOD)
    assert convolutions.set_log(exp, MOD) == f
    assert convolutions.set_inv(exp, MOD) == convolutions.set_exp([-c for c in f], MOD)
    assert convolutions.set_compose([0, 0, 1], f, MOD) == square
    assert convolutions.set_power_projection(f, [0] * 7 + [1], 3, MOD) == [0, f[7], square[7]]
