"""Showing the work, in a terminal or a notebook."""

from typing import Any, SupportsIndex

from . import _native


class Explanation:
    """The working of a textbook algorithm, as `explain` and `compare` return it.

    It prints as text, and a notebook shows it with its pictures.
    """

    __module__ = "kuttaka"

    def __init__(self, text: str, html: str, latex: str, formula: str, json: str) -> None:
        self._formats = text, html, latex, formula, json

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), self._formats

    def __repr__(self) -> str:
        return self.text.rstrip("\n")

    @property
    def text(self) -> str:
        """Plain text, as the command prints it."""
        return self._formats[0]

    @property
    def html(self) -> str:
        """A whole web page, which needs no network."""
        return self._formats[1]

    @property
    def latex(self) -> str:
        """A whole document for pdflatex."""
        return self._formats[2]

    @property
    def json(self) -> str:
        """One JSON object, with the result and the steps."""
        return self._formats[4]

    def _repr_html_(self) -> str:
        # The page's one article has no ids, and its style and script reach nothing outside it.
        page = self.html
        return page[page.index("<article") : page.rindex("</body>")]

    def _repr_latex_(self) -> str:
        return f"$${self._formats[3]}$$"


def explain(
    topic: str,
    /,
    *operands: SupportsIndex,
    method: str | None = None,
    base: SupportsIndex | None = None,
    mod: SupportsIndex | None = None,
    power: SupportsIndex | None = None,
    max_steps: SupportsIndex = 200,
    budget: SupportsIndex = 10**7,
    seed: SupportsIndex | None = None,
    timeout: float | None = None,
) -> Explanation:
    """The working of a textbook algorithm on these operands, step by step.

    Topics, methods and options are those of the command; an unknown topic or method raises a
    ValueError that lists them. At most `max_steps` lines are shown, and at most `budget` steps
    taken. If there is no solution, or the budget runs out, the working says so.

    >>> print(explain("gcd", 574, 252).text.splitlines()[0])
    gcd(574, 252) by Euclid's algorithm
    """
    settings = _settings(base, mod, power, max_steps, budget, seed)
    return Explanation(*_native.explain(topic, method, operands, settings, timeout))


def compare(
    topic: str,
    /,
    *operands: SupportsIndex,
    base: SupportsIndex | None = None,
    mod: SupportsIndex | None = None,
    power: SupportsIndex | None = None,
    budget: SupportsIndex = 10**7,
    seed: SupportsIndex | None = None,
    timeout: float | None = None,
) -> Explanation:
    """Every method of a topic side by side: its steps, proven bound and time.

    >>> print(compare("gcd", 574, 252).text.splitlines()[0])
    Methods compared: gcd(574, 252)
    """
    settings = _settings(base, mod, power, 200, budget, seed)
    return Explanation(*_native.compare(topic, operands, settings, timeout))


def _settings(*values: SupportsIndex | None) -> dict[str, SupportsIndex | None]:
    names = "base", "mod", "power", "max_steps", "budget", "seed"
    return dict(zip(names, values, strict=True))
