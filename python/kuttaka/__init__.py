"""Number theory on integers of any size.

Functions take anything with ``__index__`` and return plain ``int``. A modulus is any m >= 1, and
residues lie in ``range(m)``. A problem without a solution raises `NoSolution`, an invalid one
`ValueError`, and one that outlasts its ``timeout`` `TimedOut`.

>>> xgcd(162, 60)
(6, 3, -8)
>>> factor(2**67 - 1)
{193707721: 1, 761838257287: 1}
"""

from . import batch
from ._explain import Explanation, compare, explain
from ._factoring import ecm, factor_many
from ._native import __version__ as __version__
from ._native import (
    batchgcd,
    binomial,
    congruence,
    cpu,
    crt,
    digits,
    diophantine,
    divisors,
    dlog,
    factor,
    factorial,
    fib,
    gcd,
    geosum,
    inv,
    inverses,
    iroot,
    isprime,
    isqrt,
    kronecker,
    lcm,
    mobius,
    nextprime,
    nth,
    order,
    phi,
    prevprime,
    primroot,
    prove,
    rootmod,
    sigma,
    sqrtmod,
    verify,
    xgcd,
)
from ._native import eval as eval
from ._native import pow as pow
from ._primes import count, iter_primes, primes
from ._types import InvalidCertificate, NoSolution, PartialFactorization, TimedOut

powmod = pow

# Without eval and pow, so that `from kuttaka import *` leaves the built-in ones alone.
__all__ = [
    "Explanation",
    "InvalidCertificate",
    "NoSolution",
    "PartialFactorization",
    "TimedOut",
    "batch",
    "batchgcd",
    "binomial",
    "compare",
    "congruence",
    "count",
    "cpu",
    "crt",
    "digits",
    "diophantine",
    "divisors",
    "dlog",
    "ecm",
    "explain",
    "factor",
    "factor_many",
    "factorial",
    "fib",
    "gcd",
    "geosum",
    "inv",
    "inverses",
    "iroot",
    "isprime",
    "isqrt",
    "iter_primes",
    "kronecker",
    "lcm",
    "mobius",
    "nextprime",
    "nth",
    "order",
    "phi",
    "powmod",
    "prevprime",
    "primes",
    "primroot",
    "prove",
    "rootmod",
    "sigma",
    "sqrtmod",
    "verify",
    "xgcd",
]
