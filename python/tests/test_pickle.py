import pickle

import pytest
from support import HARD

import kuttaka
from kuttaka import PartialFactorization

# As version 0.1 wrote them. They must open for ever: add to them, and change none.
STORED = {
    "NoSolution": b"ckuttaka\nNoSolution\np0\n(Vwhy\np1\ntp2\nRp3\n.",
    "InvalidCertificate": b"ckuttaka\nInvalidCertificate\np0\n(Vwhy\np1\ntp2\nRp3\n.",
    "TimedOut": (
        b"ckuttaka\nTimedOut\np0\n(Vwhy\np1\ntp2\nRp3\n(dp4\nVpartial\np5\nccopy_reg\n_"
        b"reconstructor\np6\n(ckuttaka\nPartialFactorization\np7\nc__builtin__\ntu"
        b"ple\np8\n((dp9\nI2\nI1\ns(dp10\nI35\nI1\nstp11\ntp12\nRp13\nsb."
    ),
    "Explanation": (
        b"ckuttaka\nExplanation\np0\n(Vtext\np1\nVhtml\np2\nVlatex\np3\nVformula\np4\nV"
        b"json\np5\ntp6\nRp7\n."
    ),
}


@pytest.mark.parametrize("name", ["NoSolution", "InvalidCertificate"])
def test_a_stored_error_opens(name):
    error = pickle.loads(STORED[name])
    assert (type(error), str(error)) == (getattr(kuttaka, name), "why")


def test_a_stored_time_out_opens():
    error = pickle.loads(STORED["TimedOut"])
    assert (type(error), str(error)) == (kuttaka.TimedOut, "why")
    assert (error.partial.primes, error.partial.remaining) == ({2: 1}, {35: 1})


def test_a_stored_explanation_opens():
    working = pickle.loads(STORED["Explanation"])
    formats = working.text, working.html, working.latex, working._repr_latex_(), working.json
    assert formats == ("text", "html", "latex", "$$formula$$", "json")


@pytest.mark.parametrize(
    "call",
    [
        lambda: kuttaka.inv(6, 15),
        lambda: kuttaka.inv(6, 0),
        lambda: kuttaka.verify("561"),
        lambda: kuttaka.factor(2 * HARD, timeout=0.01),
        lambda: kuttaka.factor_many([4, HARD], timeout=0.01),
    ],
)
def test_an_error_survives_pickling(call):
    with pytest.raises((ValueError, TimeoutError)) as caught:
        call()
    for protocol in range(pickle.HIGHEST_PROTOCOL + 1):
        copy = pickle.loads(pickle.dumps(caught.value, protocol))
        assert (type(copy), str(copy)) == (caught.type, str(caught.value))
        assert vars(copy) == vars(caught.value)


def test_results_and_functions_survive_pickling():
    working = kuttaka.explain("gcd", 574, 252)
    copy = pickle.loads(pickle.dumps(working))
    assert (copy.text, copy._repr_html_()) == (working.text, working._repr_html_())
    for item in kuttaka.factor(360), kuttaka.xgcd(4, 6), kuttaka.factor, kuttaka.count:
        assert pickle.loads(pickle.dumps(item)) == item


def test_a_pickle_names_no_private_module():
    partial = PartialFactorization({}, {35: 1})
    for item in kuttaka.TimedOut("why", partial), kuttaka.explain("fib", 3), kuttaka.NoSolution():
        assert b"kuttaka._" not in pickle.dumps(item)
