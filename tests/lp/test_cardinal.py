import json
import random
from fractions import Fraction as F
from pathlib import Path

import pytest

from exactrawls import Assignment, InfeasibleError, InputError, Problem
from exactrawls.evidence.cardinal import prove
from exactrawls.rules.cardinal import cardinal_leximin, utilities_document
from proofs_check import Rejected, cardinal, verify
from proofs_check.model import read_assignment, read_problem
from tests.lp.forgery import mistypings
from tests.lp.twin import assignments, cardinal_by_definition
from tests.problems import profile_classes, random_problem

PAPER = Problem.from_profile("abc abc bac")


def by_rank(problem, *worth):
    return {agent: dict(zip(problem.ranking(agent), worth)) for agent in problem.agents}


def accepted(x, proof, utilities):
    problem = read_problem(x.problem.to_dict())
    try:
        cardinal.check(problem, read_assignment(x.to_dict(), problem), proof, utilities)
    except Rejected:
        return False
    return True


def cases(count, **size):
    for seed in range(count):
        rng = random.Random(seed)
        problem, scale = random_problem(rng, **size), rng.choice([[0, 1], [-2, 0, 1, "1/3", "2.5", 7]])
        yield problem, {agent: {o: rng.choice(scale) for o in problem.objects} for agent in problem.agents}


@pytest.mark.parametrize("u", [F(1, 100), F(1, 2), F(9, 10)])
def test_the_papers_family(u):
    alpha = (1 + u) / (4 + 2 * u)
    first = (F(1, 2), F(1, 2) - alpha, alpha)
    assert cardinal_leximin(PAPER, by_rank(PAPER, 1, u, 0)).matrix() == (first, first, (0, 2 * alpha, 1 - 2 * alpha))


def test_follows_its_definition():
    for problem, utilities in cases(30, objects=4):
        assert cardinal_leximin(problem, utilities) == cardinal_by_definition(problem, utilities)


def test_the_default_utility_is_the_number_of_objects_less_the_rank():
    for problem in [*profile_classes(3), *(problem for problem, _ in cases(20))]:
        m = len(problem.objects)
        utilities = {a: {o: str(m - problem.rank(a, o)) for o in problem.ranking(a)} for a in problem.agents}
        x = cardinal_leximin(problem)
        assert x == cardinal_leximin(problem, utilities)
        assert utilities_document(problem, None) == utilities
        assert accepted(x, prove(x, None), None)


def test_neither_names_nor_order_matter_and_every_output_is_proved():
    for problem, utilities in cases(80, agents=5, objects=6):
        x, document = cardinal_leximin(problem, utilities), problem.to_dict()
        preferences = dict(reversed(document["preferences"].items()))
        mirror = Problem.from_dict(document | {"objects": document["objects"][::-1], "preferences": preferences})
        y = cardinal_leximin(mirror, utilities)
        assert y.to_dict() == x.to_dict()
        assert accepted(y, prove(x, utilities), utilities_document(problem, utilities))


def test_no_other_assignment_is_proved():
    others = 0
    for problem, utilities in cases(40):
        x, table = cardinal_leximin(problem, utilities), utilities_document(problem, utilities)
        proof, agent = prove(x, utilities), problem.agents[0]
        for obj in problem.ranking(agent):
            corner = assignments(problem).maximize({f"{agent} {obj}": 1}).primal
            near = {a: {o: (9 * x[a, o] + corner[f"{a} {o}"]) / 10 for o in problem.ranking(a)} for a in problem.agents}
            if (y := Assignment.from_dict(problem, near)) != x:
                others += 1
                assert not accepted(y, proof, table)
                with pytest.raises(InputError, match="not the cardinal leximin one"):
                    prove(y, utilities)
    assert others > 50


def test_an_optimum_that_is_not_most_even_is_rejected():
    problem = Problem.from_profile("abc abc abc")
    steps = prove(cardinal_leximin(problem), None)["steps"]
    halves = Assignment.from_matrix(problem, [["1/2", 0, "1/2"], [0, 1, 0], ["1/2", 0, "1/2"]])
    assert {halves.expected_rank(agent) for agent in problem.agents} == {2}
    assert not any(accepted(halves, {"steps": steps[:count]}, None) for count in range(len(steps) + 1))


def test_a_damaged_proof_or_other_utilities_are_rejected():
    x, table = cardinal_leximin(PAPER), utilities_document(PAPER, None)
    proof = prove(x, None)
    assert accepted(x, proof, table)
    assert not accepted(x, {"steps": proof["steps"][:-1]}, table)
    assert not accepted(x, proof, by_rank(PAPER, "3", "1", "0"))
    assert not any(accepted(x, wrong, table) for wrong in mistypings(proof))
    assert not any(accepted(x, proof, wrong) for wrong in mistypings(table) if wrong is not None)


def test_the_frozen_sample_is_accepted():
    sample = Path(__file__).parents[1] / "samples/certificate-v1-cardinal-leximin-steps.json"
    assert "cardinal" in verify(json.loads(sample.read_text(encoding="utf-8"))).lower()


def test_a_reduced_problem_reuses_the_utilities():
    reduced = Problem.from_rankings({"1": ["a", "b", "c"], "3": ["b", "a"]}, capacities={"a": "1/2", "b": "3/4"})
    assert utilities_document(reduced, by_rank(PAPER, 5, 2, 0)) == {
        "1": {"a": "5", "b": "2", "c": "0"},
        "3": {"a": "2", "b": "5"},
    }


@pytest.mark.parametrize(
    ("row", "message"),
    [
        (None, "leave out agent '3'"),
        ([2, 1, 0], "utilities of agent '3' are"),
        ({"a": 1, "b": 2}, "agent '3' has no utility for c"),
        ({"a": 1, "b": 2, "c": 0, "d": 4}, "'d', which is an unknown object"),
        ({"a": 0.1, "b": 2, "c": 0}, "utility of 'a' to agent '3' is the float"),
        ({"a": "much", "b": 2, "c": 0}, "not a number"),
    ],
)
def test_bad_utilities_are_named(row, message):
    utilities = {1: {"a": 2, "b": 1, "c": 0}, 2: {"a": 2, "b": 1, "c": 0}} | ({} if row is None else {3: row})
    with pytest.raises(InputError, match=message):
        cardinal_leximin(PAPER, utilities)


def test_an_infeasible_problem_is_refused():
    with pytest.raises(InfeasibleError):
        cardinal_leximin(Problem.from_rankings({"1": ["a"], "2": ["a"]}))
