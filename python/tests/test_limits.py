"""What is too large is refused before it is allocated, here with 1 GB of address space."""

import json
import sys

import pytest
from support import run_script

REFUSALS = {
    'eval("9^9^9^9")': "bits",
    'eval("(10^12)!")': "bits",
    'eval("2^100", max_bits=64)': "64 bits",
    'eval("(" * 100_000 + "1" + ")" * 100_000)': "1000",
    "factorial(10**12)": "bits",
    "factorial(10**100)": "bits",
    "fib(10**15)": "bits",
    "fib(10**100)": "bits",
    "binomial(10**18, 5 * 10**17)": "bits",
    "binomial(10**18, 4 * 10**17, mod=2**61 - 1)": "limit",
    "sigma(3, power=3 * 10**9)": "bits",
    "sigma(3, power=10**100)": "bits",
    "gcd(1 << 2**32, 3)": "bits",
    "count(10**30)": "at most",
    "count(10**16, sieve=True)": "at most",
    "count(10**30, executor=object())": "at most",
    "nth(10**30)": "at most",
    "inverses(10**18)": "limit",
    "inverses(10**9)": "limit",
    "primes(10**12)": "limit",
    "primes(10**30, 2 * 10**30)": "limit",
    "primes(10**12, array=True)": "limit",
    "primes(2**64, 2**64 + 100, array=True)": "below 2**64",
    "divisors(factorial(100))": "at most",
    "divisors(factorial(50))": "limit",
    "divisors(2**100_000)": "limit",
    "sqrtmod(0, 2**200, all=True)": "limit",
    "sqrtmod(0, 2**60, all=True)": "limit",
    "sqrtmod(1, factorial(300), all=True)": "at most",
    "ecm(91, b1=10**30, curves=1)": "b1",
    'explain("gcd", 4, 6, max_steps=10**30)': "max_steps",
}

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces the cap")


@pytest.fixture(scope="module")
def causes():
    script = f"""
        import json, resource, kuttaka
        resource.setrlimit(resource.RLIMIT_AS, (10**9, 10**9))
        causes = {{}}
        for call in {list(REFUSALS)}:
            try:
                eval(call, vars(kuttaka))
            except ValueError as error:
                causes[call] = [type(error).__name__, str(error)]
        print(json.dumps(causes))
    """
    # With the default, each thread reserves 64 MB of addresses that it never uses.
    return json.loads(run_script(script, MALLOC_ARENA_MAX="1"))


@pytest.mark.parametrize("call", REFUSALS)
def test_it_is_refused_with_its_cause(causes, call):
    kind, message = causes[call]
    assert kind == "ValueError"
    assert REFUSALS[call] in message
