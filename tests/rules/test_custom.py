import pickle
import sys
from fractions import Fraction

import pytest

import exactrawls as er
from exactrawls.rules import resolve

PROBLEM = er.Problem.from_profile("ab ab")
HALF = Fraction(1, 2)


@pytest.mark.parametrize(
    "output",
    [
        [[HALF, HALF], ["1/2", "0.5"]],
        {"2": {"a": HALF, "b": HALF}, 1: {"a": "1/2", "b": "1/2"}},
        er.solve(er.Problem.from_rankings({"2": ["b", "a"], "1": ["b", "a"]}, ["b", "a"])),
    ],
)
def test_a_rule_may_return_a_matrix_a_dict_or_an_assignment(output):
    assert er.solve(PROBLEM, lambda _: output).matrix() == ((HALF, HALF), (HALF, HALF))


@pytest.mark.parametrize(
    ("output", "cause"),
    [
        (None, "return an Assignment"),
        ([[1, 0], [1, 0]], "object 'a' sum to 2"),
        ([[0.5, 0.5], [0.5, 0.5]], "float"),
        ([[2, -1], [-1, 2]], "negative"),
        ([[1, 0]], "1 row"),
        ([1, 0], "2 rows of 2"),
        ({"1": "a"}, "agent '2' sum to 0"),
        ({"1": "a", "2": "z"}, "no object 'z'"),
        (er.Assignment(PROBLEM, (((0, Fraction(1)),), ((0, Fraction(1)),))), "sum to 2"),
    ],
)
def test_a_bad_output_is_the_rules_fault(output, cause):
    with pytest.raises(er.RuleError, match=f"is at fault.*{cause}"):
        er.solve(PROBLEM, lambda _: output)


def test_a_crash_names_its_line():
    with pytest.raises(er.RuleError, match=r"ZeroDivisionError.*test_custom.py, line"):
        er.solve(PROBLEM, lambda _: 1 // 0)


def test_a_rule_loads_from_the_current_folder_and_leaves_nothing(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sys, "path", list(sys.path))
    (tmp_path / "in_order.py").write_text("def rule(problem):\n    return dict(zip(problem.agents, problem.objects))\n")
    (tmp_path / "unfinished.py").write_text("def rule(:\n")
    assert pickle.loads(pickle.dumps(resolve("in_order:rule")))(PROBLEM).matrix() == ((1, 0), (0, 1))
    faults = {
        "in_order:other": "no function",
        "absent:rule": "no module",
        "unfinished:rule": "SyntaxError",
        ":": "form",
    }
    for name, cause in faults.items():
        with pytest.raises(er.RuleError, match=cause):
            resolve(name)
    assert sorted(path.name for path in tmp_path.iterdir()) == ["in_order.py", "unfinished.py"]
