"""Roots, Diophantine equations and `mod`, against Python's own arithmetic."""

import math

import pytest

import kuttaka


@pytest.mark.parametrize("m", [1, 16, 63, 81, 97])
def test_roots_are_those_of_a_search(m):
    for k in 1, 2, 3, 12, 2**70:
        for a in range(m):
            roots = [x for x in range(m) if pow(x, k, m) == a]
            if roots:
                assert kuttaka.rootmod(a, k, m, all=True) == roots
                assert kuttaka.rootmod(a, k, m) == roots[0]
                assert kuttaka.rootmod(a, k, m, any=True) in roots
            else:
                with pytest.raises(kuttaka.NoSolution):
                    kuttaka.rootmod(a, k, m)


def test_too_many_roots_point_to_any():
    p = 2**61 - 1
    with pytest.raises(ValueError, match="any=True"):
        kuttaka.rootmod(-1, p // 2, p)
    assert pow(kuttaka.rootmod(-1, p // 2, p, any=True), p // 2, p) == p - 1
    with pytest.raises(ValueError, match="not both"):
        kuttaka.rootmod(1, 3, 7, all=True, any=True)


def test_a_diophantine_solution_is_the_least():
    a, b, c = 6 * 3**90, -(15**70), 3**95
    x, y, dx, dy = kuttaka.diophantine(a, b, c)
    assert (a * x + b * y, a * dx + b * dy) == (c, 0)
    assert 0 <= x < dx == -b // math.gcd(a, b)
    with pytest.raises(kuttaka.NoSolution):
        kuttaka.diophantine(6, 15, 4)
    with pytest.raises(ValueError, match="must not be 0"):
        kuttaka.diophantine(0, 5, 5)


def test_eval_works_modulo_a_number():
    assert kuttaka.eval("3^(10^20) / 5 mod 1009") == pow(3, 10**20, 1009) * pow(5, -1, 1009) % 1009
    with pytest.raises(kuttaka.NoSolution):
        kuttaka.eval("1/6 mod 15")


def test_powmod_is_another_name_for_pow():
    assert kuttaka.powmod(3, -5, 1009) == pow(3, -5, 1009)
