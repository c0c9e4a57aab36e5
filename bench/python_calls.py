"""Races the Python package against its peers or its release, from `int` to `int`, on one thread."""

import argparse
import random
import sys
import time
from collections.abc import Callable, Iterator
from importlib import util
from types import ModuleType
from typing import Any

import gmpy2
from flint import fmpz
from gmpy2 import gcd as gmp_gcd
from gmpy2 import is_prime as gmp_is_prime
from gmpy2 import powmod as gmp_powmod

import kuttaka

# Each solves a whole list, so that no call of our own is timed with the library's.
Solvers = dict[str, Callable[[list[Any]], list[Any]]]

PEERS: dict[str, Solvers] = {
    "gmpy2": {
        "gcd": lambda pairs: [int(gmp_gcd(a, b)) for a, b in pairs],
        "pow": lambda triples: [int(gmp_powmod(b, e, m)) for b, e, m in triples],
        # Up to 24 rounds, GMP runs the Baillie-PSW test and no more.
        "isprime": lambda numbers: [gmp_is_prime(n, 24) for n in numbers],
    },
    "python-flint": {
        "gcd": lambda pairs: [int(fmpz(a).gcd(b)) for a, b in pairs],
        "pow": lambda triples: [int(pow(fmpz(b), e, m)) for b, e, m in triples],
        "isprime": lambda numbers: [fmpz(n).is_probable_prime() for n in numbers],
        "factor": lambda numbers: [{int(p): e for p, e in fmpz(n).factor()} for n in numbers],
    },
}

ROUNDS = 15
BUDGET_SECONDS = 2

generator = random.Random(1)


def solvers_of(package: ModuleType) -> Solvers:
    gcd, powmod, isprime, factor = package.gcd, package.pow, package.isprime, package.factor
    return {
        "gcd": lambda pairs: [gcd(a, b) for a, b in pairs],
        "pow": lambda triples: [powmod(b, e, m) for b, e, m in triples],
        "isprime": lambda numbers: [isprime(n) for n in numbers],
        "factor": lambda numbers: [factor(n, threads=1) for n in numbers],
    }


def import_release(directory: str) -> ModuleType:
    """The package in that directory, under another name so that it can stand beside ours."""
    spec = util.spec_from_file_location("release", f"{directory}/__init__.py")
    assert spec and spec.loader
    sys.modules[spec.name] = package = util.module_from_spec(spec)
    spec.loader.exec_module(package)
    return package


def odd(bits: int) -> int:
    return generator.getrandbits(bits) | 1 << (bits - 1) | 1


def prime(bits: int) -> int:
    return int(gmpy2.next_prime(odd(bits)))


def jobs() -> Iterator[tuple[str, int, list[Any]]]:
    for bits in 64, 256, 2048, 16384:
        yield "gcd", bits, [(odd(bits), odd(bits)) for _ in range(2**19 // bits)]
    for bits in 64, 256, 2048:
        count = max(2**24 // bits**2, 8)
        yield "pow", bits, [(odd(bits - 1), odd(bits), odd(bits)) for _ in range(count)]
    for bits in 64, 256, 2048:
        yield "isprime, random odd", bits, [odd(bits) for _ in range(2**19 // bits)]
    for bits in 64, 256, 2048:
        count = max(2**23 // bits**2, 4)
        yield "isprime, primes", bits, [prime(bits) for _ in range(count)]
    for bits, count in (64, 2048), (128, 64):
        yield "factor, random odd", bits, [odd(bits) for _ in range(count)]


def best_times(contenders: Solvers, problems: list[Any]) -> dict[str, float]:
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
    parser = argparse.ArgumentParser(prog="bench/python")
    parser.add_argument("filter", nargs="*", help="jobs or sizes, with commas between alternatives")
    parser.add_argument("--released", type=import_release, help="a package to race, not the peers")
    options = parser.parse_args()
    others = {"release": solvers_of(options.released)} if options.released else PEERS
    libraries = {"kuttaka": solvers_of(kuttaka)} | others

    print(f"Tier {kuttaka.cpu()}; gmpy2 {gmpy2.version()} with {gmpy2.mp_version()}.\n")
    print("| Job | Bits | Result | Peers |\n|---|---|---|---|")
    for job, bits, problems in jobs():
        function = job.partition(",")[0]
        if not all({function, str(bits)} & set(word.split(",")) for word in options.filter):
            continue
        contenders = {name: it[function] for name, it in libraries.items() if function in it}
        times = best_times(contenders, problems)
        ours = times.pop("kuttaka")
        peers = ", ".join(f"{name} {duration(seconds)}" for name, seconds in times.items())
        speed_up = min(times.values()) / ours
        print(f"| {job} | {bits} | **{speed_up:.2f}** {duration(ours)} | {peers} |", flush=True)


if __name__ == "__main__":
    main()
