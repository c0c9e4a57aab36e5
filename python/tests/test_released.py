"""What a release stored opens whole, and what it named is still there."""

import inspect
import json
import pickle
import pickletools
import pkgutil
import re
from pathlib import Path

import pytest

import kuttaka

RELEASED = Path(__file__).parents[2] / "released"
PICKLE = (RELEASED / "objects.pickle").read_bytes()


@pytest.mark.parametrize("name", ["certificate.txt", "certificate-hex.txt"])
def test_a_certificate_verifies(name):
    assert kuttaka.verify((RELEASED / name).read_text()) == 10**50 + 151


@pytest.mark.parametrize(
    ("key", "kind", "message"),
    [
        ("no_solution", "NoSolution", "6 has no inverse modulo 15: both are divisible by 3"),
        ("timed_out", "TimedOut", "the time ran out"),
        (
            "invalid_certificate",
            "InvalidCertificate",
            "step 1 fails: s is not a positive divisor of N + 1 - t",
        ),
    ],
)
def test_an_error_opens(key, kind, message):
    error = pickle.loads(PICKLE)[key]
    assert (type(error), error.args, str(error)) == (getattr(kuttaka, kind), (message,), message)


def test_a_time_out_keeps_what_was_known():
    partial = pickle.loads(PICKLE)["timed_out"].partial
    assert type(partial) is kuttaka.PartialFactorization
    assert (partial.primes, partial.remaining) == partial == ({2: 2, 3: 1}, {2**1277 - 1: 1})


def test_an_explanation_opens_in_every_format():
    working = pickle.loads(PICKLE)["explanation"]
    assert type(working) is kuttaka.Explanation

    # The five long strings of the file, read without running any of the package's code.
    operations = pickletools.genops(PICKLE)
    text, html, latex, formula, data = (s for op, s, _ in operations if op.name == "BINUNICODE")
    assert (working.text, working.html, working.latex, working.json) == (text, html, latex, data)
    assert (repr(working), working._repr_latex_()) == (text.rstrip("\n"), f"$${formula}$$")
    assert working._repr_html_() == re.search("<article.*</article>", html, re.DOTALL)[0]

    pairs = (574, 252), (252, 70), (70, 42), (42, 28), (28, 14)
    divisions = [f"{a} = {a // b}·{b} + {a % b}" for a, b in pairs]
    assert [step["text"] for step in json.loads(working.json)["steps"]] == divisions
    assert all(division in working.text for division in divisions)


def describe(name, keywords):
    """A name's line in python-api.txt. Of its optional keywords, only those given are shown."""
    item = pkgutil.resolve_name(name)
    if not callable(item):
        return name
    if inspect.isclass(item):
        bases = (base.__name__ for base in item.__mro__[1:] if base.__module__ == "builtins")
        name += f" [{', '.join(bases)}]"
        if issubclass(item, Exception) and not inspect.isfunction(item.__init__):
            return name
    shown = [
        it.replace(annotation=it.empty)
        for it in inspect.signature(item).parameters.values()
        if it.kind != it.KEYWORD_ONLY or it.default is it.empty or it.name in keywords
    ]
    shown.sort(key=lambda it: (it.kind, it.name if it.kind == it.KEYWORD_ONLY else ""))
    return f"{name} {inspect.Signature(shown)}"


def test_every_name_keeps_its_signature():
    released = (RELEASED / "python-api.txt").read_text().splitlines()
    present = [describe(line.split()[0], re.findall(r"(\w+)=", line)) for line in released]
    assert present == released


def test_a_star_import_keeps_its_names():
    names = {line.split()[0] for line in (RELEASED / "python-api.txt").read_text().splitlines()}
    modules = kuttaka, kuttaka.batch
    starred = {f"{module.__name__}.{name}" for module in modules for name in module.__all__}
    members = {name for name in names if name.split(".")[1][0].isupper() and name.count(".") > 1}
    assert names - members - starred == {"kuttaka.__version__", "kuttaka.eval", "kuttaka.pow"}
