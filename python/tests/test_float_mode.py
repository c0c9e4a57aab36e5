"""Answers do not depend on the floating-point mode of the process, which is left as it was."""

import platform

import pytest
from support import run_script

pytestmark = pytest.mark.skipif(
    (platform.machine(), platform.libc_ver()[0]) != ("x86_64", "glibc"),
    reason="the constants and the layout of fenv_t are those of glibc on x86-64",
)

# Bits of MXCSR that differ from the default.
MODES = {
    "downward": 0x2000,
    "upward": 0x4000,
    "toward zero": 0x6000,
    "flush to zero": 0x8040,
    "trap all but inexact": 0x0F80,
}

SCRIPT = """
import ctypes, ctypes.util, math
import gmpy2, kuttaka

fib, factorial = int(gmpy2.fib(10**6)), int(gmpy2.fac(200_000))
prime = lambda n: int(gmpy2.next_prime(n))
pairs = [(prime(3**a), prime(5**b)) for a, b in [(13, 10), (19, 14), (26, 19), (38, 28), (50, 36)]]
small, large = prime(10**11), prime(7**150)

libm, state = ctypes.CDLL(ctypes.util.find_library("m")), (ctypes.c_uint32 * 8)()
libm.fegetenv(state)
state[7] = mode = 0x1F80 ^ {bits}
libm.fesetenv(state)

assert kuttaka.fib(10**6) == fib
assert kuttaka.factorial(200_000) == factorial
assert kuttaka.isqrt(fib * fib - 1) == fib - 1
for p, q in [*pairs, (small, large)]:
    assert dict(kuttaka.factor(p * q, timeout=60)) == {{p: 1, q: 1}}
assert kuttaka.ecm(small * large, b1=2000, curves=400, threads=2) == small
assert [kuttaka.count(10**k) for k in (0, 2, 11)] == [0, 25, 4_118_054_813]
assert [kuttaka.nth(10**k) for k in (0, 7)] == [2, 179_424_673]
assert kuttaka.primes(10**15, 10**15 + 100) == [10**15 + 37, 10**15 + 91]
assert kuttaka.verify(kuttaka.prove(prime(10**60)))
assert kuttaka.binomial(1000, 500) == math.comb(1000, 500)
assert kuttaka.lcm(0, 2**5000, 3) == 0
assert kuttaka.eval("2^10000 + 0*5") == 2**10000
assert kuttaka.digits(10**400 - 1) == 400
for call in (lambda: kuttaka.eval("2^2^2^2^2^2"), lambda: kuttaka.sigma(6, power=2**2000)):
    try:
        call()
    except (OverflowError, ValueError):
        print("too large")

libm.fegetenv(state)
assert state[7] & ~0x3F == mode
"""


@pytest.mark.parametrize("tier", ["portable", "adx", "avx2", "avx512"])
@pytest.mark.parametrize("mode", MODES)
def test_answers_are_right_in_any_mode(mode, tier):
    output = run_script(SCRIPT.format(bits=MODES[mode]), KUTTAKA_CPU=tier)
    assert output == "too large\n" * 2
