"""The main job, which CI runs on a wheel in a fresh environment that has nothing else."""

import sys
from importlib import metadata, resources, util
from pathlib import Path

import kuttaka

assert Path(kuttaka.__file__).is_relative_to(sys.prefix)
assert util.find_spec("numpy") is None
assert util.find_spec("dask") is None
assert kuttaka.__version__ == metadata.version("kuttaka")
for name in "py.typed", "_native.pyi":
    assert resources.files("kuttaka").joinpath(name).is_file()

assert kuttaka.xgcd(162, 60) == (6, 3, -8)
assert kuttaka.pow(3, 10**100, 2**521 - 1) == pow(3, 10**100, 2**521 - 1)
assert kuttaka.factor(2**128 + 1) == {59649589127497217: 1, 5704689200685129054721: 1}
assert kuttaka.factor_many([12, 35]) == [{2: 2, 3: 1}, {5: 1, 7: 1}]
assert kuttaka.verify(kuttaka.prove(2**127 - 1)) == 2**127 - 1
assert kuttaka.count(10**9) == 50847534
assert kuttaka.primes(10) == [2, 3, 5, 7]
assert kuttaka.batch.isprime([561, 563]) == [False, True]
assert "574 = 2" in str(kuttaka.explain("gcd", 574, 252))
print("The wheel works.")
