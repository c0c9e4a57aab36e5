"""Factoring on many threads or many machines."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import closing, suppress
from operator import index
from typing import TYPE_CHECKING, SupportsIndex, cast

from . import _native
from ._scatter import MAX_PENDING, Job, Task, scatter, task_threads
from ._types import PartialFactorization, TimedOut, untouched

if TYPE_CHECKING:
    from concurrent.futures import Executor

# A task holds numbers whose weights add up to this: a tenth of a second or so, at worst.
_TASK_WEIGHT = 4096

# Curves run in the vector lanes, this many at a time.
_LANES = 8

# The product of b1, the square of the length in words, and the curves of a task: about a second.
_CURVE_WORK = 1 << 26


def factor_many(
    numbers: Iterable[SupportsIndex],
    /,
    *,
    executor: Executor | None = None,
    max_pending: int = MAX_PENDING,
    timeout: float | None = None,
    threads: int | None = None,
) -> list[dict[int, int]]:
    """The list of what `factor` gives for each number, in order.

    The work is shared among local threads, or sent to `executor`, which gets at most
    `max_pending` tasks at a time. After `timeout` seconds it raises TimedOut, whose `partial` is
    the same list with a PartialFactorization for each number that is not done.

    >>> factor_many([12, 2**32 + 1])
    [{2: 2, 3: 1}, {641: 1, 6700417: 1}]
    """
    if executor is None:
        results = _native.factor_each(numbers, timeout, threads)
    else:
        _native.factor_each((), timeout, threads)  # Refuses bad options here, not on a worker.
        job = Job(timeout)
        integers = [index(n) for n in numbers]
        tasks = (
            (
                share,
                Task(
                    _native.factor_each,
                    [integers[i] for i in share],
                    threads=task_threads(threads),
                ),
            )
            for share in _shares(integers)
        )
        found: dict[int, dict[int, int] | PartialFactorization] = {}
        with suppress(TimedOut), closing(scatter(executor, tasks, job, max_pending)) as ended:
            for share, answers in ended:
                found.update(zip(share, answers, strict=True))
        results = [found[i] if i in found else untouched(n) for i, n in enumerate(integers)]

    unfinished = sum(isinstance(result, PartialFactorization) for result in results)
    if unfinished:
        raise TimedOut(f"the time ran out with {unfinished} of {len(results)} unfinished", results)
    return cast("list[dict[int, int]]", results)


def _shares(integers: list[int]) -> Iterator[list[int]]:
    """The positions for each task, shortest numbers first. A long number goes alone."""
    share: list[int] = []
    weight = 0
    for position in sorted(range(len(integers)), key=lambda i: integers[i].bit_length()):
        share.append(position)
        # Past one word, the worst time doubles with every eight bits or so.
        weight += 1 << min(max(integers[position].bit_length() - 56, 0) // 8, 16)
        if weight >= _TASK_WEIGHT:
            yield share
            share, weight = [], 0
    if share:
        yield share


def ecm(
    n: SupportsIndex,
    /,
    *,
    b1: SupportsIndex,
    curves: SupportsIndex | range,
    b2: SupportsIndex | None = None,
    seed: SupportsIndex | None = None,
    executor: Executor | None = None,
    max_pending: int = MAX_PENDING,
    timeout: float | None = None,
    threads: int | None = None,
) -> int | None:
    """A divisor of n other than 1 and abs(n), by the elliptic curve method, or None.

    The divisor need not be prime. The best `b1` is about 2,000 for a prime of 15 digits, 11,000
    for 20, 50,000 for 25, 250,000 for 30 and 1,000,000 for 35. `b2` is 100 times that by default.

    Each curve depends only on its number and the seed. `curves` is how many to run, or the range
    of their numbers, with which a search goes on where another ended. They are shared among local
    threads, or sent to `executor`, whose tasks are stopped as soon as one finds a divisor.

    >>> ecm(2**256 + 1, b1=3000, curves=400)
    1238926361552897
    """
    numbers = curves if isinstance(curves, range) else range(curves)
    if numbers.step != 1 or numbers.stop < numbers.start:
        raise ValueError("curves must be at least 0, or a range that ascends in steps of 1")
    first, end = numbers.start, numbers.stop
    if executor is None:
        return _native.ecm(n, (b1, b2), (first, end), timeout, threads, seed)

    job = Job(timeout)
    n, b1 = index(n), index(b1)
    bounds = b1, None if b2 is None else index(b2)
    seed = None if seed is None else index(seed)
    # With no curves, this refuses bad options, and finds a small factor or a root.
    divisor = _native.ecm(n, bounds, (end, first), timeout, threads, seed)
    if divisor is not None or abs(n) < 2 or _native.isprime(abs(n), timeout=job.seconds_left()):
        return divisor

    threads = task_threads(threads)
    words = n.bit_length() // 64 + 1
    size = _LANES * threads * max(_CURVE_WORK // (_LANES * max(b1, 100) * words**2), 1)
    ranges = ((start, min(start + size, end)) for start in range(first, end, size))
    tasks = (
        (share, Task(_native.ecm, n, bounds, share, threads=threads, seed=seed)) for share in ranges
    )
    with closing(scatter(executor, tasks, job, max_pending)) as ended:
        return next((divisor for _, divisor in ended if divisor is not None), None)
