from collections.abc import Iterable
from typing import Any, Literal, SupportsIndex, TypeAlias, overload

from ._types import PartialFactorization

__all__ = [
    "__version__",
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
    "eval",
    "explain",
    "factor",
    "factor_each",
    "factorial",
    "fib",
    "gcd",
    "gcd_words",
    "geosum",
    "inv",
    "inv_words",
    "inverses",
    "iroot",
    "isprime",
    "isprime_words",
    "isqrt",
    "kronecker",
    "lcm",
    "mobius",
    "nextprime",
    "nth",
    "order",
    "phi",
    "pow",
    "pow_words",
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
__version__: str

_Int: TypeAlias = SupportsIndex
_Formats: TypeAlias = tuple[str, str, str, str, str]

def batchgcd(
    numbers: Iterable[_Int], /, *, timeout: float | None = None, threads: _Int | None = None
) -> list[int]: ...
def binomial(
    n: _Int, k: _Int, /, *, mod: _Int | None = None, timeout: float | None = None
) -> int: ...
def congruence(b: _Int, a: _Int, m: _Int, /) -> tuple[int, int]: ...
def cpu() -> str: ...
@overload
def crt(*operands: _Int) -> tuple[int, int]: ...
@overload
def crt(*operands: tuple[_Int, _Int]) -> tuple[int, int]: ...
def digits(n: _Int, /, *, base: _Int = 10) -> int: ...
def diophantine(a: _Int, b: _Int, c: _Int, /) -> tuple[int, int, int, int]: ...
def divisors(n: _Int, /, *, timeout: float | None = None) -> list[int]: ...
def dlog(b: _Int, a: _Int, m: _Int, /, *, timeout: float | None = None) -> int: ...
def eval(
    expression: str, /, *, max_bits: _Int | None = None, timeout: float | None = None
) -> int: ...
def factor(
    n: _Int,
    /,
    *,
    prove: bool = False,
    timeout: float | None = None,
    threads: _Int | None = None,
    seed: _Int | None = None,
) -> dict[int, int]: ...
def factorial(n: _Int, /) -> int: ...
def fib(n: _Int, /, *, mod: _Int | None = None) -> int: ...
def gcd(*integers: _Int) -> int: ...
def geosum(b: _Int, n: _Int, m: _Int, /) -> int: ...
def inv(a: _Int, m: _Int, /) -> int: ...
def inverses(m: _Int, /) -> list[int | None]: ...
def iroot(n: _Int, k: _Int, /) -> int: ...
def isprime(n: _Int, /, *, prove: bool = False, timeout: float | None = None) -> bool: ...
def isqrt(n: _Int, /) -> int: ...
def kronecker(a: _Int, n: _Int, /) -> int: ...
def lcm(*integers: _Int) -> int: ...
def mobius(n: _Int, /, *, timeout: float | None = None) -> int: ...
def nextprime(n: _Int, /, *, timeout: float | None = None) -> int: ...
def nth(n: _Int, /, *, timeout: float | None = None, threads: _Int | None = None) -> int: ...
def order(a: _Int, m: _Int, /, *, timeout: float | None = None) -> int: ...
def phi(n: _Int, /, *, timeout: float | None = None) -> int: ...
def pow(b: _Int, e: _Int, m: _Int, /, *, timeout: float | None = None) -> int: ...
def prevprime(n: _Int, /, *, timeout: float | None = None) -> int: ...
def primroot(m: _Int, /, *, timeout: float | None = None) -> int: ...
def prove(
    n: _Int,
    /,
    *,
    timeout: float | None = None,
    threads: _Int | None = None,
    seed: _Int | None = None,
) -> str: ...
@overload
def rootmod(
    a: _Int,
    k: _Int,
    m: _Int,
    /,
    *,
    all: Literal[False] = False,
    any: bool = False,
    timeout: float | None = None,
) -> int: ...
@overload
def rootmod(
    a: _Int, k: _Int, m: _Int, /, *, all: Literal[True], timeout: float | None = None
) -> list[int]: ...
@overload
def rootmod(
    a: _Int, k: _Int, m: _Int, /, *, all: bool, any: bool = False, timeout: float | None = None
) -> int | list[int]: ...
def sigma(
    n: _Int, /, *, power: _Int = 1, mod: _Int | None = None, timeout: float | None = None
) -> int: ...
@overload
def sqrtmod(
    a: _Int, m: _Int, /, *, all: Literal[False] = False, timeout: float | None = None
) -> int: ...
@overload
def sqrtmod(
    a: _Int, m: _Int, /, *, all: Literal[True], timeout: float | None = None
) -> list[int]: ...
@overload
def sqrtmod(a: _Int, m: _Int, /, *, all: bool, timeout: float | None = None) -> int | list[int]: ...
def verify(
    certificate: str, /, *, timeout: float | None = None, threads: _Int | None = None
) -> int: ...
def xgcd(a: _Int, b: _Int, /) -> tuple[int, int, int]: ...

# The rest serve the package's own Python code.

def compare(
    topic: str, operands: Iterable[_Int], settings: dict[str, _Int | None], timeout: float | None
) -> _Formats: ...
def count(
    low: _Int, high: _Int, sieve: bool, timeout: float | None, threads: _Int | None
) -> int: ...
def ecm(
    n: _Int,
    bounds: tuple[_Int, _Int | None],
    curves: tuple[_Int, _Int],
    timeout: float | None,
    threads: _Int | None,
    seed: _Int | None,
) -> int | None: ...
def explain(
    topic: str,
    method: str | None,
    operands: Iterable[_Int],
    settings: dict[str, _Int | None],
    timeout: float | None,
) -> _Formats: ...
def factor_each(
    numbers: Iterable[_Int], timeout: float | None, threads: _Int | None
) -> list[dict[int, int] | PartialFactorization]: ...
def gcd_words(a: bytes, b: bytes) -> bytes: ...
def inv_words(a: bytes, m: bytes) -> bytes: ...
def isprime_words(n: bytes) -> bytes: ...
def pow_words(b: bytes, e: bytes, m: bytes) -> bytes: ...
def primes(
    low: _Int, high: _Int, array: bool, timeout: float | None, threads: _Int | None
) -> Any: ...
