"""Exact brackets around log₂, so that no float settles an inequality."""

from fractions import Fraction

_STEPS = 32


def log_below(value: int) -> Fraction:
    """At most log₂ of the value, and within 1/32 of it.

    >>> log_below(8), log_below(9), log_above(9), log_above(8)
    (Fraction(3, 1), Fraction(101, 32), Fraction(51, 16), Fraction(3, 1))
    """
    return Fraction((value**_STEPS).bit_length() - 1, _STEPS)


def log_above(value: int) -> Fraction:
    return Fraction((value**_STEPS - 1).bit_length(), _STEPS)
