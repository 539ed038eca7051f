"""A trick for speed, and no part of the science: with the library's exp a run takes 45% longer."""

from clupea_models.common.compiling import compiled


@compiled
def decay(x: float) -> float:
    """exp(-x) for x >= 0, in arithmetic that the compiler can vectorise, as it cannot the library's exp.

    It is a Taylor series of exp(-x / 1024), squared ten times. The relative error is 3e-13 up to x = 100.
    """
    r = min(x, 600.0) * (-1 / 1024)
    tail = 1 / 120 + r * (1 / 720 + r * (1 / 5040 + r * (1 / 40320 + r * (1 / 362880))))
    value = 1 + r * (1 + r * (1 / 2 + r * (1 / 6 + r * (1 / 24 + r * tail))))
    for _ in range(10):
        value *= value
    return 0.0 if x >= 600 else value
