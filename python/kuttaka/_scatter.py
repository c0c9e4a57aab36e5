"""Running independent tasks on an executor, a bounded number at a time, and stopping them.

An executor can cancel only a task that has not begun. So a running task asks, whenever its compiled
function polls, whether its job has been stopped. It may learn that in three ways:

- in the caller's process, from memory;
- on the caller's machine, from an empty file that exists only once the job is stopped;
- on a Dask worker anywhere, from the state that Dask gives a task whose future is cancelled.

Time travels as the seconds that are left, never as a reading of a clock.
"""

from __future__ import annotations

import os
import sys
import threading
import time
import weakref
from collections.abc import Callable, Generator, Iterable
from contextlib import suppress
from functools import lru_cache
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
_POLL = 0.1

# Its attribute `job` is that of the task that this thread is running.
_running = threading.local()


class Job:
    """The deadline of one call, and the means of stopping its tasks. Each task carries a copy."""

    def __init__(self, timeout: float | None) -> None:
        import tempfile  # Slow to import, and of no use without an executor.

        self._deadline = None if timeout is None else time.monotonic() + timeout
        self.name = f"kuttaka-stop-{os.urandom(16).hex()}"
        self._marker = ""
        with suppress(OSError):
            self._marker = os.path.join(tempfile.gettempdir(), self.name)

    def seconds_left(self) -> float | None:
        """Only for the caller, whose clock the deadline is on."""
        return None if self._deadline is None else max(self._deadline - time.monotonic(), 0)

    def stop(self) -> None:
        _in_this_process(self.name).is_stopped = True
        with suppress(OSError), open(self._marker, "xb"):
            # A pool keeps each task, and so this job, until the task has ended.
            weakref.finalize(self, _remove, self._marker)

    def is_stopped(self) -> bool:
        # The tasks behind a stopped one must not wait for news of their own, which may come late.
        known = _in_this_process(self.name)
        if os.path.exists(self._marker) or _dask_has_cancelled():
            known.is_stopped = True
        return known.is_stopped


def _remove(path: str) -> None:
    with suppress(OSError):
        os.remove(path)


def _dask_has_cancelled() -> bool:
    """Whether this thread runs a Dask task that nobody wants. Dask would let it run to its end."""
    try:
        worker = sys.modules["distributed"].get_worker()
        return bool(worker.state.tasks[worker.get_current_task()].state == "cancelled")
    except (KeyError, ValueError):  # Dask is not loaded, or this is not one of its workers.
        return False


def is_task_stopped() -> bool:
    """Polled by the compiled module, which then ends the call as if its time had run out."""
    job: Job | None = getattr(_running, "job", None)
    return job is not None and job.is_stopped()


class _KnownOfJob:
    """What a process has learnt of a job from all its tasks so far."""

    def __init__(self) -> None:
        self.is_stopped = False
        self._deadline = float("inf")

    def seconds_left(self, at_most: float) -> float:
        """Each task bounds the deadline, too late by its wait in a queue. The earliest is kept."""
        now = time.monotonic()
        self._deadline = min(self._deadline, now + at_most)
        return max(self._deadline - now, 0)


# By the job's name.
_in_this_process: Callable[[str], _KnownOfJob] = lru_cache(maxsize=256)(lambda _: _KnownOfJob())


class Task(Generic[R]):
    """A call of a compiled function. `scatter` sets `job`, and `timeout` as it is at sending.

    It is opaque and unlike any other, so that Dask neither walks through its operands nor merges
    it with an equal task, which the cancelling of one would then take from both.
    """

    job: Job
    timeout: float | None

    def __init__(self, function: Callable[..., R], *operands: Any, **options: Any) -> None:
        self.function, self.operands, self.options = function, operands, options
        self.__name__ = f"kuttaka_{function.__name__}"
        self._identity = os.urandom(16)

    def __call__(self) -> R:
        timeout = self.timeout
        if timeout is not None:
            timeout = _in_this_process(self.job.name).seconds_left(timeout)
        if timeout == 0 or self.job.is_stopped():
            raise TimedOut
        _running.job = self.job
        try:
            return self.function(*self.operands, timeout=timeout, **self.options)
        finally:
            _running.job = None


def task_threads(threads: int | None) -> int:
    """An executor runs a task on each of its cores, so by default a task takes no more."""
    return 1 if threads is None else threads


def scatter(
    executor: Executor,
    tasks: Iterable[tuple[K, Task[R]]],
    job: Job,
    max_pending: int,
) -> Generator[tuple[K, R], None, None]:
    """Yields the key and result of each task as it ends. Raises TimedOut if any has no result.

    Closing the generator, or an error, stops what is outstanding.
    """
    if max_pending < 1:
        raise ValueError(f"max_pending must be at least 1, but is {max_pending}")
    unsent = iter(tasks)
    pending: dict[Future[R], K] = {}
    ended: SimpleQueue[Future[R]] = SimpleQueue()
    stopped_at: float | None = None
    is_any_lost = False
    try:
        while True:
            if stopped_at is None and (is_any_lost or job.seconds_left() == 0):
                # Cancelling must wait: on Dask it would lose the partial results too.
                job.stop()
                stopped_at = time.monotonic()
            if stopped_at is None:
                for key, task in islice(unsent, max_pending - len(pending)):
                    task.job, task.timeout = job, job.seconds_left()
                    future = executor.submit(task)
                    pending[future] = key
                    future.add_done_callback(ended.put)
            if not pending:
                if is_any_lost or next(unsent, None) is not None:
                    raise TimedOut
                return
            try:
                future = ended.get(timeout=_POLL)
                key, result = pending.pop(future), future.result()
            except Empty:
                if stopped_at is not None and time.monotonic() > stopped_at + _GRACE:
                    raise TimedOut from None
            except TimedOut:
                is_any_lost = True
            else:
                yield key, result
    except BaseException:
        job.stop()
        # The latest first, or each worker that is freed would begin one of them.
        for future in reversed(pending):
            future.cancel()
        raise
