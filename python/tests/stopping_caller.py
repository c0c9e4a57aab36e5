"""The caller in test_executor_stopping.py. Its argument names an executor, of two workers."""

import multiprocessing
import os
import signal
import sys
import tempfile
import threading
import time
import traceback
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from contextlib import ExitStack
from functools import partial
from pathlib import Path

import pytest
from support import HARD, SMALL_PRIME, Recorder, wait_until

import kuttaka

# A guard against a hang, in seconds.
PATIENCE = 30

# Each makes more tasks than the two workers and the queue of a process pool can hold.
ENDLESS = [
    partial(kuttaka.factor_many, [HARD] * 8, threads=2),
    partial(kuttaka.ecm, HARD, b1=10**10, curves=64),
    # The exception: it makes one task for each end.
    partial(kuttaka.count, 9 * 10**18, 18 * 10**18),
]


def noting_work(directory, task):
    """Leaves a file if the task gets as far as its compiled function."""
    task.function = partial(note_and_call, directory, task.function)
    return task


def note_and_call(directory, function, *operands, **options):
    Path(directory, os.urandom(8).hex()).touch()
    return function(*operands, **options)


def count_files(directory):
    return len(os.listdir(directory))


def meet(directory):
    """Ends only when both workers are in it."""
    note_and_call(directory, wait_until, lambda: count_files(directory) == 2)


def assert_both_workers_are_free(executor):
    directory = tempfile.mkdtemp()
    # Dask would merge equal calls.
    for future in [executor.submit(meet, directory + end) for end in ("", "/")]:
        future.result(PATIENCE)


def interrupt_when_both_work(directory):
    wait_until(lambda: count_files(directory) == 2)
    signal.raise_signal(signal.SIGINT)


def check_ctrl_c(executor, call):
    begun = tempfile.mkdtemp()
    threading.Thread(target=interrupt_when_both_work, args=[begun]).start()
    with pytest.raises(KeyboardInterrupt):
        call(executor=Recorder(executor, partial(noting_work, begun)))
    assert_both_workers_are_free(executor)
    assert count_files(begun) == 2


def check_time_out(executor, call):
    begun = tempfile.mkdtemp()
    with pytest.raises(kuttaka.TimedOut):
        call(executor=Recorder(executor, partial(noting_work, begun)), timeout=1)
    assert_both_workers_are_free(executor)
    assert count_files(begun) <= 2


def with_hours_to_spare(task):
    """As if the task had waited that long behind the work of others."""
    task.timeout += 10**4
    return task


def check_time_out_of_late_tasks(executor, keeps_partial):
    with pytest.raises(kuttaka.TimedOut) as caught:
        late = Recorder(executor, with_hours_to_spare)
        kuttaka.factor_many([6 * HARD], executor=late, timeout=2)
    assert_both_workers_are_free(executor)
    if keeps_partial:
        assert caught.value.partial == [({2: 1, 3: 1}, {HARD: 1})]


def check_early_answer(executor):
    begun = tempfile.mkdtemp()

    def wrap(task):
        if recorder.futures:
            task.function = partial(note_and_call, begun, factor_for_ever)
        else:
            task.function = partial(once_the_other_works, begun, task.function)
        return task

    recorder = Recorder(executor, wrap)
    found = kuttaka.ecm(SMALL_PRIME * HARD, b1=500, curves=10**9, executor=recorder, max_pending=2)
    assert found == SMALL_PRIME
    assert_both_workers_are_free(executor)


def factor_for_ever(*operands, **options):
    kuttaka.factor(HARD, threads=1)


def once_the_other_works(directory, function, *operands, **options):
    wait_until(lambda: count_files(directory) == 1)
    return function(*operands, **options)


def move_to_another_machine():
    """From now on, kuttaka in this process sees none of the caller's files, and other clocks."""
    exists, clocks = os.path.exists, (time.monotonic, time.time)
    os.path.exists = lambda path: "kuttaka-stop" not in str(path) and exists(path)
    shifted = (staticmethod(partial(lambda clock: clock() + 10**6, clock)) for clock in clocks)
    kuttaka._scatter.time = type("time", (), dict(zip(["monotonic", "time"], shifted, strict=True)))


def start(kind, stack):
    if kind == "threads":
        return stack.enter_context(ThreadPoolExecutor(2))
    if kind in ("fork", "spawn"):
        return stack.enter_context(ProcessPoolExecutor(2, multiprocessing.get_context(kind)))
    from distributed import Client, LocalCluster

    cluster = LocalCluster(
        host="127.0.0.1",
        n_workers=2,
        threads_per_worker=1,
        dashboard_address="127.0.0.1:0",
        scheduler_kwargs={"dashboard": False},
    )
    client = stack.enter_context(Client(stack.enter_context(cluster)))
    if kind == "distant-dask":
        client.run(move_to_another_machine)
    return client.get_executor()


def main(kind):
    signal.signal(signal.SIGINT, signal.default_int_handler)
    with ExitStack() as stack:
        executor = start(kind, stack)
        try:
            assert_both_workers_are_free(executor)
            for call in ENDLESS:
                check_ctrl_c(executor, call)
                check_time_out(executor, call)
            check_time_out_of_late_tasks(executor, keeps_partial=kind != "distant-dask")
            check_early_answer(executor)
        except BaseException:
            # Shutting the executor down would wait for the busy workers.
            traceback.print_exc()
            os.killpg(0, signal.SIGKILL)


if __name__ == "__main__":
    main(sys.argv[1])
