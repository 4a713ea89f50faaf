import json
from functools import partial
from itertools import count
from pathlib import Path

import pytest

import counterexamples
import exactrawls as er
from exactrawls.cli.app import run
from exactrawls.model.display import problem_html
from tests.search import flawed

SAMPLES = Path(__file__).parents[1] / "samples"


@pytest.mark.parametrize(
    ("rule", "axiom", "least"),
    [
        ("ps", "lower-invariance", 3),
        ("rsd", "sd-efficiency", 4),
        ("positive-equality", "non-bossiness", 4),
        ("prudent-equality", "consistency", 4),
        (flawed.bossy, "non-bossiness", 3),
        (flawed.queue, "anonymity", 2),
    ],
)
def test_a_known_violation_is_found_with_the_fewest_agents(rule, axiom, least):
    result = er.find_counterexample(rule, axiom, agents=range(1, 7), budget=100)
    assert (result.verdict, len(result.problem.agents)) == ("violated", least)
    assert result.witness.assignment == er.solve(result.problem, rule)
    assert axiom in result.certificate().verify()


def test_a_find_is_shrunk():
    result = er.find_counterexample("rawlsian", "upper-invariance", agents=5, seed=3)
    assert len(set(result.problem.choices)) <= 2
    assert result.problem.choices.count((0, 1, 2, 3, 4)) >= 4


def test_a_size_past_the_panels():
    result = er.find_counterexample(flawed.bossy, "non-bossiness", agents=8, budget=20)
    assert er.check("non-bossiness", result.problem, rule=flawed.bossy).verdict == "violated"


def test_finding_nothing_is_undecided_even_where_the_draws_run_out():
    result = er.find_counterexample("rawlsian", "non-bossiness", agents=[1, 2], seed=7, budget=200)
    assert (result.verdict, result.witness, result.certificate()) == ("undecided", None, None)
    assert result.profiles == 1 + 4
    assert result.scope.startswith("a sample of 5 profiles with 1 and 2 agents, seed 7")
    with pytest.raises(er.InputError, match="neither true nor false"):
        bool(result)
    with pytest.raises(er.InputError, match="needs the witness"):
        result.entry("nothing")


def test_the_seed_decides_the_draws_and_the_budget_bounds_them():
    def drawn(seed):
        problems = []
        assert er.find_counterexample(where=problems.append, agents=5, seed=seed, budget=30).profiles == len(problems)
        return problems

    assert drawn(1) == drawn(1) != drawn(2)
    assert 20 <= len(drawn(1)) <= 30


def test_a_predicate_tells_two_rules_apart():
    result = er.find_counterexample(where=lambda p: er.solve(p, "ps") != er.solve(p, "rsd"), agents=range(2, 6))
    assert (result.verdict, result.witness, len(result.problem.agents)) == ("violated", None, 3)
    assert er.solve(result.problem, "ps") != er.solve(result.problem, "rsd")
    assert er.Problem.from_dict(result.to_dict()["witness"]["problem"]) == result.problem


def test_an_order_serves_every_size_of_a_range():
    result = er.find_counterexample("sigma-minimal", "rawlsian", agents=range(2, 5), order=[3, 4, 2], budget=100)
    assert len(result.problem.agents) == 4  # without rank 4, the order is the Rawlsian one
    assert "order = [3, 4, 2]" in result.entry("mine")


def test_a_rule_with_a_memory_is_caught_by_the_second_check():
    calls = count()

    def moody(problem):
        return er.solve(problem, "rawlsian") if next(calls) else flawed.queue(problem)

    with pytest.raises(er.RuleError, match="vanished when it was checked again"):
        er.find_counterexample(moody, "equal-treatment-of-equals", agents=3)


def test_a_failing_rule_or_predicate_gets_one_plain_error():
    with pytest.raises(er.RuleError, match="ZeroDivisionError") as raised:
        er.find_counterexample(lambda problem: 1 / 0, "sd-efficiency", agents=3)
    assert not hasattr(raised.value, "__notes__")
    with pytest.raises(er.RuleError, match="the predicate failed on 'abc abc abc': ZeroDivisionError"):
        er.find_counterexample(where=lambda problem: 1 / 0, agents=3)


@pytest.mark.parametrize(
    ("arguments", "complaint"),
    [
        ({"axiom": None}, "nothing to look for"),
        ({"axiom": "consistent"}, "did you mean 'consistency'"),
        ({"where": bool}, "one or the other"),
        ({"agents": 0}, "number of agents"),
        ({"agents": 4.0}, "number of agents"),
        ({"agents": []}, "is empty"),
        ({"budget": 0}, "the budget"),
        ({"seed": "one"}, "the seed"),
        ({"workers": 2}, "add --exhaustive"),
        ({"symmetric": True}, "add --exhaustive"),
        ({"exhaustive": True, "budget": 5}, "no budget"),
        ({"exhaustive": True, "agents": 7}, "up to 6 agents"),
        ({"exhaustive": True, "workers": 0}, "number of workers"),
        ({"exhaustive": True, "workers": 2, "scheduler": "here"}, "one of the two"),
        ({"exhaustive": True, "checkpoint": 3}, "name of a file"),
        ({"rule": "sigma-minimal", "order": [2]}, "leaves out 3"),
    ],
)
def test_bad_requests_are_refused(arguments, complaint):
    with pytest.raises(er.InputError, match=complaint):
        er.find_counterexample(**{"rule": "rawlsian", "axiom": "consistency", "agents": 3, **arguments})


@pytest.mark.parametrize("axiom", ["sd-envy-freeness", "group-lower-invariance", "consistency"])
def test_an_entry_is_replayed(axiom, tmp_path, capsys):
    result = er.find_counterexample("rsd", axiom, agents=3)
    (path := tmp_path / "a-find.toml").write_text(result.entry("a-find"), encoding="utf-8")
    assert counterexamples.read(path).source == "ours"
    assert run(["paper", str(path)]) == 0
    assert "confirmed" in capsys.readouterr().out


def test_the_frozen_result():
    frozen = json.loads((SAMPLES / "search-v1.json").read_text(encoding="utf-8"))
    fresh = er.find_counterexample("ps", "lower-invariance", agents=3, exhaustive=True).to_dict()
    del frozen["witness"]["text"], fresh["witness"]["text"]  # the wording is free to improve
    assert fresh == frozen | {"domain": "strict"}
    problem = er.Problem.from_dict(frozen["witness"]["problem"])
    assert er.check("lower-invariance", problem, rule="ps").verdict == "violated"


def test_a_predicate_is_said_to_be_found_or_not():
    ask = partial(er.find_counterexample, agents=2)
    nowhere, unseen = ask(where=lambda p: False, exhaustive=True), ask(where=lambda p: False)
    found = ask(where=lambda p: p.has_ties, domain="ties", exhaustive=True)
    assert [result.verdict for result in (nowhere, unseen, found)] == ["holds", "undecided", "violated"]
    assert str(nowhere) == "<SearchResult: predicate not found (all 4 profiles with 2 agents)>"
    assert unseen.text().startswith("predicate not found (a sample of")
    assert found.text().startswith("predicate found at 'ab (ab)'")
    assert "<td>not found</td>" in nowhere._repr_html_()
    assert found._repr_html_().endswith(problem_html(found.problem))


def test_a_notebook_shows_the_witness():
    result = er.find_counterexample("ps", "lower-invariance", agents=3, exhaustive=True)
    assert "<td>violated</td>" in result._repr_html_()
    assert result._repr_html_().endswith(result.witness._repr_html_())
