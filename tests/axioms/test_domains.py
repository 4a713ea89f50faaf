"""Misreports over each domain, against a plain listing of rank vectors; and what the checker makes of a domain."""

import copy
import json
from collections import Counter
from fractions import Fraction
from functools import cache
from itertools import combinations_with_replacement, product
from pathlib import Path

import pytest
from hypothesis import given, settings

import exactrawls as er
from exactrawls.axioms import AXIOMS, check_all, judge
from exactrawls.cli.app import run
from exactrawls.model.domains import DOMAINS, OF_ALL_PROBLEMS, domain_of
from exactrawls.rules import Rule, resolve
from proofs_check import Rejected, domains, verify
from proofs_check.model import read_problem
from tests.problems import is_feasible, problems

BOTH = ["sd-strategyproofness", "weak-sd-strategyproofness"]
TIED = er.Problem.from_profile("(ab)c abc acb")
GOING_WITHOUT = er.Problem.from_rankings(
    {"1": {"a": 1, "none": 3}, "2": {"a": 1, "b": 2, "none": 3}}, ["a", "b", "none"], {"none": 2}
)


@cache
def rankings(domain, objects):
    """Each way to give some objects a number, made into ranks: one more than the count of better objects."""
    found = set()
    for numbers in product([None, *range(len(objects))], repeat=len(objects)):
        given = {o: number for o, number in zip(objects, numbers) if number is not None}
        ranks = {o: 1 + sum(other < number for other in given.values()) for o, number in given.items()}
        complete, strict = len(ranks) == len(objects), len(set(ranks.values())) == len(ranks)
        if (complete or domain in ("short-lists", "any")) and (strict or domain in ("ties", "any")):
            found.add(tuple(ranks.items()))
    return sorted(found)


def ranks_of(problem, agent):
    return {o: problem.rank(agent, o) for o in problem.ranking(agent)}


@pytest.mark.parametrize("domain", OF_ALL_PROBLEMS)
@pytest.mark.parametrize("objects", ["a", "ab", "abc", "abcd"])
def test_both_listings_are_the_plain_one(domain, objects):
    plain, m = rankings(domain, objects), len(objects)
    ours = [tuple(sorted((objects[o], k) for o, k in zip(*report))) for report in DOMAINS[domain].reports(m)]
    assert sorted(ours) == list(filter(None, plain)) and DOMAINS[domain].count(m) == len(ours)
    assert sorted(tuple(sorted(each.items())) for each in domains.DOMAINS[domain].rankings(objects)) == plain
    admitted = [each for each in rankings("any", objects) if domains.DOMAINS[domain].admits(dict(each), m)]
    assert admitted == plain


@pytest.mark.parametrize("rule", ["rawlsian", "ps", "sigma-minimal"])
def test_strategyproofness_with_ties_equals_a_brute_force(rule):
    reports, seen = rankings("ties", "abc"), Counter()

    def problem_of(profile):
        return er.Problem.from_rankings(dict(zip("123", map(dict, profile))), list("abc"))

    solve = cache(resolve(rule))

    class Remembering(Rule):
        def __call__(self, problem):
            return solve(problem)

    @cache
    def chances(profile):
        return solve(problem_of(profile)).matrix()

    @cache
    def tops(truth, profile, i):
        return [sum(share for (_, rank), share in zip(truth, chances(profile)[i]) if rank <= k) for k in (1, 2)]

    profiles = list(combinations_with_replacement(reports, 3))
    assert (len(reports), len(profiles)) == (13, 455)
    for profile in profiles:
        pairs = [
            (tops(profile[i], profile, i), tops(profile[i], (*profile[:i], lie, *profile[i + 1 :]), i))
            for i, lie in product(range(3), reports)
        ]
        gains = [(true, false) for true, false in pairs if any(a < b for a, b in zip(true, false))]
        expected = [not gains, not any(all(a <= b for a, b in zip(*gain)) for gain in gains)]
        assert list(map(bool, check_all(BOTH, problem_of(profile), Remembering(rule), domain="ties"))) == expected, (
            profile
        )
        seen.update(enumerate(expected))
    assert seen[0, True] and seen[0, False]


@settings(max_examples=30)
@given(problems(agents=2, objects=3))
def test_a_scope_is_every_other_report_and_the_checker_agrees_on_which_domains_hold_the_problem(problem):
    x, real = er.solve(problem), tuple(o for o in problem.objects if o != "none")
    truths, outside = {i: ranks_of(problem, i) for i in problem.agents}, {"none": len(real) + 1}
    for domain in OF_ALL_PROBLEMS:
        lists = [dict(each) | (outside if "none" in problem.objects else {}) for each in rankings(domain, real)]
        if not all(truth in lists for truth in truths.values()):
            with pytest.raises(er.InputError, match=f"not in the domain {domain}"):
                er.check("non-bossiness", problem, domain=domain)
            with pytest.raises(Rejected, match=f"not in the domain {domain}"):
                domains.read_domain(domain, read_problem(problem.to_dict()))
            continue
        lies = [truths | {i: lie} for i in truths for lie in lists if lie and lie != truths[i]]
        expected = [
            er.Problem.from_rankings(lie, problem.objects, dict(zip(problem.objects, problem.supply))) for lie in lies
        ]
        scope = AXIOMS["non-bossiness"].scope(problem, DOMAINS[domain])
        assert Counter(deviation.problem(x) for deviation in scope.nearest()) == Counter(expected)
        assert scope.count == len(expected)
        verdict = er.check("non-bossiness", problem, domain=domain)
        assert (
            f"in the domain {domain}" in verdict.scope and f"in the domain {domain}" in verdict.certificate().verify()
        )
        if verdict:
            evidence = verdict.certificate().to_dict()["results"][0]["evidence"]
            assert len(evidence["cases"]) == sum(map(is_feasible, expected))


@pytest.mark.parametrize(
    "problem, domain",
    [
        (er.Problem.from_profile("abc bca"), "strict"),
        (TIED, "ties"),
        (er.Problem.from_profile("abc b"), "short-lists"),
        (er.Problem.from_profile("a(bc) b"), "any"),
        (er.Problem.from_rankings({"1": {"a": 1, "b": 3}}), "same-shape"),
        (er.Problem.from_rankings({"1": {"a": 1, "b": 1, "c": 2}}), "same-shape"),
        (GOING_WITHOUT, "short-lists"),
        (er.Problem.from_rankings({"1": ["a", "b", "none"]}), "strict"),
    ],
)
def test_the_default_is_the_first_domain_that_holds_the_problem(problem, domain):
    assert domain_of(problem).name == er.check("anonymity", problem).domain == domain


def test_katta_and_sethuramans_manipulation_needs_a_report_of_another_shape():
    verdict = er.check("weak-sd-strategyproofness", TIED, rule="ps")
    assert "reports a > b > c in place of a = b > c" in (text := verdict.witness.text()) and "from 3/4 to 5/6" in text
    assert "--domain same-shape" in verdict.scope and "is violated" in verdict.certificate().verify()
    assert r"\succeq'_{1} & a & b & c" in (latex := verdict.witness.latex()) and r"a $\sim$ b $\succ$ c" in latex
    former = er.check("weak-sd-strategyproofness", TIED, rule="ps", domain="same-shape")
    assert former and former.scope == "all 12 misreports of the 3 agents, in the domain same-shape"
    stated = judge("weak-sd-strategyproofness", TIED, rule="ps", reports=er.Problem.from_profile("abc abc acb"))
    assert stated == verdict.witness


def test_a_short_list_wins_what_no_strict_report_does():
    problem = er.Problem.from_profile("abc abc abc")
    assert er.check("sd-strategyproofness", problem)
    verdict = er.check("sd-strategyproofness", problem, domain="short-lists")
    assert verdict.witness.other["1"] == {"a": 1} and "same-shape" not in verdict.scope


def test_an_outside_option_keeps_its_rank_and_may_be_all_that_is_reported():
    seen = []
    er.check("non-bossiness", GOING_WITHOUT, rule=lambda problem: seen.append(problem) or er.solve(problem))
    assert {problem.rank(i, "none") for problem in seen for i in "12"} == {3}
    assert {problem.ranking("1")[:-1] for problem in seen} == {(), ("a",), ("b",), ("a", "b"), ("b", "a")}


def test_an_object_that_she_does_not_accept_is_below_all_her_ranks():
    def as_listed(problem):
        return {"1": problem.ranking("1")[0]}

    assert er.check("sd-strategyproofness", er.Problem.from_rankings({"1": ["a"]}, ["a", "b"]), rule=as_listed)


@pytest.mark.parametrize("axiom", [name for name, axiom in AXIOMS.items() if axiom.deviations])
def test_holding_over_nothing_says_why(axiom):
    verdict = er.check(axiom, er.Problem.from_profile("a"))
    assert verdict and verdict.scope.startswith("0 ") and "so nothing can break the axiom" in verdict.scope
    assert "the problem has none" in verdict.certificate().verify()


def test_a_rule_is_never_run_on_an_infeasible_report_nor_believed_about_one():
    def strict_only(problem):
        assert is_feasible(problem)
        if problem.ranking("2") == ("b",):
            raise er.InfeasibleError("I say so")
        return er.solve(problem)

    verdict = er.check("non-bossiness", er.Problem.from_profile("a ab"), rule=strict_only)
    assert verdict.verdict == "undecided" and "--domain same-shape" in verdict.scope
    assert "1 of them leaves no feasible assignment" in verdict.scope and "no output on 1 of them" in verdict.scope


def test_utilities_and_an_order_do_not_reach_new_ranks():
    problem, utilities = er.Problem.from_profile("(ab) (ab)"), {i: {"a": 1, "b": 1} for i in "12"}
    assert er.check("non-bossiness", problem, rule="cardinal-leximin", utilities=utilities).domain == "same-shape"
    with pytest.raises(er.InputError, match="no utility"):
        er.check("non-bossiness", problem, rule="cardinal-leximin", utilities=utilities, domain="ties")
    assert "the order leaves out 2" in er.check("non-bossiness", problem, rule="sigma-minimal", order=[]).scope


@pytest.mark.parametrize("domain", ["ties", "short-lists", "any"])
def test_a_huge_domain_is_sampled_without_being_listed(domain):
    problem = er.Problem.from_rankings({i: range(300) for i in range(300)})
    scope = AXIOMS["non-bossiness"].scope(problem, DOMAINS[domain])
    kinds = Counter(type(deviation).__name__ for deviation in set(scope.within(8, 1)))
    assert (scope.count, kinds) == (10**18, {"Reports": 4, "Reshaped": 4})


def holding(profile="a ab", axiom="non-bossiness", **options):
    document = er.check(axiom, er.Problem.from_profile(profile), **options).certificate().to_dict()
    assert " holds at this problem" in verify(document)
    return document, document["results"][0]["evidence"]


def test_a_feasible_report_cannot_be_called_infeasible():
    honest, evidence = holding()
    for at, crowd in product(range(len(evidence["cases"])), (["1"], ["2"], ["1", "2"], ["1", "1"], [])):
        forged = copy.deepcopy(honest)
        moved = forged["results"][0]["evidence"]
        moved["infeasible"].append({"deviation": moved["cases"].pop(at)["deviation"], "crowd": crowd})
        with pytest.raises(Rejected, match="crowd"):
            verify(forged)


@pytest.mark.parametrize("field", ["cases", "infeasible"])
def test_no_report_of_the_domain_can_be_left_out(field):
    honest, evidence = holding("a abc (ab)")
    for at in range(len(evidence[field])):
        forged = copy.deepcopy(honest)
        del forged["results"][0]["evidence"][field][at]
        with pytest.raises(Rejected, match="is missing"):
            verify(forged)


@pytest.mark.parametrize("made", DOMAINS)
def test_evidence_for_one_domain_proves_nothing_of_another(made):
    honest, _ = holding("ab ba", domain=made)
    for claimed in [*DOMAINS, "wide", 7]:
        if claimed != made and {claimed, made} != {"strict", "same-shape"}:
            with pytest.raises(Rejected):
                verify(honest | {"domain": claimed})


@pytest.mark.parametrize("report", [{"a": 1, "b": 3, "c": 4}, {"a": 1}, {}, {"a": 0}, {"a": 1, "z": 2, "c": 3}])
def test_a_report_outside_the_domain_is_no_violation(report):
    forged = er.check("weak-sd-strategyproofness", TIED, rule="ps").certificate().to_dict()
    forged["results"][0]["evidence"]["deviation"] = {"reports": {"1": report}}
    with pytest.raises(Rejected, match=r"not one of the misreports|a report"):
        verify(forged)


def test_a_document_with_no_domain_speaks_of_the_same_shape():
    stored, _ = holding("(ab)c abc acb", "weak-sd-strategyproofness", rule="ps", domain="same-shape")
    del stored["domain"]
    assert "(12), in the domain same-shape, where reports keep each agent's acceptable objects" in verify(stored)


def test_the_frozen_sample_of_a_domain():
    sample = json.loads((Path(__file__).parents[1] / "samples/certificate-v1-axioms-domain.json").read_text("utf-8"))
    assert "in the domain short-lists; for 1 of them, no assignment is feasible" in verify(sample)


def test_a_users_rule_has_one_output_across_all_results():
    def halves(problem):
        return [[Fraction(1, 2)] * 2] * 2

    forged, _ = holding("ab ba", "sd-strategyproofness", rule=halves)
    other = copy.deepcopy(forged["results"][0]) | {"axiom": "non-bossiness"}
    other["evidence"]["cases"][0]["assignment"] = {"1": {"b": "1"}, "2": {"a": "1"}}
    assert verify(forged | {"results": [other]})
    with pytest.raises(Rejected, match="two outputs"):
        verify(forged | {"results": [*forged["results"], other]})


def test_a_rule_that_breaks_on_another_shape_is_undecided_there():
    def own_lists_only(problem):
        return {"1": "a", "2": "b"}

    problem = er.Problem.from_profile("ac bc")
    assert er.check("non-bossiness", problem, rule=own_lists_only, domain="same-shape")
    verdict = er.check("non-bossiness", problem, rule=own_lists_only)
    assert verdict.verdict == "undecided" and "--domain same-shape" in verdict.scope


def test_with_groups_nobody_reports_an_object_of_another_group(tmp_path, capsys):
    (tmp_path / "p.csv").write_text("name,size,a,b,c\nsize,,2,2,3\nAna,2,1,2,\nBea,2,1,2,\nCruz,3,,,1\n")
    run(["check", str(tmp_path / "p.csv"), "--groups", "size", "--axiom", "non-bossiness", "--format", "json"])
    assert json.loads(capsys.readouterr().out)["domain"] == "same-shape"
