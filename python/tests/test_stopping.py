"""Ctrl-C, time-outs, the GIL and fork."""

import math
import signal
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import gmpy2
import pytest
from support import HARD, run_script, wait_until

import kuttaka
from kuttaka import PartialFactorization, TimedOut

MERSENNE = 2**216091 - 1

# Each would run for minutes at least.
ENDLESS = [
    partial(kuttaka.binomial, 10**9, 5 * 10**8),
    partial(kuttaka.count, 10**19),
    partial(kuttaka.divisors, HARD),
    partial(kuttaka.dlog, 2, 3, HARD),
    partial(kuttaka.ecm, HARD, b1=10**5, curves=10**9),
    partial(kuttaka.eval, "powmod(3, 7^100000, 10^100000 + 1)"),
    partial(kuttaka.eval, "gcd(3^(10^9), 7^(5 * 10^8) + 2)"),
    partial(kuttaka.explain, "pow", 3, 10**30, HARD, method="naive", budget=10**10),
    partial(kuttaka.factor, HARD),
    partial(kuttaka.factor_many, [HARD, HARD]),
    partial(kuttaka.isprime, MERSENNE),
    partial(kuttaka.nextprime, 10**20_000),
    partial(kuttaka.nth, 10**17),
    partial(kuttaka.order, 2, HARD),
    partial(kuttaka.phi, HARD),
    partial(kuttaka.pow, 3, 3**10**6, MERSENNE),
    partial(kuttaka.primes, 10**3000, 10**3000 + 10**8),
    partial(kuttaka.prove, MERSENNE),
    partial(kuttaka.sqrtmod, 2**2000, HARD),
]
EACH = pytest.mark.parametrize("call", ENDLESS, ids=lambda call: call.func.__name__)


def is_working():
    """Whether any thread of this process goes on computing."""
    before = time.process_time()
    time.sleep(0.1)
    return time.process_time() - before > 0.01


@pytest.fixture
def ctrl_c():
    """A job started in the background would otherwise ignore the signal."""
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, previous)


@EACH
def test_ctrl_c_ends_a_long_call_and_its_work(call, ctrl_c):
    # The timer's thread can run only if the call lets go of the GIL.
    timer = threading.Timer(0.05, signal.raise_signal, [signal.SIGINT])
    try:
        with pytest.raises(KeyboardInterrupt):
            timer.start()
            call()
    finally:
        timer.cancel()
    wait_until(lambda: not is_working())


@EACH
def test_a_long_call_times_out(call):
    with pytest.raises(TimedOut):
        call(timeout=0.02)


def test_the_interpreter_goes_on_after_ctrl_c_in_plain_arithmetic():
    script = """
        import kuttaka, signal, threading
        signal.signal(signal.SIGINT, signal.default_int_handler)
        try:
            threading.Timer(0.1, signal.raise_signal, [signal.SIGINT]).start()
            kuttaka.eval("powmod(3, 3^1e6, 7^1e5)")
        except KeyboardInterrupt:
            print(kuttaka.gcd(4, 6))
    """
    assert run_script(script) == "2\n"


def test_no_thread_is_busy_after_a_time_out_in_plain_arithmetic():
    with pytest.raises(TimedOut):
        kuttaka.eval("powmod(3,7^100000,10^100000+1)", timeout=0.2)
    wait_until(lambda: not is_working())


@pytest.mark.parametrize(
    "call",
    [
        partial(kuttaka.geosum, 3, 3**10**6, MERSENNE),
        partial(kuttaka.fib, 3**10**6, mod=MERSENNE),
        partial(kuttaka.factorial, 10**8),
    ],
    ids=lambda call: call.func.__name__,
)
def test_ctrl_c_ends_a_call_that_takes_no_timeout(call, ctrl_c):
    test_ctrl_c_ends_a_long_call_and_its_work(call, ctrl_c)


def test_long_text_and_long_lists_of_small_steps_can_be_stopped():
    with pytest.raises(TimedOut):
        kuttaka.eval("1+" * 10**6 + "1", timeout=0)
    with pytest.raises(TimedOut):
        kuttaka.verify("[" + "[1,2,3,4,[5,6]]," * 10**5 + "]", timeout=0)


def test_a_signal_handler_that_does_not_raise_runs_during_the_work():
    answers = []
    previous = signal.signal(signal.SIGINT, lambda *_: answers.append(kuttaka.fib(10**6)))
    threading.Timer(0.05, signal.raise_signal, [signal.SIGINT]).start()
    try:
        with pytest.raises(TimedOut):
            kuttaka.pow(3, 3**10**6, MERSENNE, timeout=2)
        wait_until(lambda: answers)
    finally:
        signal.signal(signal.SIGINT, previous)
    assert answers == [gmpy2.fib(10**6)]


def test_an_unfinished_factorisation_keeps_what_was_found():
    with pytest.raises(TimedOut) as caught:
        kuttaka.factor(-12 * HARD, timeout=0.3)
    assert caught.value.partial == PartialFactorization({-1: 1, 2: 2, 3: 1}, {HARD: 1})


def test_a_hard_number_costs_no_easy_one_its_answer():
    with pytest.raises(TimedOut, match="1 of 3") as caught:
        kuttaka.factor_many([HARD, 12, 0], timeout=0.5, threads=1)
    assert caught.value.partial == [({}, {HARD: 1}), {2: 2, 3: 1}, {0: 1}]


def test_an_unfinished_list_keeps_its_start():
    with pytest.raises(TimedOut) as caught:
        kuttaka.primes(10**100, 10**100 + 10**9, timeout=0.5)
    found = caught.value.partial
    assert found == [gmpy2.next_prime(n) for n in [10**100, *found]][:-1]

    with pytest.raises(TimedOut) as caught:
        kuttaka.sqrtmod(0, 2**50, all=True, timeout=0.05)
    found = caught.value.partial
    assert found == [k << 25 for k in range(max(len(found), 1))]


def test_calls_from_many_threads_keep_their_answers_apart():
    numbers = [2**bits - 1 for bits in range(60, 100)]
    with ThreadPoolExecutor(4) as pool:
        for n, powers in zip(numbers, pool.map(kuttaka.factor, numbers), strict=True):
            assert math.prod(prime**exponent for prime, exponent in powers.items()) == n


@pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")
def test_a_forked_child_needs_no_thread_of_its_parent():
    script = """
        import kuttaka, multiprocessing, os, signal, warnings
        from concurrent.futures import ProcessPoolExecutor
        warnings.simplefilter("ignore", DeprecationWarning)

        expected = kuttaka.fib(3_000_000)
        assert len(os.listdir("/proc/self/task")) > 2, "the pool for large products has not started"
        fork = multiprocessing.get_context("fork")
        with ProcessPoolExecutor(1, fork, signal.alarm, [100]) as pool:
            print(pool.submit(kuttaka.fib, 3_000_000).result() == expected)
            print(pool.submit(kuttaka.count, 10**8, sieve=True, threads=2).result())
            print(kuttaka.factor_many([12], executor=pool))
    """
    assert run_script(script, RAYON_NUM_THREADS="2") == "True\n5761455\n[{2: 2, 3: 1}]\n"


@pytest.mark.skipif(sys.platform != "linux", reason="forks with threads running")
def test_a_child_forked_while_tables_are_being_built_does_not_wait_for_them():
    script = """
        import kuttaka, os, signal, threading, time, warnings
        warnings.simplefilter("ignore", DeprecationWarning)

        def work():
            big = kuttaka.fib(3_000_000) % 1000
            return kuttaka.count(10**12, 10**12 + 10**7), kuttaka.nth(10**7), big

        def exit_code_of(task):
            if not (child := os.fork()):
                signal.alarm(40)
                os._exit(task())
            return os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])

        # Each trial is a process in which nothing has been built yet.
        def trial(delay):
            threading.Thread(target=work, daemon=True).start()
            time.sleep(delay)
            return exit_code_of(lambda: work() != (361726, 179424673, 0)) != 0

        print(any(exit_code_of(lambda: trial(step / 4000)) for step in range(24)))
    """
    assert run_script(script) == "False\n"
