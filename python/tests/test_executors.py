"""Spreading work over any executor: a pool of threads, and a Dask cluster on this machine."""

import math
import os
import signal
from concurrent.futures import Executor, Future, ThreadPoolExecutor

import gmpy2
import pytest
from distributed import Client, LocalCluster
from support import HARD, SMALL_PRIME, Recorder, wait_until

import kuttaka
from kuttaka import TimedOut

PRIMES_BELOW_A_BILLION = 50_847_534


@pytest.fixture(scope="module")
def client(tmp_path_factory):
    cluster = LocalCluster(
        host="127.0.0.1",
        n_workers=2,
        threads_per_worker=1,
        dashboard_address="127.0.0.1:0",
        scheduler_kwargs={"dashboard": False},
        local_directory=tmp_path_factory.mktemp("dask"),
    )
    with cluster, Client(cluster) as client:
        yield client


@pytest.fixture(params=["threads", "dask"])
def executor(request):
    if request.param == "dask":
        yield Recorder(request.getfixturevalue("client").get_executor())
    else:
        with ThreadPoolExecutor(2) as pool:
            yield Recorder(pool)


@pytest.fixture
def problems(rng):
    """Numbers for several tasks, some of them equal, and their factors."""
    factors = [{0: 1}, {}, {-1: 1, 2: 2, 3: 1}]
    for _ in range(8):
        primes = (int(gmpy2.next_prime(rng.getrandbits(bits))) for bits in (20, 120))
        factors += 2 * [dict.fromkeys(primes, 1)]
    rng.shuffle(factors)
    return [math.prod(p**e for p, e in powers.items()) for powers in factors], factors


def test_factor_many_keeps_the_order(executor, problems):
    numbers, factors = problems
    assert kuttaka.factor_many(iter(numbers), executor=executor, max_pending=2) == factors
    assert executor.most_outstanding <= 2 < len(executor.futures)
    assert kuttaka.factor_many([], executor=executor) == []


def test_a_time_out_loses_no_finished_factorisation(executor):
    kuttaka.factor_many([1], executor=executor)
    with pytest.raises(TimedOut) as caught:
        kuttaka.factor_many([6 * HARD, 35], executor=executor, timeout=0.5)
    assert caught.value.partial == [({2: 1, 3: 1}, {HARD: 1}), {5: 1, 7: 1}]


def test_counts_add_up_over_windows_and_ends(executor):
    assert kuttaka.count(10**9, sieve=True, executor=executor) == PRIMES_BELOW_A_BILLION
    assert len(executor.futures) == 4
    # Both ends are prime, and there are 455,052,511 primes below 10**10.
    between = kuttaka.count(10**9 + 7, 10**10 + 19, executor=executor)
    assert between == 455_052_511 + 1 - PRIMES_BELOW_A_BILLION
    assert len(executor.futures) == 6


def test_a_count_may_cross_two_to_the_64(executor):
    window = range(2**64 - 1000, 2**64 + 1000)
    expected = sum(map(gmpy2.is_prime, window))
    assert kuttaka.count(window[0], window[-1], executor=executor) == expected


def test_curves_stop_at_the_first_divisor(executor):
    n = SMALL_PRIME * HARD
    assert kuttaka.ecm(n, b1=500, curves=10**12, executor=executor, max_pending=5) == SMALL_PRIME
    assert executor.most_outstanding <= 5
    assert kuttaka.ecm(HARD, b1=100, curves=range(8, 16), executor=executor) is None


def test_a_prime_or_an_even_number_needs_no_task():
    assert kuttaka.ecm(2**127 - 1, b1=1000, curves=10**9, executor=Executor()) is None
    assert kuttaka.ecm(2 * HARD, b1=1000, curves=10**9, executor=Executor()) == 2


class Stalled(Executor):
    """Ends only its third task, which it hands to `end` with its future."""

    def __init__(self, end):
        self.end, self.futures = end, []

    def submit(self, task, /):
        self.futures.append(Future())
        if len(self.futures) == 3:
            self.end(self.futures[-1], task)
        return self.futures[-1]

    def cancellations(self):
        return [future.cancelled() for future in self.futures]


def test_an_answer_cancels_the_other_tasks():
    executor = Stalled(lambda future, task: future.set_result(task()))
    n = SMALL_PRIME * HARD
    assert kuttaka.ecm(n, b1=500, curves=10**12, executor=executor, max_pending=4) == SMALL_PRIME
    assert executor.cancellations() == [True, True, False, True]


@pytest.mark.parametrize("error", [ConnectionError, KeyboardInterrupt])
def test_an_error_is_raised_and_cancels_the_other_tasks(error):
    executor = Stalled(lambda future, _: future.set_exception(error()))
    with pytest.raises(error):
        kuttaka.count(10**13, sieve=True, executor=executor, max_pending=4)
    assert executor.cancellations() == [True, True, False, True]


def test_an_executor_that_never_answers_times_out():
    executor = Stalled(None)
    with pytest.raises(TimedOut):
        kuttaka.count(10**13, sieve=True, executor=executor, max_pending=2, timeout=0.2)
    assert executor.cancellations() == [True, True]


def test_bad_options_are_refused_before_any_task():
    for option in {"max_pending": 0}, {"threads": 0}, {"timeout": -1}:
        with pytest.raises(ValueError, match=next(iter(option))):
            kuttaka.factor_many([12], executor=Executor(), **option)


def test_dask_is_left_with_no_task(client):
    executor = Recorder(client.get_executor())
    assert kuttaka.ecm(SMALL_PRIME * HARD, b1=500, curves=10**12, executor=executor) == SMALL_PRIME
    assert any(future.cancelled() for future in executor.futures)
    wait_until(lambda: not any(client.processing().values()))


def dying_once(marker):
    """Has the first worker that finishes a task die before it can report."""

    def wrap(task):
        def run():
            result = task()
            try:
                marker.touch(exist_ok=False)
            except FileExistsError:
                return result
            os.kill(os.getpid(), signal.SIGKILL)

        return run

    return wrap


@pytest.mark.parametrize("job", ["factor_many", "count", "ecm"])
def test_a_killed_worker_loses_and_doubles_nothing(client, problems, tmp_path, job):
    marker = tmp_path / "killed"
    executor = Recorder(client.get_executor(), dying_once(marker))
    if job == "factor_many":
        assert kuttaka.factor_many(problems[0], executor=executor) == problems[1]
    elif job == "count":
        assert kuttaka.count(10**9, sieve=True, executor=executor) == PRIMES_BELOW_A_BILLION
    else:
        assert kuttaka.ecm(SMALL_PRIME * HARD, b1=500, curves=64, executor=executor) == SMALL_PRIME
    assert marker.exists()
