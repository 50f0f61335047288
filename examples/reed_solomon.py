"""Corrects errors in a Reed-Solomon word over GF(2^8).

A word is a multiple of `(x - a)(x - a^2)...(x - a^CHECKS)`, so its values there are those of its
errors alone. An error `e` at place `i` adds the geometric sequence `e * a^(i*j)` to them, which
is a pole of their generating function.

>>> word = bytearray(encode(b"Meet me at the old oak tree"))
>>> word[9:13] = b"????"
>>> decode(bytes(word))
b'Meet me at the old oak tree'
"""

from fpseries import GF, Poly
from fpseries.sequence import Recurrence

FIELD = GF(2, 8)
A = FIELD.generator
CHECKS = 8


def encode(message: bytes) -> bytes:
    """The message after its check bytes. Together they are at most 255."""
    shifted = Poly(message, mod=FIELD).mul_x_pow(CHECKS)
    checks = shifted % Poly.from_roots([A**j for j in range(1, CHECKS + 1)], mod=FIELD)
    return bytes(int(checks[i]) for i in range(CHECKS)) + message


def decode(received: bytes) -> bytes:
    """The message, if at most `CHECKS / 2` bytes are wrong."""
    syndromes = Poly(received, mod=FIELD).eval_geometric(A, A, CHECKS)
    evaluator, locator = Recurrence.guess(syndromes, mod=FIELD).to_fraction()
    word = [FIELD(byte) for byte in received]
    for place in range(len(word)):
        if not locator(pole := A**-place):
            word[place] += evaluator(pole) / locator.diff()(pole)
    return bytes(map(int, word[CHECKS:]))
