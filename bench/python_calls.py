"""Races the Python package against gmpy2 and python-flint, from `int` to `int`, on one thread."""

import random
import time
from collections.abc import Callable, Iterator
from typing import Any

import gmpy2
from flint import fmpz
from gmpy2 import gcd as gmp_gcd
from gmpy2 import is_prime as gmp_is_prime
from gmpy2 import powmod as gmp_powmod

import kuttaka
from kuttaka import factor, gcd, isprime
from kuttaka import pow as powmod

# Each solves a whole list, so that no call of our own is timed with the library's.
Contenders = dict[str, Callable[[list[Any]], list[Any]]]

GCD: Contenders = {
    "kuttaka": lambda pairs: [gcd(a, b) for a, b in pairs],
    "gmpy2": lambda pairs: [int(gmp_gcd(a, b)) for a, b in pairs],
    "python-flint": lambda pairs: [int(fmpz(a).gcd(b)) for a, b in pairs],
}
POWER: Contenders = {
    "kuttaka": lambda triples: [powmod(b, e, m) for b, e, m in triples],
    "gmpy2": lambda triples: [int(gmp_powmod(b, e, m)) for b, e, m in triples],
    "python-flint": lambda triples: [int(pow(fmpz(b), e, m)) for b, e, m in triples],
}
PRIMALITY: Contenders = {
    "kuttaka": lambda numbers: [isprime(n) for n in numbers],
    # Up to 24 rounds, GMP runs the Baillie-PSW test and no more.
    "gmpy2": lambda numbers: [gmp_is_prime(n, 24) for n in numbers],
    "python-flint": lambda numbers: [fmpz(n).is_probable_prime() for n in numbers],
}
FACTORS: Contenders = {
    "kuttaka": lambda numbers: [factor(n, threads=1) for n in numbers],
    "python-flint": lambda numbers: [{int(p): e for p, e in fmpz(n).factor()} for n in numbers],
}

ROUNDS = 15
BUDGET_SECONDS = 2

generator = random.Random(1)


def odd(bits: int) -> int:
    return generator.getrandbits(bits) | 1 << (bits - 1) | 1


def prime(bits: int) -> int:
    return int(gmpy2.next_prime(odd(bits)))


def jobs() -> Iterator[tuple[str, int, Contenders, list[Any]]]:
    for bits in 64, 256, 2048, 16384:
        yield "gcd", bits, GCD, [(odd(bits), odd(bits)) for _ in range(2**19 // bits)]
    for bits in 64, 256, 2048:
        count = max(2**24 // bits**2, 8)
        yield "pow", bits, POWER, [(odd(bits - 1), odd(bits), odd(bits)) for _ in range(count)]
    for bits in 64, 256, 2048:
        yield "isprime, random odd", bits, PRIMALITY, [odd(bits) for _ in range(2**19 // bits)]
    for bits in 64, 256, 2048:
        count = max(2**23 // bits**2, 4)
        yield "isprime, primes", bits, PRIMALITY, [prime(bits) for _ in range(count)]
    for bits, count in (64, 2048), (128, 64):
        yield "factor, random odd", bits, FACTORS, [odd(bits) for _ in range(count)]


def best_times(contenders: Contenders, problems: list[Any]) -> dict[str, float]:
    """Each contender's least time for one problem, taking turns."""
    expected = contenders["kuttaka"](problems)
    best = dict.fromkeys(contenders, float("inf"))
    deadline = time.perf_counter() + BUDGET_SECONDS
    for done in range(ROUNDS):
        if done >= 2 and time.perf_counter() > deadline:
            break
        for name, solve in contenders.items():
            start = time.perf_counter()
            answers = solve(problems)
            best[name] = min(best[name], (time.perf_counter() - start) / len(problems))
            if answers != expected:
                raise SystemExit(f"{name} and kuttaka disagree")
    return best


def duration(seconds: float) -> str:
    units = (1e-3, "ms"), (1e-6, "µs"), (1e-9, "ns")
    scale, unit = next(pair for pair in units if seconds >= pair[0])
    return f"{seconds / scale:.3g} {unit}"


def main() -> None:
    print(f"Tier {kuttaka.cpu()}; gmpy2 {gmpy2.version()} with {gmpy2.mp_version()}.\n")
    print("| Job | Bits | Result | Peers |\n|---|---|---|---|")
    for job, bits, contenders, problems in jobs():
        times = best_times(contenders, problems)
        ours = times.pop("kuttaka")
        peers = ", ".join(f"{name} {duration(seconds)}" for name, seconds in times.items())
        speed_up = min(times.values()) / ours
        print(f"| {job} | {bits} | **{speed_up:.2f}** {duration(ours)} | {peers} |", flush=True)


if __name__ == "__main__":
    main()
