import math

import gmpy2
import numpy as np
import pytest
from support import run_script

import kuttaka
from kuttaka import batch


def words(rng, count):
    return [rng.getrandbits(rng.choice((3, 32, 64))) or 2**64 - 1 for _ in range(count)]


@pytest.mark.parametrize("count", [0, 1, 9000])
def test_lists_and_arrays_agree_with_python(rng, count):
    a, b, m = (words(rng, count) for _ in range(3))
    inverses = [pow(x, -1, y) if math.gcd(x, y) == 1 else None for x, y in zip(a, m, strict=True)]
    for function, operands, expected, dtype in (
        (batch.gcd, (a, b), list(map(math.gcd, a, b)), np.uint64),
        (batch.pow, (a, b, m), list(map(pow, a, b, m)), np.uint64),
        (batch.inv, (a, m), inverses, np.uint64),
        (batch.isprime, (a,), list(map(gmpy2.is_prime, a)), np.bool_),
    ):
        assert function(*map(iter, operands)) == expected
        array = function(*(np.array(column, np.uint64) for column in operands))
        assert (array.tolist(), array.dtype) == (expected, dtype)


@pytest.mark.parametrize("dtype", ["i1", "u2", ">i4", "i8", ">u8", object])
def test_arrays_of_any_integer_type_and_layout_are_broadcast(dtype):
    grid = np.arange(120).astype(dtype).reshape(10, 12).T[::-2]
    row = list(range(10))
    assert batch.gcd(grid, row).tolist() == np.gcd(grid.astype(int), row).tolist()
    assert batch.pow(grid, 2, np.uint8(7)).tolist() == (grid.astype(int) ** 2 % 7).tolist()


@pytest.mark.parametrize(
    ("operands", "error", "cause"),
    [
        (([-1], 3), ValueError, "from 0 to"),
        (([2**64], 3), ValueError, "from 0 to"),
        ((np.array([-1]), 3), ValueError, "from 0 to"),
        ((np.array([2**64]), 3), ValueError, "from 0 to"),
        ((np.array([1.0]), 3), TypeError, "float64"),
        (([1.0], 3), TypeError, "integer"),
        ((np.ma.array([1], mask=[True]), 3), ValueError, "masked"),
        (([1, 2], [3, 4, 5]), ValueError, "differ in length"),
        (([1], 0), ValueError, "modulus"),
        (([1], np.array([[3, 0]])), ValueError, "modulus"),
    ],
)
def test_what_is_no_word_is_refused(operands, error, cause):
    with pytest.raises(error, match=cause):
        batch.inv(*operands)


@pytest.mark.parametrize("bounds", [(1,), (10**6,), (2**64 - 1000, 2**64 - 1)])
def test_primes_come_as_a_writable_array(bounds):
    array = kuttaka.primes(*bounds, array=True)
    assert (array.dtype, array.flags.writeable) == (np.uint64, True)
    assert array.tolist() == kuttaka.primes(*bounds)


def test_numpy_is_imported_only_for_an_array():
    script = """
        import sys, kuttaka
        print(kuttaka.batch.inv([7], 15), kuttaka.primes(3), "numpy" in sys.modules)
    """
    assert run_script(script) == "[13] [2, 3] False\n"
