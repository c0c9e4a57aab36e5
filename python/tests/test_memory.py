"""Work that does not fit raises MemoryError, and the interpreter goes on."""

import sys

import pytest
from support import run_script

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces the cap")

# Each is within kuttaka's limits, and needs more than the 200 MB that it gets.
TOO_LARGE = [
    'eval("2^(2^32 - 1)")',
    'eval("3^(2 * 10^9)")',
    "factorial(10**8)",
    "fib(5 * 10**9)",
    "gcd(1 << 10**9, 3)",
    "isqrt((3 << 4 * 10**8) - 1)",
    "batchgcd([(1 << 2048) + k for k in range(30_000)])",
    "batchgcd(range(1, 10**8))",
    "factor_many(range(3 * 10**6))",
    "count(10**19, 10**19 + 10**10, sieve=True)",
    "primes(10**9)",
    "inverses(10**7 + 19)",
    "sqrtmod(1, math.prod(primes(3, 197)), all=True)",
    'explain("sieve", 10**9, budget=10**10)',
    'explain("gcd", fib(60_000), fib(60_001), max_steps=10**6, budget=10**10)',
    'verify("[" + "[1,2,3,4,[5,6]]," * 2 * 10**6 + "]")',
    'eval("gcd(" + "2," * 10**7 + "2)")',
    "crt(*range(1, 2 * 10**6 + 1))",
]


def with_headroom(megabytes, source):
    start = f"""
        import math, resource, kuttaka
        in_use = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
        cap = in_use + ({megabytes} << 20)
        resource.setrlimit(resource.RLIMIT_AS, (cap, resource.RLIM_INFINITY))
    """
    return run_script(start + source)


@pytest.mark.parametrize("call", TOO_LARGE)
def test_it_raises_memory_error(call):
    source = f"""
        try:
            eval({call!r}, vars(kuttaka) | {{"math": math}})
        except MemoryError:
            print(kuttaka.factor(2**128 + 1))
    """
    assert with_headroom(200, source) == "{59649589127497217: 1, 5704689200685129054721: 1}\n"


@pytest.mark.parametrize("megabytes", [33, 40, 65, 66, 80])
def test_work_that_fits_is_done_and_leaves_the_memory_to_its_caller(megabytes):
    source = f"""
        print(len(kuttaka.primes(10**6, threads=1)), len(bytearray({megabytes - 12} << 20)) > 0)
    """
    assert with_headroom(megabytes, source) == "78498 True\n"
