"""Free-threaded builds and subinterpreters. `.ci/free-threaded` gives a Python that has both."""

import importlib.util
import sysconfig

import pytest
from support import run_script

free_threaded = pytest.mark.skipif(
    not sysconfig.get_config_var("Py_GIL_DISABLED"), reason="needs a free-threaded build"
)


@free_threaded
def test_threads_get_right_answers_with_the_gil_off():
    # In a fresh interpreter, so that the threads also race to make what is made on first use.
    script = """
        import kuttaka, math, pytest, random, sys, threading
        from concurrent.futures import ThreadPoolExecutor

        start, shared = threading.Barrier(8), list(range(1, 100))

        def work(seed):
            rng = random.Random(seed)
            start.wait()
            for _ in range(200):
                a, b = (rng.getrandbits(rng.choice([60, 120, 250, 1000])) | 1 for _ in "ab")
                assert kuttaka.gcd(a, b) == math.gcd(a, b)
                assert kuttaka.pow(a, 65537, b) == pow(a, 65537, b)
                n = rng.getrandbits(70) + 1
                assert math.prod(p**e for p, e in kuttaka.factor(n).items()) == n
                with pytest.raises(kuttaka.NoSolution):
                    kuttaka.inv(2 * a, 2 * b)
                # Others change this list while it is read.
                shared.append(rng.randint(1, 100))
                assert set(kuttaka.batch.gcd(shared, 101)) == {1}
                assert kuttaka.factor_many(shared, threads=1)[11] == {2: 2, 3: 1}
                shared.pop()
            return kuttaka.count(10**7), len(kuttaka.primes(10**5))

        with ThreadPoolExecutor(8) as pool:
            print(set(pool.map(work, range(8))), sys._is_gil_enabled())
    """
    assert run_script(script) == "{(664579, 9592)} False\n"


@pytest.mark.skipif(
    not importlib.util.find_spec("concurrent.interpreters"), reason="needs Python 3.14"
)
@pytest.mark.parametrize("before", ["", "import kuttaka"])
def test_a_subinterpreter_is_refused_and_does_no_harm(before):
    script = f"""
        from concurrent import interpreters
        {before}
        other = interpreters.create()
        try:
            other.exec("import kuttaka")
        except interpreters.ExecutionFailed as failure:
            print(failure.excinfo.type.__name__, "subinterpreters" in failure.excinfo.msg)
        other.close()
        import kuttaka
        print(kuttaka.gcd(2**100, 6**50) == 2**50)
    """
    assert run_script(script) == "ImportError True\nTrue\n"
