"""Running independent tasks on an executor, a bounded number at a time."""

from __future__ import annotations

import os
import time
from collections.abc import Callable, Generator, Iterable
from itertools import islice
from queue import Empty, SimpleQueue
from typing import TYPE_CHECKING, Any, Generic, TypeVar

from ._types import TimedOut

if TYPE_CHECKING:
    from concurrent.futures import Executor, Future

K = TypeVar("K")
R = TypeVar("R")

MAX_PENDING = 64

# Seconds past the deadline in which the tasks that were running can send their partial results.
_GRACE = 2.0

# The longest single wait, in seconds. On Windows, Ctrl-C is heard only between waits.
_POLL = 0.2


class Task(Generic[R]):
    """A call of a compiled function, which gets `timeout` seconds.

    It is opaque and unlike any other, so that Dask neither walks through its operands nor merges
    it with an equal task, which the cancelling of one would then take from both.
    """

    def __init__(self, function: Callable[..., R], *operands: Any, **options: Any) -> None:
        self.function, self.operands, self.options = function, operands, options
        self.timeout: float | None = None
        self.__name__ = f"kuttaka_{function.__name__}"
        self._identity = os.urandom(16)

    def __call__(self) -> R:
        return self.function(*self.operands, timeout=self.timeout, **self.options)


def task_threads(threads: int | None) -> int:
    """An executor runs a task on each of its cores, so by default a task takes no more."""
    return 1 if threads is None else threads


def scatter(
    executor: Executor,
    tasks: Iterable[tuple[K, Task[R]]],
    timeout: float | None,
    max_pending: int,
) -> Generator[tuple[K, R], None, None]:
    """Yields the key and result of each task as it ends, or raises TimedOut.

    Closing the generator, or an error, cancels what is outstanding.
    """
    if max_pending < 1:
        raise ValueError(f"max_pending must be at least 1, but is {max_pending}")
    deadline = time.monotonic() + (float("inf") if timeout is None else timeout)
    unsent = iter(tasks)
    pending: dict[Future[R], K] = {}
    ended: SimpleQueue[Future[R]] = SimpleQueue()
    try:
        while True:
            if time.monotonic() < deadline:
                for key, task in islice(unsent, max_pending - len(pending)):
                    if timeout is not None:
                        task.timeout = max(deadline - time.monotonic(), 0)
                    future = executor.submit(task)
                    pending[future] = key
                    future.add_done_callback(ended.put)
            if not pending:
                if next(unsent, None) is None:
                    return
                raise TimedOut
            try:
                future = ended.get(timeout=_POLL)
            except Empty:
                pass
            else:
                yield pending.pop(future), future.result()
            if pending and ended.empty() and time.monotonic() > deadline + _GRACE:
                raise TimedOut
    finally:
        for future in pending:
            future.cancel()
