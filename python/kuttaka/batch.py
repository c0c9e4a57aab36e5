"""Many word-size problems at once, one in each vector lane.

An operand is a NumPy array, an iterable of integers, or one integer that serves every problem.
All values lie in ``range(2**64)``. If an operand is an array, the operands are broadcast together
and the result is an array. Otherwise it is a list, and NumPy is not needed.
"""

from __future__ import annotations

import array as _array
import operator as _operator
import typing as _typing

from . import _native

if _typing.TYPE_CHECKING:
    from collections.abc import Callable, Iterable
    from typing import Any, SupportsIndex, TypeAlias

    _Operand: TypeAlias = Iterable[Any] | SupportsIndex

__all__ = ["gcd", "inv", "isprime", "pow"]

# Problems in one compiled call: few enough to stay in the cache, and for Ctrl-C to be heard.
_STRETCH = 1 << 13

# What a compiled function gives for a residue that does not exist.
_NO_RESIDUE = (1 << 64) - 1

_OUT_OF_RANGE = "a batch takes only integers from 0 to 2**64 - 1"


def gcd(a: _Operand, b: _Operand, /) -> Any:
    """The greatest common divisor of each pair. An array has type uint64.

    >>> gcd([574, 0, 17], 252)
    [14, 252, 1]
    """
    return _solve(_native.gcd_words, "Q", a, b)


def inv(a: _Operand, m: _Operand, /) -> Any:
    """The inverse of each a modulo its m. Where there is none, a list has None and an array a mask.

    >>> inv([7, 6], 15)
    [13, None]
    """
    inverses = _solve(_native.inv_words, "Q", a, m, has_modulus=True)
    if isinstance(inverses, list):
        return [None if inverse == _NO_RESIDUE else inverse for inverse in inverses]
    import numpy as np

    return np.ma.MaskedArray(inverses, inverses == np.uint64(_NO_RESIDUE))


def pow(b: _Operand, e: _Operand, m: _Operand, /) -> Any:
    """Each b to the power of its e, modulo its m. An array has type uint64.

    >>> pow([2, 3], 10, 1000)
    [24, 49]
    """
    return _solve(_native.pow_words, "Q", b, e, m, has_modulus=True)


def isprime(n: _Operand, /) -> Any:
    """Whether each number is prime, with proof. An array has type bool.

    >>> isprime([561, 2**61 - 1])
    [False, True]
    """
    return _solve(_native.isprime_words, "?", n)


def _solve(
    solve: Callable[..., bytes], code: Any, *operands: _Operand, has_modulus: bool = False
) -> Any:
    """`code` is the type of an answer, as the struct module spells it."""
    columns = [_as_array(it) if _is_array(it) else _as_words(it) for it in operands]
    if has_modulus and _has_zero(columns[-1]):
        raise ValueError("the modulus must be at least 1, but is 0")
    if any(map(_is_array, columns)):
        import numpy as np

        arrays = np.broadcast_arrays(*(np.asarray(column, np.uint64) for column in columns))
        answers = _in_stretches(solve, [array.reshape(-1) for array in arrays])
        return np.frombuffer(answers, np.dtype(code)).reshape(arrays[0].shape)

    lengths = {len(column) for column in columns if not isinstance(column, int)} or {1}
    if len(lengths) > 1:
        raise ValueError(f"the operands differ in length: {sorted(lengths)}")
    (length,) = lengths
    columns = [_array.array("Q", [it]) * length if isinstance(it, int) else it for it in columns]
    return memoryview(_in_stretches(solve, columns)).cast(code).tolist()


def _in_stretches(solve: Callable[..., bytes], columns: list[Any]) -> bytearray:
    answers = bytearray()
    for start in range(0, len(columns[0]), _STRETCH):
        answers += solve(*(column[start : start + _STRETCH].tobytes() for column in columns))
    return answers


def _is_array(operand: object) -> bool:
    # A NumPy scalar has __array__ too, but no length.
    return hasattr(operand, "__array__") and hasattr(operand, "__len__")


def _has_zero(column: Any) -> bool:
    return column == 0 if isinstance(column, int) else 0 in column


def _as_words(operand: Any) -> Any:
    """An int for an integer, and an array.array for an iterable."""
    try:
        if hasattr(operand, "__index__"):
            return _array.array("Q", [_operator.index(operand)])[0]
        # Without iter, bytes would be read as the memory of words.
        return _array.array("Q", iter(operand))
    except OverflowError:
        raise ValueError(_OUT_OF_RANGE) from None


def _as_array(operand: Any) -> Any:
    import numpy as np

    if np.ma.is_masked(operand):
        raise ValueError("a batch takes no masked entries")
    values = np.asarray(operand)
    if values.dtype.kind == "O" or values.size == 0:
        return np.asarray(_as_words(values.flat), np.uint64).reshape(values.shape)
    if values.dtype.kind not in "iu":
        raise TypeError(f"a batch takes arrays of integers, not of {values.dtype}")
    if values.dtype.kind == "i" and values.min() < 0:
        raise ValueError(_OUT_OF_RANGE)
    return values.astype(np.uint64, copy=False)
