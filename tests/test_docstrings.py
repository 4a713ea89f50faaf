"""Each public function has a docstring that names its parameters and gives an example, and all examples run."""

import doctest
import inspect
import re
from fractions import Fraction
from importlib import import_module
from pathlib import Path

import pytest

import counterexamples
import exactrawls as er
import proofs_check

ROOT = Path(__file__).parents[1]
MODULES = sorted(
    ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__")
    for package in ("exactrawls", "proofs_check", "counterexamples")
    for path in (ROOT / package).rglob("*.py")
    if ">>> " in path.read_text("utf-8")
)


@pytest.mark.parametrize("name", MODULES)
def test_the_examples_run(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    flags = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE
    failed, tried = doctest.testmod(import_module(name), extraglobs={"er": er, "Fraction": Fraction}, optionflags=flags)
    assert tried and not failed


def public():
    """Each public function and method, with the class whose example may stand for its own."""
    for module in (er, er.lp, er.strategies, proofs_check, counterexamples):
        for name in module.__all__:
            value = getattr(module, name)
            if not inspect.isclass(value):
                if callable(value):
                    yield pytest.param(value, None, id=f"{module.__name__}.{name}")
            elif not issubclass(value, Exception):
                for method, member in vars(value).items():
                    if not method.startswith("_") and (inspect.isfunction(member) or isinstance(member, classmethod)):
                        yield pytest.param(getattr(value, method), value, id=f"{module.__name__}.{name}.{method}")


@pytest.mark.parametrize(("function", "owner"), list(public()))
def test_a_docstring_names_the_parameters_and_has_an_example(function, owner):
    text = inspect.getdoc(function)
    assert text
    parameters = [name for name in inspect.signature(function).parameters if name != "self"]
    assert [name for name in parameters if not re.search(rf"\b{name}\b", text)] == []
    shared = [example.source for example in doctest.DocTestParser().get_examples(owner.__doc__ or "")] if owner else []
    assert ">>> " in text or any(f".{function.__name__}(" in source for source in shared)
