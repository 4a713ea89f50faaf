from collections import Counter
from itertools import combinations_with_replacement, islice, permutations, product

import pytest

from exactrawls.search.asking.job import Job
from exactrawls.search.ground import classes
from tests.problems import profile_classes
from tests.search.flawed import canonical


def burnside_by_brute_force(n, agents):
    """The average number of multisets of rankings that a renaming of the objects leaves as they are."""
    rankings = list(permutations(range(n)))
    fixed = sum(
        tuple(sorted(tuple(renaming[o] for o in ranking) for ranking in profile)) == profile
        for renaming in rankings
        for profile in combinations_with_replacement(rankings, agents)
    )
    return fixed / len(rankings)


@pytest.mark.parametrize(("n", "agents"), [(1, 1), (2, 1), (2, 2), (3, 2), (3, 3), (3, 6), (4, 2), (4, 3)])
def test_the_counts_agree_with_burnside(n, agents):
    generated = sum(1 for _ in classes.representatives(n, agents))
    assert generated == classes.count(n, agents) == burnside_by_brute_force(n, agents)


def test_the_known_counts():
    assert [classes.count(n, n) for n in (3, 4, 5)] == [10, 762, 1_876_255]
    assert sum(1 for _ in classes.representatives(5, 4)) == classes.count(5, 4)


@pytest.mark.parametrize("n", [1, 2, 3, 4])
def test_the_profiles_are_those_of_a_plain_filter(n):
    assert list(classes.profiles(n)) == profile_classes(n)


def test_every_profile_is_a_renaming_of_exactly_one():
    kept = Counter(problem.choices for problem in classes.profiles(3))
    assert set(kept.values()) == {1}
    assert {canonical(profile) for profile in product(permutations(range(3)), repeat=3)} == set(kept)


def test_six_agents_start_at_once():
    first = list(islice(classes.profiles(6), 300))
    assert len(set(first)) == 300
    assert all(canonical(problem.choices) == problem.choices for problem in first)


@pytest.mark.parametrize(("n", "symmetric"), [(1, True), (1, False), (3, False), (4, True)])
def test_panels_go_on_after_any_one_of_them(n, symmetric):
    job = Job(None, (), (n,), symmetric)
    panels = list(job.panels(n))
    assert panels == sorted(set(panels))
    assert len(panels) == job.panel_count(n)
    for at, last in enumerate(panels):
        assert list(job.panels(n, last)) == panels[at + 1 :]
