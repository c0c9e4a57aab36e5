"""The command's own table of cases, put to the function of each command's name."""

from pathlib import Path

import pytest

import kuttaka

CASES = Path(__file__).parents[2] / "crates/kuttaka-cli/tests/cases"
TABLES = "examples", "pitfalls", "exercises", "batchgcd"
OPTIONS = "--base", "--mod", "--power"


def rows():
    for table in TABLES:
        for line in (CASES / f"{table}.tsv").read_text().splitlines()[1:]:
            command, expected = line.split("\t")[:2]
            words = command.split()
            options = {word for word in words if word.startswith("--")}
            # The options of eval only change how the value is printed.
            if len(words) > 1 and options <= set(() if words[0] == "eval" else OPTIONS):
                yield pytest.param(words, expected, id=command[:60])


def answer(name, *words):
    """The lines that the command would print."""
    operands, options, words = [], {}, iter(words)
    for word in words:
        if word in OPTIONS:
            options[word[2:]] = kuttaka.eval(next(words))
        else:
            operands.append(kuttaka.eval(word))
    match name:
        case "eval":
            return operands
        case "batchgcd":
            return kuttaka.batchgcd(operands)
        case "isprime":
            return [f"{n}: {kuttaka.isprime(n)}" for n in operands]
        case "factor":
            return [f"{n}:{spell(kuttaka.factor(n))}" for n in operands]
    result = getattr(kuttaka, name)(*operands, **options)
    if isinstance(result, tuple):
        return [" ".join(map(str, result))]
    return result if isinstance(result, list) else [result]


def spell(powers):
    return "".join(f" {prime}" * exponent for prime, exponent in powers.items() if prime)


@pytest.mark.parametrize(("words", "expected"), list(rows()))
def test_a_function_answers_as_its_command_does(words, expected):
    if expected.startswith("NONE"):
        with pytest.raises(kuttaka.NoSolution):
            answer(*words)
    elif expected.startswith("ERROR"):
        with pytest.raises((ValueError, TypeError)) as caught:
            answer(*words)
        assert not isinstance(caught.value, kuttaka.NoSolution)
    else:
        for verdict in "probable prime", "not prime", "composite", "prime":
            expected = expected.replace(verdict, str(verdict in ("prime", "probable prime")))
        assert " | ".join(map(str, answer(*words))) == expected.replace("none", "None")
