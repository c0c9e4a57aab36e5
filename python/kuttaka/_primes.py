"""Ranges of primes: listing, iterating and counting."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import closing, suppress
from operator import index
from typing import TYPE_CHECKING, Literal, SupportsIndex, overload

from . import _native
from ._scatter import MAX_PENDING, Job, Task, scatter, task_threads
from ._types import TimedOut

if TYPE_CHECKING:
    from concurrent.futures import Executor

    import numpy as np
    from numpy.typing import NDArray

_WORD = 1 << 64


def _bounds(lo: SupportsIndex, hi: SupportsIndex | None) -> tuple[int, int]:
    return (0, index(lo)) if hi is None else (max(index(lo), 0), index(hi))


@overload
def primes(
    lo: SupportsIndex,
    hi: SupportsIndex | None = None,
    /,
    *,
    array: Literal[False] = False,
    timeout: float | None = None,
    threads: int | None = None,
) -> list[int]: ...
@overload
def primes(
    lo: SupportsIndex,
    hi: SupportsIndex | None = None,
    /,
    *,
    array: Literal[True],
    timeout: float | None = None,
    threads: int | None = None,
) -> NDArray[np.uint64]: ...
def primes(
    lo: SupportsIndex,
    hi: SupportsIndex | None = None,
    /,
    *,
    array: bool = False,
    timeout: float | None = None,
    threads: int | None = None,
) -> object:
    """The list of the primes from lo to hi, both included. primes(hi) starts at 2.

    With array=True it is a NumPy array of uint64. After `timeout` seconds it raises TimedOut,
    whose `partial` is the start of the list.

    >>> primes(10), primes(90, 103)
    ([2, 3, 5, 7], [97, 101, 103])
    """
    return _native.primes(*_bounds(lo, hi), array, timeout, threads)


def iter_primes(*, start: SupportsIndex = 2) -> Iterator[int]:
    """Every prime from `start` on, in ascending order and bounded memory.

    >>> next(iter_primes(start=10**12))
    1000000000039
    """
    return _windows_of_primes(max(index(start), 0))


def _windows_of_primes(start: int) -> Iterator[int]:
    length = 256
    while True:
        yield from _native.primes(start, start + length - 1, False, None, None)
        start += length
        # Short windows bring the first primes soon, and long ones repay the cost of starting.
        length = min(2 * length, 1 << 24 if start < _WORD else 1 << 16)


def count(
    lo: SupportsIndex,
    hi: SupportsIndex | None = None,
    /,
    *,
    sieve: bool = False,
    executor: Executor | None = None,
    max_pending: int = MAX_PENDING,
    timeout: float | None = None,
    threads: int | None = None,
) -> int:
    """The number of primes from lo to hi, both included. count(hi) starts at 2.

    It takes the fastest method unless sieve=True. With an `executor`, a range that is sieved is
    split into windows, of which at most `max_pending` are outstanding. A wide range is faster by
    Gourdon's formula, which makes only one task for each end.

    >>> count(10**12), count(10**12, 10**12 + 100)
    (37607912018, 4)
    """
    lo, hi = _bounds(lo, hi)
    if executor is None:
        return _native.count(lo, hi, sieve, timeout, threads)

    # With no time, this refuses what is invalid or out of reach, and answers only what is trivial.
    _native.count(0, 0, sieve, timeout, threads)
    job = Job(timeout)
    with suppress(TimedOut):
        return _native.count(lo, hi, sieve, 0, threads)
    tasks = (
        (sign, Task(_native.count, low, high, sieve, threads=task_threads(threads)))
        for sign, low, high in _terms(lo, hi, sieve)
    )
    with closing(scatter(executor, tasks, job, max_pending)) as ended:
        return sum(sign * term for sign, term in ended)


def _terms(lo: int, hi: int, sieve: bool) -> Iterator[tuple[int, int, int]]:
    """Ranges whose counts, each times its sign, add up to that of the whole."""
    last_word = min(hi, _WORD - 1)
    # The formula for x costs about as much as sieving x^(2/3) numbers, but cannot be shared out.
    if not sieve and last_word - lo > 8 * last_word ** (2 / 3):
        yield 1, 0, last_word
        if lo > 2:
            yield -1, 0, lo - 1
        lo = last_word + 1
    while lo <= hi:
        if lo < _WORD:
            # Each window must find the primes up to the root of its end, so it is far longer.
            end = min(lo + max(1 << 28, 8 * _native.isqrt(lo)), _WORD)
        else:
            end = lo + max((1 << 26) // (lo.bit_length() // 64 + 1) ** 3, 256)
        yield 1, lo, min(end - 1, hi)
        lo = end
