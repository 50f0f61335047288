"""The one exception that Python does not already have."""


class NotInvertibleError(ZeroDivisionError, ValueError):
    """A divisor is zero, or is not a unit.

    `factor` is the factor of the modulus that this reveals, or `None`.
    """

    __module__ = "fpseries"

    def __init__(self, message: str, factor: int | None = None) -> None:
        super().__init__(message)
        self.factor = factor
