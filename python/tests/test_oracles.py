"""Seeded comparisons with gmpy2, sympy and the definitions."""

import math
from itertools import islice

import gmpy2
import pytest
import sympy
from support import operand
from sympy.ntheory.modular import solve_congruence

import kuttaka
from kuttaka import NoSolution

SIZES = pytest.mark.parametrize("bits", [8, 64, 130, 700])


def solved(function, *operands, **options):
    try:
        return function(*operands, **options)
    except NoSolution:
        return None


@SIZES
def test_euclid_agrees_with_gmpy2(rng, bits):
    for _ in range(200):
        common = operand(rng, bits // 2) if rng.random() < 0.5 else 1
        a, b, c = (operand(rng, bits) * common for _ in range(3))
        for operands in (), (a,), (a, b), (a, b, c):
            assert kuttaka.gcd(*operands) == math.gcd(*operands)
            assert kuttaka.lcm(*operands) == math.lcm(*operands)
        assert kuttaka.xgcd(a, b) == gmpy2.gcdext(a, b)
        assert kuttaka.kronecker(a, b) == gmpy2.kronecker(a, b)


@SIZES
def test_powers_and_inverses_agree_with_gmpy2(rng, bits):
    for _ in range(100):
        b, e, m = operand(rng, bits), operand(rng, bits), abs(operand(rng, bits)) + 2
        is_unit = math.gcd(b, m) == 1
        assert solved(kuttaka.inv, b, m) == (gmpy2.invert(b, m) if is_unit else None)
        power = gmpy2.powmod(b, e, m) if is_unit or e >= 0 else None
        assert solved(kuttaka.pow, b, e, m) == power


@pytest.mark.parametrize("sign", [1, -1])
def test_a_power_that_can_be_stopped_agrees_with_gmpy2(rng, sign):
    b, e, m = 3**6000, sign * rng.getrandbits(4200), 2**8200 + 2
    m += 2 * (m % 3 == 0)
    assert kuttaka.pow(b, e, m, timeout=1000) == gmpy2.powmod(b, e, m)


@SIZES
def test_roots_and_digits_agree_with_gmpy2(rng, bits):
    for _ in range(100):
        n, k, base = abs(operand(rng, bits)), rng.randint(1, 9), rng.randint(2, 36)
        assert kuttaka.isqrt(n) == gmpy2.isqrt(n)
        assert kuttaka.iroot(n, k) == gmpy2.iroot(n, k)[0]
        assert kuttaka.digits(-n, base=base) == len(gmpy2.digits(n, base))


def test_sequences_agree_with_gmpy2(rng):
    for _ in range(100):
        n, k, m = rng.randrange(1500), rng.randrange(1600), abs(operand(rng, 70)) + 1
        assert kuttaka.factorial(n) == gmpy2.fac(n)
        assert kuttaka.fib(n) == gmpy2.fib(n)
        assert kuttaka.fib(n, mod=m) == gmpy2.fib(n) % m
        assert kuttaka.binomial(n, k) == gmpy2.comb(n, k)
        assert kuttaka.binomial(n, k, mod=m) == gmpy2.comb(n, k) % m
        assert kuttaka.geosum(-k, n, m) == (1 - (-k) ** (n + 1)) // (1 + k) % m
    assert kuttaka.factorial(100_001) == gmpy2.fac(100_001)


@SIZES
def test_primality_agrees_with_gmpy2(rng, bits):
    for _ in range(3000 // bits):
        n = operand(rng, bits)
        above = int(gmpy2.next_prime(n))
        assert kuttaka.isprime(n) is (n > 1 and gmpy2.is_prime(n))
        assert kuttaka.isprime(above)
        assert kuttaka.nextprime(n) == above
        assert solved(kuttaka.prevprime, n) == (gmpy2.prev_prime(n) if n > 2 else None)


def test_a_certificate_proves_its_own_number_only(rng):
    prime = int(gmpy2.next_prime(rng.getrandbits(150)))
    certificate = kuttaka.prove(prime)
    assert kuttaka.verify(certificate) == prime
    assert kuttaka.isprime(prime, prove=True)
    assert kuttaka.factor(6 * prime, prove=True) == {2: 1, 3: 1, prime: 1}
    for text in certificate.replace(str(prime), str(prime + 2)), certificate[:-5], "561", "":
        with pytest.raises(kuttaka.InvalidCertificate):
            kuttaka.verify(text)
    with pytest.raises(NoSolution, match="not prime"):
        kuttaka.prove(prime**2)


def test_factors_agree_with_sympy(rng):
    numbers = [*range(-3, 4), *(operand(rng, 72) for _ in range(150))]
    expected = [sorted(sympy.factorint(n).items()) for n in numbers]
    assert [list(kuttaka.factor(n).items()) for n in numbers] == expected
    assert [list(found.items()) for found in kuttaka.factor_many(iter(numbers))] == expected


def test_functions_of_the_factors_agree_with_sympy(rng):
    # The last has more divisors than are gathered at a time.
    for n in (*(abs(operand(rng, 50)) + 1 for _ in range(100)), math.factorial(20)):
        assert kuttaka.divisors(n) == sympy.divisors(n)
        assert kuttaka.phi(n) == sympy.totient(n)
        assert kuttaka.mobius(n) == sympy.mobius(n)
        assert kuttaka.sigma(n, power=3) == sympy.divisor_sigma(n, 3)
        assert kuttaka.sigma(n, mod=1000) == sympy.divisor_sigma(n) % 1000


def test_congruences_agree_with_sympy(rng):
    for _ in range(200):
        system = [(operand(rng, 70), rng.randint(2, 60)) for _ in range(rng.randint(2, 3))]
        expected = solve_congruence(*system)
        assert solved(kuttaka.crt, *system) == expected
        assert solved(kuttaka.crt, *(n for pair in system for n in pair)) == expected


def test_groups_agree_with_the_definitions(rng):
    for m in range(2, 130):
        a, b, residues = rng.randint(-m, m), rng.randint(-m, m), range(m)
        roots = [x for x in residues if (x * x - a) % m == 0]
        assert solved(kuttaka.sqrtmod, a, m, all=True) == (roots or None)
        assert solved(kuttaka.sqrtmod, a, m) == min(roots, default=None)
        logarithms = (x for x in residues if pow(b, x, m) == a % m)
        assert solved(kuttaka.dlog, b, a, m) == next(logarithms, None)
        xs = [x for x in residues if (b * x - a) % m == 0]
        assert solved(kuttaka.congruence, b, a, m) == ((xs[0], m // len(xs)) if xs else None)
        is_unit = math.gcd(a, m) == 1
        assert solved(kuttaka.order, a, m) == (sympy.n_order(a, m) if is_unit else None)
        assert solved(kuttaka.primroot, m) == sympy.primitive_root(m)
        inverses = [pow(x, -1, m) if math.gcd(x, m) == 1 else None for x in residues[1:]]
        assert kuttaka.inverses(m) == inverses


@pytest.mark.parametrize("start", [-50, 2**32 - 1000, 2**64 - 1000, 10**30])
def test_ranges_of_primes_agree_with_gmpy2(start):
    end = start + 3000
    expected = [n for n in range(max(start, 0), end + 1) if gmpy2.is_prime(n)]
    assert kuttaka.primes(start, end) == expected
    assert kuttaka.primes(expected[0], expected[-1]) == expected
    assert kuttaka.primes(end, start) == []
    assert kuttaka.count(start, end) == kuttaka.count(start, end, sieve=True) == len(expected)
    assert list(islice(kuttaka.iter_primes(start=start), len(expected))) == expected


def test_counts_agree_with_sympy(rng):
    for n in (rng.randint(1, 10**size) for size in range(1, 8)):
        assert kuttaka.count(n) == len(kuttaka.primes(n)) == sympy.primepi(n)
        assert kuttaka.nth(kuttaka.count(n) + 1) == sympy.nextprime(n)


def test_batchgcd_agrees_with_its_definition(rng):
    numbers = [abs(operand(rng, 200)) + 1 for _ in range(40)]
    product = math.prod(numbers)
    assert kuttaka.batchgcd(iter(numbers)) == [math.gcd(n, product // n) for n in numbers]
