"""What several test files share."""

import os
import subprocess
import sys
import time
from concurrent.futures import Executor
from textwrap import dedent

import gmpy2

# No method here can split it.
HARD = int(gmpy2.next_prime(3**300) * gmpy2.next_prime(5**220))

# A prime that the first few curves find.
SMALL_PRIME = 1_000_000_007


def operand(rng, max_bits):
    """A number of either sign. Half of them have long runs of ones and zeros."""
    bits = rng.randint(0, max_bits)
    if rng.random() < 0.5:
        magnitude = rng.getrandbits(bits)
    else:
        magnitude = (1 << bits) - (1 << rng.randint(0, bits)) + rng.randint(0, 2)
    return rng.choice((1, -1)) * magnitude


def run_script(source, **environment):
    """The output of a fresh interpreter, which must end cleanly."""
    command = [sys.executable, "-c", dedent(source)]
    ended = subprocess.run(
        command, env=os.environ | environment, capture_output=True, text=True, timeout=200
    )
    assert (ended.returncode, ended.stderr) == (0, "")
    return ended.stdout


def wait_until(condition):
    deadline = time.monotonic() + 100
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


class Recorder(Executor):
    """Passes tasks on to another executor, each through `wrap`, and keeps their futures."""

    def __init__(self, executor, wrap=lambda task: task):
        self.executor, self.wrap = executor, wrap
        self.futures = []
        self.most_outstanding = 0

    def submit(self, task, /):
        self.futures.append(self.executor.submit(self.wrap(task)))
        outstanding = sum(not future.done() for future in self.futures)
        self.most_outstanding = max(self.most_outstanding, outstanding)
        return self.futures[-1]
