import json
import re
from html.parser import HTMLParser

import pytest

import kuttaka

PROBLEMS = [
    ("gcd", 574, 252),
    ("xgcd", 162, 60),
    ("mul", 123, 456),
    ("div", 9876, 54),
    ("pow", 3, 100, 101),
    ("crt", 2, 3, 3, 5),
    ("sieve", 50),
    ("factor", 360),
    ("fib", 20),
    ("quadratic", 10, 39),
]
EACH = pytest.mark.parametrize("problem", PROBLEMS, ids=lambda problem: problem[0])
BOTH = pytest.mark.parametrize("show", [kuttaka.explain, kuttaka.compare])


class Elements(HTMLParser):
    def __init__(self, markup):
        super().__init__()
        self.found = []
        self.feed(markup)

    def handle_starttag(self, tag, attributes):
        self.found.append((tag, dict(attributes)))


def test_it_prints_as_text():
    working = kuttaka.explain("gcd", 574, 252)
    assert "574 = 2·252 + 70" in str(working)
    assert str(working) == repr(working) == working.text.rstrip()
    assert working.html.startswith("<!DOCTYPE html>")
    assert r"\begin{document}" in working.latex


def test_options_reach_the_algorithm():
    def summary(*problem, **options):
        fields = json.loads(kuttaka.explain(*problem, **options).json)
        return fields["method"], fields["result"]

    assert summary("gcd", 574, 252, method="binary") == ("binary", "14")
    assert summary("digits", 255, base=2) == ("division", "8")
    assert summary("binomial", 10, 3, mod=7) == ("prime-powers", "1")
    assert summary("sigma", 6, power=2) == ("factorization", "50")
    short, long = (kuttaka.explain("sieve", 1000, max_steps=n).text for n in (4, 200))
    assert short.count("\n") < long.count("\n")


@EACH
@BOTH
def test_html_in_a_notebook_keeps_to_itself(show, problem):
    markup = show(*problem)._repr_html_()
    elements = Elements(markup).found
    assert elements[0] == ("article", {"class": "kuttaka"})
    assert markup.endswith("</article>")
    assert not any("id" in attributes for _, attributes in elements)
    assert not {tag for tag, _ in elements} & {"html", "head", "body", "meta", "link"}
    (style,) = re.findall(r"<style>(.*?)</style>", markup, re.DOTALL)
    selectors = re.findall(r"([^{};]+)\{", re.sub(r"/\*.*?\*/", "", style, flags=re.DOTALL))
    assert selectors
    for selector in map(str.strip, selectors):
        assert selector.startswith("@") or re.search(r"\.kuttaka|\.k-", selector)


@EACH
@BOTH
def test_latex_in_a_notebook_is_one_formula(show, problem):
    formula = show(*problem)._repr_latex_()
    assert formula.startswith(r"$$\begin{array}")
    assert formula.endswith(r"\end{array}$$")
    assert formula.isascii()
    assert "$" not in formula[2:-2]
    assert formula.count("{") == formula.count("}")
    # MathJax prints a command inside \text as it is spelt.
    assert not re.search(r"\\text\{[^}]*\\", formula)


@pytest.mark.parametrize(
    ("problem", "options", "cause"),
    [
        (("nonsense", 1), {}, "gcd"),
        (("gcd", 4, 6), {"method": "nonsense"}, "remainder"),
        (("xgcd", 4), {}, "xgcd"),
        (("inv", 2, 15), {"method": "fermat"}, "euclid"),
        (("digits", 5), {"base": 1}, "base must be from 2 to 36"),
        (("gcd", 4, 6), {"max_steps": -1}, "max_steps"),
    ],
)
def test_a_refusal_says_what_would_work(problem, options, cause):
    with pytest.raises(ValueError, match=cause):
        kuttaka.explain(*problem, **options)
