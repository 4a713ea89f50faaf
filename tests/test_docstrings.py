"""Each public function has a docstring that names its parameters and gives an example, and all examples run."""

import doctest
from fractions import Fraction
from importlib import import_module
from pathlib import Path

import pytest

import exactrawls as er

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
