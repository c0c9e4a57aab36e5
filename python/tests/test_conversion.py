"""Integers on their way in and out, and arguments of the wrong kind."""

import math
from fractions import Fraction

import gmpy2
import numpy as np
import pytest
import sympy

import kuttaka


def round_trip(n):
    return kuttaka.iroot(n, 1)


def test_numbers_at_every_boundary_keep_their_value():
    for bits in (*range(600), 1023, 1024, 1025, 4096):
        for n in (sign * (2**bits + step) for sign in (1, -1) for step in (-1, 0, 1)):
            assert round_trip(n) == n
            assert type(round_trip(n)) is int
            assert kuttaka.digits(n, base=2) == max(n.bit_length(), 1)


def test_each_direction_is_right_by_itself(rng):
    for bits in 63, 64, 65, 128, 129, 256, 257, 512, 513, 3000:
        n = -rng.getrandbits(bits)
        assert kuttaka.eval(str(n)) == n
        assert kuttaka.pow(n, 1, 1_000_003) == n % 1_000_003


def test_python_s_limit_on_digits_does_not_apply(rng):
    # A conversion that took quadratic time would not end.
    n = rng.getrandbits(50_000_000)
    assert kuttaka.gcd(-n, 0) == n
    assert kuttaka.eval("9" * 5000) == 10**5000 - 1
    with pytest.raises(kuttaka.NoSolution, match="no inverse"):
        kuttaka.inv(10**5000, 10**6000)


class Index:
    def __index__(self):
        return 2**70


class Contrary(int):
    def __lt__(self, other):
        return True

    def bit_length(self):
        return 1


@pytest.mark.parametrize(
    "n",
    [True, Index(), Contrary(3**400), np.int8(-5), np.uint64(2**64 - 1), gmpy2.mpz(7) ** 50],
    ids=lambda n: type(n).__name__,
)
def test_anything_with_an_index_is_an_operand(n):
    assert round_trip(n) == n.__index__()
    assert type(round_trip(n)) is int


def test_operands_reach_the_functions_written_in_python():
    ten = sympy.Integer(10)
    assert kuttaka.primes(ten) == [2, 3, 5, 7]
    assert kuttaka.count(np.int32(3), ten) == 3
    assert kuttaka.factor_many(np.array([10])) == [{2: 1, 5: 1}]


@pytest.mark.parametrize("operand", [6.0, "6", None, Fraction(6), [6], np.float64(6)], ids=repr)
def test_what_is_no_integer_is_never_rounded(operand):
    for call in kuttaka.gcd, kuttaka.factor, kuttaka.isprime, kuttaka.primes, kuttaka.count:
        with pytest.raises(TypeError):
            call(operand)


@pytest.mark.parametrize(
    ("option", "cause"),
    [
        ({"timeout": -1}, "timeout must be at least 0"),
        ({"timeout": math.nan}, "timeout must be at least 0"),
        ({"threads": 0}, "threads must be from 1"),
        ({"seed": 2**64}, "seed must be from 0"),
    ],
)
def test_a_bad_option_is_named(option, cause):
    with pytest.raises(ValueError, match=cause):
        kuttaka.factor(12, **option)


def test_an_endless_timeout_is_none():
    assert kuttaka.count(100, timeout=math.inf) == 25


def test_a_bad_expression_is_located_by_characters():
    with pytest.raises(ValueError, match="at character 5"):
        kuttaka.eval("1 + $")


def test_eval_reads_a_number_as_it_was_pasted():
    for text, value in [
        ("n = 8051  # 83 * 97", 8051),
        ("12\\\n34\n", 1234),
        ("15226 05027", 1522605027),
        ("1,000,003", 1000003),
        ("00:c2:63:6b", 0xC2636B),
        ("Modulus=C2636B\n", 0xC2636B),
        (f"{12:.18e}", 12),
        ("1 +\n2", 3),
    ]:
        assert kuttaka.eval(text) == value
    for text, cause in [
        ("12\n34", "more than one number"),
        (f"{2**53 + 1:.18e}", "digits are lost"),
        ("n = 1 + $", "at character 9"),
        ("", "expected a number"),
    ]:
        with pytest.raises(ValueError, match=cause):
            kuttaka.eval(text)
