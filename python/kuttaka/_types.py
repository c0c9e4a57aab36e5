"""The errors and partial results. Each names `kuttaka` as its module, and so do its pickles."""

from typing import Any, NamedTuple


class NoSolution(ValueError):
    """The problem is well posed and has no solution. The message says why."""


class InvalidCertificate(ValueError):
    """A text does not prove a number prime. The message says where it fails."""


class TimedOut(TimeoutError):
    """The time ran out. `partial` holds what was known by then, or None."""

    def __init__(self, message: str = "the time ran out", partial: Any = None) -> None:
        super().__init__(message)
        self.partial = partial


class PartialFactorization(NamedTuple):
    """An unfinished factorisation. The product of the powers in both dicts is the number."""

    primes: dict[int, int]
    """Each prime found so far, and -1 if the number is negative, with its exponent."""

    remaining: dict[int, int]
    """Each factor that is still to be split, tested or proved, with its exponent."""


for _public in NoSolution, InvalidCertificate, TimedOut, PartialFactorization:
    _public.__module__ = "kuttaka"


def untouched(n: int) -> dict[int, int] | PartialFactorization:
    """What is known of the factors of n before any work."""
    unit = {} if n > 0 else {-1: 1} if n < 0 else {0: 1}
    return unit if abs(n) <= 1 else PartialFactorization(unit, {abs(n): 1})
