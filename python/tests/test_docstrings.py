import doctest

import pytest

import kuttaka
from kuttaka import batch

PUBLIC = [(kuttaka, name) for name in (*kuttaka.__all__, "eval", "pow")]
PUBLIC += [(batch, name) for name in batch.__all__]


def count_true_examples(text, module):
    test = doctest.DocTestParser().get_doctest(text, vars(module).copy(), "docstring", None, 0)
    failed, attempted = doctest.DocTestRunner().run(test)
    assert not failed
    return attempted


@pytest.mark.parametrize(("module", "name"), PUBLIC, ids=[name for _, name in PUBLIC])
def test_a_function_has_a_docstring_with_a_true_example(module, name):
    item = getattr(module, name)
    assert item.__doc__
    examples = count_true_examples(item.__doc__, module)
    assert examples or isinstance(item, type) or name in ("batch", "cpu")


def test_the_package_has_true_examples():
    assert count_true_examples(kuttaka.__doc__, kuttaka)


def test_a_star_import_leaves_the_builtins_alone():
    assert not set(kuttaka.__all__) & set(__builtins__)
