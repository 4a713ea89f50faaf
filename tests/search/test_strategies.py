from contextlib import suppress
from random import Random

import pytest
from hypothesis import Phase, find, given, settings
from hypothesis import strategies as st
from hypothesis.errors import NoSuchExample

import exactrawls as er
from exactrawls import strategies
from tests.problems import is_feasible

SMALL = strategies.problems(range(1, 5), range(1, 6))
QUICK = settings(max_examples=60)


def least(strategy, condition):
    return find(strategy, condition, settings=settings(max_examples=500, derandomize=False), random=Random(1))


def words(problem):
    return ["".join(problem.ranking(agent)) for agent in problem.agents]


@QUICK
@given(strategies.profiles(range(1, 7)))
def test_a_profile_is_square_and_strict(problem):
    assert problem == er.Problem.from_profile(" ".join(words(problem)))
    assert {len(word) for word in words(problem)} == {len(problem.agents)}


def test_profiles_mix_near_copies_with_uniform_ones():
    drawn = []
    with suppress(NoSuchExample):
        least(strategies.profiles(5), drawn.append)
    tops = [len({choices[0] for choices in problem.choices}) for problem in drawn]
    # Among uniform profiles, 1 in 625 has a single top choice, and 42% have four or five.
    assert tops.count(1) > len(drawn) / 20
    assert tops.count(4) + tops.count(5) > len(drawn) / 20


def test_profiles_shrink_to_few_agents_and_one_adjacent_swap():
    assert words(least(strategies.profiles(range(2, 8)), lambda p: len(p.agents) > 2)) == ["abc"] * 3
    found = words(least(strategies.profiles(range(4, 8)), lambda p: len(set(p.choices)) > 1))
    assert found.count("abcd") == 3
    assert set(found) - {"abcd"} <= {"bacd", "acbd", "abdc"}


@QUICK
@given(SMALL)
def test_a_problem_is_valid_and_feasible(problem):
    assert er.Problem.from_dict(problem.to_dict()) == problem
    assert is_feasible(problem)


def test_problems_have_every_feature_at_once():
    def general(problem):
        return problem.has_ties and problem.has_short_lists and any(q.denominator > 1 for q in problem.supply)

    assert general(find(SMALL, general, settings=settings(max_examples=2000, phases=[Phase.generate])))


@QUICK
@given(strategies.problems(ties=False, short_lists=False, capacities=False))
def test_features_can_be_turned_off(problem):
    assert not problem.has_ties
    assert not problem.has_short_lists
    assert set(problem.supply) == {1}
    assert is_feasible(problem)


@QUICK
@given(SMALL.flatmap(strategies.assignments))
def test_an_assignment_is_feasible(x):
    assert er.Assignment.from_dict(x.problem, x.to_dict()) == x


def test_assignments_include_wasteful_matchings_and_lotteries():
    drawn = strategies.assignments(er.Problem.from_profile("ab ba"))
    assert least(drawn, lambda x: x["1", "b"] == 1).matrix() == ((0, 1), (1, 0))
    assert 0 < least(drawn, lambda x: len(x["1"]) == 2)["1", "a"] < 1


@QUICK
@given(SMALL.flatmap(lambda problem: st.tuples(st.just(problem), strategies.misreports(problem))))
def test_a_misreport_changes_one_ranking(drawn):
    problem, (agent, second) = drawn
    before, after = problem.to_dict()["preferences"], second.to_dict()["preferences"]
    assert [name for name in problem.agents if before[name] != after[name]] == [agent]
    assert (set(problem.ranking(agent)), problem.choice_ranks) == (set(second.ranking(agent)), second.choice_ranks)
    assert er.Problem.from_dict(second.to_dict()) == second


def test_deviations_shrink_to_one_adjacent_swap():
    problem = er.Problem.from_profile("abcd abcd abcd abcd")
    assert words(least(strategies.misreports(problem), bool)[1]) == ["bacd", "abcd", "abcd", "abcd"]
    assert words(least(strategies.top_k_shuffles(problem), bool)[1]) == ["bacd", "abcd", "abcd", "abcd"]


@QUICK
@given(SMALL.flatmap(lambda problem: st.tuples(st.just(problem), strategies.top_k_shuffles(problem))))
def test_a_shuffle_stays_in_the_top_k(drawn):
    problem, (k, second) = drawn
    ranks = [(problem.rank(i, o), second.rank(i, o)) for i in problem.agents for o in problem.objects]
    moved = [pair for pair in ranks if pair[0] != pair[1]]
    assert moved
    assert max(map(max, moved)) <= k


@QUICK
@given(strategies.profiles().map(er.solve).flatmap(lambda x: st.tuples(st.just(x), strategies.leavers(x))))
def test_leavers_take_their_probabilities_along(drawn):
    x, (gone, reduced) = drawn
    assert gone
    assert reduced.agents
    assert sorted(gone + reduced.agents) == list(x.problem.agents)
    assert all(reduced.capacity(o) == 1 - sum(x[i, o] for i in gone) for o in reduced.objects)


@pytest.mark.parametrize(
    "build",
    [
        lambda: strategies.profiles(0),
        lambda: strategies.profiles("4"),
        lambda: strategies.profiles(range(5, 3)),
        lambda: strategies.profiles(range(1, 10**12)),
        lambda: strategies.problems(4, 2, capacities=False),
        lambda: strategies.misreports(strategies.profiles()),
        lambda: strategies.leavers(er.Problem.from_profile("ab ab")),
    ],
)
def test_bad_arguments_are_refused_at_once(build):
    with pytest.raises(er.InputError):
        build()
